import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { raw, type Sql, sql } from "../../lake/sql.js";
import { stationStatus, stations } from "../../lake/tables/bikes.js";

export interface SampleFilter {
  feed: string;
  range: TimeRange;
  stationId?: string | null | undefined;
}

// A feed that leaves a flag out doesn't close its stations by that.
export const LENDS: Sql = raw("(is_installed IS NOT FALSE AND is_renting IS NOT FALSE)");
export const TAKES_BACK: Sql = raw("(is_installed IS NOT FALSE AND is_returning IS NOT FALSE)");

/** The rows of `station_status`, to put after FROM. */
export function stationSamples(lake: Lake, { feed, range, stationId }: SampleFilter): Promise<Sql> {
  return lake.scan(stationStatus, { feed, range, equals: { station_id: stationId } });
}

/**
 * Each station's `capacity` from `since` to `until`, to put after JOIN. The earliest known one also holds for all time
 * before it. Versions that change only other details are merged, which keeps the join to about a row per station.
 */
async function capacities(lake: Lake, { feed, stationId }: SampleFilter): Promise<Sql> {
  return sql`(
    SELECT station_id, capacity, CASE WHEN is_first THEN '-infinity' ELSE observed_at END AS since,
           lead(observed_at, 1, 'infinity') OVER (PARTITION BY station_id ORDER BY observed_at) AS until
    FROM (
      SELECT station_id, capacity, observed_at, row_number() OVER along = 1 AS is_first
      FROM ${await lake.scan(stations, { feed, equals: { station_id: stationId } })}
      WINDOW along AS (PARTITION BY station_id ORDER BY observed_at)
      QUALIFY is_first OR capacity IS DISTINCT FROM lag(capacity) OVER along
    ))`;
}

/** `station_id`, `observed_at` and `utilisation` (percent) of the samples that have one, to put after FROM. */
export async function utilisationSamples(lake: Lake, filter: SampleFilter): Promise<Sql> {
  return sql`(
    SELECT station_id, observed_at, 100 * bikes_available::DOUBLE / capacity AS utilisation
    FROM ${await stationSamples(lake, filter)} JOIN ${await capacities(lake, filter)} USING (station_id)
    WHERE observed_at >= since AND observed_at < until AND capacity > 0 AND bikes_available IS NOT NULL AND ${LENDS})`;
}
