import { type Config, feedConfig } from "../../config/config.js";
import type { DataFile } from "../../lake/delta/snapshot.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles } from "../../lake/relation.js";
import { sql } from "../../lake/sql.js";
import { TABLES } from "../../lake/tables/registry.js";
import { weather } from "../../lake/tables/weather.js";

// All of this but the weather's newest observation comes from the tables' logs, without reading any data.

export interface TableSize {
  name: string;
  rows: number;
  files: number;
  bytes: number;
}

export interface FeedDay {
  date: string;
  rows: number;
}

const total = (files: readonly DataFile[], measure: "rows" | "bytes"): number =>
  files.reduce((sum, file) => sum + file[measure], 0);

/** Every feed that is configured or has data, by id. */
export async function feedIds(lake: Lake, config: Pick<Config, "feeds">): Promise<string[]> {
  const snapshots = await Promise.all(TABLES.map((table) => lake.snapshot(table)));
  return [...new Set([...config.feeds.map(({ id }) => id), ...snapshots.flatMap((each) => each.feeds())])].sort();
}

const seenFeeds = new WeakMap<Lake, Set<string>>();

export async function isKnownFeed(lake: Lake, config: Pick<Config, "feeds">, id: string): Promise<boolean> {
  if (feedConfig(config, id) || seenFeeds.get(lake)?.has(id)) return true;
  seenFeeds.set(lake, new Set(await feedIds(lake, config)));
  return seenFeeds.get(lake)!.has(id);
}

/** The tables in which the feed has rows. */
export async function tableSizes(lake: Lake, feed: string): Promise<TableSize[]> {
  const snapshots = await Promise.all(TABLES.map((table) => lake.snapshot(table)));
  return snapshots.flatMap((snapshot) => {
    const files = snapshot.files({ feed });
    const size = { rows: total(files, "rows"), files: files.length, bytes: total(files, "bytes") };
    return files.length > 0 ? [{ name: snapshot.table.name, ...size }] : [];
  });
}

async function observationFiles(lake: Lake, feed: string): Promise<DataFile[]> {
  const tables = TABLES.filter(({ kind }) => kind === "observations");
  return (await Promise.all(tables.map((table) => lake.snapshot(table)))).flatMap((each) => each.files({ feed }));
}

/** Observations per UTC date, in date order. */
export async function feedDays(lake: Lake, feed: string): Promise<FeedDay[]> {
  const days = new Map<string, number>();
  for (const { date, rows } of await observationFiles(lake, feed)) days.set(date, (days.get(date) ?? 0) + rows);
  return [...days].map(([date, rows]) => ({ date, rows })).sort((a, b) => a.date.localeCompare(b.date));
}

export async function firstObservation(lake: Lake, feed: string): Promise<number | null> {
  const files = await observationFiles(lake, feed);
  return files.reduce<number | null>((first, { range }) => Math.min(first ?? range.from, range.from), null);
}

/** A forecast is not an observation. */
export async function latestObservation(lake: Lake, feed: string): Promise<number | null> {
  const files = await observationFiles(lake, feed);
  const isWeather = (file: DataFile): boolean => file.path.startsWith(`${weather.name}/`);
  const times = files.filter((file) => !isWeather(file)).map(({ range }) => range.to - 1);
  // Newest first, until the files that are left can't hold a later one.
  const candidates = files.filter(isWeather).sort((a, b) => b.range.to - a.range.to);
  let observed = Number.NEGATIVE_INFINITY;
  while (candidates[0] && candidates[0].range.to > observed) {
    const [row] = await lake.query<{ latest: number | null }>(sql`
      SELECT max(observed_at) AS latest FROM ${readFiles(weather, candidates.splice(0, 64))} WHERE NOT is_forecast`);
    observed = Math.max(observed, row?.latest ?? observed);
  }
  const latest = times.reduce((a, b) => Math.max(a, b), observed);
  return Number.isFinite(latest) ? latest : null;
}
