import { UserError } from "../../base/errors.js";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const ZERO = 0x30;

export const MAX_LINE_BYTES = 16 * 2 ** 20;
const MAX_QUOTED_BYTES = 256 * 1024;
const MAX_FIELDS = 2048;

/** As many as always fit in 32 bits. */
const MAX_DIGITS = 9;

const NEEDS_MORE = -1;
const UNCLOSED = -2;

/**
 * Splits delimited bytes into rows of field boundaries, without making a string. It is ours because CSV libraries
 * build a string for every field, which takes most of the time of an import.
 */
export class Tokenizer {
  /** What is left of the input so far, then a line feed that ends every scan. The next `push` writes over it. */
  buffer: Buffer = Buffer.of(LF);
  readonly starts = new Int32Array(MAX_FIELDS);
  readonly ends = new Int32Array(MAX_FIELDS);
  /**
   * Most fields are short, unsigned decimals, which cost little more to read than to pass over: their digits as one
   * integer, and how many of those follow the mark. `decimals` is −1 for any other field.
   */
  readonly digits = new Int32Array(MAX_FIELDS);
  readonly decimals = new Int8Array(MAX_FIELDS);
  markByte = 0x2e;
  /** Fields in the current row. */
  count = 0;
  /** Where the current row starts, from 1. */
  line = 0;
  hasQuotes = false;
  hasUnclosedQuote = false;
  /** Kept from chunk to chunk, since every 64 MB of new buffers sets off a full garbage collection. */
  private memory = this.buffer;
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
    const length = rest.length + chunk.length + 1;
    if (length > this.memory.length) this.memory = Buffer.allocUnsafe(length + (length >> 3));
    this.buffer = this.memory.subarray(0, length);
    this.buffer.set(rest);
    this.buffer.set(chunk, rest.length);
    this.buffer[length - 1] = LF;
    this.nextStart = 0;
    this.isFinal = isFinal;
  }

  /** Moves to the next row. False when that takes more input than has been pushed. */
  next(): boolean {
    const { buffer, starts, ends, digits, decimals, delimiter } = this;
    const markByte = this.markByte === delimiter ? -1 : this.markByte;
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
      let whole = 0;
      let markAt = -1;
      for (; ; byte = buffer[++at]!) {
        if ((byte - ZERO) >>> 0 <= 9) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
        else if (byte === markByte && markAt < 0) markAt = at;
        else break;
      }
      const numberEnd = at;
      while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))) byte = buffer[++at]!;
      if (count < MAX_FIELDS) {
        const length = at - start - (markAt < 0 ? 0 : 1);
        const isShortDecimal = at === numberEnd && length > 0 && length <= MAX_DIGITS;
        digits[count] = whole;
        decimals[count] = isShortDecimal ? (markAt < 0 ? 0 : at - markAt - 1) : -1;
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
