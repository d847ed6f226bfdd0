import { mergeRanges, type TimeRange } from "../base/time.js";
import { PARTITION_COLUMNS } from "./delta/actions.js";
import type { DataFile } from "./delta/snapshot.js";
import { DUCKDB_TYPES, identifier, instant, join, raw, type Sql, StoredFiles, sql } from "./sql.js";
import type { Table } from "./tables/table.js";

/** The declared columns, by name, without `feed` and `date`. */
export function columnList(table: Table): Sql {
  return join(Object.keys(table.columns).map(identifier));
}

/** All rows of some files, with `feed` and `date`, in parentheses. */
export function readFiles(table: Table, files: readonly DataFile[]): Sql {
  if (files.length === 0) {
    const columns = Object.entries({ ...table.columns, ...PARTITION_COLUMNS });
    const nulls = columns.map(([name, { type }]) => sql`NULL::${raw(DUCKDB_TYPES[type])} AS ${identifier(name)}`);
    return sql`(SELECT ${join(nulls)} WHERE false)`;
  }
  return sql`(SELECT ${columnList(table)}, feed, date FROM ${readParquet(new StoredFiles(files.map((file) => file.path)))})`;
}

export function readParquet(files: StoredFiles | Sql): Sql {
  return sql`read_parquet(${files}, hive_partitioning = true, hive_types = {feed: 'VARCHAR', date: 'DATE'})`;
}

/** True for the rows whose time is in one of the ranges. An end may be infinite. */
export function timeIn(column: string, ranges: readonly TimeRange[]): Sql {
  const merged = mergeRanges(ranges);
  const within = ({ from, to }: TimeRange): Sql => {
    const after = Number.isFinite(from) ? sql`${identifier(column)} >= ${instant(from)}` : raw("true");
    const before = Number.isFinite(to) ? sql`${identifier(column)} < ${instant(to)}` : raw("true");
    return sql`(${after} AND ${before})`;
  };
  if (merged.length === 0) return raw("false");
  // DuckDB skips row groups by a plain range, but not by a list of alternatives.
  const hull = within({ from: merged[0]!.from, to: merged.at(-1)!.to });
  return merged.length === 1 ? hull : sql`(${hull} AND (${join(merged.map(within), " OR ")}))`;
}
