import { randomUUID } from "node:crypto";
import type { Table } from "../tables/table.js";

// The part of the Delta protocol (reader version 1, writer version 2) that a lake uses.

export interface AddAction {
  /** From the table's folder. */
  path: string;
  partitionValues: { feed: string; date: string };
  size: number;
  modificationTime: number;
  dataChange: boolean;
  /** JSON of `FileStats`. */
  stats?: string | null;
  tags?: FileTags | null;
}

export interface FileTags {
  /** The version that brought the newest of the file's rows. Compaction carries it over. */
  changedIn?: string;
  sorted?: "true";
}

export interface FileStats {
  numRecords: number;
  minValues: Record<string, string>;
  maxValues: Record<string, string>;
  nullCount: Record<string, number>;
}

export interface RemoveAction {
  path: string;
  deletionTimestamp: number;
  dataChange: boolean;
}

export interface TxnAction {
  appId: string;
  version: number;
  lastUpdated?: number;
}

export interface ProtocolAction {
  minReaderVersion: number;
  minWriterVersion: number;
}

export interface MetaDataAction {
  id: string;
  name: string;
  description: string;
  format: { provider: "parquet"; options: Record<string, string> };
  schemaString: string;
  partitionColumns: string[];
  configuration: Record<string, string>;
  createdTime: number;
}

export interface Action {
  add?: AddAction | null;
  remove?: RemoveAction | null;
  txn?: TxnAction | null;
  protocol?: ProtocolAction | null;
  metaData?: MetaDataAction | null;
  commitInfo?: { timestamp: number; operation: string; engineInfo: string; txnId: string };
}

export const PROTOCOL: ProtocolAction = { minReaderVersion: 1, minWriterVersion: 2 };

export const PARTITION_COLUMNS: Table["columns"] = {
  feed: { type: "string", required: false, description: "The feed's id." },
  date: { type: "date", required: false, description: "The UTC date of the row's time." },
};

export function metaDataOf(table: Table, createdTime: number): MetaDataAction {
  const fields = Object.entries({ ...table.columns, ...PARTITION_COLUMNS }).map(([name, column]) => ({
    name,
    type: column.type,
    // DuckDB writes every Parquet column as optional, and strict readers want the two schemas to agree.
    nullable: true,
    metadata: { comment: column.description },
  }));
  return {
    id: randomUUID(),
    name: table.name,
    description: table.description,
    format: { provider: "parquet", options: {} },
    schemaString: JSON.stringify({ type: "struct", fields }),
    partitionColumns: Object.keys(PARTITION_COLUMNS),
    configuration: {},
    createdTime,
  };
}

export function serializeActions(actions: readonly Action[]): Uint8Array {
  return Buffer.from(actions.map((action) => `${JSON.stringify(action)}\n`).join(""));
}

export function parseActions(bytes: Uint8Array): Action[] {
  const lines = new TextDecoder().decode(bytes).split("\n");
  return lines.filter((line) => line.trim() !== "").map((line) => JSON.parse(line) as Action);
}
