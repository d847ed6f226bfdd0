import { EARTH_RADIUS_METERS } from "../../base/geo.js";
import type { Lake } from "../../lake/lake.js";
import { raw, sql } from "../../lake/sql.js";
import {
  type EmissionFilter,
  type EmissionTotals,
  emissionRows,
  type Ranking,
  rankedTotals,
  TOTALS,
} from "./totals.js";

const METERS_PER_DEGREE = (EARTH_RADIUS_METERS * Math.PI) / 180;

/** Its edges are in degrees when it is geographic, and otherwise in metres of the simulation's own plane. */
export interface EmissionCell extends EmissionTotals {
  isGeographic: boolean;
  west: number;
  south: number;
  east: number;
  north: number;
}

/**
 * The grid depends only on `cellMeters`, so that cells can be compared between ranges and feeds. A geographic cell
 * takes its width at the nearest whole degree of latitude, which lines the columns up across a city.
 */
export async function emissionsByCell(
  lake: Lake,
  filter: EmissionFilter,
  cellMeters: number,
  ranking: Ranking,
): Promise<EmissionCell[]> {
  const groups = sql`
    WITH placed AS (
      SELECT *, latitude IS NOT NULL AS geographic, coalesce(longitude, x) AS across, coalesce(latitude, y) AS up,
             CASE WHEN geographic THEN ${cellMeters / METERS_PER_DEGREE} ELSE ${cellMeters} END::DOUBLE AS height
      FROM ${await emissionRows(lake, filter)}
    ), sized AS (
      SELECT *, floor(up / height) AS grid_row,
             CASE WHEN geographic THEN height / cos(radians(least(89, abs(round((grid_row + 0.5) * height)))))
                  ELSE height END AS width,
             floor(across / width) AS grid_column
      FROM placed WHERE across IS NOT NULL AND up IS NOT NULL
    )
    SELECT geographic AS "isGeographic", grid_column * width AS west, grid_row * height AS south,
           (grid_column + 1) * width AS east, (grid_row + 1) * height AS north, ${TOTALS}
    FROM sized GROUP BY geographic, grid_column, grid_row, width, height`;
  return rankedTotals(lake, groups, raw("south, west"), ranking);
}
