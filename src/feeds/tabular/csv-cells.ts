import { isUtf8 } from "node:buffer";
import type { DecodeOptions } from "../format.js";
import { type Cells, cleanText, isNullSpelling, quoted, RowFault } from "./cells.js";
import { createLegacyDecoder, type LegacyDecoder } from "./code-page.js";
import { type DecimalMark, decimalMarkShownBy, POWERS_OF_TEN, parseNumber, plainNumber } from "./numbers.js";
import { StringCache } from "./string-cache.js";
import type { Tokenizer } from "./tokenizer.js";

function unlessNull(text: string | null): string | null {
  return text === null || isNullSpelling(text) ? null : text;
}

function keyOf(raw: string): string | null {
  return cleanText(raw.includes('""') && raw !== '=""' ? raw.replaceAll('""', '"') : raw);
}

/** The cells of some columns in the first rows of a file, which show how the file spells its values. */
export type OpeningCells = (columns: readonly number[]) => string[];

/** The mark of some numbers, when they agree on one. */
function decimalMarkOf(numbers: readonly string[]): DecimalMark | undefined {
  const hasPoint = numbers.some((text) => text.includes(".") && decimalMarkShownBy(text) === ".");
  const hasComma = numbers.some((text) => text.includes(",") && decimalMarkShownBy(text) === ",");
  if (hasPoint === hasComma) return undefined;
  return hasPoint ? "." : ",";
}

/** The cells of a tokenizer's current row. */
export class CsvCells implements Cells {
  private readonly rows: Tokenizer;
  private readonly mark: DecimalMark | undefined;
  private readonly markByte: number;
  private readonly texts: StringCache;
  private readonly keys: StringCache;
  private readonly decodeLegacy: LegacyDecoder;
  private readonly opening: OpeningCells;
  private readonly hasDottedIds: boolean[] = [];

  constructor(rows: Tokenizer, opening: OpeningCells, decimals: readonly number[], options: DecodeOptions) {
    const mark = options.decimal ?? decimalMarkOf(opening(decimals));
    this.rows = rows;
    this.opening = opening;
    this.mark = mark;
    this.markByte = (mark ?? ".").charCodeAt(0);
    rows.markByte = this.markByte;
    this.texts = new StringCache(rows.buffer.length, (raw) => unlessNull(keyOf(raw)));
    this.keys = new StringCache(rows.buffer.length, keyOf);
    this.decodeLegacy = createLegacyDecoder(options);
  }

  get place(): string {
    return `Line ${this.rows.line}`;
  }

  text(column: number): string | null {
    const { rows } = this;
    if (column < 0 || column >= rows.count) return null;
    const text = this.texts.get(rows.buffer, rows.starts[column]!, rows.ends[column]!);
    return text === undefined ? unlessNull(this.beyondAscii(column)) : text;
  }

  key(column: number): string | null {
    const { rows } = this;
    if (column < 0 || column >= rows.count) return null;
    const key = this.keys.get(rows.buffer, rows.starts[column]!, rows.ends[column]!);
    return key === undefined ? this.beyondAscii(column) : key;
  }

  id(column: number): string | null {
    const id = this.text(column);
    if (id === null || !/^\d+[.,\u00a0\u202f]\d/.test(id)) return id;
    const isGrouped = /^[1-9]\d{0,2}([.,\u00a0\u202f]\d{3})+$/.test(id) && !id.includes(this.mark ?? ".");
    if (isGrouped) return id.replace(/\D/g, "");
    if (/^\d[.,]\d+e\+\d\d$/i.test(id)) {
      throw new RowFault("damaged_id", `${quoted(id)} is an id that a spreadsheet has rounded. Import the original.`);
    }
    if (!/^\d+[.,]0$/.test(id)) return id;
    // Beside 7.1, the id 7.0 means what it says.
    this.hasDottedIds[column] ??= this.opening([column]).some((text) => /[.,](?!0\s*$)/.test(text));
    return this.hasDottedIds[column] ? id : id.slice(0, -2);
  }

  number(column: number): number | null {
    const { rows } = this;
    if (column < 0 || column >= rows.count) return null;
    const decimals = rows.decimals[column]!;
    if (decimals >= 0) return rows.digits[column]! / POWERS_OF_TEN[decimals]!;
    return this.longNumber(column);
  }

  private longNumber(column: number): number | null {
    const { rows } = this;
    const value = plainNumber(rows.buffer, rows.starts[column]!, rows.ends[column]!, this.markByte);
    return Number.isNaN(value) ? this.unusualNumber(column) : value;
  }

  private unusualNumber(column: number): number | null {
    const text = this.text(column);
    return text === null ? null : parseNumber(text, this.mark, this.place);
  }

  private beyondAscii(column: number): string | null {
    const { buffer, starts, ends } = this.rows;
    const bytes = buffer.subarray(starts[column], ends[column]);
    return keyOf(isUtf8(bytes) ? bytes.toString() : this.decodeLegacy(bytes, buffer, this.place));
  }
}
