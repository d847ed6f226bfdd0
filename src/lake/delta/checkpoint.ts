import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Database, withoutGlobs } from "../duckdb/database.js";
import { raw, StoredFiles, sql } from "../sql.js";
import { withScratchFolder } from "../stores/scratch.js";
import type { Store } from "../stores/store.js";
import type { Table } from "../tables/table.js";
import { type Action, serializeActions } from "./actions.js";
import { checkpointPath, lastCheckpointPath } from "./log-paths.js";
import { Snapshot } from "./snapshot.js";

const TEXT_MAP = "MAP(VARCHAR, VARCHAR)";
const CHECKPOINT_COLUMNS = raw(`{
  txn: 'STRUCT(appId VARCHAR, version BIGINT, lastUpdated BIGINT)',
  "add": 'STRUCT(path VARCHAR, partitionValues ${TEXT_MAP}, size BIGINT, modificationTime BIGINT, dataChange BOOLEAN,
                 stats VARCHAR, tags ${TEXT_MAP})',
  remove: 'STRUCT(path VARCHAR, deletionTimestamp BIGINT, dataChange BOOLEAN)',
  metaData: 'STRUCT(id VARCHAR, name VARCHAR, description VARCHAR, format STRUCT(provider VARCHAR, options ${TEXT_MAP}),
                    schemaString VARCHAR, partitionColumns VARCHAR[], configuration ${TEXT_MAP}, createdTime BIGINT)',
  protocol: 'STRUCT(minReaderVersion INTEGER, minWriterVersion INTEGER)'
}`);

export async function writeCheckpoint(store: Store, database: Database, snapshot: Snapshot): Promise<void> {
  const { table, version } = snapshot;
  const actions = snapshot.actions();
  await withScratchFolder(store, async (folder) => {
    const [json, parquet] = [join(folder, "actions.json"), join(folder, "checkpoint.parquet")];
    await writeFile(json, serializeActions(actions));
    await database.query(sql`
      COPY (FROM read_json(${withoutGlobs(json)}, format = 'newline_delimited', columns = ${CHECKPOINT_COLUMNS},
                           hive_partitioning = false))
      TO ${parquet} (FORMAT parquet, COMPRESSION zstd)`);
    await store.putFile(checkpointPath(table, version), parquet);
  });
  if (version > ((await lastCheckpointVersion(store, table)) ?? -1)) {
    await store.put(lastCheckpointPath(table), Buffer.from(JSON.stringify({ version, size: actions.length })));
  }
}

export async function readCheckpoint(database: Database, table: Table, version: number): Promise<Snapshot> {
  const rows = await database.query<{ action: string }>(sql`
    SELECT to_json(checkpoint)::VARCHAR AS action
    FROM read_parquet(${new StoredFiles([checkpointPath(table, version)])}, hive_partitioning = false) checkpoint`);
  const snapshot = new Snapshot(table);
  snapshot.apply(
    version,
    rows.map(({ action }) => JSON.parse(action) as Action),
  );
  return snapshot;
}

/** The pointer is only a hint: one that is missing or garbled reads as none. */
export async function lastCheckpointVersion(store: Store, table: Table): Promise<number | undefined> {
  const bytes = await store.get(lastCheckpointPath(table));
  const version = bytes && /"version"\s*:\s*(\d+)/.exec(new TextDecoder().decode(bytes))?.[1];
  return version ? Number(version) : undefined;
}
