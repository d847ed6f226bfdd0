import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds } from "../windows.js";
import { type Dimension, type Dimensions, selectDimensions } from "./grouping.js";
import { type VisitFilter, visitsIn } from "./visits.js";

/** A visit is on time from `earlySeconds` before the timetable to `lateSeconds` after it, both included. */
export interface Tolerance {
  earlySeconds: number;
  lateSeconds: number;
}

export const ON_TIME: Tolerance = { earlySeconds: 60, lateSeconds: 300 };

export interface Punctuality {
  visits: number;
  onTimeShare: number | null;
  earlyShare: number | null;
  lateShare: number | null;
  meanDelaySeconds: number | null;
  p10DelaySeconds: number | null;
  p25DelaySeconds: number | null;
  medianDelaySeconds: number | null;
  p75DelaySeconds: number | null;
  p90DelaySeconds: number | null;
  p95DelaySeconds: number | null;
}

const measures = ({ earlySeconds, lateSeconds }: Tolerance): Sql => sql`
  count(*) AS visits,
  avg((delay_seconds BETWEEN ${-earlySeconds} AND ${lateSeconds})::INTEGER) AS "onTimeShare",
  avg((delay_seconds < ${-earlySeconds})::INTEGER) AS "earlyShare",
  avg((delay_seconds > ${lateSeconds})::INTEGER) AS "lateShare",
  avg(delay_seconds) AS "meanDelaySeconds",
  quantile_cont(delay_seconds, [0.1, 0.25, 0.5, 0.75, 0.9, 0.95]::DOUBLE[]) AS percentiles`;

type Measured<T> = T & Omit<Punctuality, `${"p" | "median"}${string}`> & { percentiles: number[] | null };

function named<T>(row: Measured<T>): T & Punctuality {
  const [p10 = null, p25 = null, median = null, p75 = null, p90 = null, p95 = null] = row.percentiles ?? [];
  return {
    ...row,
    p10DelaySeconds: p10,
    p25DelaySeconds: p25,
    medianDelaySeconds: median,
    p75DelaySeconds: p75,
    p90DelaySeconds: p90,
    p95DelaySeconds: p95,
  };
}

/** One row for each group with visits, in the order of the dimensions. With no dimension, always exactly one row. */
export async function punctualityBy<D extends Dimension>(
  lake: Lake,
  filter: VisitFilter & Tolerance,
  by: readonly D[],
  limit = 1,
): Promise<(Pick<Dimensions, D> & Punctuality)[]> {
  const rows = await lake.query<Measured<Pick<Dimensions, D>>>(sql`
    SELECT ${selectDimensions(by)} ${measures(filter)} FROM ${await visitsIn(lake, filter)}
    GROUP BY ALL ORDER BY ALL LIMIT ${limit}`);
  return rows.map(named);
}

export async function punctualityWindows(
  lake: Lake,
  filter: VisitFilter & Tolerance,
  windows: Windows,
): Promise<(Punctuality & WindowBounds)[]> {
  const spans = sql`SELECT delay_seconds, ${windowSpan("visited_at", windows)} FROM ${await visitsIn(lake, filter)}`;
  const rows = await lake.query<Measured<{ window_index: number }>>(sql`
    SELECT window_index, ${measures(filter)} FROM ${eachWindow(spans, windows)}
    GROUP BY window_index ORDER BY window_index`);
  return withBounds(rows.map(named), windows);
}
