import { HOUR, SECOND, utcDate } from "../../base/time.js";
import type { AddAction } from "../delta/actions.js";
import type { DataFile } from "../delta/snapshot.js";
import type { Lake } from "../lake.js";
import { readFiles } from "../relation.js";
import type { Table } from "../tables/table.js";
import { writeSortedFile } from "../write/data-files.js";

// These bound the memory that one sort takes.
const FULL_ROWS = 4_000_000;
const FULL_BYTES = 128 * 2 ** 20;
const MIN_FILES_WHILE_OPEN = 8;
// Small merges share a commit.
const COMMIT_EVERY_MS = 2 * SECOND;

export interface CompactionOptions {
  /** Merge all that can be merged. Default: only what is worth it. */
  thorough?: boolean;
  /**
   * Routine compaction leaves files alone that are younger than this. They may not have been derived from yet, and
   * would make all that they are merged with look changed. Default: 0.
   */
  settleMs?: number;
  /** Default: every feed. */
  feed?: string | undefined;
  signal?: AbortSignal;
}

export interface CompactionResult {
  filesRemoved: number;
  filesAdded: number;
}

const isFull = (file: DataFile): boolean => file.sorted && (file.rows > FULL_ROWS / 2 || file.bytes > FULL_BYTES / 2);
const totalOf = (files: readonly DataFile[], measure: "rows" | "bytes"): number =>
  files.reduce((sum, file) => sum + file[measure], 0);

/**
 * The groups of one partition's files that should each become one. Routine compaction leaves a sorted file alone
 * until the others add up to half of it, so a row is rewritten only a logarithmic number of times.
 */
export function planCompaction(
  files: readonly DataFile[],
  now: number,
  { thorough, settleMs = 0 }: CompactionOptions,
): DataFile[][] {
  let chosen = files.filter((file) => !isFull(file));
  if (!thorough) {
    chosen = chosen.filter((file) => file.action.modificationTime <= now - settleMs).sort((a, b) => b.rows - a.rows);
    while (chosen[0]?.sorted && chosen[0].rows > 2 * totalOf(chosen.slice(1), "rows")) chosen.shift();
    const isOpen = (files[0]?.date ?? "") >= utcDate(now - HOUR);
    if (isOpen && chosen.length < MIN_FILES_WHILE_OPEN) return [];
  }
  const groups: DataFile[][] = [];
  for (const file of chosen.sort((a, b) => a.range.to - b.range.to)) {
    const last = groups.at(-1);
    const fits =
      last && totalOf(last, "rows") + file.rows <= FULL_ROWS && totalOf(last, "bytes") + file.bytes <= FULL_BYTES;
    if (fits) last.push(file);
    else groups.push([file]);
  }
  return groups.filter((group) => group.length > 1 || !group[0]!.sorted);
}

/** Merges small files into sorted ones. */
export async function compactTable(
  lake: Lake,
  table: Table,
  options: CompactionOptions = {},
): Promise<CompactionResult> {
  const { feed, signal } = options;
  const partitions = new Map<string, DataFile[]>();
  for (const file of (await lake.snapshot(table)).files({ feed })) {
    const name = `${file.feed}/${file.date}`;
    partitions.get(name)?.push(file) ?? partitions.set(name, [file]);
  }
  const result = { filesRemoved: 0, filesAdded: 0 };
  const failures: unknown[] = [];
  let merges: { add: AddAction; remove: DataFile[] }[] = [];
  const commit = async (): Promise<void> => {
    // When another writer has taken one of a group's files, the group waits for the next round.
    while (merges.length > 0) {
      const latest = await lake.snapshot(table);
      merges = merges.filter(({ remove }) => remove.every((file) => latest.has(file.path)));
      const [add, remove] = [merges.map((merge) => merge.add), merges.flatMap((merge) => merge.remove)];
      if (add.length === 0 || !(await lake.log(table).commit({ operation: "OPTIMIZE", add, remove }))) continue;
      result.filesRemoved += remove.length;
      result.filesAdded += add.length;
      merges = [];
    }
  };
  let committedAt = performance.now();
  for (const remove of [...partitions.values()].flatMap((files) => planCompaction(files, lake.clock(), options))) {
    if (signal?.aborted) break;
    try {
      const add = await writeSortedFile(lake, table, readFiles(table, remove), remove[0]!.action.partitionValues);
      add.tags = { sorted: "true", changedIn: String(Math.max(...remove.map((file) => file.changedIn))) };
      merges.push({ add, remove });
    } catch (error) {
      failures.push(error);
    }
    if (performance.now() - committedAt < COMMIT_EVERY_MS) continue;
    await commit();
    committedAt = performance.now();
  }
  await commit();
  if (failures.length > 0) throw failures[0];
  return result;
}
