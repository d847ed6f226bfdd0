import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { type Binning, type Histogram, histogramOf } from "../histogram.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds } from "../windows.js";
import { type SampleFilter, utilisationSamples } from "./samples.js";

export interface UtilisationWindow extends WindowBounds {
  samples: number;
  mean: number;
  min: number;
  max: number;
  stdDev: number | null;
}

export async function utilisationWindows(
  lake: Lake,
  feed: string,
  windows: Windows,
  stationId?: string | null,
): Promise<UtilisationWindow[]> {
  const spans = sql`
    SELECT ${windowSpan("observed_at", windows)}, count(*) AS n, avg(utilisation) AS part_mean,
           var_pop(utilisation) AS part_variance, min(utilisation) AS least, max(utilisation) AS most
    FROM ${await utilisationSamples(lake, { feed, range: windows.range, stationId })} GROUP BY ALL`;
  // Variance within the parts plus variance between them: a plain sum of squares would cancel out its own digits.
  const rows = await lake.query<Omit<UtilisationWindow, keyof WindowBounds> & { window_index: number }>(sql`
    SELECT window_index, sum(n) AS samples, any_value(whole_mean) AS mean, min(least) AS min, max(most) AS max,
           sqrt(sum(n * (part_variance + pow(part_mean - whole_mean, 2))) / nullif(sum(n) - 1, 0)) AS "stdDev"
    FROM (
      SELECT *, sum(n * part_mean) OVER whole / sum(n) OVER whole AS whole_mean
      FROM ${eachWindow(spans, windows)} WINDOW whole AS (PARTITION BY window_index)
    ) GROUP BY window_index ORDER BY window_index`);
  return withBounds(rows, windows);
}

/** Of single samples; or, given `windows`, of the windows' means. */
export async function utilisationHistogram(
  lake: Lake,
  filter: SampleFilter,
  binning: Binning,
  windows?: Windows,
): Promise<Histogram> {
  const values = windows
    ? sql`SELECT unnest(${(await utilisationWindows(lake, filter.feed, windows, filter.stationId)).map(({ mean }) => mean)}::DOUBLE[]) AS value`
    : sql`SELECT utilisation AS value FROM ${await utilisationSamples(lake, filter)}`;
  return histogramOf(lake, values, binning);
}
