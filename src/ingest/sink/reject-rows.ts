import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { redact, redactBytes } from "../../base/secrets.js";
import type { Batch, Reject } from "../../feeds/format.js";
import type { rejects } from "../../lake/tables/journal.js";
import type { AnyRow, ColumnType, NewRow, Table } from "../../lake/tables/table.js";

// What a timestamp can hold exactly, and a folder name can spell.
const EARLIEST = Date.UTC(1900, 0, 1);
const LATEST = Date.UTC(2200, 0, 1);

const KINDS: Partial<Record<ColumnType, string>> = {
  string: "string",
  date: "string",
  boolean: "boolean",
  binary: "object",
};

export function rejectRow(
  { reason, detail, content }: Reject,
  source: string,
  rejectedAt: number,
  secrets: readonly string[],
): NewRow<typeof rejects> {
  const bytes = redactBytes(typeof content === "string" ? Buffer.from(content) : content, secrets);
  return {
    reject_id: createHash("sha256").update(`${reason}\n`).update(bytes).digest("hex").slice(0, 24),
    rejected_at: rejectedAt,
    reason,
    detail: redact(detail, secrets),
    source,
    ...(isUtf8(bytes)
      ? { content: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes) }
      : { content_bytes: bytes }),
  };
}

/** Names the first column that a row can't do without, and has no usable value for. */
type FaultFinder = (row: AnyRow) => string | undefined;

const faultFinders = new WeakMap<Table, FaultFinder>();

/** Compiled from the table's declaration, because V8 reads `row.speed` ten times as fast as `row[name]`. */
function compileFaultFinder({ columns, time }: Table): FaultFinder {
  const names = [time, ...Object.keys(columns).filter((name) => columns[name]!.required && name !== time)];
  const checks = names.map((name) => {
    const [quoted, kind] = [JSON.stringify(name), KINDS[columns[name]!.type]];
    const isUsable = kind ? `typeof row[${quoted}] === "${kind}"` : `Number.isFinite(row[${quoted}])`;
    const isInRange = name === time ? `row[${quoted}] >= ${EARLIEST} && row[${quoted}] < ${LATEST}` : "true";
    return `if (!(${isUsable} && ${isInRange})) return ${quoted};`;
  });
  return new Function("row", checks.join("\n")) as FaultFinder;
}

/** The rows that a table can hold. Others become rejects of the batch, so that they can't fail a whole commit. */
export function storableRows(table: Table, rows: readonly AnyRow[], batch: Batch): readonly AnyRow[] {
  if (!faultFinders.has(table)) faultFinders.set(table, compileFaultFinder(table));
  const faultOf = faultFinders.get(table)!;
  if (rows.every((row) => faultOf(row) === undefined)) return rows;
  return rows.filter((row) => {
    const column = faultOf(row);
    if (column) batch.reject("bad_value", `It has no usable ${column}.`, JSON.stringify(row));
    return column === undefined;
  });
}
