import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  DuckDBArrayValue,
  DuckDBBlobValue,
  type DuckDBDataChunk,
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBListValue,
  DuckDBMapValue,
  DuckDBStructValue,
  DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  type DuckDBType,
  type DuckDBValue,
  LIST,
  listValue,
  SQLNULL,
  VARCHAR,
} from "@duckdb/node-api";
import { DAY, utcDate } from "../../base/time.js";
import type { SqlValue } from "../sql.js";

/** Numbers of every width become numbers, timestamps epoch milliseconds, and dates `YYYY-MM-DD`. */
export function fromDuckDB(value: DuckDBValue): unknown {
  if (typeof value === "bigint") return Number(value);
  if (value === null || typeof value !== "object") return value;
  if (value instanceof DuckDBTimestampTZValue || value instanceof DuckDBTimestampValue) {
    return Math.floor(Number(value.micros) / 1000);
  }
  if (value instanceof DuckDBDateValue) return value.isFinite ? utcDate(value.days * DAY) : value.toString();
  if (value instanceof DuckDBDecimalValue) return value.toDouble();
  if (value instanceof DuckDBBlobValue) return Uint8Array.from(value.bytes);
  if (value instanceof DuckDBListValue || value instanceof DuckDBArrayValue) return value.items.map(fromDuckDB);
  if (value instanceof DuckDBStructValue) {
    return Object.fromEntries(Object.entries(value.entries).map(([name, each]) => [name, fromDuckDB(each)]));
  }
  if (value instanceof DuckDBMapValue) {
    return Object.fromEntries(value.entries.map((entry) => [String(entry.key), fromDuckDB(entry.value)]));
  }
  return value.toString();
}

export function rowsOfChunk<T>(chunk: DuckDBDataChunk, names: readonly string[]): T[] {
  const rows = Array.from({ length: chunk.rowCount }, (): Record<string, unknown> => ({}));
  names.forEach((name, column) => {
    const vector = chunk.getColumnVector(column);
    for (let at = 0; at < rows.length; at++) rows[at]![name] = fromDuckDB(vector.getItem(at));
  });
  return rows as T[];
}

/** A value to bind, with its type. Whole numbers bind as BIGINT, and an empty list as a list of text. */
export function toDuckDB(value: SqlValue): [DuckDBValue, DuckDBType] {
  if (value === null) return [null, SQLNULL];
  if (typeof value === "string") return [value, VARCHAR];
  if (typeof value === "boolean") return [value, BOOLEAN];
  if (typeof value === "number") return Number.isSafeInteger(value) ? [BigInt(value), BIGINT] : [value, DOUBLE];
  return [listValue([...value]), LIST(typeof value[0] === "number" ? DOUBLE : VARCHAR)];
}
