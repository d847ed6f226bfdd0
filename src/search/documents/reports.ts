import { formatsOfFeed } from "../../analytics/feeds/zone.js";
import type { TimeRange } from "../../base/time.js";
import { type Config, feedConfig } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import type { Sql } from "../../lake/sql.js";
import { stations } from "../../lake/tables/bikes.js";
import { timetables } from "../../lake/tables/timetable.js";
import { alerts, vehicleLocations } from "../../lake/tables/transit.js";
import { SIGHTINGS } from "./last-seen.js";
import { clipRanges, recentRange } from "./recent.js";
import { describeReports, versionIds } from "./timetable.js";

export type SearchSettings = Pick<Config, "feeds">;

const TRAIN_TRACKER_FORMATS = ["cta", "cta-csv"];

/** A feed's single reports. There may be millions, so they are read a range at a time. */
export interface Reports {
  feed: string;
  recent: TimeRange;
  /** Changes when the documents of reports that are already there may have. New reports leave it as it is. */
  stamp: string;
  /** Those in `recent` and in the ranges, as `describeReports` gives them. */
  scan(ranges: readonly TimeRange[]): Promise<Sql>;
}

/** Undefined when the feed has no reports, or doesn't ask for them to be searched. */
export async function reportsOf(lake: Lake, settings: SearchSettings, feed: string): Promise<Reports | undefined> {
  const recent = recentRange([await lake.snapshot(vehicleLocations)], feed);
  if (!recent) return undefined;
  const isTrainTracker = (await formatsOfFeed(lake, feed)).some((format) => TRAIN_TRACKER_FORMATS.includes(format));
  if (!(feedConfig(settings, feed)?.searchReports ?? isTrainTracker)) return undefined;
  // Train Tracker spells out all that a timetable could add.
  const ends = isTrainTracker ? [] : [recent.to, recent.from];
  const ids = [...new Set((await Promise.all(ends.map((at) => versionIds(lake, feed, at)))).flat())];
  const scan = async (ranges: readonly TimeRange[]): Promise<Sql> =>
    describeReports(lake, feed, await lake.scan(vehicleLocations, { feed, ranges: clipRanges(ranges, recent) }), ids);
  return { feed, recent, stamp: ids.join(), scan };
}

/** The feeds that may have documents. */
export async function searchedFeeds(lake: Lake): Promise<string[]> {
  const tables = [timetables, stations, alerts, ...SIGHTINGS.vehicle.tables, ...SIGHTINGS.link.tables];
  const snapshots = await Promise.all(tables.map((table) => lake.snapshot(table)));
  return [...new Set(snapshots.flatMap((snapshot) => snapshot.feeds()))].sort();
}
