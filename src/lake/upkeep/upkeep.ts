import { DAY } from "../../base/time.js";
import type { Lake } from "../lake.js";
import { sweepScratch } from "../stores/scratch.js";
import { TABLES } from "../tables/registry.js";
import { type CompactionOptions, type CompactionResult, compactTable } from "./compaction.js";
import { cleanUpLog, expireRows, vacuumTable } from "./vacuum.js";

/** A thorough run also writes a checkpoint. */
export interface UpkeepOptions extends CompactionOptions {
  /** How long a feed's rows are kept. Default: for ever. */
  retentionMs?: (feed: string) => number | undefined;
}

export interface UpkeepResult extends CompactionResult {
  table: string;
  rowsExpired: number;
  filesDeleted: number;
}

/** Retention, compaction, vacuum and log clean-up for every table. A table that fails doesn't hold up the others. */
export async function runUpkeep(lake: Lake, options: UpkeepOptions = {}): Promise<UpkeepResult[]> {
  const results: UpkeepResult[] = [];
  const failures: unknown[] = [];
  for (const table of TABLES) {
    const snapshot = await lake.snapshot(table).catch((error: unknown) => void failures.push(error));
    if (!snapshot || snapshot.version < 0 || options.signal?.aborted) continue;
    try {
      let rowsExpired = 0;
      for (const feed of options.feed === undefined ? snapshot.feeds() : [options.feed]) {
        const retentionMs = table.kind === "reference" ? undefined : options.retentionMs?.(feed);
        if (retentionMs !== undefined) rowsExpired += await expireRows(lake, table, feed, retentionMs);
      }
      const compaction = await compactTable(lake, table, options);
      const filesDeleted = await vacuumTable(lake, table);
      if (options.thorough) await lake.log(table).checkpoint();
      await cleanUpLog(lake, table);
      results.push({ table: table.name, rowsExpired, ...compaction, filesDeleted });
    } catch (error) {
      failures.push(error);
    }
  }
  await sweepScratch(lake.store, Date.now() - DAY);
  if (failures.length > 0) throw failures[0];
  return results;
}
