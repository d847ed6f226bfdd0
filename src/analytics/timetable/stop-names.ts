import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stops } from "../../lake/tables/timetable.js";
import { LakeCache } from "./lake-cache.js";
import { scanVersion, versionAt } from "./versions.js";

const cache = new LakeCache<Map<string, string | null>>(16);

/** Each stop's name by its id, in the timetable of an instant. Cached. */
export async function stopNames(lake: Lake, feed: string, at: number): Promise<ReadonlyMap<string, string | null>> {
  const version = await versionAt(lake, feed, at);
  if (!version) return new Map();
  return cache.get(lake, [feed, version.timetableId], async () => {
    const rows = await lake.query<{ stop_id: string; stop_name: string | null }>(
      sql`SELECT stop_id, stop_name FROM ${await scanVersion(lake, stops, feed, version.timetableId)}`,
    );
    return new Map(rows.map((row) => [row.stop_id, row.stop_name]));
  });
}

/** The names that held at the end of a range, or now if that is sooner. */
export function stopNamesIn(
  lake: Lake,
  { feed, range }: { feed: string; range: TimeRange },
): Promise<ReadonlyMap<string, string | null>> {
  return stopNames(lake, feed, Math.min(range.to, lake.clock()));
}

export async function withStopNames<T extends { stopId: string }>(
  lake: Lake,
  scope: { feed: string; range: TimeRange },
  rows: readonly T[],
): Promise<(T & { stopName: string | null })[]> {
  const names = await stopNamesIn(lake, scope);
  return rows.map((row) => ({ ...row, stopName: names.get(row.stopId) ?? null }));
}
