import { DAY } from "../../base/time.js";
import { readRollup } from "../../lake/derive/rollup.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { tripRoutes } from "../timetable/trip-routes.js";
import { vehicleHoursRollup } from "../vehicles/vehicle-windows.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds, withinRowLimit } from "../windows.js";

/** Long enough for the routes that run only at weekends. */
const REPORTED_WITHIN_MS = 7 * DAY;

export interface RouteWindow extends WindowBounds {
  routeId: string | null;
  reports: number;
  vehicles: number;
  flaggedReports: number | null;
  flaggedVehicles: number | null;
  flaggedShare: number | null;
}

export async function routeWindows(
  lake: Lake,
  feed: string,
  windows: Windows,
  { routeId, maxRows }: { routeId?: string | null | undefined; maxRows: number },
): Promise<RouteWindow[]> {
  const { range } = windows;
  const spans = sql`
    SELECT ${windowSpan("event_timestamp", windows)}, coalesce(seen.route_id, planned.route_id) AS route, vehicle_id,
           count(*) AS n, count(is_delayed) AS with_flag, sum(is_delayed::INTEGER) AS flagged
    FROM ${await lake.scan(vehicleLocations, { feed, range })} seen
    LEFT JOIN ${await tripRoutes(lake, feed, range)} planned USING (trip_id) GROUP BY ALL`;
  const rows = await lake.query<Omit<RouteWindow, keyof WindowBounds> & { window_index: number }>(sql`
    SELECT window_index, route AS "routeId", sum(n) AS reports, count(DISTINCT vehicle_id) AS vehicles,
           sum(flagged) AS "flaggedReports", sum(flagged) / nullif(sum(with_flag), 0) AS "flaggedShare",
           CASE WHEN sum(with_flag) > 0 THEN count(DISTINCT vehicle_id) FILTER (flagged > 0) END AS "flaggedVehicles"
    FROM ${eachWindow(spans, windows)} WHERE ${typeof routeId === "string" ? sql`lower(route) = lower(${routeId})` : true}
    GROUP BY window_index, route ORDER BY window_index, route LIMIT ${maxRows + 1}`);
  return withBounds(withinRowLimit(rows, maxRows, "Ask for fewer windows, or one `routeId`."), windows);
}

/** The routes that reports named in the last recorded week up to an instant. */
export async function reportedRouteIds(lake: Lake, feed: string, at: number): Promise<string[]> {
  const files = (await lake.snapshot(vehicleLocations)).files({ feed }).filter(({ range }) => range.from <= at);
  if (files.length === 0) return [];
  const to = Math.min(
    at + 1,
    files.reduce((latest, { range }) => Math.max(latest, range.to), files[0]!.range.to),
  );
  const reports = await readRollup(lake, vehicleHoursRollup, feed, [{ from: to - REPORTED_WITHIN_MS, to }]);
  const rows = await lake.query<{ id: string }>(sql`
    SELECT DISTINCT route_id AS id FROM ${reports} WHERE route_id IS NOT NULL`);
  return rows.map(({ id }) => id);
}
