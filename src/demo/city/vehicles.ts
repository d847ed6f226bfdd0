import { DAY, HOUR, SECOND } from "../../base/time.js";
import { randomFor, SEEDS, smoothStep } from "./chance.js";
import { LINES, type Mode } from "./lines.js";
import { type Run, runsOn, scheduledTime } from "./runs.js";
import { moved, type Pose, poseAlong } from "./streets.js";

export interface Vehicle extends Pose {
  run: Run;
  /** The stop that it is at, or heading for. */
  stopIndex: number;
  isAtStop: boolean;
  /** How long it has stood at that stop. */
  standingMs: number;
  speed: number;
  /** Against the timetable, as far as the vehicle itself can know. */
  delayMs: number;
}

const GPS_ERROR_METERS = 3;
/** How far past midnight a service day's last runs can go. */
const OVERHANG_MS = 2 * HOUR;

function vehicleOn(run: Run, instant: number): Vehicle {
  const { path, stopMeters } = run.trip.pattern;
  const stopIndex = run.departures.findIndex((departure) => departure > instant);
  const arrival = run.arrivals[stopIndex]!;
  const isAtStop = instant >= arrival;
  let meters = stopMeters[stopIndex]!;
  let speed = 0;
  let delayMs = instant - scheduledTime(run, stopIndex);
  if (!isAtStop) {
    const left = run.departures[stopIndex - 1]!;
    const share = (instant - left) / (arrival - left);
    const legMeters = meters - stopMeters[stopIndex - 1]!;
    meters -= legMeters * (1 - (share + smoothStep(share)) / 2);
    speed = ((0.5 + 3 * share * (1 - share)) * legMeters * SECOND) / (arrival - left);
    delayMs += (1 - share) * (scheduledTime(run, stopIndex) - scheduledTime(run, stopIndex - 1));
  }
  const pose = poseAlong(path, meters);
  const random = randomFor(SEEDS.gps, Number(run.vehicleId), instant / SECOND);
  const error = (): number => GPS_ERROR_METERS * (2 * random() - 1);
  const { latitude, longitude } = moved(pose, error(), error());
  return {
    latitude,
    longitude,
    headingDegrees: pose.headingDegrees,
    run,
    stopIndex,
    isAtStop,
    standingMs: isAtStop ? instant - arrival : 0,
    speed,
    delayMs: stopIndex === 0 ? Math.max(0, delayMs) : delayMs,
  };
}

/** The buses or trains that are in service at an instant. */
export function vehiclesAt(mode: Mode, instant: number): Vehicle[] {
  const today = Math.floor(instant / DAY);
  const vehicles: Vehicle[] = [];
  for (const day of instant % DAY < OVERHANG_MS ? [today - 1, today] : [today]) {
    for (const line of LINES[mode]) {
      for (const run of runsOn(line, day)) {
        if (run.arrivals[0]! <= instant && instant < run.departures.at(-1)!) vehicles.push(vehicleOn(run, instant));
      }
    }
  }
  return vehicles;
}
