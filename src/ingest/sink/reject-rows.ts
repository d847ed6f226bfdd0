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

/** The rows that a table can hold. Others become rejects of the batch, so that they can't fail a whole commit. */
export function storableRows(table: Table, rows: readonly AnyRow[], batch: Batch): readonly AnyRow[] {
  const required = Object.entries(table.columns)
    .filter(([name, column]) => column.required && name !== table.time)
    .map(([name, { type }]) => ({ name, kind: KINDS[type] ?? "number" }));
  const faultOf = (row: AnyRow): string | undefined => {
    const time = row[table.time] as number;
    if (!(typeof time === "number" && time >= EARLIEST && time < LATEST)) return table.time;
    for (const { name, kind } of required) {
      const value = row[name];
      if (typeof value !== kind || (kind === "number" && !Number.isFinite(value))) return name;
    }
    return undefined;
  };
  if (rows.every((row) => faultOf(row) === undefined)) return rows;
  return rows.filter((row) => {
    const column = faultOf(row);
    if (column) batch.reject("bad_value", `It has no usable ${column}.`, JSON.stringify(row));
    return column === undefined;
  });
}
