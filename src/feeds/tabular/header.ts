import { decodeText } from "../../base/text.js";
import type { Sample } from "../format.js";
import { ABSENT } from "./cells.js";
import { HEAD_BYTES } from "./encoding.js";
import { createMatcher, type Layout, type Matcher, missingColumn, positionsOf } from "./layout.js";
import { Tokenizer } from "./tokenizer.js";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_ROWS_ABOVE_HEADER = 50;

export interface Header {
  delimiter: string;
  /** 0 when the file has no header. */
  line: number;
  /** Up to the last one that is not empty. */
  names: readonly string[];
  /** How many columns it has, with the unnamed ones at its end. */
  cells: number;
  /** How many of the layout's columns it has. */
  known: number;
}

export function namesInRow(rows: Tokenizer): string[] {
  const names: string[] = [];
  for (let field = 0; field < rows.count; field++) {
    const bytes = rows.buffer.subarray(rows.starts[field], rows.ends[field]);
    names.push((bytes.every((byte) => byte < 0x80) ? bytes.toString("latin1") : decodeText(bytes)).trim());
  }
  while (names.at(-1) === "") names.pop();
  return names;
}

/** The rows at the start of a file, as each delimiter that it holds would split them. */
export function* openingRows(head: Buffer): Generator<Omit<Header, "known">> {
  const opening = head.subarray(0, HEAD_BYTES);
  const declared = /^"?sep=([^\w\s"]|\t)/i.exec(opening.toString("latin1", 0, 8))?.[1];
  const present = DELIMITERS.filter((each) => each === "," || opening.includes(each));
  for (const delimiter of new Set(declared ? [declared, ...present] : present)) {
    const rows = new Tokenizer(delimiter);
    rows.push(opening, true);
    for (let seen = 0; seen < MAX_ROWS_ABOVE_HEADER && rows.next(); ) {
      const names = rows.isBare() ? [] : namesInRow(rows);
      if (names.length === 0) continue;
      seen++;
      yield { delimiter, line: rows.line, names, cells: rows.count };
    }
  }
}

/** The row near the top that names the most of a layout's columns. Whatever is above it is a title. */
export function findHeader<Name extends string>(
  head: Buffer,
  layout: Layout<Name>,
  match: Matcher<Name>,
): Header | undefined {
  let best: Header | undefined;
  let unnamed: Header | undefined;
  for (const row of openingRows(head)) {
    const at = positionsOf(row.names, layout, match);
    const known = Object.values(at).filter((position) => position !== ABSENT).length;
    const isComplete = known > 1 && missingColumn(at, layout) === undefined;
    if (isComplete) return { ...row, known };
    if (!best || known > best.known || (known === 0 && best.known === 0 && row.names.length > best.names.length)) {
      best = { ...row, known };
    }
    if (layout.headerless && row.names.length > (unnamed?.known ?? 1)) {
      unnamed = {
        delimiter: row.delimiter,
        line: 0,
        names: layout.headerless,
        cells: layout.headerless.length,
        known: row.names.length,
      };
    }
  }
  return unnamed && (best?.known ?? 0) < 3 ? unnamed : best;
}

/** Whether a sample has a header with all of a layout's required columns. */
export function hasHeaderOf<Name extends string>(sample: Sample, layout: Layout<Name>): boolean {
  if (/^\s*([{<]|\[\s*[[{\]])/.test(sample.text)) return false;
  const match = createMatcher(layout, {});
  const header = findHeader(Buffer.from(sample.text), layout, match);
  if (!header || header.line === 0) return false;
  return missingColumn(positionsOf(header.names, layout, match), layout) === undefined;
}
