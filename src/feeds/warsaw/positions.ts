import { SECOND } from "../../base/time.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { coordinatesOf } from "../coordinates.js";
import { notAReply } from "../faults.js";
import { Batch, type DecodeContext, type Format } from "../format.js";
import { hasOnly, hasPath, outlineOf } from "../json-outline.js";
import { numberOf, objectOf, textOf } from "../json-values.js";
import { clockOfReports } from "../positions/log-clock.js";
import { instantOf } from "../provider-time.js";
import { isPlausible, reportClock, timeFault } from "../report-clock.js";
import { WARSAW_ZONE, warsawDecoder, warsawFault } from "./reply.js";

/** A reply's two thousand rows share a few hundred times. */
function instantsOf(reports: readonly unknown[], { fetchedAt }: DecodeContext): number[] {
  const known = new Map<unknown, number>();
  return reports.map((report) => {
    const time = objectOf(report).Time;
    let instant = known.get(time);
    if (instant === undefined) {
      instant = instantOf(time, WARSAW_ZONE, fetchedAt);
      known.set(time, instant);
    }
    return instant;
  });
}

/** A reply names each vehicle once. A list that names them over and over is many replies merged, and so a log. */
function clockOf(reports: readonly unknown[], instants: readonly number[], context: DecodeContext): number {
  const clock = reportClock(context.fetchedAt, null, () => instants);
  if (context.fetchedAt !== undefined) return clock;
  const vehicleIds = reports.map((report) => textOf(objectOf(report).VehicleNumber) ?? "");
  if (new Set(vehicleIds).size > reports.length / 2) return clock;
  const log = vehicleIds.map((vehicleId, index) => ({ vehicleId, instant: instants[index]! }));
  return clockOfReports(
    log.filter(({ instant }) => isPlausible(instant)),
    context.receivedAt,
  );
}

function rowsOf(result: unknown, context: DecodeContext): Batch {
  if (!Array.isArray(result)) throw notAReply(result, "a list of Warsaw's vehicles");
  // People append each reply's list to a list of their own.
  const reports: unknown[] = Array.isArray(result[0]) ? result.flat() : result;
  const batch = new Batch();
  const rows = batch.rows(vehicleLocations);
  const instants = instantsOf(reports, context);
  const clock = clockOf(reports, instants, context);
  reports.forEach((report, index) => {
    const { VehicleNumber, Lines, Brigade, Lat, Lon } = objectOf(report);
    const vehicleId = textOf(VehicleNumber);
    const fault = timeFault(instants[index]!, clock);
    if (vehicleId === null) batch.reject("missing_id", "It has no VehicleNumber.", JSON.stringify(report));
    else if (fault) batch.reject(fault.reason, fault.detail, JSON.stringify(report));
    else {
      const { latitude, longitude } = coordinatesOf(numberOf(Lat), numberOf(Lon));
      rows.push({
        vehicle_id: vehicleId,
        event_timestamp: instants[index]!,
        latitude,
        longitude,
        route_id: textOf(Lines),
        block_id: textOf(Brigade),
        time_borrowed: false,
        fetched_at: context.fetchedAt ?? null,
      });
    }
  });
  return batch;
}

export const warsawPositions: Format = {
  name: "warsaw-positions",
  description: "Warsaw's bus and tram positions (busestrams_get)",
  defaultIntervalMs: 10 * SECOND,
  detect(sample) {
    if (hasPath(sample, "result[].VehicleNumber", "[][].VehicleNumber")) return true;
    if (hasPath(sample, "[].VehicleNumber") && hasPath(sample, "[].Lines", "[].Brigade")) return true;
    // An error or an empty reply looks the same from every endpoint, and this is the one that people poll.
    const isFlat = [...outlineOf(sample)].every((path) => !path.includes("."));
    return isFlat && hasPath(sample, "result") && hasOnly(sample, "result", "error");
  },
  fault: warsawFault,
  decode: warsawDecoder(rowsOf),
};
