import type { ColumnType } from "./tables/table.js";

export type SqlValue = string | number | boolean | null | readonly string[] | readonly number[];

/** Parquet files of a lake, by their paths in its store. They become local paths when the query runs. */
export class StoredFiles {
  constructor(readonly paths: readonly string[]) {}
}

/** A piece of SQL whose values are bound, never spliced into the text. */
export class Sql {
  constructor(
    /** One more than `values`. */
    readonly strings: readonly string[],
    readonly values: readonly (SqlValue | StoredFiles | Sql)[],
  ) {}
}

/** Tags a template as SQL. An interpolated `Sql` is nested; anything else becomes a bound value. */
export function sql(strings: TemplateStringsArray, ...values: (SqlValue | StoredFiles | Sql)[]): Sql {
  return new Sql(strings, values);
}

/** SQL text of the program's own. Never pass it anything that came from a user or a feed. */
export function raw(text: string): Sql {
  return new Sql([text], []);
}

export function identifier(name: string): Sql {
  return raw(`"${name.replaceAll('"', '""')}"`);
}

export function join(parts: readonly Sql[], separator = ", "): Sql {
  return parts.length === 0 ? raw("") : new Sql(["", ...parts.slice(1).map(() => separator), ""], parts);
}

/** Epoch milliseconds as a TIMESTAMPTZ. */
export function instant(epochMs: number): Sql {
  return sql`make_timestamptz(${Math.round(epochMs * 1000)}::BIGINT)`;
}

/** True for every row when the value is not given. */
export function equalsIfGiven(column: string, value: string | number | boolean | null | undefined): Sql {
  return value === null || value === undefined ? raw("true") : sql`${identifier(column)} = ${value}`;
}

export const DUCKDB_TYPES: Record<ColumnType, string> = {
  string: "VARCHAR",
  integer: "INTEGER",
  long: "BIGINT",
  float: "FLOAT",
  double: "DOUBLE",
  boolean: "BOOLEAN",
  timestamp: "TIMESTAMPTZ",
  date: "DATE",
  binary: "BLOB",
};

/** The text with `$1`, `$2`… and the values for them. */
export function flatten(query: Sql): { text: string; values: (SqlValue | StoredFiles)[] } {
  const values: (SqlValue | StoredFiles)[] = [];
  const render = ({ strings, values: nested }: Sql): string =>
    nested.reduce<string>(
      (text, value, at) => text + (value instanceof Sql ? render(value) : `$${values.push(value)}`) + strings[at + 1],
      strings[0] ?? "",
    );
  return { text: render(query), values };
}
