import type { Point } from "../../base/geo.js";
import { MINUTE, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles } from "../../lake/relation.js";
import { instant, type Sql, sql } from "../../lake/sql.js";
import { stationStatus, stations } from "../../lake/tables/bikes.js";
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

/** The stations that appear in the snapshots at some instants, each where it was last said to be by `knownAt`. */
export async function stationsAt(
  lake: Lake,
  feed: string,
  instants: readonly number[],
  knownAt: number,
): Promise<{ id: string; place: Point | null }[]> {
  return lake.query(sql`
    SELECT station_id AS id, place
    FROM (SELECT DISTINCT station_id FROM ${await samplesAt(lake, feed, instants)})
    LEFT JOIN (
      SELECT station_id, {latitude: latitude, longitude: longitude} AS place
      FROM ${await lake.scan(stations, { feed })} WHERE latitude IS NOT NULL AND longitude IS NOT NULL
      QUALIFY row_number() OVER (
        PARTITION BY station_id ORDER BY observed_at > ${instant(knownAt)}, abs(epoch_ms(observed_at) - ${knownAt})) = 1
    ) USING (station_id)
    ORDER BY id`);
}

interface Sample {
  at: number;
  id: string;
  bikes: number;
  docks: number | null;
  disabled: number | null;
  quietMinutes: number | null;
}

/** The snapshots at some instants, in time order. A closed station is left unknown: it is not an empty one. */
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
      { at, bikes: unknown(), docks: unknown(), disabled: unknown(), quietMinutes: unknown() },
    ]),
  );
  const query = sql`
    SELECT epoch_ms(observed_at)::DOUBLE AS "at", station_id AS id, bikes_available AS bikes, docks_available AS docks,
           bikes_disabled AS disabled, (epoch_ms(observed_at) - epoch_ms(last_reported)) / ${MINUTE} AS "quietMinutes"
    FROM ${await samplesAt(lake, feed, instants)}
    WHERE bikes_available IS NOT NULL AND is_installed IS NOT FALSE AND is_renting IS NOT FALSE`;
  for await (const samples of lake.stream<Sample>(query)) {
    for (const { at, id, bikes, docks, disabled, quietMinutes } of samples) {
      const [snapshot, station] = [snapshots.get(at)!, indexOf.get(id)];
      if (station === undefined) continue;
      snapshot.bikes[station] = bikes;
      snapshot.docks[station] = docks ?? Number.NaN;
      snapshot.disabled[station] = disabled ?? Number.NaN;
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
