/** Thrown while a row is read, to refuse that row alone. It is no `Error`: a stack trace for each would be slow. */
export class RowFault {
  readonly reason: string;
  readonly detail: string;

  constructor(reason: string, detail: string) {
    this.reason = reason;
    this.detail = detail;
  }
}

/** The position of a column that the file doesn't have. Its cells are null. */
export const ABSENT = -1;

/** The row at hand, in CSV, JSON or Parquet. Unknown values are null, and unreadable ones throw a `RowFault`. */
export interface Cells {
  /** `Line 7`, to start a message. */
  readonly place: string;
  /** Trimmed, in composed Unicode. */
  text(column: number): string | null;
  /** For an id that can't be missing: only an empty cell is null, since a stop may well be called `NA`. */
  key(column: number): string | null;
  /** An id that may have passed through a spreadsheet or a data frame, which make `12.0`, `1,234` or `1.2E+11` of it. */
  id(column: number): string | null;
  /** Finite. */
  number(column: number): number | null;
}

const NULL_SPELLINGS = /^(null|n\/a|#n\/a|<na>|\\n|\(null\))$/i;
// These are null only as programs write them: Nan and Na are places.
const CASED_NULL_SPELLINGS = new Set(["NA", "NaN", "nan", "NaT", "None", "undefined"]);

export function isNullSpelling(text: string): boolean {
  return text.length <= 9 && (CASED_NULL_SPELLINGS.has(text) || NULL_SPELLINGS.test(text));
}

/** A cell without what editors and spreadsheets add to it. Null when nothing is left. */
export function cleanText(raw: string): string | null {
  let text = /[^ -~]/.test(raw) ? raw.replaceAll("\0", "").replace(/\r\n?/g, "\n").normalize("NFC") : raw;
  text = text.trim();
  // How a spreadsheet is made to keep leading zeros.
  if (text.startsWith('="') && text.endsWith('"')) text = text.slice(2, -1);
  return text === "" ? null : text;
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function requiredKey(cells: Cells, column: number, name: string): string {
  const key = cells.key(column);
  if (key === null || /^null$/i.test(key)) throw new RowFault("missing_id", `it has no ${name}.`);
  return key;
}

export function requiredId(cells: Cells, column: number, name: string): string {
  const id = cells.id(column);
  if (id === null) throw new RowFault("missing_id", `it has no ${name}.`);
  return id;
}

export function isInt32(value: number): boolean {
  return (value | 0) === value;
}

/** For a detail that isn't worth the row: null when it can't be read. */
export function numberOrNull(cells: Cells, column: number): number | null {
  try {
    return cells.number(column);
  } catch (error) {
    if (error instanceof RowFault) return null;
    throw error;
  }
}

export function integerOrNull(cells: Cells, column: number): number | null {
  const value = numberOrNull(cells, column);
  return value !== null && isInt32(value) ? value | 0 : null;
}
