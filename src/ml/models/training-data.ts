import { newestBefore } from "../../analytics/newest.js";
import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, join, type Sql, sql } from "../../lake/sql.js";
import type { Table } from "../../lake/tables/table.js";

/** The range that was asked for. Without a start it is `spanMs` long, and it ends with the feed's newest row in it. */
export async function trainingRange(
  lake: Lake,
  table: Table,
  feed: string,
  spanMs: number,
  asked?: TimeRange,
): Promise<TimeRange> {
  const to = ((await newestBefore(lake, table, feed, asked?.to)) ?? -1) + 1;
  return { from: Math.min(to, asked && Number.isFinite(asked.from) ? asked.from : to - spanMs), to };
}

/** A SELECT of up to `limit` rows of a table's scan, in time order. Chosen by hash, they are the same on every run. */
export function sampleOf(table: Table, rows: Sql, limit: number): Sql {
  const key = join(table.key.map(identifier));
  return sql`SELECT * FROM (FROM ${rows} ORDER BY hash(${key}) LIMIT ${limit}) ORDER BY ${identifier(table.time)}, ${key}`;
}
