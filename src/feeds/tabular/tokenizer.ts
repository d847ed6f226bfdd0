import { UserError } from "../../base/errors.js";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const SENTINEL = Buffer.of(LF);

export const MAX_LINE_BYTES = 16 * 2 ** 20;
const MAX_QUOTED_BYTES = 256 * 1024;
const MAX_FIELDS = 2048;

const NEEDS_MORE = -1;
const UNCLOSED = -2;

/**
 * Splits delimited bytes into rows of field boundaries, without making a string. It is ours because CSV libraries
 * build a string for every field, which takes most of the time of an import.
 */
export class Tokenizer {
  /** What is left of the input so far, then a line feed that ends every scan. */
  buffer: Buffer = SENTINEL;
  readonly starts = new Int32Array(MAX_FIELDS);
  readonly ends = new Int32Array(MAX_FIELDS);
  /** Fields in the current row. */
  count = 0;
  /** Where the current row starts, from 1. */
  line = 0;
  hasQuotes = false;
  hasUnclosedQuote = false;
  private rowStart = 0;
  private rowEnd = 0;
  private nextStart = 0;
  private nextLine = 1;
  private isFinal = false;
  private readonly delimiter: number;

  constructor(delimiter: string) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  push(chunk: Uint8Array, isFinal: boolean): void {
    const rest = this.buffer.subarray(this.nextStart, this.buffer.length - 1);
    if (rest.length > MAX_LINE_BYTES) {
      throw new UserError("BAD_INPUT", `Line ${this.nextLine} is longer than 16 MiB, so this is not a table.`);
    }
    this.buffer = Buffer.concat([rest, chunk, SENTINEL]);
    this.nextStart = 0;
    this.isFinal = isFinal;
  }

  /** Moves to the next row. False when that takes more input than has been pushed. */
  next(): boolean {
    const { buffer, starts, ends, delimiter } = this;
    const limit = buffer.length - 1;
    let at = this.nextStart;
    if (at >= limit) return false;
    let count = 0;
    let hasQuotes = false;
    let hasUnclosedQuote = false;
    let byte = 0;
    for (; ; at++) {
      byte = buffer[at]!;
      while (byte === SPACE) byte = buffer[++at]!;
      let start = at;
      let closing = UNCLOSED;
      if (byte === QUOTE) {
        closing = this.closingQuote(at);
        if (closing === NEEDS_MORE) return false;
        hasQuotes = true;
        if (closing === UNCLOSED) hasUnclosedQuote = true;
        else {
          start = at + 1;
          at = closing;
        }
      }
      while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = buffer[++at]!;
      if (count < MAX_FIELDS) {
        starts[count] = start;
        ends[count++] = closing < 0 ? at : closing;
      }
      if (byte !== delimiter) break;
    }
    const lineEnd = byte === CR && buffer[at + 1] === LF ? at + 1 : at;
    if (lineEnd >= limit && !this.isFinal) return false;
    this.count = count;
    this.hasQuotes = hasQuotes;
    this.hasUnclosedQuote = hasUnclosedQuote;
    this.rowStart = this.nextStart;
    this.rowEnd = at;
    this.nextStart = lineEnd + 1;
    this.line = this.nextLine;
    this.nextLine += hasQuotes ? 1 + this.lineFeedsInRow() : 1;
    return true;
  }

  /** The current row as it was written. */
  rowBytes(): Buffer {
    return this.buffer.subarray(this.rowStart, this.rowEnd);
  }

  /** Whether the current row is nothing but delimiters. */
  isBare(): boolean {
    return this.rowEnd - this.rowStart === this.count - 1;
  }

  private lineFeedsInRow(): number {
    let count = 0;
    for (let at = this.rowStart; at < this.rowEnd; at++) if (this.buffer[at] === LF) count++;
    return count;
  }

  /**
   * The quote that ends a field. One that is followed by more text is taken as part of the field within a line, and
   * on a later line as a sign that the opening quote was a stray, which must not swallow the rows between.
   */
  private closingQuote(opening: number): number {
    const { buffer, delimiter } = this;
    const limit = buffer.length - 1;
    const stop = Math.min(limit, opening + MAX_QUOTED_BYTES);
    let spansLines = false;
    let hasLooseQuote = false;
    for (let at = opening + 1; at < stop; at++) {
      const byte = buffer[at];
      if (byte === LF || byte === CR) {
        if (hasLooseQuote) return UNCLOSED;
        spansLines = true;
      } else if (byte === QUOTE) {
        if (buffer[at + 1] === QUOTE) {
          at++;
          continue;
        }
        let after = at + 1;
        while (buffer[after] === SPACE) after++;
        if (buffer[after] === delimiter || buffer[after] === LF || buffer[after] === CR) return at;
        if (spansLines) return UNCLOSED;
        hasLooseQuote = true;
      }
    }
    return stop === limit && !this.isFinal ? NEEDS_MORE : UNCLOSED;
  }
}
