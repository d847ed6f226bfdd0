import type { Batch, DecodeOptions } from "../format.js";
import { type Cells, cleanText, isNullSpelling, RowFault } from "./cells.js";
import { createMatcher, type Layout, type Matcher, type Positions, positionsOf, type RowHandler } from "./layout.js";
import { type DecimalMark, parseNumber } from "./numbers.js";

const MAX_KNOWN_SHAPES = 1000;
const MAX_FLATTENED_DEPTH = 8;

/** A row that names its own values: a JSON object, an XML element, or a row of Parquet. */
export interface NamedValues {
  names: readonly string[];
  values: readonly unknown[];
}

function isBranch(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** One value that a program wrote as an object: protobuf.js's 64-bit integer, or a date or long of MongoDB's export. */
function unboxed(value: unknown): unknown {
  if (!isBranch(value)) return value;
  const { low, high, $date, $numberLong } = value;
  if (typeof low === "number" && typeof high === "number" && "unsigned" in value) return high * 2 ** 32 + (low >>> 0);
  return $date === undefined ? ($numberLong ?? value) : unboxed($date);
}

/** Nested objects as one row, with names such as `position.latitude`. A GeoJSON point becomes two values. */
export function flatten(record: unknown): NamedValues {
  const names: string[] = [];
  const values: unknown[] = [];
  const visit = (branch: Record<string, unknown>, prefix: string, depth: number): void => {
    if (branch.type === "Point" && Array.isArray(branch.coordinates)) {
      names.push(`${prefix}longitude`, `${prefix}latitude`);
      values.push(branch.coordinates[0], branch.coordinates[1]);
      return;
    }
    for (const name of Object.keys(branch)) {
      const value = unboxed(branch[name]);
      if (isBranch(value) && depth < MAX_FLATTENED_DEPTH) visit(value, `${prefix}${name}.`, depth + 1);
      else {
        names.push(prefix + name);
        values.push(value);
      }
    }
  };
  if (isBranch(record)) visit(record, "", 0);
  return { names, values };
}

class ValueCells implements Cells {
  values: readonly unknown[] = [];
  index = 0;
  private readonly noun: string;
  private readonly mark: DecimalMark | undefined;

  constructor(noun: string, mark: DecimalMark | undefined) {
    this.noun = noun;
    this.mark = mark;
  }

  get place(): string {
    return `${this.noun} ${this.index}`;
  }

  key(column: number): string | null {
    const value = column < 0 ? null : this.values[column];
    if (typeof value === "string") return cleanText(value);
    if (typeof value === "number") return Number.isFinite(value) ? String(value) : null;
    return typeof value === "bigint" || typeof value === "boolean" ? String(value) : null;
  }

  text(column: number): string | null {
    const text = this.key(column);
    return text === null || isNullSpelling(text) ? null : text;
  }

  id(column: number): string | null {
    const value = column < 0 ? null : this.values[column];
    if (typeof value === "number" && Number.isFinite(value) && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      throw new RowFault("damaged_id", `the id ${value} was stored as a floating-point number, which rounded it.`);
    }
    return this.text(column);
  }

  number(column: number): number | null {
    const value = column < 0 ? null : this.values[column];
    if (typeof value === "number") return Number.isFinite(value) ? value : null;
    if (typeof value === "string" && this.mark !== "," && /^-?\d{1,20}(\.\d+)?$/.test(value)) return Number(value);
    const text = this.text(column);
    return text === null ? null : parseNumber(text, this.mark, this.place);
  }
}

/** Hands rows that name their own values to a handler, as if they were rows of a table. */
export class RecordReader<Name extends string> {
  private readonly cells: ValueCells;
  private readonly layout: Layout<Name>;
  private readonly match: Matcher<Name>;
  private readonly shapes = new Map<string, Positions<Name>>();
  private last: { names: readonly string[]; at: Positions<Name> } | undefined;

  /** `noun` is what messages count: `Record`, `Row` or `Line`. */
  constructor(noun: string, layout: Layout<Name>, options: DecodeOptions) {
    this.cells = new ValueCells(noun, options.decimal);
    this.layout = layout;
    this.match = createMatcher(layout, options);
  }

  /** `content` gives the whole row, and is called only to reject it. */
  read(row: NamedValues, index: number, onRow: RowHandler<Name>, batch: Batch, content: () => string): void {
    this.cells.values = row.values;
    this.cells.index = index;
    try {
      onRow(this.cells, this.positions(row.names), batch);
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      batch.reject(error.reason, `${this.cells.place}: ${error.detail}`, content());
    }
  }

  private positions(names: readonly string[]): Positions<Name> {
    const { last } = this;
    if (last?.names === names) return last.at;
    if (last?.names.length === names.length && names.every((name, index) => name === last.names[index])) return last.at;
    const shape = names.join("\0");
    const at = this.shapes.get(shape) ?? positionsOf(names, this.layout, this.match);
    if (this.shapes.size < MAX_KNOWN_SHAPES) this.shapes.set(shape, at);
    this.last = { names, at };
    return at;
  }
}
