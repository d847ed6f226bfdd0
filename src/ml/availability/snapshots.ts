import { stationDirectory } from "../../analytics/bikes/details.js";
import type { Point } from "../../base/geo.js";
import { MINUTE, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles } from "../../lake/relation.js";
import { type Sql, sql } from "../../lake/sql.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import type { Snapshot } from "./features.js";

/** History is read at this grain, however often the feed is polled, which bounds the memory that it takes. */
export const GRAIN = 30 * MINUTE;

/** The time of the first snapshot in each half hour of the clock. */
export async function snapshotTimes(lake: Lake, feed: string, ranges: readonly TimeRange[]): Promise<{ at: number }[]> {
  const whole = ranges.map(({ from, to }) => ({ from: Math.floor(from / GRAIN) * GRAIN, to }));
  return lake.query<{ at: number }>(sql`
    SELECT min(observed_at) AS "at" FROM ${await lake.scan(stationStatus, { feed, ranges: whole })}
    GROUP BY epoch_ms(observed_at) // ${GRAIN} ORDER BY 1`);
}

/** The stations that appear in the snapshots at some instants, each where it stood at `knownAt`. */
export async function stationsAt(
  lake: Lake,
  feed: string,
  instants: readonly number[],
  knownAt: number,
): Promise<{ id: string; place: Point | null }[]> {
  const directory = await stationDirectory(lake, feed);
  const listed = await lake.query<{ id: string }>(
    sql`SELECT DISTINCT station_id AS id FROM ${await samplesAt(lake, feed, instants)} ORDER BY id`,
  );
  return listed.map(({ id }) => {
    const { latitude, longitude } = directory.at(id, knownAt);
    return { id, place: latitude === null || longitude === null ? null : { latitude, longitude } };
  });
}

interface Sample {
  at: number;
  id: string;
  bikes: number;
  closed: boolean;
  docks: number | null;
  disabled: number | null;
  quietMinutes: number | null;
}

/** The snapshots at some instants, in time order. */
export async function loadSnapshots(
  lake: Lake,
  feed: string,
  ids: readonly string[],
  instants: readonly number[],
): Promise<Snapshot[]> {
  const indexOf = new Map(ids.map((id, index) => [id, index]));
  const unknown = (): Float32Array => new Float32Array(ids.length).fill(Number.NaN);
  const snapshots = new Map(
    instants.map((at) => [
      at,
      { at, bikes: unknown(), closed: unknown(), docks: unknown(), disabled: unknown(), quietMinutes: unknown() },
    ]),
  );
  const query = sql`
    SELECT epoch_ms(observed_at)::DOUBLE AS "at", station_id AS id, bikes_available AS bikes, docks_available AS docks,
           bikes_disabled AS disabled, is_renting IS FALSE AS closed,
           (epoch_ms(observed_at) - epoch_ms(last_reported)) / ${MINUTE} AS "quietMinutes"
    FROM ${await samplesAt(lake, feed, instants)}
    WHERE bikes_available IS NOT NULL AND is_installed IS NOT FALSE`;
  for await (const samples of lake.stream<Sample>(query)) {
    for (const { at, id, bikes, closed, docks, disabled, quietMinutes } of samples) {
      const [snapshot, station] = [snapshots.get(at)!, indexOf.get(id)];
      if (station === undefined) continue;
      snapshot.bikes[station] = closed ? 0 : bikes;
      snapshot.closed[station] = Number(closed);
      snapshot.docks[station] = docks ?? Number.NaN;
      snapshot.disabled[station] = closed ? bikes + (disabled ?? 0) : (disabled ?? Number.NaN);
      snapshot.quietMinutes[station] = quietMinutes ?? Number.NaN;
    }
  }
  return [...snapshots.values()].sort((a, b) => a.at - b.at);
}

async function samplesAt(lake: Lake, feed: string, instants: readonly number[]): Promise<Sql> {
  const files = (await lake.snapshot(stationStatus)).files({
    feed,
    ranges: instants.map((at) => ({ from: at, to: at + 1 })),
  });
  return sql`(
    FROM ${readFiles(stationStatus, files)}
    WHERE epoch_ms(observed_at) IN (SELECT unnest(${instants}::BIGINT[])))`;
}
