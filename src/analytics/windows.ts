import { UserError } from "../base/errors.js";
import type { TimeRange } from "../base/time.js";
import { identifier, type Sql, sql } from "../lake/sql.js";

/** Windows of `sizeMs` that start at `range.from` and every `slideMs` after it, cut off at `range.to`. */
export interface Windows {
  range: TimeRange;
  sizeMs: number;
  slideMs: number;
}

export interface WindowBounds {
  start: number;
  end: number;
}

export function windowCount({ range, slideMs }: Windows): number {
  return Math.ceil((range.to - range.from) / slideMs);
}

export function windowBounds({ range, sizeMs, slideMs }: Windows, index: number): WindowBounds {
  const start = range.from + index * slideMs;
  return { start, end: Math.min(start + sizeMs, range.to) };
}

/** Every instant at which a window starts or ends. */
export function windowCuts(windows: Windows): number[] {
  return Array.from({ length: windowCount(windows) }, (_, index) => windowBounds(windows, index)).flatMap(
    ({ start, end }) => [start, end],
  );
}

/**
 * Two columns, `first_window` and `last_window`: the indexes of the windows that hold a row of the range. Aggregate
 * by them first, and pass the result to `eachWindow`, so that sliding windows multiply groups instead of rows.
 */
export function windowSpan(timeColumn: string, { range, sizeMs, slideMs }: Windows): Sql {
  const offset = sql`(epoch_ms(${identifier(timeColumn)}) - ${range.from})`;
  const first =
    sizeMs === slideMs
      ? sql`${offset} // ${slideMs}`
      : sql`greatest(0, ${offset} - ${sizeMs} + ${slideMs}) // ${slideMs}`;
  return sql`${first} AS first_window, ${offset} // ${slideMs} AS last_window`;
}

/** Repeats each row of a SELECT with `windowSpan` for each of its windows, as `window_index`. In parentheses. */
export function eachWindow(spans: Sql, { sizeMs, slideMs }: Windows): Sql {
  return sizeMs === slideMs
    ? sql`(SELECT *, last_window AS window_index FROM (${spans}))`
    : sql`(SELECT *, unnest(range(first_window, last_window + 1)) AS window_index FROM (${spans}))`;
}

/** Puts `start` and `end` in the place of each row's `window_index`. */
export function withBounds<T extends { window_index: number }>(
  rows: readonly T[],
  windows: Windows,
): (Omit<T, "window_index"> & WindowBounds)[] {
  return rows.map(({ window_index: index, ...row }) => ({ ...row, ...windowBounds(windows, index) }));
}

/** For a query that ran with `LIMIT maxRows + 1`: refuses an answer that would have been cut short. */
export function withinRowLimit<T>(rows: T[], maxRows: number, advice: string): T[] {
  if (rows.length <= maxRows) return rows;
  throw new UserError("LIMIT_EXCEEDED", `The answer has more than ${maxRows} rows. ${advice}`);
}
