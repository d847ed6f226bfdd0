import { HOUR } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import type { NewRow } from "../../lake/tables/table.js";
import { type NearestRequest, nearest } from "../nearest.js";
import { newestBefore } from "../newest.js";
import { mapPage, type Page, type PageRequest, pageOfRows } from "../paging.js";
import { type StationDetails, type StationDirectory, stationDirectory } from "./details.js";
import { type SampleFilter, stationSamples } from "./samples.js";

/** A station that the snapshots have left out for this long has no known state. */
export const MISSING_AFTER_MS = HOUR;

export type SampleRow = NewRow<typeof stationStatus>;

export interface StationStatus {
  observedAt: number;
  state: "AVAILABLE" | "EMPTY" | "FULL" | "CLOSED" | null;
  bikesAvailable: number | null;
  bikesDisabled: number | null;
  docksAvailable: number | null;
  docksDisabled: number | null;
  utilisation: number | null;
  isInstalled: boolean | null;
  isRenting: boolean | null;
  isReturning: boolean | null;
  lastReported: number | null;
}

export interface Station extends StationDetails {
  feed: string;
  id: string;
  status: StationStatus | null;
}

/** An instant to look at, and how old the snapshot that describes it may be. Default: any age. */
export interface Moment {
  at: number;
  maxAgeMs?: number | null | undefined;
}

const lends = (row: SampleRow): boolean => row.is_installed !== false && row.is_renting !== false;

function stateOf(row: SampleRow): StationStatus["state"] {
  if (!lends(row)) return "CLOSED";
  if (row.bikes_available === 0) return "EMPTY";
  if (row.docks_available === 0 && row.is_returning !== false) return "FULL";
  return typeof row.bikes_available === "number" ? "AVAILABLE" : null;
}

function statusOf(directory: StationDirectory, row: SampleRow): StationStatus {
  const { capacity } = directory.at(row.station_id, row.observed_at);
  const bikes = row.bikes_available ?? null;
  return {
    observedAt: row.observed_at,
    state: stateOf(row),
    bikesAvailable: bikes,
    bikesDisabled: row.bikes_disabled ?? null,
    docksAvailable: row.docks_available ?? null,
    docksDisabled: row.docks_disabled ?? null,
    utilisation: lends(row) && bikes !== null && capacity ? (100 * bikes) / capacity : null,
    isInstalled: row.is_installed ?? null,
    isRenting: row.is_renting ?? null,
    isReturning: row.is_returning ?? null,
    lastReported: row.last_reported ?? null,
  };
}

export function stationOf(
  directory: StationDirectory,
  { feed, id, at }: { feed: string; id: string; at: number },
  sample: SampleRow | undefined,
): Station {
  return { ...directory.at(id, at), feed, id, status: sample ? statusOf(directory, sample) : null };
}

/** Each station's last sample in the hour up to the feed's newest snapshot at a moment. */
export async function lastSamples(lake: Lake, feed: string, { at, maxAgeMs }: Moment): Promise<SampleRow[]> {
  const newest = await newestBefore(lake, stationStatus, feed, at + 1);
  if (newest === undefined) return [];
  const from = Math.max(newest - MISSING_AFTER_MS, at - (maxAgeMs ?? Number.POSITIVE_INFINITY));
  if (from > newest) return [];
  const samples = await stationSamples(lake, { feed, range: { from, to: newest + 1 } });
  return lake.query<SampleRow>(sql`
    FROM ${samples}
    SEMI JOIN (SELECT station_id, max(observed_at) AS observed_at FROM ${samples} GROUP BY station_id)
      USING (station_id, observed_at)`);
}

/** Every station that has details or a state, by id. */
export async function stationsAt(lake: Lake, feed: string, moment: Moment): Promise<Station[]> {
  const [directory, rows] = await Promise.all([stationDirectory(lake, feed), lastSamples(lake, feed, moment)]);
  const samples = new Map(rows.map((row) => [row.station_id, row]));
  const ids = [...new Set([...directory.ids(), ...samples.keys()])].sort();
  return ids.map((id) => stationOf(directory, { feed, id, at: moment.at }, samples.get(id)));
}

export interface Needs {
  minBikes?: number | null | undefined;
  minDocks?: number | null | undefined;
}

/** The bikes of a station that doesn't lend, and the docks of one that doesn't take back, are of no use. */
function meets({ status }: Station, { minBikes, minDocks }: Needs): boolean {
  const bikes = status?.state === "CLOSED" ? 0 : status?.bikesAvailable;
  const docks = status?.isInstalled === false || status?.isReturning === false ? 0 : status?.docksAvailable;
  return (bikes ?? 0) >= (minBikes ?? 0) && (docks ?? 0) >= (minDocks ?? 0);
}

export function nearestStations(
  stations: readonly Station[],
  request: NearestRequest & Needs,
): { station: Station; distance: number }[] {
  const useful = stations.filter((station) => meets(station, request));
  return nearest(useful, request).map(({ place, distance }) => ({ station: place, distance }));
}

export async function stationHistory(
  lake: Lake,
  { feed, range, stationId }: SampleFilter,
  request: PageRequest,
): Promise<Page<StationStatus>> {
  const directory = await stationDirectory(lake, feed);
  const page = await pageOfRows(lake, stationStatus, { feed, range, equals: { station_id: stationId } }, request);
  return mapPage(page, (row) => statusOf(directory, row));
}
