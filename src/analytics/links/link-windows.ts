import { readRollup } from "../../lake/derive/rollup.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, sql } from "../../lake/sql.js";
import {
  eachWindow,
  type WindowBounds,
  type Windows,
  windowCuts,
  windowSpan,
  withBounds,
  withinRowLimit,
} from "../windows.js";
import { linkHoursRollup, linkVehicleHoursRollup } from "./rollups.js";

export interface LinkWindow extends WindowBounds {
  linkId: string;
  vehicles: number;
  meanSpeed: number | null;
}

export async function linkWindows(
  lake: Lake,
  feed: string,
  windows: Windows,
  { linkId, maxRows }: { linkId?: string | null | undefined; maxRows: number },
): Promise<LinkWindow[]> {
  const [ranges, cuts] = [[windows.range], windowCuts(windows)];
  const onLink = equalsIfGiven("link_id", linkId);
  const sightings = sql`
    SELECT ${windowSpan("hour", windows)}, link_id, vehicle_id, platoon_size
    FROM ${await readRollup(lake, linkVehicleHoursRollup, feed, ranges, cuts)} WHERE ${onLink}`;
  // Grouping first pays only where windows overlap, and each row would be repeated.
  const visits = windows.sizeMs > windows.slideMs ? sql`SELECT DISTINCT * FROM (${sightings})` : sightings;
  const speeds = sql`
    SELECT ${windowSpan("hour", windows)}, link_id, sum(speed_sum) AS speed_sum, sum(speed_weight) AS speed_weight
    FROM ${await readRollup(lake, linkHoursRollup, feed, ranges, cuts)} WHERE ${onLink} GROUP BY ALL`;
  const rows = await lake.query<Omit<LinkWindow, keyof WindowBounds> & { window_index: number }>(sql`
    WITH counted AS (
      SELECT window_index, link_id, sum(platoon_size) AS vehicles FROM (
        SELECT window_index, link_id, max(platoon_size) AS platoon_size
        FROM ${eachWindow(visits, windows)} GROUP BY window_index, link_id, vehicle_id
      ) GROUP BY ALL
    ), averaged AS (
      SELECT window_index, link_id, sum(speed_sum) / sum(speed_weight) AS mean_speed
      FROM ${eachWindow(speeds, windows)} GROUP BY ALL
    )
    SELECT window_index, link_id AS "linkId", vehicles, mean_speed AS "meanSpeed"
    FROM counted LEFT JOIN averaged USING (window_index, link_id)
    ORDER BY window_index, link_id LIMIT ${maxRows + 1}`);
  return withBounds(withinRowLimit(rows, maxRows, "Give a `linkId`, a longer `slide` or a shorter range."), windows);
}
