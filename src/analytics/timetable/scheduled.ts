import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, join, type Sql, sql } from "../../lake/sql.js";
import { frequencies, serviceDates, stopTimes, trips } from "../../lake/tables/timetable.js";
import { serviceDatesAround, serviceDayStart } from "./service-day.js";
import { scanVersion, timetableVersions, versionsOn } from "./versions.js";

/** The service dates around a range on which each version is the best, with the instant that each counts from. */
async function datesByVersion(lake: Lake, feed: string, range: TimeRange): Promise<Map<string, Map<string, number>>> {
  const versions = await timetableVersions(lake, feed);
  const dates = new Map<string, Map<string, number>>();
  for (const date of versions.length > 0 ? serviceDatesAround(range, versions.at(-1)!.zone) : []) {
    const { timetableId, zone } = versionsOn(versions, date)[0]!;
    dates.set(timetableId, (dates.get(timetableId) ?? new Map()).set(date, serviceDayStart(date, zone)));
  }
  // Without a timetable, a version that matches no rows still gives the relation its columns.
  return dates.size > 0 ? dates : new Map([["", new Map()]]);
}

async function runsOfVersion(
  lake: Lake,
  feed: string,
  timetableId: string,
  dates: ReadonlyMap<string, number>,
  routeId: string | null | undefined,
): Promise<Sql> {
  const [days, all, periods] = await Promise.all(
    [serviceDates, trips, frequencies].map((table) => scanVersion(lake, table, feed, timetableId)),
  );
  return sql`
    SELECT service_date, trip_id, route_id, direction_id, trip_headsign,
           trip_id || coalesce(printf('@%02d:%02d:%02d', leaves // 3600, leaves // 60 % 60, leaves % 60), '')
             AS trip_id_performed,
           coalesce(exact_times, leaves IS NULL) AS is_exact,
           day_start_ms + coalesce(leaves - start_seconds, 0) * 1000 AS origin_ms,
           origin_ms + start_seconds::BIGINT * 1000 AS start_ms,
           origin_ms + end_seconds::BIGINT * 1000 AS end_ms
    FROM (
      SELECT unnest(${[...dates.keys()]})::DATE AS service_date, unnest(${[...dates.values()]})::BIGINT AS day_start_ms
    )
    JOIN ${days!} USING (service_date)
    JOIN ${all!} USING (service_id)
    LEFT JOIN (
      SELECT trip_id, coalesce(exact_times, false) AS exact_times,
             unnest(range(start_seconds, end_seconds, headway_seconds)) AS leaves
      FROM ${periods!} WHERE headway_seconds > 0
    ) USING (trip_id)
    WHERE ${equalsIfGiven("route_id", routeId)}`;
}

/**
 * The runs that the calendar has on the road at some time in a range, with frequencies expanded, to put after FROM:
 * `service_date`, `trip_id`, `trip_id_performed`, `route_id`, `direction_id`, `trip_headsign`, `is_exact` (false for
 * a headway without exact times), and `origin_ms`, `start_ms` and `end_ms`.
 */
export async function scheduledRuns(lake: Lake, feed: string, range: TimeRange, routeId?: string | null): Promise<Sql> {
  const parts: Sql[] = [];
  for (const [timetableId, dates] of await datesByVersion(lake, feed, range)) {
    parts.push(await runsOfVersion(lake, feed, timetableId, dates, routeId));
  }
  return sql`(FROM (${join(parts, " UNION ALL ")}) WHERE start_ms < ${range.to} AND end_ms >= ${range.from})`;
}

interface CallFilter {
  routeId?: string | null | undefined;
  stopIds?: readonly string[] | undefined;
  withoutLastStops?: boolean;
}

/** By sequence, since a timetable in whole minutes may give the stop before the last the same time. */
function allButLastCalls(calls: Sql): Sql {
  const timed = sql`(FROM ${calls} WHERE coalesce(arrival_seconds, departure_seconds) IS NOT NULL)`;
  return sql`(
    FROM ${timed}
    ANTI JOIN (SELECT trip_id, max(stop_sequence) AS stop_sequence FROM ${timed} GROUP BY trip_id)
      USING (trip_id, stop_sequence))`;
}

/** The calls of those runs: their columns, and `stop_id`, `stop_sequence`, `arrival_ms` and `departure_ms`. */
export async function scheduledCalls(
  lake: Lake,
  feed: string,
  range: TimeRange,
  { routeId, stopIds, withoutLastStops }: CallFilter,
): Promise<Sql> {
  const parts: Sql[] = [];
  for (const [timetableId, dates] of await datesByVersion(lake, feed, range)) {
    const calls = await scanVersion(lake, stopTimes, feed, timetableId);
    parts.push(sql`
      SELECT runs.*, stop_id, stop_sequence,
             origin_ms + coalesce(arrival_seconds, departure_seconds)::BIGINT * 1000 AS arrival_ms,
             origin_ms + coalesce(departure_seconds, arrival_seconds)::BIGINT * 1000 AS departure_ms
      FROM (${await runsOfVersion(lake, feed, timetableId, dates, routeId)}) runs
      JOIN ${withoutLastStops ? allButLastCalls(calls) : calls} USING (trip_id)
      WHERE start_ms < ${range.to} AND end_ms >= ${range.from}
        AND ${stopIds ? sql`stop_id IN (SELECT unnest(${stopIds}))` : sql`true`}`);
  }
  return sql`(${join(parts, " UNION ALL ")})`;
}
