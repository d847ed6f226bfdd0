import { alignOutward, DAY, MINUTE, mergeRanges, subtractRanges, type TimeRange, utcDate } from "../../base/time.js";
import type { DataFile } from "../delta/snapshot.js";
import { type Lake, scanSnapshot } from "../lake.js";
import { columnList } from "../relation.js";
import { identifier, join, raw, type Sql, sql } from "../sql.js";
import type { Table } from "../tables/table.js";
import { typedColumns } from "../write/data-files.js";
import { type Derivation, pendingRanges } from "./derivation.js";

/** Partial aggregates of a source table per span of time, which give the same answers as the source's own rows. */
export interface Rollup {
  table: Table;
  source: Table;
  /** The span of one row, whose time is the span's start. It divides a day. */
  grainMs: number;
  /** A SELECT with the table's columns, worked out from the source, in which each row keeps its exact time. */
  partials(lake: Lake, feed: string, ranges: readonly TimeRange[]): Promise<Sql>;
  /** How each column outside the key combines over a span. Not needed when the grain is one millisecond. */
  merge?: Readonly<Record<string, "sum" | "min" | "max">>;
}

// Beyond this many scattered pieces, the source's rows are quicker to read than a filter that picks them out.
const MAX_PIECES = 200;
const ROWS_PER_PASS = 2_000_000;
// Files whose rows are not in the order of time are read again in every pass.
const MAX_PASSES = 48;

export function rollupDerivation(rollup: Rollup): Derivation {
  const { table, source, grainMs, merge } = rollup;
  const time = identifier(table.time);
  const combined = (partials: Sql): Sql => {
    if (!merge) return partials;
    const dimensions = table.key.filter((name) => name !== table.time).map(identifier);
    const measures = Object.entries(merge).map(
      ([name, by]) => sql`${raw(by)}(${identifier(name)}) AS ${identifier(name)}`,
    );
    return sql`
      SELECT make_timestamptz(epoch_ms(${time}) // ${grainMs} * ${grainMs * 1000}) AS ${time},
             ${join([...dimensions, ...measures])}
      FROM (${partials}) GROUP BY ALL`;
  };
  return {
    name: table.name,
    inputs: [source],
    output: table,
    everyMs: MINUTE,
    async derive({ lake, feed, changed, replace }) {
      const days = daySpans(changed(source).map((each) => alignOutward(each, grainMs)));
      const sources = await lake.snapshot(source);
      for (const range of merge ? days : days.flatMap((day) => inPasses(day, sources.files({ feed, ranges: [day] })))) {
        const rows = combined(await rollup.partials(lake, feed, [range]));
        await replace({ table, ranges: [range], rows, date: utcDate(range.from) });
      }
    },
  };
}

/** Cuts a range so that the groups of one pass, which may be nearly as many as its rows, need little memory. */
function inPasses({ from, to }: TimeRange, files: readonly DataFile[]): TimeRange[] {
  const shareOf = ({ range }: DataFile): number =>
    (Math.min(to, range.to) - Math.max(from, range.from)) / (range.to - range.from);
  const rows = files.reduce((sum, file) => sum + file.rows * shareOf(file), 0);
  const count = Math.max(1, Math.min(MAX_PASSES, to - from, Math.round(rows / ROWS_PER_PASS)));
  const cutAt = (pass: number): number => from + Math.round(((to - from) * pass) / count);
  return Array.from({ length: count }, (_, pass) => ({ from: cutAt(pass), to: cutAt(pass + 1) }));
}

/** For each UTC day that the ranges touch, the one range that holds its part of them. */
export function daySpans(ranges: readonly TimeRange[]): TimeRange[] {
  const spans = new Map<number, TimeRange>();
  for (const { from, to } of mergeRanges(ranges)) {
    for (let day = Math.floor(from / DAY) * DAY; day < to; day += DAY) {
      spans.set(day, { from: spans.get(day)?.from ?? Math.max(from, day), to: Math.min(to, day + DAY) });
    }
  }
  return [...spans.values()];
}

/**
 * Partial aggregates that cover the ranges exactly, in parentheses. They come from the stored rollup where it is
 * current, and from the source where it is behind or where one of its rows would straddle an end or one of `cuts`.
 */
export async function readRollup(
  lake: Lake,
  rollup: Rollup,
  feed: string,
  ranges: readonly TimeRange[],
  cuts: readonly number[] = [],
): Promise<Sql> {
  const { table, grainMs } = rollup;
  const stored = await lake.snapshot(table);
  const pending = pendingRanges(table.name, feed, stored, await lake.snapshot(rollup.source));
  const straddled = [...cuts, ...ranges.flatMap(({ from, to }) => [from, to])].map((at) => ({ from: at, to: at }));
  const holes = mergeRanges([...pending, ...straddled].map((range) => alignOutward(range, grainMs)));
  const whole = ranges.flatMap((range) => subtractRanges(range, holes));
  const usable = whole.length > MAX_PIECES ? [] : whole;
  const rest = ranges.flatMap((range) => subtractRanges(range, usable));
  const fromStore = sql`SELECT ${columnList(table)} FROM ${scanSnapshot(stored, { feed, ranges: usable })}`;
  if (rest.length === 0) return sql`(${fromStore})`;
  const fromSource = sql`SELECT ${typedColumns(table)} FROM (${await rollup.partials(lake, feed, rest)})`;
  return usable.length === 0 ? sql`(${fromSource})` : sql`(${fromStore} UNION ALL ${fromSource})`;
}
