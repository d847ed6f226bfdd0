import {
  type DuckDBResult,
  DuckDBTimestampTZValue,
  DuckDBTimestampValue,
  DuckDBTypeId,
  type DuckDBValue,
} from "@duckdb/node-api";
import { fromDuckDB } from "../duckdb/values.js";

export type Cell = null | boolean | number | bigint | string | object;

/** As `fromDuckDB`, but for people: instants in RFC 3339, bytes in base64, and large integers exact. */
function cellOf(value: DuckDBValue): Cell {
  if (typeof value === "bigint") return value;
  if (value instanceof DuckDBTimestampTZValue || value instanceof DuckDBTimestampValue) {
    if (!value.isFinite) return value.toString();
    const text = new Date(fromDuckDB(value) as number).toISOString();
    return value instanceof DuckDBTimestampTZValue ? text : text.slice(0, -1);
  }
  const plain = fromDuckDB(value) as Cell;
  return plain instanceof Uint8Array ? Buffer.from(plain).toString("base64") : plain;
}

/** A result's rows, about 2,000 at a time. */
export async function* cellRows(result: DuckDBResult): AsyncGenerator<Cell[][]> {
  for await (const chunk of result) yield chunk.getRows().map((row) => row.map(cellOf));
}

export function textOf(cell: Cell): string {
  return cell === null ? "" : typeof cell === "object" ? JSON.stringify(cell) : String(cell);
}

/** A JSON array of objects. */
export async function* jsonText(result: DuckDBResult): AsyncGenerator<string> {
  const keys = result.deduplicatedColumnNames().map((name) => `${JSON.stringify(name)}:`);
  const json = (cell: Cell, at: number): string =>
    keys[at] + (typeof cell === "bigint" ? String(cell) : JSON.stringify(cell));
  let before = "[\n";
  for await (const rows of cellRows(result)) {
    yield before + rows.map((row) => `{${row.map(json).join(",")}}`).join(",\n");
    before = ",\n";
  }
  yield before === "[\n" ? "[]\n" : "\n]\n";
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe, which makes it text there. */
function csvField(text: string, isText: boolean): string {
  const safe = isText && /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** RFC 4180 with a header. Null is an empty field, and empty text is `""`. */
export async function* csvText(result: DuckDBResult): AsyncGenerator<string> {
  const isText = result
    .columnTypes()
    .map(({ typeId }) => [DuckDBTypeId.VARCHAR, DuckDBTypeId.ENUM, DuckDBTypeId.BLOB].includes(typeId));
  const field = (cell: Cell, at: number): string => (cell === "" ? '""' : csvField(textOf(cell), isText[at]!));
  yield `${result
    .deduplicatedColumnNames()
    .map((name) => csvField(name, true))
    .join(",")}\r\n`;
  for await (const rows of cellRows(result)) yield rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");
}
