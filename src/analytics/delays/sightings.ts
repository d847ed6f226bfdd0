import { HOUR, overlaps, type TimeRange } from "../../base/time.js";
import type { DataFile } from "../../lake/delta/snapshot.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles, timeIn } from "../../lake/relation.js";
import { type Sql, sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import type { Run } from "../timetable/run.js";
import { runFinder, type TripMention } from "../timetable/run-finder.js";
import type { Sighting } from "./journey.js";

/** True for reports of a trip that is meant to keep to the timetable. An added trip may borrow another's id. */
const NAMES_SCHEDULED_TRIP = sql`(
  trip_id IS NOT NULL
  AND coalesce(schedule_relationship, '') NOT IN ('ADDED', 'NEW', 'DUPLICATED', 'CANCELED', 'DELETED')
)`;

function reportsIn(files: readonly DataFile[], range: TimeRange): Sql {
  const overlapping = files.filter((file) => overlaps(file.range, range));
  return sql`
    (FROM ${readFiles(vehicleLocations, overlapping)}
     WHERE ${timeIn("event_timestamp", [range])} AND ${NAMES_SCHEDULED_TRIP})`;
}

/** What some reports say of one run. */
export interface Mentions {
  firstAt: number;
  reports: number;
}

/** The runs that the files' reports in a range belong to. */
export async function runsMentioned(
  lake: Lake,
  feed: string,
  files: readonly DataFile[],
  range: TimeRange,
): Promise<Map<Run, Mentions>> {
  // A run's window is longer than an hour, so it holds the first or the last report of any hour that it shares.
  const hours = await lake.query<TripMention & { lastAt: number; reports: number }>(sql`
    SELECT trip_id AS "tripId", service_date AS "serviceDate", trip_start_time AS "startTime",
           min(event_timestamp) AS "at", max(event_timestamp) AS "lastAt", count(*) AS reports
    FROM ${reportsIn(files, range)}
    GROUP BY trip_id, service_date, trip_start_time, epoch_ms(event_timestamp) // ${HOUR}`);
  const runs = new Map<Run, Mentions>();
  if (hours.length === 0) return runs;
  const tripIds = hours.map((hour) => hour.tripId);
  const findRun = await runFinder(lake, feed, tripIds, range);
  for (const hour of hours) {
    for (const run of new Set([findRun(hour), findRun({ ...hour, at: hour.lastAt })])) {
      if (!run) continue;
      const { firstAt, reports } = runs.get(run) ?? { firstAt: hour.at, reports: 0 };
      runs.set(run, { firstAt: Math.min(firstAt, hour.at), reports: reports + hour.reports });
    }
  }
  return runs;
}

/** Hands over the files' reports of some trips in time order, each with its run. */
export async function eachSighting(
  lake: Lake,
  feed: string,
  { files, range, tripIds }: { files: readonly DataFile[]; range: TimeRange; tripIds: readonly string[] },
  take: (run: Run, sighting: Sighting) => void,
): Promise<void> {
  const findRun = await runFinder(lake, feed, tripIds, range);
  const query = sql`
    SELECT trip_id AS "tripId", service_date AS "serviceDate", trip_start_time AS "startTime",
           vehicle_id AS "vehicleId", epoch_ms(event_timestamp)::DOUBLE AS "at", latitude, longitude
    FROM ${reportsIn(files, range)} WHERE trip_id IN (SELECT unnest(${tripIds}))
    ORDER BY event_timestamp, vehicle_id`;
  for await (const rows of lake.stream<TripMention & Sighting>(query)) {
    for (const row of rows) {
      const run = findRun(row);
      if (run) take(run, row);
    }
  }
}
