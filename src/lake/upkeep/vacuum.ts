import { HOUR, utcDate } from "../../base/time.js";
import { lastCheckpointVersion } from "../delta/checkpoint.js";
import { listLog } from "../delta/log-paths.js";
import type { Lake } from "../lake.js";
import type { Table } from "../tables/table.js";
import { untilCommitted } from "../write/conflicts.js";

/** Deletes the files that no version of the last `keepHistoryMs` lists, and resolves to their number. */
export async function vacuumTable(lake: Lake, table: Table): Promise<number> {
  const stored = (await lake.store.list(table.name)).filter(({ path }) => /\/date=[^/]+\/[^/]+\.parquet$/.test(path));
  if (stored.length === 0) return 0;
  // Not the shared snapshot, which forgets old tombstones as it goes.
  const snapshot = await lake.log(table).past({ instant: Number.POSITIVE_INFINITY });
  const expiry = lake.clock() - lake.keepHistoryMs;
  let deleted = 0;
  for (const { path, modifiedAt } of stored) {
    if (snapshot.version < 0 || snapshot.has(path)) continue;
    const removedAt = snapshot.tombstones.get(path)?.deletionTimestamp;
    // A file that no commit mentions may be about to be committed, however little history is kept.
    if (removedAt === undefined ? modifiedAt > Math.min(expiry, lake.clock() - HOUR) : removedAt > expiry) continue;
    await lake.store.delete(path);
    deleted += 1;
  }
  return deleted;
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
