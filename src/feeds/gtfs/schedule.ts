import { stopTimes, trips } from "../../lake/tables/timetable.js";
import { Batch } from "../format.js";
import { integerOrNull, numberOrNull, quoted, RowFault, requiredKey } from "../tabular/cells.js";
import { ROWS_PER_BATCH } from "../tabular/layout.js";
import { type Call, CallStore, NO_CALL } from "./call-store.js";
import { completeTimes, type Places } from "./interpolate.js";
import { newKey } from "./network.js";
import { sequenceOf, serviceSeconds } from "./service-time.js";
import { gtfsLayout, rowsOf, type TimetableFiles, type Version } from "./timetable-files.js";
import { Variants, type VariantTrip } from "./variants.js";

const TRIPS = gtfsLayout(
  "trips.txt",
  ["trip_id", "route_id", "service_id"],
  ["trip_headsign", "direction_id", "block_id", "shape_id"],
);
const STOP_TIMES = gtfsLayout(
  "stop_times.txt",
  ["trip_id", "stop_id", "stop_sequence"],
  ["arrival_time", "departure_time", "shape_dist_traveled"],
);

interface Trip extends VariantTrip {
  serviceId: string;
  blockId: string | null;
  lastCall: number;
}

/** The first call of each sequence number. */
function withoutRepeats(tripId: string, calls: readonly Call[], batch: Batch): Call[] {
  return calls.filter((call, index) => {
    if (index === 0 || call.sequence !== calls[index - 1]!.sequence) return true;
    const detail = `stop_times.txt: trip ${quoted(tripId)} has the stop_sequence ${call.sequence} twice.`;
    batch.reject("duplicate_id", detail, JSON.stringify({ tripId, ...call }));
    return false;
  });
}

/** The trips of a timetable with their calls. */
export class Schedule {
  readonly variants = new Variants();
  private readonly trips = new Map<string, Trip>();
  private readonly calls = new CallStore();

  /** Takes in the trips and their calls, and yields the rejects. */
  async *read(files: TimetableFiles): AsyncIterable<Batch> {
    yield* rowsOf(
      files,
      TRIPS,
    )((cells, at) => {
      this.trips.set(newKey(cells, at.trip_id, "trip_id", this.trips), {
        routeId: requiredKey(cells, at.route_id, "route_id"),
        serviceId: requiredKey(cells, at.service_id, "service_id"),
        headsign: cells.text(at.trip_headsign),
        directionId: integerOrNull(cells, at.direction_id),
        blockId: cells.text(at.block_id),
        shapeId: cells.text(at.shape_id),
        lastCall: NO_CALL,
      });
    });
    yield* rowsOf(
      files,
      STOP_TIMES,
    )((cells, at) => {
      const tripId = cells.key(at.trip_id) ?? "";
      const trip = this.trips.get(tripId);
      if (!trip) throw new RowFault("unknown_trip", `its trip ${quoted(tripId)} is not in trips.txt.`);
      trip.lastCall = this.calls.add(trip.lastCall, {
        sequence: sequenceOf(cells, at.stop_sequence, "stop_sequence"),
        stopId: requiredKey(cells, at.stop_id, "stop_id"),
        arrival: serviceSeconds(cells, at.arrival_time),
        departure: serviceSeconds(cells, at.departure_time),
        distance: numberOrNull(cells, at.shape_dist_traveled),
        interpolated: false,
      });
    });
  }

  /** The rows of `trips` and `stop_times`. `variants` is whole once they have all been taken. */
  *batches({ timetable_id, recorded_at }: Version, places: Places): Iterable<Batch> {
    let batch = new Batch();
    for (const [tripId, trip] of this.trips) {
      const calls = withoutRepeats(tripId, this.calls.callsEndingAt(trip.lastCall), batch);
      completeTimes(calls, places);
      const stopIds = calls.map((call) => call.stopId);
      batch.rows(trips).push({
        timetable_id,
        recorded_at,
        trip_id: tripId,
        route_id: trip.routeId,
        service_id: trip.serviceId,
        variant_id: calls.length === 0 ? null : this.variants.add(trip, stopIds),
        trip_headsign: trip.headsign,
        direction_id: trip.directionId,
        block_id: trip.blockId,
        shape_id: trip.shapeId,
        start_seconds: calls.find((call) => call.departure !== null)?.departure ?? null,
        end_seconds: calls.findLast((call) => call.arrival !== null)?.arrival ?? null,
      });
      const rows = batch.rows(stopTimes);
      for (const call of calls) {
        rows.push({
          timetable_id,
          recorded_at,
          trip_id: tripId,
          stop_sequence: call.sequence,
          stop_id: call.stopId,
          arrival_seconds: call.arrival,
          departure_seconds: call.departure,
          interpolated: call.interpolated,
          shape_dist_traveled: call.distance,
        });
      }
      if (batch.size < ROWS_PER_BATCH) continue;
      yield batch;
      batch = new Batch();
    }
    if (batch.size > 0) yield batch;
  }
}
