import { DAY } from "../../base/time.js";
import type { AnyRow, ColumnType, Table } from "../tables/table.js";

/** Adds `rows[from]` up to `rows[to]` to a column, whose arrays have room for them. */
type Reader = (column: ColumnBuffer, rows: readonly AnyRow[], from: number, to: number) => void;

/** About what a text takes in a dictionary, besides its characters. */
const ENTRY_BYTES = 64;
const UNKNOWN = Number.NaN;
const AS_CODE = "if (value !== last) { last = value; number = column.codeOf(value); }";
const TO_NUMBER: Partial<Record<ColumnType, string>> = {
  string: AS_CODE,
  binary: AS_CODE,
  date: AS_CODE,
  boolean: 'number = typeof value === "boolean" ? +value : NaN;',
};
const readers = new Map<string, Reader>();

/** A loop is compiled for each column's name, because V8 reads `row.speed` ten times as fast as `row[name]`. */
function readerOf(name: string, type: ColumnType): Reader {
  const key = `${name} ${type}`;
  if (!readers.has(key)) {
    const body = `
      const { values, validity } = column;
      let { length, known } = column, last, number = NaN;
      for (let at = from; at < to; at++, length++) {
        const value = rows[at][${JSON.stringify(name)}];
        if (value === undefined || value === null) continue;
        ${TO_NUMBER[type] ?? 'number = typeof value === "number" ? value : NaN;'}
        if (!Number.isFinite(number)) continue;
        values[known++] = number;
        validity[length >> 3] |= 1 << (length & 7);
      }
      column.length = length;
      column.known = known;`;
    readers.set(key, new Function("column", "rows", "from", "to", body) as Reader);
  }
  return readers.get(key)!;
}

const measurers = new WeakMap<Table, (row: AnyRow) => number>();

/** Adds up the lengths of a row's texts and bytes. It is compiled for the same reason. */
export function measurerOf(table: Table): (row: AnyRow) => number {
  if (!measurers.has(table)) {
    const lengths = Object.entries(table.columns)
      .filter(([, { type }]) => type === "string" || type === "binary")
      .map(([name]) => ` + (row[${JSON.stringify(name)}]?.length ?? 0)`);
    measurers.set(table, new Function("row", `return 0${lengths.join("")};`) as (row: AnyRow) => number);
  }
  return measurers.get(table)!;
}

/** One column of a row group. */
export interface ColumnValues {
  type: ColumnType;
  /** Whether its least and greatest values are worth noting. */
  isBounded: boolean;
  /** Rows. */
  length: number;
  /** Rows that have a value. */
  known: number;
  /** The known values alone: numbers as they are, dates as days since 1970, and text or bytes as places in `distinct`. */
  values: Float64Array;
  /** A bit for each row, set when it has a value. */
  validity: Uint8Array;
  distinct: readonly (string | Uint8Array)[];
}

/** A column that is being filled. A value of the wrong type counts as unknown. */
export class ColumnBuffer implements ColumnValues {
  length = 0;
  known = 0;
  values = new Float64Array(0);
  validity = new Uint8Array(0);
  distinct: (string | Uint8Array)[] = [];
  #distinctBytes = 0;
  readonly #codes = new Map<unknown, number>();
  readonly #read: Reader;

  constructor(
    readonly name: string,
    readonly type: ColumnType,
    readonly isBounded: boolean,
  ) {
    this.#read = readerOf(name, type);
  }

  /** About how much memory it holds. */
  get heldBytes(): number {
    return this.values.byteLength + this.#distinctBytes;
  }

  add(rows: readonly AnyRow[], from: number, to: number): void {
    const [values, bytes] = [this.known + to - from, Math.ceil((this.length + to - from) / 8)];
    if (values > this.values.length) this.values = grown(this.values, new Float64Array(roomFor(values)));
    if (bytes > this.validity.length) this.validity = grown(this.validity, new Uint8Array(roomFor(bytes)));
    this.#read(this, rows, from, to);
  }

  /** Empties it for the next row group. */
  clear(): void {
    [this.length, this.known, this.distinct, this.#distinctBytes] = [0, 0, [], 0];
    this.validity.fill(0);
    this.#codes.clear();
  }

  /** What stands in `values` for a text, a date or some bytes. */
  codeOf(value: unknown): number {
    let code = this.#codes.get(value);
    if (code === undefined) {
      code = this.#newCode(value);
      this.#codes.set(value, code);
    }
    return code;
  }

  #newCode(value: unknown): number {
    if (this.type === "binary") return value instanceof Uint8Array ? this.#placeOf(value) : UNKNOWN;
    if (typeof value !== "string") return UNKNOWN;
    return this.type === "date" ? Date.parse(value) / DAY : this.#placeOf(value);
  }

  #placeOf(value: string | Uint8Array): number {
    this.#distinctBytes += ENTRY_BYTES + value.length;
    return this.distinct.push(value) - 1;
  }
}

function roomFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(count));
}

function grown<T extends Float64Array | Uint8Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}
