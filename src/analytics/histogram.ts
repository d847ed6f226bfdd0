import { UserError } from "../base/errors.js";
import type { Lake } from "../lake/lake.js";
import { type Sql, sql } from "../lake/sql.js";

export const MAX_BINS = 1000;

export interface Binning {
  bins: number;
  /** Takes the place of `bins`, and puts the edges at its whole multiples. */
  binWidth?: number | null | undefined;
}

export interface Histogram {
  count: number;
  mean: number | null;
  bins: { from: number; to: number; count: number }[];
}

// In floating point, 0.3 / 0.1 is a hair under 3. Rounding first keeps a value on an edge in the bin that starts there.
const DECIMALS = 9;
const tidy = (value: number): number => Number(value.toFixed(DECIMALS));

function gridOf(min: number, max: number, { bins, binWidth }: Binning): { from: number; width: number; size: number } {
  if (!binWidth) return { from: min, width: (max - min) / bins, size: tidy(max) > tidy(min) ? bins : 1 };
  const first = Math.floor(tidy(min / binWidth));
  const size = Math.floor(tidy(max / binWidth)) - first + 1;
  if (size <= MAX_BINS) return { from: first * binWidth, width: binWidth, size };
  throw new UserError(
    "LIMIT_EXCEEDED",
    `The values run from ${min} to ${max}, which makes over ${MAX_BINS} bins. Give a greater \`binWidth\`.`,
  );
}

/** Of a SELECT with a column `value`, whose nulls are left out. Empty bins are kept. */
export async function histogramOf(lake: Lake, values: Sql, binning: Binning): Promise<Histogram> {
  // Counts of bikes and readings repeat a great deal, so their distinct values are few and one pass is enough.
  const distinct = await lake.query<{ value: number; count: number }>(sql`
    SELECT value, count(*) AS count FROM (${values}) WHERE isfinite(value) GROUP BY value ORDER BY value`);
  if (distinct.length === 0) return { count: 0, mean: null, bins: [] };
  const { from, width, size } = gridOf(distinct[0]!.value, distinct.at(-1)!.value, binning);
  const edge = (index: number): number => tidy(from + index * width);
  const bins = Array.from({ length: size }, (_, index) => ({ from: edge(index), to: edge(index + 1), count: 0 }));
  let [total, sum] = [0, 0];
  for (const { value, count } of distinct) {
    const index = width > 0 ? Math.floor(tidy((value - from) / width)) : 0;
    bins[Math.max(0, Math.min(index, size - 1))]!.count += count;
    total += count;
    sum += value * count;
  }
  return { count: total, mean: sum / total, bins };
}
