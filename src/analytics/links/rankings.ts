import type { TimeRange } from "../../base/time.js";
import { readRollup } from "../../lake/derive/rollup.js";
import type { Lake } from "../../lake/lake.js";
import { raw, type Sql, sql } from "../../lake/sql.js";
import { withinRowLimit } from "../windows.js";
import { linkHoursRollup, linkVehicleHoursRollup } from "./rollups.js";

export interface RankedLink {
  rank: number;
  linkId: string;
  value: number;
}

export interface Ranking {
  feed: string;
  range: TimeRange;
  /** How many ranks. Links that tie share one. */
  top: number;
  maxRows: number;
}

async function rankLinks(
  lake: Lake,
  { top, maxRows }: Ranking,
  values: Sql,
  order: "ASC" | "DESC",
): Promise<RankedLink[]> {
  const rows = await lake.query<RankedLink>(sql`
    SELECT dense_rank() OVER (ORDER BY round(value, 6) ${raw(order)}) AS rank, link_id AS "linkId", value
    FROM (${values}) WHERE value IS NOT NULL
    QUALIFY rank <= ${top} ORDER BY rank, link_id LIMIT ${maxRows + 1}`);
  return withinRowLimit(rows, maxRows, "Lower `top`.");
}

async function rankByHours(lake: Lake, ranking: Ranking, value: Sql, order: "ASC" | "DESC"): Promise<RankedLink[]> {
  const hours = await readRollup(lake, linkHoursRollup, ranking.feed, [ranking.range]);
  return rankLinks(lake, ranking, sql`SELECT link_id, ${value} AS value FROM ${hours} GROUP BY link_id`, order);
}

export async function fewestVehicleLinks(
  lake: Lake,
  ranking: Ranking,
  by: "DISTINCT" | "LOWEST_INSTANT",
): Promise<RankedLink[]> {
  if (by === "LOWEST_INSTANT") return rankByHours(lake, ranking, sql`min(min_vehicles)`, "ASC");
  const values = sql`
    SELECT link_id, sum(platoon_size) AS value FROM (
      SELECT link_id, max(platoon_size) AS platoon_size
      FROM ${await readRollup(lake, linkVehicleHoursRollup, ranking.feed, [ranking.range])} GROUP BY link_id, vehicle_id
    ) GROUP BY link_id`;
  return rankLinks(lake, ranking, values, "ASC");
}

export function fastestLinks(lake: Lake, ranking: Ranking, by: "MEAN" | "HIGHEST_INSTANT"): Promise<RankedLink[]> {
  return rankByHours(
    lake,
    ranking,
    by === "MEAN" ? sql`sum(speed_sum) / sum(speed_weight)` : sql`max(max_mean_speed)`,
    "DESC",
  );
}

export function longestLinkSpans(lake: Lake, ranking: Ranking): Promise<RankedLink[]> {
  return rankByHours(lake, ranking, sql`max(max_position_meters) - min(min_position_meters)`, "DESC");
}
