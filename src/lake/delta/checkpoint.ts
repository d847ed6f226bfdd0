import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../../base/errors.js";
import { type Database, withoutGlobs } from "../duckdb/database.js";
import { raw, type Sql, StoredFiles, sql } from "../sql.js";
import { withScratchFolder } from "../stores/scratch.js";
import type { Store } from "../stores/store.js";
import type { Table } from "../tables/table.js";
import { type Action, parseActions, type RemoveAction, serializeActions } from "./actions.js";
import { checkpointPath, commitPath, lastCheckpointPath } from "./log-paths.js";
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

function checkpointRows(table: Table, version: number): Sql {
  return sql`read_parquet(${new StoredFiles([checkpointPath(table, version)])}, hive_partitioning = false)`;
}

/**
 * A relation of the table's tombstones up to a version, in one column, `remove`: those of the last checkpoint, and
 * those of the commits after it.
 */
export async function tombstonesUpTo(store: Store, table: Table, version: number): Promise<Sql> {
  const base = await lastCheckpointVersion(store, table);
  const removals: RemoveAction[] = [];
  for (let next = (base ?? -1) + 1; next <= version; next++) {
    const actions = parseActions((await store.get(commitPath(table, next))) ?? new Uint8Array());
    for (const { remove } of actions) if (remove) removals.push(remove);
  }
  const [paths, times] = [removals.map(({ path }) => path), removals.map(({ deletionTimestamp }) => deletionTimestamp)];
  const recent = sql`
    SELECT {path: path, deletionTimestamp: removed_at::BIGINT, dataChange: false} AS remove
    FROM (SELECT unnest(${paths}) AS path, unnest(${times}) AS removed_at)`;
  if (base === undefined) return sql`(${recent})`;
  return sql`(${recent} UNION ALL SELECT remove FROM ${checkpointRows(table, base)} WHERE remove IS NOT NULL)`;
}

/** Tombstones from before `expiry` are left out. */
export async function writeCheckpoint(
  store: Store,
  database: Database,
  snapshot: Snapshot,
  expiry: number,
): Promise<void> {
  const { table, version } = snapshot;
  const actions = serializeActions(snapshot.actions());
  const tombstones = await tombstonesUpTo(store, table, version);
  // A checkpoint that has overtaken this one holds tombstones from after its version.
  if (version <= ((await lastCheckpointVersion(store, table)) ?? -1)) return;
  const size = await withScratchFolder(store, async (folder) => {
    const [json, parquet] = [join(folder, "actions.json"), join(folder, "checkpoint.parquet")];
    await writeFile(json, actions);
    const copy = (more: Sql): Promise<{ Count: number }[]> =>
      database.query(sql`
        COPY (FROM read_json(${withoutGlobs(json)}, format = 'newline_delimited', columns = ${CHECKPOINT_COLUMNS},
                             hive_partitioning = false) ${more})
        TO ${parquet} (FORMAT parquet, COMPRESSION zstd)`);
    const [written] = await copy(
      sql`UNION ALL BY NAME FROM ${tombstones} WHERE remove.deletionTimestamp >= ${expiry}`,
    ).catch((error: unknown) => {
      // A damaged checkpoint must not prevent the next. Vacuum finds the files of lost tombstones by their age.
      if (error instanceof UserError && error.code === "LAKE_ERROR") return copy(raw(""));
      throw error;
    });
    await store.putFile(checkpointPath(table, version), parquet);
    return written!.Count;
  });
  if (version > ((await lastCheckpointVersion(store, table)) ?? -1)) {
    await store.put(lastCheckpointPath(table), Buffer.from(JSON.stringify({ version, size })));
  }
}

export async function readCheckpoint(database: Database, table: Table, version: number): Promise<Snapshot> {
  const rows = await database.query<{ action: string }>(sql`
    SELECT to_json(checkpoint)::VARCHAR AS action FROM ${checkpointRows(table, version)} checkpoint WHERE remove IS NULL`);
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
