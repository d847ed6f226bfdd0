import { join } from "node:path";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import { MINUTE, mergeRanges, SECOND, type TimeRange } from "../../base/time.js";
import type { Snapshot } from "../delta/snapshot.js";
import { querySignal } from "../duckdb/database.js";
import { tryLock } from "../duckdb/process-lock.js";
import type { Lake } from "../lake.js";
import type { Table } from "../tables/table.js";
import { untilCommitted } from "../write/conflicts.js";
import { type Replacement, replaceRows } from "../write/replace.js";

export interface DerivationRun {
  lake: Lake;
  feed: string;
  /** Where an input has gained rows since the last run, in its own time column. Empty when it has not. */
  changed(input: Table): TimeRange[];
  /** The way to write an output. A run that fails is repeated, so what it writes must be safe to write twice. */
  replace<T extends Table>(replacement: Omit<Replacement<T>, "feed">): Promise<void>;
}

/** Keeps some tables up to date with others, one feed at a time. */
export interface Derivation {
  /** Part of the marks in the lake: under a new name, everything is derived again. */
  name: string;
  inputs: readonly Table[];
  /** The table whose commits record how far the inputs have been read. */
  output: Table;
  /** How often a running server looks for new input. */
  everyMs: number;
  /** Whether the feed has anything to derive from. Default: true. While it is false, changes pile up. */
  appliesTo?(lake: Lake, feed: string): Promise<boolean>;
  derive(run: DerivationRun): Promise<void>;
}

const FEEDS_PER_MARK = 25;

class Overtaken extends Error {}

const markOf = (name: string, feed: string, input: Table): string => `movelake/derive/${name}/${feed}/${input.name}`;

/** The time ranges in which a feed has gained rows since a version of the table. */
export function changedSince(snapshot: Snapshot, feed: string, version: number): TimeRange[] {
  const files = snapshot.files({ feed }).filter((file) => file.changedIn > version);
  return mergeRanges(files.map((file) => file.range));
}

/** The input's ranges that a derivation's output doesn't reflect yet. */
export function pendingRanges(name: string, feed: string, output: Snapshot, input: Snapshot): TimeRange[] {
  return changedSince(input, feed, output.txn(markOf(name, feed, input.table)) ?? -1);
}

/** Brings a derivation up to date with all that its inputs held at this call. Default: for every feed. */
export async function runDerivation(lake: Lake, derivation: Derivation, feeds?: readonly string[]): Promise<void> {
  const inputs = await Promise.all(derivation.inputs.map((table) => lake.snapshot(table)));
  const output = await lake.snapshot(derivation.output);
  let due: string[] = [];
  for (const feed of feeds ?? new Set(inputs.flatMap((snapshot) => snapshot.feeds()))) {
    if (inputs.every((input) => pendingRanges(derivation.name, feed, output, input).length === 0)) continue;
    if ((await derivation.appliesTo?.(lake, feed)) !== false) due.push(feed);
  }
  const failures: unknown[] = [];
  for (let attempt = 0; due.length > 0; attempt++) {
    // The lock spares an import and a server on one machine from doing the same work. Correctness rests on the stamp.
    const lock = await tryLock(join(lake.store.scratchFolder, "locks", `derive-${derivation.name}`));
    if ("release" in lock) due = await deriveFeeds(lake, derivation, due, failures).finally(lock.release);
    if (due.length > 0) await sleep(backoffMs(attempt, 50, "release" in lock ? MINUTE : SECOND), querySignal());
    querySignal()?.throwIfAborted();
  }
  if (failures.length > 0) throw failures[0];
}

/** Resolves to the feeds on which another process got ahead. A feed that fails doesn't hold up the others. */
async function deriveFeeds(
  lake: Lake,
  derivation: Derivation,
  feeds: string[],
  failures: unknown[],
): Promise<string[]> {
  const { output } = derivation;
  const overtaken: string[] = [];
  for (let first = 0; first < feeds.length && !querySignal()?.aborted; first += FEEDS_PER_MARK) {
    const txns = new Map<string, number>();
    for (const feed of feeds.slice(first, first + FEEDS_PER_MARK)) {
      try {
        for (const [id, version] of await deriveFeed(lake, derivation, feed)) txns.set(id, version);
      } catch (error) {
        if (error instanceof Overtaken) overtaken.push(feed);
        else failures.push(error);
      }
    }
    if (txns.size === 0) continue;
    await untilCommitted(output, async () => (await lake.log(output).commit({ operation: "MARK", txns })) || undefined);
  }
  return overtaken;
}

/** Resolves to the marks that say how far the inputs have been read. */
async function deriveFeed(lake: Lake, derivation: Derivation, feed: string): Promise<Map<string, number>> {
  const { name, output } = derivation;
  const marks = await lake.snapshot(output);
  const inputs = await Promise.all(derivation.inputs.map((table) => lake.snapshot(table)));
  const changes = new Map(inputs.map((input) => [input.table, pendingRanges(name, feed, marks, input)]));
  if ([...changes.values()].every((ranges) => ranges.length === 0)) return new Map();
  const read = inputs.filter((input) => input.version >= 0);
  const txns = new Map(read.map((input) => [markOf(name, feed, input.table), input.version]));

  // A run that started from older inputs must not write over the work of one that started from newer ones.
  const stampId = `movelake/derive/${name}/${feed}`;
  const stamp = inputs.reduce((sum, input) => sum + input.version + 1, 0);
  const check = (latest: Snapshot): void => {
    if ((latest.txn(stampId) ?? 0) > stamp) throw new Overtaken();
  };
  await derivation.derive({
    lake,
    feed,
    changed: (input) => changes.get(input) ?? [],
    replace: (replacement) => replaceRows(lake, { ...replacement, feed }, { txns: new Map([[stampId, stamp]]), check }),
  });
  return txns.set(stampId, stamp);
}
