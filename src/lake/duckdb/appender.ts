import { type DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import { DAY } from "../../base/time.js";
import type { AnyRow, Column, Table } from "../tables/table.js";

// DuckDB's row-wise appender costs a native call per value. Filling each column's memory here, and copying it once
// per 2,048 rows, is several times faster.
const CHUNK_ROWS = duckdb.vector_size();
// A DuckDB string is 16 bytes: its length, then the text itself when that is 12 bytes or fewer.
const STRING_BYTES = 16;
const INLINE_BYTES = 12;
const WIDTH = { string: 16, binary: 16, integer: 4, date: 4, float: 4, long: 8, timestamp: 8, double: 8, boolean: 1 };

const memory = new ArrayBuffer(CHUNK_ROWS * STRING_BYTES);
const bytes = new Uint8Array(memory);
const int32s = new Int32Array(memory);
const floats = new Float32Array(memory);
const doubles = new Float64Array(memory);
const validity = new Uint8Array(CHUNK_ROWS / 8);
const values: AnyRow[string][] = new Array(CHUNK_ROWS).fill(null);

function setInt64(at: number, value: number): void {
  const high = Math.floor(value / 2 ** 32);
  int32s[2 * at] = value - high * 2 ** 32;
  int32s[2 * at + 1] = high;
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

/** Copies `values` into a vector, and returns how many are known. One of the wrong type is not. */
function fillVector(vector: duckdb.Vector, { type }: Column, count: number): number {
  const outOfLine: number[] = [];
  let known = 0;
  let lastDate: unknown;
  let lastDays = 0;
  validity.fill(0);
  bytes.fill(0, 0, count * WIDTH[type]);
  for (let at = 0; at < count; at++) {
    const value = values[at];
    if (value === null || value === undefined) continue;
    if (typeof value === "number") {
      if (!Number.isFinite(value)) continue;
      if (type === "double") doubles[at] = value;
      else if (type === "timestamp") setInt64(at, Math.round(value) * 1000);
      else if (type === "integer") int32s[at] = Math.round(value);
      else if (type === "float") floats[at] = value;
      else if (type === "long") setInt64(at, Math.round(value));
      else continue;
    } else if (type === "string" && typeof value === "string") {
      if (!setInlineString(at, value)) outOfLine.push(at);
    } else if (type === "boolean") bytes[at] = value ? 1 : 0;
    else if (type === "binary" && value instanceof Uint8Array) outOfLine.push(at);
    else if (type === "date") {
      if (value !== lastDate) [lastDate, lastDays] = [value, Date.parse(value as string) / DAY];
      if (Number.isNaN(lastDays)) continue;
      int32s[at] = lastDays;
    } else continue;
    validity[at >> 3]! |= 1 << (at & 7);
    known += 1;
  }
  duckdb.copy_data_to_vector(vector, 0, memory, 0, count * WIDTH[type]);
  for (const at of outOfLine) {
    if (type === "binary") duckdb.vector_assign_string_element_len(vector, at, values[at] as Uint8Array);
    else duckdb.vector_assign_string_element(vector, at, values[at] as string);
  }
  if (known < count) {
    duckdb.vector_ensure_validity_writable(vector);
    duckdb.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
  }
  return known;
}

type Gather = (rows: readonly AnyRow[], into: AnyRow[string][]) => boolean;
const gathers = new WeakMap<Table, Gather[]>();

/**
 * For each column, a function that copies its values out of the rows, and says whether any is known. They are
 * compiled from the table's declaration because V8 reads `row.speed` ten times as fast as `row[name]`.
 */
function gathersOf(table: Table): Gather[] {
  const compile = (name: string): Gather =>
    new Function(
      "rows",
      "into",
      `let any = false;
       for (let at = 0; at < rows.length; at++) if ((into[at] = rows[at][${JSON.stringify(name)}]) != null) any = true;
       return any;`,
    ) as Gather;
  if (!gathers.has(table)) gathers.set(table, Object.keys(table.columns).map(compile));
  return gathers.get(table)!;
}

function fillWithNulls(vector: duckdb.Vector): number {
  duckdb.vector_ensure_validity_writable(vector);
  duckdb.copy_data_to_vector_validity(vector, 0, validity.fill(0).buffer, 0, validity.length);
  return 0;
}

const FEED: Column = { type: "string", required: true, description: "" };

/** Appends rows to a DuckDB table that has a lake table's columns, followed by `feed`. */
export class RowAppender {
  readonly #appender: DuckDBAppender;
  readonly #table: Table;
  readonly #chunk: DuckDBDataChunk;
  // Payloads of a row or two are gathered into whole chunks.
  readonly #rows: AnyRow[] = [];
  readonly #feeds: string[] = [];

  constructor(appender: DuckDBAppender, table: Table) {
    this.#appender = appender;
    this.#table = table;
    this.#chunk = DuckDBDataChunk.create(
      Array.from({ length: appender.columnCount }, (_, column) => appender.columnType(column)),
    );
  }

  append(feed: string, row: AnyRow): void {
    this.#rows.push(row);
    if (this.#feeds.push(feed) === CHUNK_ROWS) this.#appendChunk();
  }

  /** Makes the rows visible to queries. */
  close(): void {
    this.#appendChunk();
    this.#appender.closeSync();
  }

  #appendChunk(): void {
    const rows = this.#rows.splice(0);
    const feeds = this.#feeds.splice(0);
    if (rows.length === 0) return;
    const vectorAt = (index: number): duckdb.Vector => duckdb.data_chunk_get_vector(this.#chunk.chunk, index);
    this.#chunk.reset();
    const columns = Object.entries(this.#table.columns);
    columns.forEach(([name, column], index) => {
      const vector = vectorAt(index);
      const known = gathersOf(this.#table)[index]!(rows, values)
        ? fillVector(vector, column, rows.length)
        : fillWithNulls(vector);
      if (column.required && known < rows.length) throw new TypeError(`${this.#table.name}.${name} needs a value.`);
    });
    for (let at = 0; at < rows.length; at++) values[at] = feeds[at];
    fillVector(vectorAt(columns.length), FEED, rows.length);
    this.#chunk.rowCount = rows.length;
    this.#appender.appendDataChunk(this.#chunk);
  }
}
