import { SECOND } from "../../base/time.js";
import { toWallClock } from "../../base/zone.js";
import { LINES } from "../city/lines.js";
import { scheduledTime } from "../city/runs.js";
import { type Vehicle, vehiclesAt } from "../city/vehicles.js";

/** A train is flagged once it has stood this long anywhere but at its first station. */
const FLAG_AFTER_MS = 75 * SECOND;

/** The format has no offsets: its times are Chicago's, wherever the trains run. */
function wallClock(instant: number): string {
  return new Date(toWallClock(instant, "America/Chicago")).toISOString().slice(0, 19);
}

function trainOf(train: Vehicle, instant: number): object {
  const { run, stopIndex } = train;
  const { stops, direction } = run.trip.pattern;
  const [next, last] = [stops[stopIndex]!, stops.at(-1)!];
  const expected = Math.max(instant, scheduledTime(run, stopIndex) + train.delayMs);
  return {
    rn: run.vehicleId,
    destSt: last.id,
    destNm: last.name,
    trDr: direction === 0 ? "1" : "5",
    nextStaId: next.id,
    nextStpId: next.id,
    nextStaNm: next.name,
    prdt: wallClock(instant),
    arrT: wallClock(expected),
    isApp: expected - instant < 30 * SECOND ? "1" : "0",
    isDly: stopIndex > 0 && train.standingMs > FLAG_AFTER_MS ? "1" : "0",
    flags: null,
    lat: train.latitude.toFixed(5),
    lon: train.longitude.toFixed(5),
    heading: String(train.headingDegrees),
  };
}

/** The JSON of CTA Train Tracker's `ttpositions`. */
export function trainPositions(instant: number): string {
  const trains = vehiclesAt("train", instant);
  const route = LINES.train.map((line) => ({
    "@name": line.id,
    train: trains.filter(({ run }) => run.trip.line === line).map((train) => trainOf(train, instant)),
  }));
  return JSON.stringify({ ctatt: { tmst: wallClock(instant), errCd: "0", errNm: null, route } });
}
