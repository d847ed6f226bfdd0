import { MINUTE, mergeRanges } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { tripProgress } from "../../lake/tables/performed.js";
import { LakeCache } from "../timetable/lake-cache.js";

/** A delay measured longer than this before a report says nothing about it. */
const MAX_AGE_MS = 5 * MINUTE;
/** How far back from the table's end the shared list of newest delays reaches. */
const NEWEST_MS = 3 * MAX_AGE_MS;

export interface VehicleSighting {
  id: string;
  tripId: string | null;
  observedAt: number;
}

interface Measured {
  vehicleId: string;
  tripId: string;
  at: number;
  delaySeconds: number;
}

const newestDelays = new LakeCache<Map<string, Measured>>(16);

/** Each vehicle's newest delay. One query per version of the table serves every subscriber. */
function loadNewest(lake: Lake, feed: string, version: number, from: number): Promise<Map<string, Measured>> {
  return newestDelays.get(lake, [feed, version], async () => {
    const rows = await lake.query<Measured>(sql`
      SELECT vehicle_id AS "vehicleId", arg_max(trip_id_scheduled, event_timestamp) AS "tripId",
             max(event_timestamp) AS "at", arg_max(delay_seconds, event_timestamp) AS "delaySeconds"
      FROM ${await lake.scan(tripProgress, { feed, range: { from, to: Number.POSITIVE_INFINITY } })}
      GROUP BY vehicle_id`);
    return new Map(rows.map((row) => [row.vehicleId, row]));
  });
}

async function lookUp(
  lake: Lake,
  feed: string,
  sightings: readonly VehicleSighting[],
): Promise<Map<VehicleSighting, Measured>> {
  if (sightings.length === 0) return new Map();
  const times = sightings.map(({ observedAt }) => observedAt);
  const ranges = mergeRanges(times.map((at) => ({ from: at - MAX_AGE_MS, to: at + 1 })));
  const rows = await lake.query<Measured & { place: number }>(sql`
    SELECT place, trip_id_scheduled AS "tripId", event_timestamp AS "at", delay_seconds AS "delaySeconds"
    FROM (
      SELECT unnest(range(${times.length})) AS place, unnest(${sightings.map(({ id }) => id)}) AS vehicle_id,
             make_timestamptz(unnest(${times})::BIGINT * 1000) AS observed_at
    ) asked ASOF JOIN ${await lake.scan(tripProgress, { feed, ranges })} progress
      ON asked.vehicle_id = progress.vehicle_id AND observed_at >= event_timestamp`);
  return new Map(rows.map((row) => [sightings[row.place]!, row]));
}

/** Each sighting's delay in seconds: the last one measured for its vehicle and trip, up to its time. */
export async function currentDelays(
  lake: Lake,
  feed: string,
  sightings: readonly VehicleSighting[],
): Promise<(number | null)[]> {
  const snapshot = await lake.snapshot(tripProgress);
  const { version } = snapshot;
  const end = snapshot.files({ feed }).reduce((last, file) => Math.max(last, file.range.to), 0);
  if (end === 0) return sightings.map(() => null);
  // A vehicle's clock may run ahead.
  const from = Math.min(end, lake.clock()) - NEWEST_MS;
  const isRecent = ({ observedAt }: VehicleSighting): boolean => observedAt - MAX_AGE_MS >= from;
  const newest = sightings.some(isRecent) ? await loadNewest(lake, feed, version, from) : new Map<string, Measured>();
  const isPast = (each: VehicleSighting): boolean =>
    !isRecent(each) || (newest.get(each.id)?.at ?? 0) > each.observedAt;
  const past = await lookUp(
    lake,
    feed,
    sightings.filter((each) => each.tripId !== null && isPast(each)),
  );
  return sightings.map((each) => {
    const measured = isPast(each) ? past.get(each) : newest.get(each.id);
    return measured?.tripId === each.tripId && each.observedAt - measured.at <= MAX_AGE_MS
      ? measured.delaySeconds
      : null;
  });
}
