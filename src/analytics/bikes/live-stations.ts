import { type BoundingBox, isWithin } from "../../base/geo.js";
import type { Lake } from "../../lake/lake.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import type { Channel, LiveHub } from "../live/hub.js";
import { type View, watchView } from "../live/view.js";
import { type StationDirectory, stationDirectory } from "./details.js";
import { lastSamples, MISSING_AFTER_MS, type SampleRow, type Station, stationOf } from "./stations.js";

export interface StationFilter {
  stationIds?: readonly string[] | null | undefined;
  within?: BoundingBox | null | undefined;
}

export function stationMatcher({ stationIds, within }: StationFilter): (station: Station) => boolean {
  const ids = stationIds && new Set(stationIds);
  return ({ id, latitude, longitude }) => (!ids || ids.has(id)) && (!within || isWithin(within, latitude, longitude));
}

/** A station without its times, which differ in every snapshot. */
function contentOf(station: Station): string {
  return JSON.stringify({
    ...station,
    status: station.status && { ...station.status, observedAt: 0, lastReported: 0 },
  });
}

function latestStations(lake: Lake, feed: string, channel: Channel): View<Station> {
  const samples = new Map<string, SampleRow>();
  const stations = new Map<string, { station: Station; content: string }>();
  let newest = Number.NEGATIVE_INFINITY;
  let directory: StationDirectory | undefined;

  const apply = async (rows: readonly SampleRow[]): Promise<Station[]> => {
    // Details reach the lake some seconds after the first samples are heard, and then change every station.
    const known = directory;
    directory = await stationDirectory(lake, feed);
    const touched = new Set(directory === known ? [] : [...directory.ids(), ...stations.keys()]);
    // A replay has wound the feed's clock back, and its samples would all seem out of date.
    if ((channel.clock ?? newest) < newest - MISSING_AFTER_MS) {
      for (const id of samples.keys()) touched.add(id);
      samples.clear();
      newest = Number.NEGATIVE_INFINITY;
    }
    for (const row of rows) {
      if (row.observed_at <= (samples.get(row.station_id)?.observed_at ?? Number.NEGATIVE_INFINITY)) continue;
      samples.set(row.station_id, row);
      touched.add(row.station_id);
      newest = Math.max(newest, row.observed_at);
    }
    for (const [id, sample] of samples) {
      if (sample.observed_at >= newest - MISSING_AFTER_MS) continue;
      samples.delete(id);
      touched.add(id);
    }
    const at = channel.clock ?? lake.clock();
    return [...touched].sort().flatMap((id) => {
      const station = stationOf(directory!, { feed, id, at }, samples.get(id));
      const [before, content] = [stations.get(id)?.content, contentOf(station)];
      stations.set(id, { station, content });
      return content === before ? [] : [station];
    });
  };
  return {
    async seed() {
      await apply(await lastSamples(lake, feed, { at: channel.clock ?? lake.clock() }));
    },
    apply: (rows) => apply(rows as readonly SampleRow[]),
    current: () => [...stations.values()].map(({ station }) => station),
  };
}

/** The current stations, then batches of those whose counts, flags or details changed. */
export async function watchStations(
  lake: Lake,
  hub: LiveHub,
  feed: string,
  filter: StationFilter,
): Promise<AsyncIterableIterator<Station[]>> {
  const channel = hub.channel(feed, stationStatus);
  // A view learns of new details with the next snapshot, which a new subscriber shouldn't have to wait for.
  const { changedIn } = await stationDirectory(lake, feed);
  return watchView(channel, `stations ${changedIn}`, () => latestStations(lake, feed, channel), {
    idOf: (station) => station.id,
    accepts: stationMatcher(filter),
    sends: "changes",
  });
}
