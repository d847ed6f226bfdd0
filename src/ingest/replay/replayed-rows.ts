import { deserialize, serialize } from "node:v8";
import { Batch, type Format } from "../../feeds/format.js";
import { tableNamed } from "../../lake/tables/registry.js";
import type { AnyRow, Table } from "../../lake/tables/table.js";

export function encodeRows(table: Table, rows: readonly AnyRow[]): Uint8Array {
  return serialize({ table: table.name, rows });
}

/** Rows that `replay` has already decoded. It is not in the registry, so no feed or push can name it. */
export const replayedRows: Format = {
  name: "replayed-rows",
  description: "Decoded rows of one table.",
  detect: () => false,
  async *decode(input) {
    const { table, rows } = deserialize(await input.bytes()) as { table: string; rows: AnyRow[] };
    const batch = new Batch();
    batch.tables.set(tableNamed(table)!, rows);
    yield batch;
  },
};
