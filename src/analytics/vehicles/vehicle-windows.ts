import { HOUR } from "../../base/time.js";
import { type Rollup, readRollup } from "../../lake/derive/rollup.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, sql } from "../../lake/sql.js";
import { vehicleHours } from "../../lake/tables/rollups.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { eachWindow, type WindowBounds, type Windows, windowCuts, windowSpan, withBounds } from "../windows.js";

export const vehicleHoursRollup: Rollup = {
  table: vehicleHours,
  source: vehicleLocations,
  grainMs: HOUR,
  partials: async (lake, feed, ranges) => sql`
    SELECT route_id, vehicle_id, event_timestamp AS hour, 1 AS reports
    FROM ${await lake.scan(vehicleLocations, { feed, ranges })}`,
  merge: { reports: "sum" },
};

export interface VehicleWindow extends WindowBounds {
  reports: number;
  vehicles: number;
  routes: number;
}

export async function vehicleWindows(
  lake: Lake,
  feed: string,
  windows: Windows,
  routeId?: string | null,
): Promise<VehicleWindow[]> {
  const spans = sql`
    SELECT ${windowSpan("hour", windows)}, route_id, vehicle_id, sum(reports) AS reports
    FROM ${await readRollup(lake, vehicleHoursRollup, feed, [windows.range], windowCuts(windows))}
    WHERE ${equalsIfGiven("route_id", routeId)} GROUP BY ALL`;
  const rows = await lake.query<Omit<VehicleWindow, keyof WindowBounds> & { window_index: number }>(sql`
    SELECT window_index, sum(reports) AS reports, count(DISTINCT vehicle_id) AS vehicles, count(DISTINCT route_id) AS routes
    FROM ${eachWindow(spans, windows)} GROUP BY window_index ORDER BY window_index`);
  return withBounds(rows, windows);
}
