import duckdb from "@duckdb/node-bindings";
import { DAY } from "../../base/time.js";
import type { AnyRow, Column, ColumnType, Table } from "../tables/table.js";

// DuckDB's row-wise appender costs a native call per value. Filling a column's memory here, and copying it once per
// 2,048 rows, is several times faster.
export const CHUNK_ROWS = duckdb.vector_size();
// A DuckDB string is 16 bytes: its length, then the text itself when that is 12 bytes or fewer.
const STRING_BYTES = 16;
const INLINE_BYTES = 12;
const WIDTH = { string: 16, binary: 16, integer: 4, date: 4, float: 4, long: 8, timestamp: 8, double: 8, boolean: 1 };

const memory = new ArrayBuffer(CHUNK_ROWS * STRING_BYTES);
const bytes = new Uint8Array(memory);
const int32s = new Int32Array(memory);
const floats = new Float32Array(memory);
const validity = new Uint8Array(CHUNK_ROWS / 8);
/** One column of a chunk, on its way. Numbers have an array of their own, where they need no boxes. NaN is unknown. */
const numbers = new Float64Array(CHUNK_ROWS);
const values: unknown[] = new Array(CHUNK_ROWS).fill(null);

/** Copies one column of some rows into a vector, and returns how many are known. A value of the wrong type is not. */
export type VectorFiller = (vector: duckdb.Vector, rows: readonly AnyRow[]) => number;

interface ColumnReader {
  hasValues(rows: readonly AnyRow[]): boolean;
  fill: VectorFiller;
}

const readers = new WeakMap<Table, Map<string, ColumnReader>>();

/** Loops are compiled for each column, because V8 reads `row.speed` ten times as fast as `row[name]`. */
function compileLoop<T>(name: string, body: string, end = ""): (rows: readonly AnyRow[], into?: unknown) => T {
  const loop = `for (let at = 0; at < rows.length; at++) { const value = rows[at][${JSON.stringify(name)}]; ${body}; }`;
  return new Function("rows", "into", loop + end) as (rows: readonly AnyRow[], into?: unknown) => T;
}

function compileFiller(name: string, type: ColumnType): VectorFiller {
  if (type === "string" || type === "binary" || type === "date") {
    const read = compileLoop(name, "into[at] = value");
    const fill = type === "string" ? fillText : type === "binary" ? fillBinary : fillDates;
    return (vector, rows) => {
      read(rows, values);
      return fill(vector, rows.length);
    };
  }
  const read = compileLoop(
    name,
    `into[at] = typeof value === "${type === "boolean" ? type : "number"}" ? +value : NaN`,
  );
  return (vector, rows) => {
    read(rows, numbers);
    return fillNumbers(vector, type, rows.length);
  };
}

function readerOf(table: Table, name: string): ColumnReader {
  if (!readers.has(table)) {
    const compile = ([each, { type }]: [string, Column]): [string, ColumnReader] => [
      each,
      {
        hasValues: compileLoop(each, "if (value != null) return true", "return false"),
        fill: compileFiller(each, type),
      },
    ];
    readers.set(table, new Map(Object.entries(table.columns).map(compile)));
  }
  return readers.get(table)!.get(name)!;
}

export function hasValues(table: Table, name: string, rows: readonly AnyRow[]): boolean {
  return readerOf(table, name).hasValues(rows);
}

export function vectorFiller(table: Table, name: string): VectorFiller {
  return readerOf(table, name).fill;
}

export function fillWithTexts(vector: duckdb.Vector, texts: readonly string[]): void {
  for (let at = 0; at < texts.length; at++) values[at] = texts[at];
  fillText(vector, texts.length);
}

function markKnown(at: number): void {
  validity[at >> 3]! |= 1 << (at & 7);
}

function copyValidity(vector: duckdb.Vector, known: number, count: number): number {
  if (known < count) {
    duckdb.vector_ensure_validity_writable(vector);
    duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
  }
  validity.fill(0);
  return known;
}

function fillNumbers(vector: duckdb.Vector, type: ColumnType, count: number): number {
  let known = 0;
  for (let at = 0; at < count; at++) {
    if (Number.isFinite(numbers[at])) {
      markKnown(at);
      known += 1;
    } else numbers[at] = 0;
  }
  if (known === 0) return copyValidity(vector, 0, count);
  if (type === "integer" || type === "date") for (let at = 0; at < count; at++) int32s[at] = Math.round(numbers[at]!);
  else if (type === "float") floats.set(numbers);
  else if (type === "boolean") bytes.set(numbers);
  else if (type !== "double") {
    const scale = type === "timestamp" ? 1000 : 1;
    for (let at = 0; at < count; at++) {
      const value = Math.round(numbers[at]!) * scale;
      const high = Math.floor(value / 2 ** 32);
      int32s[2 * at] = value - high * 2 ** 32;
      int32s[2 * at + 1] = high;
    }
  }
  duckdb.copy_data_to_vector(vector, 0, type === "double" ? numbers.buffer : memory, 0, count * WIDTH[type]);
  return copyValidity(vector, known, count);
}

function fillDates(vector: duckdb.Vector, count: number): number {
  for (let at = 0; at < count; at++) {
    const value = values[at];
    if (at > 0 && value === values[at - 1]) numbers[at] = numbers[at - 1]!;
    else numbers[at] = typeof value === "string" ? Date.parse(value) / DAY : Number.NaN;
  }
  return fillNumbers(vector, "date", count);
}

function setInlineString(at: number, text: string): boolean {
  if (text.length > INLINE_BYTES) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127) return false;
    bytes[at * STRING_BYTES + 4 + index] = code;
  }
  int32s[at * 4] = text.length;
  return true;
}

function fillText(vector: duckdb.Vector, count: number): number {
  const [first] = values;
  let same = 1;
  while (same < count && values[same] === first) same += 1;
  if (same === count) {
    if (typeof first !== "string") return copyValidity(vector, 0, count);
    duckdb.vector_reference_value(vector, duckdb.create_varchar(first));
    return count;
  }
  const outOfLine: number[] = [];
  let known = 0;
  bytes.fill(0);
  for (let at = 0; at < count; at++) {
    const text = values[at];
    if (typeof text !== "string") continue;
    if (!setInlineString(at, text)) outOfLine.push(at);
    markKnown(at);
    known += 1;
  }
  duckdb.copy_data_to_vector(vector, 0, memory, 0, count * STRING_BYTES);
  for (const at of outOfLine) duckdb.vector_assign_string_element(vector, at, values[at] as string);
  return copyValidity(vector, known, count);
}

function fillBinary(vector: duckdb.Vector, count: number): number {
  let known = 0;
  for (let at = 0; at < count; at++) {
    const value = values[at];
    if (!(value instanceof Uint8Array)) continue;
    duckdb.vector_assign_string_element_len(vector, at, value);
    markKnown(at);
    known += 1;
  }
  return copyValidity(vector, known, count);
}
