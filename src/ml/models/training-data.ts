import type { TimeRange } from "../../base/time.js";
import { isTimeZone } from "../../base/zone.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, join, type Sql, sql } from "../../lake/sql.js";
import { bikeSystems } from "../../lake/tables/bikes.js";
import type { Table } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";

/** The range that was asked for, or else the `spanMs` up to a feed's newest row. Empty when it has none. */
export async function trainingRange(
  lake: Lake,
  table: Table,
  feed: string,
  spanMs: number,
  asked?: TimeRange,
): Promise<TimeRange> {
  if (asked) return asked;
  const files = (await lake.snapshot(table)).files({ feed });
  const to = files.reduce((latest, { range }) => Math.max(latest, range.to), 0);
  return { from: to - spanMs, to };
}

/** A SELECT of up to `limit` rows of a table's scan, in time order. Chosen by hash, they are the same on every run. */
export function sampleOf(table: Table, rows: Sql, limit: number): Sql {
  const key = join(table.key.map(identifier));
  return sql`SELECT * FROM (FROM ${rows} ORDER BY hash(${key}) LIMIT ${limit}) ORDER BY ${identifier(table.time)}, ${key}`;
}

/** The zone that a feed's newest timetable or bike system names. */
export async function namedZone(lake: Lake, feed: string): Promise<string | undefined> {
  const [row] = await lake.query<{ timezone: string | null }>(sql`
    SELECT arg_max(timezone, since) AS timezone FROM (
      SELECT timezone, recorded_at AS since FROM ${await lake.scan(timetables, { feed })}
      UNION ALL
      SELECT timezone, observed_at FROM ${await lake.scan(bikeSystems, { feed })}
    )`);
  return row?.timezone && isTimeZone(row.timezone) ? row.timezone : undefined;
}

/** The time of a feed's newest row before an instant. It reads only the files that may hold that row. */
export async function newestBefore(
  lake: Lake,
  table: Table,
  feed: string,
  to = Number.POSITIVE_INFINITY,
): Promise<number | undefined> {
  const files = (await lake.snapshot(table)).files({ feed }).filter(({ range }) => range.from < to);
  if (files.length === 0) return undefined;
  const range = { from: files.at(-1)!.range.from, to };
  const [row] = await lake.query<{ newest: number | null }>(
    sql`SELECT max(${identifier(table.time)}) AS newest FROM ${await lake.scan(table, { feed, range })}`,
  );
  return row?.newest ?? undefined;
}
