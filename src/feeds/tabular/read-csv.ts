import { isUtf8 } from "node:buffer";
import { UserError } from "../../base/errors.js";
import { Batch, type DecodeOptions, type Input } from "../format.js";
import { RowFault } from "./cells.js";
import { CsvCells } from "./csv-cells.js";
import { HEAD_BYTES, utf8Chunks } from "./encoding.js";
import { findHeader, type Header, namesInRow } from "./header.js";
import {
  createMatcher,
  type Layout,
  type Matcher,
  missingColumn,
  type Positions,
  positionsOf,
  ROWS_PER_BATCH,
  type RowHandler,
  type RowSource,
  requirePositions,
} from "./layout.js";
import { Tokenizer } from "./tokenizer.js";

const OPENING_ROWS = 300;

function openingCells(head: Buffer, header: Header, columns: readonly number[]): string[] {
  const rows = new Tokenizer(header.delimiter);
  rows.push(head.subarray(0, HEAD_BYTES), head.length < HEAD_BYTES);
  const cells: string[] = [];
  while (rows.next() && rows.line <= header.line + OPENING_ROWS) {
    for (const column of rows.line > header.line ? columns : []) {
      if (column >= 0 && column < rows.count)
        cells.push(rows.buffer.toString("utf8", rows.starts[column], rows.ends[column]));
    }
  }
  return cells;
}

/** A copy, so that a reject doesn't keep a chunk of the file alive. */
export function rejectContent(bytes: Buffer): string | Uint8Array {
  return isUtf8(bytes) ? bytes.toString() : Uint8Array.from(bytes);
}

class CsvTable<Name extends string> {
  readonly rows: Tokenizer;
  private readonly cells: CsvCells;
  private readonly layout: Layout<Name>;
  private readonly match: Matcher<Name>;
  private readonly headerLine: number;
  private at: Positions<Name>;
  private width: number;
  private namedWidth: number;

  constructor(head: Buffer, layout: Layout<Name>, options: DecodeOptions) {
    this.layout = layout;
    this.match = createMatcher(layout, options);
    const header = findHeader(head, layout, this.match);
    if (!header) throw new UserError("BAD_INPUT", "It is empty.");
    this.at = requirePositions(header.names, layout, options);
    this.width = header.cells;
    this.namedWidth = header.names.length;
    this.headerLine = header.line;
    this.rows = new Tokenizer(header.delimiter);
    this.rows.push(head, false);
    const decimals = (layout.decimals ?? []).map((column) => this.at[column]);
    this.cells = new CsvCells(this.rows, (columns) => openingCells(head, header, columns), decimals, options);
  }

  /** Reads up to `count` of the rows that have been pushed, and returns how many there were. */
  read(count: number, onRow: RowHandler<Name>, batch: Batch): number {
    const { rows } = this;
    let read = 0;
    while (read < count && rows.next()) {
      if (rows.line <= this.headerLine || rows.isBare()) continue;
      read++;
      try {
        if (rows.count !== this.width || rows.hasUnclosedQuote) this.checkShape();
        onRow(this.cells, this.at, batch);
      } catch (error) {
        if (!(error instanceof RowFault)) throw error;
        if (this.passOver()) continue;
        batch.reject(error.reason, `${this.cells.place}: ${error.detail}`, rejectContent(rows.rowBytes()));
      }
    }
    return read;
  }

  private checkShape(): void {
    const { rows, width } = this;
    if (rows.hasUnclosedQuote) throw new RowFault("bad_row", "a quote is opened and never closed.");
    let count = rows.count;
    while (count > width && this.cells.key(count - 1) === null) count--;
    // A lone cell can't have shifted. It is how an empty time step looks once its separators are trimmed.
    if (count > width || (count < this.namedWidth && count > 1 && !this.layout.shortRows)) {
      throw new RowFault("bad_row", `it has ${count} cells where ${width} are expected.`);
    }
  }

  /** Whether a faulty row is no data at all: blank, a remark, or the header of another file that was appended. */
  private passOver(): boolean {
    const names = namesInRow(this.rows);
    if (names.length === 0 || /^(#( |$)|```|sep=)/.test(names[0]!) || names.join("") === "\x1a") return true;
    const at = positionsOf(names, this.layout, this.match);
    if (this.layout.required.length === 0 || missingColumn(at, this.layout) !== undefined) return false;
    this.at = at;
    this.width = this.rows.count;
    this.namedWidth = names.length;
    return true;
  }
}

/** Delimited text, however it was saved. Every tabular format reads its CSV through this. */
export function csvRows<Name extends string>(
  input: Input,
  layout: Layout<Name>,
  options: DecodeOptions,
): RowSource<Name> {
  return async function* (onRow, purpose) {
    let table: CsvTable<Name> | undefined;
    let batch = new Batch();
    let room = ROWS_PER_BATCH;
    function* drain(from: CsvTable<Name>): Generator<Batch> {
      for (room -= from.read(room, onRow, batch); room === 0; room -= from.read(room, onRow, batch)) {
        yield batch;
        batch = new Batch();
        room = ROWS_PER_BATCH;
      }
    }
    for await (const chunk of utf8Chunks(input.chunks(purpose), options.encoding)) {
      if (table) table.rows.push(chunk, false);
      table ??= new CsvTable(chunk, layout, options);
      yield* drain(table);
    }
    if (!table) return;
    table.rows.push(new Uint8Array(0), true);
    yield* drain(table);
    if (batch.size > 0) yield batch;
  };
}
