import { UserError } from "../base/errors.js";
import type { TimeRange } from "../base/time.js";
import type { Lake } from "../lake/lake.js";
import { identifier, instant, join, raw, type Sql, sql } from "../lake/sql.js";
import type { Row, Table } from "../lake/tables/table.js";

export interface PageRequest {
  first: number;
  after?: string | null | undefined;
}

export interface Page<T> {
  items: T[];
  nextCursor: string | null;
}

export interface RowFilter {
  feed: string;
  range: TimeRange;
  equals?: Readonly<Record<string, string | null | undefined>>;
}

export function readCursor(cursor: string, length: number): [number, ...string[]] {
  try {
    const [time, ...rest] = JSON.parse(Buffer.from(cursor, "base64url").toString()) as unknown[];
    const isWhole = rest.length === length && rest.every((part) => typeof part === "string");
    if (Number.isSafeInteger(time) && isWhole) return [time as number, ...(rest as string[])];
  } catch {
    // Falls through to the same refusal.
  }
  throw new UserError(
    "BAD_ARGUMENT",
    "`after` is not a cursor of this field. Pass the `nextCursor` of the page before.",
  );
}

/** A table's rows by time and then by key. A cursor names a row, so rows that arrive meanwhile shift no page. */
export async function pageOfRows<T extends Table>(
  lake: Lake,
  table: T,
  { range, ...filter }: RowFilter,
  { first, after }: PageRequest,
  /** Expressions that stand in for columns which are too large to fetch whole. */
  shortened: Readonly<Record<string, Sql>> = {},
): Promise<Page<Row<T>>> {
  const names = table.key.filter((name) => name !== table.time);
  const order = join([identifier(table.time), ...names.map((name) => sql`coalesce(${identifier(name)}::VARCHAR, '')`)]);
  const [time, ...rest] = after ? readCursor(after, names.length) : [];
  const beyond =
    time === undefined
      ? raw("true")
      : sql`(${order}) > (${join([instant(time), ...rest.map((part) => sql`${part}`)])})`;
  const rows = await lake.query<Row<T>>(sql`
    SELECT ${join(Object.keys(table.columns).map((name) => sql`${shortened[name] ?? identifier(name)} AS ${identifier(name)}`))}
    FROM ${await lake.scan(table, { ...filter, range: { from: Math.max(range.from, time ?? range.from), to: range.to } })}
    WHERE ${beyond} ORDER BY ${order} LIMIT ${first + 1}`);
  const last: Record<string, unknown> | undefined = rows.length > first ? rows[first - 1] : undefined;
  const position = last && [last[table.time], ...names.map((name) => String(last[name] ?? ""))];
  return {
    items: rows.slice(0, first),
    nextCursor: position ? Buffer.from(JSON.stringify(position)).toString("base64url") : null,
  };
}

export function mapPage<T, U>({ items, nextCursor }: Page<T>, convert: (item: T) => U): Page<U> {
  return { items: items.map(convert), nextCursor };
}
