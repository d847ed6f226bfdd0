import type { Lake } from "../lake/lake.js";
import { identifier, sql } from "../lake/sql.js";
import type { Table } from "../lake/tables/table.js";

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
