import pLimit from "p-limit";
import { HOUR, utcDate } from "../../base/time.js";
import { lastCheckpointVersion, tombstonesUpTo } from "../delta/checkpoint.js";
import { listLog } from "../delta/log-paths.js";
import type { Lake } from "../lake.js";
import { sql } from "../sql.js";
import type { Table } from "../tables/table.js";
import { untilCommitted } from "../write/conflicts.js";

const PARALLEL_DELETES = 8;

/** Deletes the files that no version of the last `keepHistoryMs` lists, and resolves to their number. */
export async function vacuumTable(lake: Lake, table: Table): Promise<number> {
  const stored = (await lake.store.list(table.name)).filter(({ path }) => /\/date=[^/]+\/[^/]+\.parquet$/.test(path));
  const snapshot = await lake.snapshot(table);
  const unlisted = stored.filter(({ path }) => !snapshot.has(path));
  if (unlisted.length === 0 || snapshot.version < 0) return 0;
  const tombstones = await lake.query<{ path: string; removedAt: number }>(sql`
    SELECT remove.path, remove.deletionTimestamp AS "removedAt" FROM ${await tombstonesUpTo(lake.store, table, snapshot.version)}`);
  const removals = new Map(tombstones.map(({ path, removedAt }) => [`${table.name}/${path}`, removedAt]));
  const expiry = lake.clock() - lake.keepHistoryMs;
  // A file that no commit mentions may be about to be committed, however little history is kept.
  const orphanExpiry = Math.min(expiry, lake.clock() - HOUR);
  const expired = unlisted.filter(({ path, modifiedAt }) =>
    removals.has(path) ? removals.get(path)! <= expiry : modifiedAt <= orphanExpiry,
  );
  await pLimit(PARALLEL_DELETES).map(expired, ({ path }) => lake.store.delete(path));
  return expired.length;
}

/** Deletes the commits and checkpoints before the newest checkpoint that is older than `keepHistoryMs`. */
export async function cleanUpLog(lake: Lake, table: Table): Promise<number> {
  const hinted = await lastCheckpointVersion(lake.store, table);
  if (hinted === undefined) return 0;
  const log = await listLog(lake.store, table);
  const expiry = lake.clock() - lake.keepHistoryMs;
  const base = log.findLast((file) => file.isCheckpoint && file.version <= hinted && file.modifiedAt <= expiry);
  const expired = log.filter((file) => file.version < (base?.version ?? 0));
  // One at a time and oldest first: readers rely on there being no gap.
  for (const { path } of expired) await lake.store.delete(path);
  return expired.length;
}

/** Removes a feed's whole days that ended more than `retentionMs` ago, and resolves to the number of rows. */
export function expireRows(lake: Lake, table: Table, feed: string, retentionMs: number): Promise<number> {
  const firstKept = utcDate(lake.clock() - retentionMs);
  return untilCommitted(table, async () => {
    const remove = (await lake.snapshot(table)).files({ feed }).filter((file) => file.date < firstKept);
    if (remove.length > 0 && !(await lake.log(table).commit({ operation: "DELETE", remove }))) return undefined;
    return remove.reduce((sum, file) => sum + file.rows, 0);
  });
}
