import { DAY, type TimeRange } from "../../base/time.js";
import type { Snapshot } from "../../lake/delta/snapshot.js";

const RECENT_MS = 7 * DAY;

/** The last seven days of a feed's own rows in some tables, however long ago that was. Undefined without rows. */
export function recentRange(snapshots: readonly Snapshot[], feed: string): TimeRange | undefined {
  const files = snapshots.flatMap((snapshot) => snapshot.files({ feed }));
  const to = files.reduce((last, file) => Math.max(last, file.range.to), Number.NEGATIVE_INFINITY);
  return files.length === 0 ? undefined : { from: to - RECENT_MS, to };
}

export function clipRanges(ranges: readonly TimeRange[], within: TimeRange): TimeRange[] {
  return ranges
    .map(({ from, to }) => ({ from: Math.max(from, within.from), to: Math.min(to, within.to) }))
    .filter(({ from, to }) => from < to);
}

/** Changes when a feed gains or loses rows in the tables, but not when their files are merged. It reads no data. */
export function contentStamp(snapshots: readonly Snapshot[], feed: string): string {
  const stamps = snapshots.map((snapshot) => {
    const files = snapshot.files({ feed });
    const changedIn = files.reduce((last, file) => Math.max(last, file.changedIn), -1);
    return `${changedIn}:${files.reduce((sum, file) => sum + file.rows, 0)}`;
  });
  return stamps.join();
}
