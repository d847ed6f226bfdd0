import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, join, raw, type Sql, sql } from "../../lake/sql.js";
import { emissions } from "../../lake/tables/road.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds, withinRowLimit } from "../windows.js";

export interface EmissionTotals {
  coGrams: number;
  co2Grams: number;
  hcGrams: number;
  noxGrams: number;
  pmxGrams: number;
  fuelGrams: number | null;
  vehicleSeconds: number;
}

export interface EmissionFilter {
  feed: string;
  range: TimeRange;
  linkId?: string | null | undefined;
  vehicleType?: string | null | undefined;
}

const POLLUTANT_FIELDS = {
  CO: "coGrams",
  CO2: "co2Grams",
  HC: "hcGrams",
  NOX: "noxGrams",
  PMX: "pmxGrams",
  FUEL: "fuelGrams",
} as const satisfies Record<string, keyof EmissionTotals>;

export interface Ranking {
  by: keyof typeof POLLUTANT_FIELDS;
  /** Default: all, if they are no more than `maxRows`. */
  first?: number | null | undefined;
  maxRows: number;
}

/** The fields of `EmissionTotals`, as aggregates over rows of `emissions`. */
export const TOTALS: Sql = raw(`
  coalesce(sum(co_mg_s * step_seconds), 0) / 1000 AS "coGrams",
  coalesce(sum(co2_mg_s * step_seconds), 0) / 1000 AS "co2Grams",
  coalesce(sum(hc_mg_s * step_seconds), 0) / 1000 AS "hcGrams",
  coalesce(sum(nox_mg_s * step_seconds), 0) / 1000 AS "noxGrams",
  coalesce(sum(pmx_mg_s * step_seconds), 0) / 1000 AS "pmxGrams",
  CASE WHEN count(*) = 0 THEN 0 ELSE sum(fuel_mg_s * step_seconds) / 1000 END AS "fuelGrams",
  coalesce(sum(step_seconds), 0) AS "vehicleSeconds"`);

const SUMMED_TOTALS = join(
  [...Object.values(POLLUTANT_FIELDS), "vehicleSeconds"].map(identifier).map((name) => sql`sum(${name}) AS ${name}`),
);

export function emissionRows(lake: Lake, { feed, range, linkId, vehicleType }: EmissionFilter): Promise<Sql> {
  return lake.scan(emissions, { feed, range, equals: { link_id: linkId, vehicle_type: vehicleType } });
}

export async function emissionTotals(lake: Lake, filter: EmissionFilter): Promise<EmissionTotals> {
  const [totals] = await lake.query<EmissionTotals>(sql`SELECT ${TOTALS} FROM ${await emissionRows(lake, filter)}`);
  return totals!;
}

/** Runs a SELECT of `TOTALS` by group, the greatest first. */
export async function rankedTotals<T>(
  lake: Lake,
  groups: Sql,
  tieBreak: Sql,
  { by, first, maxRows }: Ranking,
): Promise<(T & EmissionTotals)[]> {
  // Sums differ in their last digits from run to run, which must not reorder groups that tie.
  const rows = await lake.query<T & EmissionTotals>(sql`
    FROM (${groups}) ORDER BY round(${identifier(POLLUTANT_FIELDS[by])}, 9) DESC NULLS LAST, ${tieBreak}
    LIMIT ${first ?? maxRows + 1}`);
  return withinRowLimit(rows, maxRows, "Give `first` to get only the greatest.");
}

/** What is emitted inside junctions is on no link. */
export async function emissionsByLink(
  lake: Lake,
  filter: EmissionFilter,
  ranking: Ranking,
): Promise<(EmissionTotals & { linkId: string })[]> {
  const groups = sql`
    SELECT link_id AS "linkId", ${TOTALS} FROM ${await emissionRows(lake, filter)}
    WHERE link_id IS NOT NULL GROUP BY link_id`;
  return rankedTotals(lake, groups, identifier("linkId"), ranking);
}

export async function emissionsByVehicleType(
  lake: Lake,
  filter: EmissionFilter,
  ranking: Ranking,
): Promise<(EmissionTotals & { vehicleType: string | null; vehicles: number })[]> {
  const groups = sql`
    SELECT vehicle_type AS "vehicleType", count(DISTINCT vehicle_id) AS vehicles, ${TOTALS}
    FROM ${await emissionRows(lake, filter)} GROUP BY vehicle_type`;
  return rankedTotals(lake, groups, identifier("vehicleType"), ranking);
}

export interface EmissionWindow extends EmissionTotals, WindowBounds {
  vehicleType: string | null;
}

export async function emissionWindows(
  lake: Lake,
  filter: EmissionFilter,
  windows: Windows,
  { byVehicleType, maxRows }: { byVehicleType: boolean; maxRows: number },
): Promise<EmissionWindow[]> {
  const type = byVehicleType ? raw("vehicle_type") : sql`${filter.vehicleType ?? null}::VARCHAR`;
  const spans = sql`
    SELECT ${windowSpan("observed_at", windows)}, ${type} AS "vehicleType", ${TOTALS}
    FROM ${await emissionRows(lake, filter)} GROUP BY first_window, last_window, "vehicleType"`;
  const rows = await lake.query<Omit<EmissionWindow, keyof WindowBounds> & { window_index: number }>(sql`
    SELECT window_index, "vehicleType", ${SUMMED_TOTALS} FROM ${eachWindow(spans, windows)}
    GROUP BY window_index, "vehicleType" ORDER BY window_index, "vehicleType" LIMIT ${maxRows + 1}`);
  return withBounds(withinRowLimit(rows, maxRows, "Ask for fewer windows, or one `vehicleType`."), windows);
}
