import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stopNamesIn } from "../timetable/stop-names.js";
import { type VisitFilter, visitsIn } from "./visits.js";

export interface StopLink {
  rank: number;
  fromStopId: string;
  fromStopName: string | null;
  toStopId: string;
  toStopName: string | null;
  routeIds: string[];
  passages: number;
  lengthMeters: number;
  meanSpeed: number;
  medianSeconds: number;
  scheduledSeconds: number;
}

export interface LinkRanking {
  fastest: boolean;
  top: number;
  minPassages: number;
}

/** Between nearer stops, a time is mostly the error of interpolating. */
const MIN_LINK_METERS = 50;

/** The links of the best `top` ranks by mean speed, ties included, by rank and then by stops. */
export async function rankStopLinks(
  lake: Lake,
  filter: VisitFilter,
  { fastest, top, minPassages }: LinkRanking,
  limit: number,
): Promise<StopLink[]> {
  const names = await stopNamesIn(lake, filter);
  const links = await lake.query<StopLink>(sql`
    SELECT dense_rank() OVER (ORDER BY round("meanSpeed", 6) ${fastest ? sql`DESC` : sql`ASC`}) AS rank, * FROM (
      SELECT previous_stop_id AS "fromStopId", stop_id AS "toStopId", list_sort(list(DISTINCT route_id)) AS "routeIds",
             count(*) AS passages, round(avg(link_meters), 1) AS "lengthMeters",
             sum(link_meters) / sum(link_seconds) AS "meanSpeed", median(link_seconds) AS "medianSeconds",
             avg(link_scheduled_seconds) AS "scheduledSeconds"
      FROM ${await visitsIn(lake, filter)} WHERE link_seconds > 0 AND link_meters >= ${MIN_LINK_METERS}
      GROUP BY previous_stop_id, stop_id HAVING count(*) >= ${minPassages}
    )
    QUALIFY rank <= ${top} ORDER BY rank, "fromStopId", "toStopId" LIMIT ${limit}`);
  const nameOf = (stopId: string): string | null => names.get(stopId) ?? null;
  return links.map((link) => ({ ...link, fromStopName: nameOf(link.fromStopId), toStopName: nameOf(link.toStopId) }));
}
