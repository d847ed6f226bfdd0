import type { Store, StoredObject } from "../stores/store.js";
import type { Table } from "../tables/table.js";

export interface LogFile extends StoredObject {
  version: number;
  isCheckpoint: boolean;
}

const folderOf = (table: Table): string => `${table.name}/_delta_log`;
const padded = (version: number): string => String(version).padStart(20, "0");

export function commitPath(table: Table, version: number): string {
  return `${folderOf(table)}/${padded(version)}.json`;
}

export function checkpointPath(table: Table, version: number): string {
  return `${folderOf(table)}/${padded(version)}.checkpoint.parquet`;
}

export function lastCheckpointPath(table: Table): string {
  return `${folderOf(table)}/_last_checkpoint`;
}

/** Commits and checkpoints, oldest first. */
export async function listLog(store: Store, table: Table): Promise<LogFile[]> {
  return (await store.list(folderOf(table))).flatMap((object) => {
    const match = /\/(\d{20})\.(json|checkpoint\.parquet)$/.exec(object.path);
    return match ? [{ ...object, version: Number(match[1]), isCheckpoint: match[2] !== "json" }] : [];
  });
}
