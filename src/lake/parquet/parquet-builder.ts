import type { AnyRow, Table } from "../tables/table.js";
import { ColumnBuffer, measurerOf } from "./columns.js";
import { encodeRowGroup } from "./encoder.js";
import { ROW_GROUP_ROWS } from "./encodings.js";
import { assembleFile, type ParquetFile } from "./file.js";
import type { EncodedColumn } from "./pages.js";
import { TimeOrder } from "./time-order.js";

/** Rows are taken apart this many at a time, which stay in the processor's cache from one column to the next. */
const SLICE_ROWS = 512;
/** About what a row takes until it is taken apart, besides its texts. */
const WAITING_ROW_BYTES = 256;

/**
 * Makes one zstd Parquet file of a table's rows, in memory. The pages are encoded here because handing rows to DuckDB
 * for it to write takes three times the work; their headers and the footer are hyparquet-writer's.
 */
export class ParquetBuilder {
  readonly #table: Table;
  readonly #groups: Promise<EncodedColumn[]>[] = [];
  readonly #textLengthOf: (row: AnyRow) => number;
  readonly #order: TimeOrder | undefined;
  #encodedBytes = 0;
  #columnBytes = 0;
  #waitingBytes = 0;
  // Payloads of a row or two wait here, so that a file of a few rows holds no columns until it is finished.
  #waiting: AnyRow[] = [];
  #columns: ColumnBuffer[] | undefined;

  constructor(table: Table) {
    this.#table = table;
    this.#textLengthOf = measurerOf(table);
    const subject = table.columns[table.key[0]!]!;
    if (subject.type === "string" && subject.required && table.key.includes(table.time)) this.#order = new TimeOrder();
  }

  /** About how much memory it holds. */
  get heldBytes(): number {
    return this.#encodedBytes + this.#columnBytes + this.#waitingBytes;
  }

  /** Once it is finished: true when it is certain that no two rows have the same key. */
  get hasUniqueKeys(): boolean {
    return this.#order?.isRising ?? false;
  }

  /** Adds `rows[from]` up to `rows[to]`. Throws, now or later, when one lacks a required value. */
  add(rows: readonly AnyRow[], from: number, to: number): void {
    if (this.#waiting.length + to - from < SLICE_ROWS) {
      for (let at = from; at < to; at++) {
        this.#waiting.push(rows[at]!);
        this.#waitingBytes += WAITING_ROW_BYTES + this.#textLengthOf(rows[at]!);
      }
      return;
    }
    this.#takeWaiting();
    this.#takeApart(rows, from, to);
    this.#columnBytes = this.#columns!.reduce((sum, column) => sum + column.heldBytes, 0);
  }

  /** Call it after the last row. There must have been one. */
  async finish(): Promise<ParquetFile> {
    this.#takeWaiting();
    this.#endRowGroup();
    this.#columns = undefined;
    return assembleFile(this.#table, await Promise.all(this.#groups));
  }

  #takeWaiting(): void {
    this.#takeApart(this.#waiting, 0, this.#waiting.length);
    this.#waiting = [];
    this.#waitingBytes = 0;
  }

  #takeApart(rows: readonly AnyRow[], from: number, to: number): void {
    const { columns, time, key } = this.#table;
    this.#columns ??= Object.entries(columns).map(
      ([name, { type }]) => new ColumnBuffer(name, type, name === time || key.includes(name)),
    );
    const first = this.#columns[0]!;
    for (let start = from; start < to; ) {
      const end = Math.min(to, start + SLICE_ROWS, start + ROW_GROUP_ROWS - first.length);
      for (const column of this.#columns) column.add(rows, start, end);
      if (first.length === ROW_GROUP_ROWS) this.#endRowGroup();
      start = end;
    }
  }

  #endRowGroup(): void {
    const columns = this.#columns!;
    if (columns[0]!.length === 0) return;
    const lacking = columns.find(({ name, known, length }) => known < length && this.#table.columns[name]!.required);
    if (lacking) throw new TypeError(`${this.#table.name}.${lacking.name} needs a value.`);
    const named = (wanted: string): ColumnBuffer => columns.find(({ name }) => name === wanted)!;
    this.#order?.check(named(this.#table.key[0]!), named(this.#table.time));
    const group = encodeRowGroup(columns);
    for (const column of columns) column.clear();
    this.#groups.push(group);
    const count = (encoded: EncodedColumn[]): void => {
      for (const { bytes } of encoded) this.#encodedBytes += bytes.length;
    };
    // A failure comes out of `finish`.
    group.then(count, () => undefined);
  }
}
