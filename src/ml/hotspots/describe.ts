import { type EmissionTotals, TOTALS } from "../../analytics/emissions/totals.js";
import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { join, sql } from "../../lake/sql.js";
import { emissions } from "../../lake/tables/road.js";
import { servingModel } from "../models/serving.js";
import type { Parameters } from "./model.js";
import { onGlobe, positionsOn } from "./positions.js";

export interface Hotspot {
  id: number;
  latitude: number | null;
  longitude: number | null;
  x: number | null;
  y: number | null;
  reports: number;
  vehicles: number;
  share: number;
  radiusMeters: number | null;
  emissions: EmissionTotals | null;
}

type Size = Pick<Hotspot, "id" | "reports" | "vehicles" | "radiusMeters">;

/** The serving model's clusters, largest first, counted over every position in the range (default: its own data's). */
export async function describeHotspots(lake: Lake, feed: string, range?: TimeRange | null): Promise<Hotspot[]> {
  const { parameters, dataFrom, dataTo } = await servingModel<Parameters>(lake, feed, "HOTSPOTS");
  const { plane, centres } = parameters;
  const hasEmissions = plane.table === emissions.name;
  const squares = centres.map(([east, north]) => sql`(east - ${east}) ** 2 + (north - ${north}) ** 2`);
  const rows = await lake.query<Size & EmissionTotals>(sql`
    SELECT list_position(squares, nearest) AS id, count(*) AS reports, count(DISTINCT vehicle_id) AS vehicles,
           sqrt(avg(nearest)) AS "radiusMeters" ${hasEmissions ? sql`, ${TOTALS}` : sql``}
    FROM (
      SELECT *, [${join(squares)}] AS squares, list_min(squares) AS nearest
      FROM ${await positionsOn(lake, plane, feed, range ?? { from: dataFrom, to: dataTo + 1 })}
    ) GROUP BY id`);
  const allReports = rows.reduce((sum, { reports }) => sum + reports, 0);
  const found = centres.map((centre, at): Hotspot => {
    const place = plane.origin
      ? { ...onGlobe(plane.origin, centre), x: null, y: null }
      : { latitude: null, longitude: null, x: centre[0], y: centre[1] };
    const row = rows.find(({ id }) => id === at + 1);
    if (!row) return { id: at + 1, ...place, reports: 0, vehicles: 0, share: 0, radiusMeters: null, emissions: null };
    const { id, reports, vehicles, radiusMeters, ...totals } = row;
    const share = reports / allReports;
    return { id, ...place, reports, vehicles, share, radiusMeters, emissions: hasEmissions ? totals : null };
  });
  return found.sort((a, b) => b.reports - a.reports);
}
