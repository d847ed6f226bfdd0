import { localDate } from "../../analytics/timetable/service-day.js";
import { scanVersion, timetableVersions, versionsOn } from "../../analytics/timetable/versions.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles } from "../../lake/relation.js";
import { join, type Sql, sql } from "../../lake/sql.js";
import type { Table } from "../../lake/tables/table.js";
import { routeStops, routes, stops, trips } from "../../lake/tables/timetable.js";

/** The ids of the versions that describe a feed at an instant: its GTFS, then lists that are published apart. */
export async function versionIds(lake: Lake, feed: string, at: number): Promise<string[]> {
  const ids: string[] = [];
  for (const kind of ["gtfs", "stops", "routes"]) {
    const versions = await timetableVersions(lake, feed, kind);
    const newest = versions.at(-1);
    if (newest) ids.push(versionsOn(versions, localDate(at, newest.zone))[0]!.timetableId);
  }
  return ids;
}

/** A table's rows in some versions. `preference` is 0 for those of the first. */
async function scanVersions(lake: Lake, table: Table, feed: string, ids: readonly string[]): Promise<Sql> {
  const scans = await Promise.all(ids.map((id) => scanVersion(lake, table, feed, id)));
  const parts = (scans.length > 0 ? scans : [readFiles(table, [])]).map(
    (rows, at) => sql`SELECT *, ${at} AS preference FROM ${rows}`,
  );
  return sql`(${join(parts, " UNION ALL ")})`;
}

/** One row per stop. Where a list gives a stop several times, the details that came into force last hold. */
async function distinctStops(lake: Lake, feed: string, ids: readonly string[]): Promise<Sql> {
  return sql`(
    FROM ${await scanVersions(lake, stops, feed, ids)}
    QUALIFY row_number() OVER (PARTITION BY stop_id ORDER BY preference, valid_from DESC NULLS LAST) = 1)`;
}

export async function stopRows(lake: Lake, feed: string, ids: readonly string[]): Promise<Sql> {
  // Trips call at platforms, and a station is served by the routes of its platforms.
  return sql`
    WITH listed AS ${await distinctStops(lake, feed, ids)},
    served AS (
      SELECT place AS stop_id, list(DISTINCT route_id ORDER BY route_id) AS route
      FROM (SELECT unnest([stop_id, parent_station]) AS place, route_id
            FROM ${await scanVersions(lake, routeStops, feed, ids)} JOIN listed USING (stop_id))
      GROUP BY place)
    SELECT stop_id AS id, stop_name AS name, stop_desc AS description, stop_code AS keywords, latitude, longitude, route
    FROM listed LEFT JOIN served USING (stop_id)`;
}

export async function routeRows(lake: Lake, feed: string, ids: readonly string[]): Promise<Sql> {
  return sql`
    SELECT route_id AS id, [route_id] AS route, description,
           CASE WHEN starts_with(route_long_name || ' ', route_short_name || ' ') THEN route_long_name
                ELSE concat_ws(' ', route_short_name, route_long_name) END AS name
    FROM ${await scanVersions(lake, routes, feed, ids)}
    LEFT JOIN (
      SELECT route_id, string_agg(DISTINCT headsign, ' · ' ORDER BY headsign) AS description
      FROM ${await scanVersions(lake, routeStops, feed, ids)} GROUP BY route_id) USING (route_id)
    QUALIFY row_number() OVER (PARTITION BY route_id ORDER BY preference) = 1`;
}

/**
 * Vehicles' reports in the words of search, in parentheses. GTFS Realtime names a trip and a stop by id alone, so the
 * route, destination and next station that a report lacks come from the versions `ids`.
 */
export async function describeReports(lake: Lake, feed: string, reports: Sql, ids: readonly string[]): Promise<Sql> {
  const own = sql`
    vehicle_id, event_timestamp AS time, date::VARCHAR AS date, coalesce(vehicle_label, vehicle_id) AS name,
    latitude, longitude, is_delayed::VARCHAR AS delayed`;
  if (ids.length === 0) {
    return sql`(SELECT ${own}, route_id AS route, destination, stop_name AS next_station FROM ${reports})`;
  }
  return sql`(
    SELECT ${own}, coalesce(route_id, trip_route) AS route, coalesce(destination, trip_headsign) AS destination,
           coalesce(stop_name, listed_name) AS next_station
    FROM ${reports}
    LEFT JOIN (
      SELECT trip_id, arg_min(route_id, preference) AS trip_route, arg_min(trip_headsign, preference) AS trip_headsign
      FROM ${await scanVersions(lake, trips, feed, ids)} GROUP BY trip_id) USING (trip_id)
    LEFT JOIN (SELECT stop_id, stop_name AS listed_name FROM ${await distinctStops(lake, feed, ids)}) USING (stop_id))`;
}
