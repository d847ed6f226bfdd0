import { ALL_TIME, alignOutward, DAY, HOUR, mergeRanges, SECOND, type TimeRange } from "../../base/time.js";
import type { DataFile } from "../../lake/delta/snapshot.js";
import { type Derivation, type DerivationRun, pendingRanges } from "../../lake/derive/derivation.js";
import { daySpans } from "../../lake/derive/rollup.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, type Sql, sql } from "../../lake/sql.js";
import { stopVisits, tripProgress, tripsPerformed } from "../../lake/tables/performed.js";
import type { NewRow, Table } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { keyOf, type Run, scheduledDeparture } from "../timetable/run.js";
import { runWindow } from "../timetable/run-finder.js";
import { serviceDatesAround, serviceDayStart } from "../timetable/service-day.js";
import { timetableVersions, versionsOn } from "../timetable/versions.js";
import { Journey, type JourneyRows } from "./journey.js";
import { eachSighting, type Mentions, runsMentioned } from "./sightings.js";

const NAME = "stop_visits";
export const PERFORMED_TABLES: readonly Table[] = [tripProgress, stopVisits, tripsPerformed];
const REPORTS_PER_BATCH = 200_000;
/** The guess at how many reports a run has, when only its new ones have been counted. */
const REPORTS_PER_RUN = 200;
/** A run that has been silent this long is forgotten. If it is heard from again, it is followed from its start. */
const REMEMBER_MS = HOUR;

/** The runs in progress when this thread last derived a feed, so that new reports cost only their own matching. */
interface Memory {
  journeys: Map<string, Journey>;
  /** The version of `vehicle_locations` that they have taken in. */
  inputVersion: number;
  /** Tells whether another process has written since. */
  outputChange: number;
}

const memories = new WeakMap<Lake, Map<string, Memory>>();

/** One pass over a feed. Its file lists are fixed at the start, so that it sees each report exactly once. */
interface Pass extends DerivationRun {
  journeys: Map<string, Journey>;
  files: readonly DataFile[];
  /** Those that hold every report that the journeys have not taken in. */
  newFiles: readonly DataFile[];
}

/** Keeps `stop_visits`, `trips_performed` and `trip_progress` up to date. The unit of work is a whole run. */
export const stopVisitsDerivation: Derivation = {
  name: NAME,
  inputs: [vehicleLocations, timetables],
  output: stopVisits,
  everyMs: 10 * SECOND,
  async appliesTo(lake, feed) {
    const hasPositions = (await lake.snapshot(vehicleLocations)).feeds().includes(feed);
    return hasPositions && (await timetableVersions(lake, feed)).length > 0;
  },
  derive: (run) => followFeed(run, () => clearRematchedDates(run)),
};

/**
 * Follows the runs anew whose reports or derived rows have been lost: those around the ranges, or all of the feed's
 * when a timetable has gone.
 */
export async function mendStopVisits(run: DerivationRun): Promise<void> {
  const { lake, feed, changed, replace } = run;
  const zone = (await timetableVersions(lake, feed)).at(-1)?.zone;
  if (zone === undefined || changed(timetables).length > 0) {
    for (const table of PERFORMED_TABLES) await replace({ table, ranges: [ALL_TIME], rows: [] });
    if (zone !== undefined) await followFeed(run, () => daysWithReports(lake, feed));
    return;
  }
  const lost = [vehicleLocations, ...PERFORMED_TABLES].flatMap(changed);
  await followFeed(run, () => clearDates(run, datesAround(lost, zone), zone));
}

/** Takes in the feed's new reports, and those in the ranges whose rows `clear` has taken out. */
async function followFeed(run: DerivationRun, clear: () => Promise<TimeRange[]>): Promise<void> {
  const { lake, feed } = run;
  const remembered = memories.get(lake) ?? new Map<string, Memory>();
  memories.set(lake, remembered);
  let memory = remembered.get(feed);
  // If this pass fails, the next one must not trust journeys whose rows were never written.
  remembered.delete(feed);
  const rematched = await clear();
  if (rematched.length > 0 || memory?.outputChange !== (await lastChange(lake, feed))) memory = undefined;

  const [output, input] = [await lake.snapshot(stopVisits), await lake.snapshot(vehicleLocations)];
  const [files, inputVersion] = [input.files({ feed }), input.version];
  const newFiles = files.filter((file) => file.changedIn > (memory?.inputVersion ?? -1));
  const ranges = memory ? newFiles.map((file) => file.range) : pendingRanges(NAME, feed, output, input);
  const pass: Pass = { ...run, files, newFiles, journeys: memory?.journeys ?? new Map() };
  for (const range of daySpans([...ranges, ...rematched])) {
    for (const batch of batches(pass, await runsMentioned(lake, feed, newFiles, range))) await followRuns(pass, batch);
    forgetSilent(pass.journeys);
  }
  remembered.set(feed, { journeys: pass.journeys, inputVersion, outputChange: await lastChange(lake, feed) });
}

/** `trip_progress` is written first, so any pass that wrote anything shows here. Compaction doesn't. */
async function lastChange(lake: Lake, feed: string): Promise<number> {
  return (await lake.snapshot(tripProgress)).files({ feed }).reduce((last, file) => Math.max(last, file.changedIn), -1);
}

/** Clears the service dates on which a new timetable applies. */
async function clearRematchedDates(run: DerivationRun): Promise<TimeRange[]> {
  const { lake, feed, changed } = run;
  const recorded = changed(timetables);
  if (recorded.length === 0) return [];
  const versions = await timetableVersions(lake, feed);
  const fresh = versions.filter(({ recordedAt }) =>
    recorded.some(({ from, to }) => recordedAt >= from && recordedAt < to),
  );
  const { zone } = versions.at(-1)!;
  const dates = datesAround(await daysWithReports(lake, feed), zone).filter((date) =>
    versionsOn(versions, date).some((version) => fresh.includes(version)),
  );
  return clearDates(run, dates, zone);
}

async function daysWithReports(lake: Lake, feed: string): Promise<TimeRange[]> {
  return (await lake.snapshot(vehicleLocations)).files({ feed }).map((file) => alignOutward(file.range, DAY));
}

function datesAround(ranges: readonly TimeRange[], zone: string): string[] {
  return [...new Set(mergeRanges(ranges).flatMap((range) => serviceDatesAround(range, zone)))];
}

/** Takes out the rows of some service dates, and returns when those dates' trips ran. */
async function clearDates(
  { lake, feed, replace }: DerivationRun,
  dates: readonly string[],
  zone: string,
): Promise<TimeRange[]> {
  const starts = dates.map((date) => serviceDayStart(date, zone));
  const ranges = mergeRanges(starts.map((start) => ({ from: start - HOUR, to: start + 3 * DAY })));
  const where = sql`service_date IN (SELECT unnest(${dates})::DATE)`;
  for (const table of PERFORMED_TABLES) {
    await replace({ table, ranges: await extentOf(lake, feed, table, ranges, where), where, rows: [] });
  }
  return ranges;
}

/** Runs that go on from where their journeys stand, and runs that are new or have late data and start afresh. */
interface Batch {
  continued: Run[];
  replayed: Run[];
}

function batches({ journeys }: Pass, mentioned: ReadonlyMap<Run, Mentions>): Batch[] {
  const all: Batch[] = [];
  let size = Number.POSITIVE_INFINITY;
  for (const [run, { firstAt, reports }] of [...mentioned].sort(([, a], [, b]) => a.firstAt - b.firstAt)) {
    if (size >= REPORTS_PER_BATCH) {
      all.push({ continued: [], replayed: [] });
      size = 0;
    }
    const continues = firstAt > (journeys.get(keyOf(run))?.lastReportAt ?? firstAt);
    all.at(-1)![continues ? "continued" : "replayed"].push(run);
    size += continues ? reports : Math.max(reports, REPORTS_PER_RUN);
  }
  return all;
}

function hull(ranges: readonly TimeRange[]): TimeRange[] {
  const merged = mergeRanges(ranges);
  return merged.length === 0 ? [] : [{ from: merged[0]!.from, to: merged.at(-1)!.to }];
}

function isAmong(runs: readonly Run[]): Sql {
  return sql`service_date || ' ' || trip_id_performed IN (SELECT unnest(${runs.map(keyOf)}))`;
}

async function followRuns(pass: Pass, { continued, replayed }: Batch): Promise<void> {
  const { lake, feed, journeys, replace } = pass;
  const rows: JourneyRows = { progress: [], visits: [] };
  for (const run of replayed) journeys.set(keyOf(run), new Journey(run));
  for (const [runs, files] of [
    [continued, pass.newFiles],
    [replayed, pass.files],
  ] as const) {
    const [range] = hull(runs.map(runWindow));
    if (!range) continue;
    const wanted = new Map(runs.map((run) => [keyOf(run), journeys.get(keyOf(run))!]));
    const tripIds = runs.map((run) => run.trip.tripId);
    await eachSighting(lake, feed, { files, range, tripIds }, (run, sighting) => {
      wanted.get(keyOf(run))?.takeIn(sighting, rows);
    });
  }

  const windows = hull(replayed.map(runWindow));
  const where = isAmong(replayed);
  const write = async <T extends Table>(table: T, fresh: NewRow<T>[]): Promise<void> =>
    replace({ table, ranges: await extentOf(lake, feed, table, windows, where), where, rows: fresh });
  await write(tripProgress, rows.progress);
  await write(stopVisits, rows.visits);
  const all = [...continued, ...replayed];
  await replace({
    table: tripsPerformed,
    ranges: hull(all.map((run) => ({ from: scheduledDeparture(run, 0), to: scheduledDeparture(run, 0) + 1 }))),
    where: isAmong(all),
    rows: all.flatMap((run) => journeys.get(keyOf(run))!.performed() ?? []),
  });
}

/** Where the rows that are to be replaced lie. Mostly there are none, and then no file needs rewriting. */
async function extentOf(
  lake: Lake,
  feed: string,
  table: Table,
  ranges: readonly TimeRange[],
  where: Sql,
): Promise<TimeRange[]> {
  if ((await lake.snapshot(table)).files({ feed, ranges }).length === 0) return [];
  const time = identifier(table.time);
  return lake.query<TimeRange>(sql`
    SELECT epoch_ms(min(${time})) AS "from", epoch_ms(max(${time})) + 1 AS "to"
    FROM ${await lake.scan(table, { feed, ranges })} WHERE ${where} GROUP BY date`);
}

function forgetSilent(journeys: Map<string, Journey>): void {
  // Not the maximum, since one vehicle's wrong clock must not make all the others look silent.
  const times = Float64Array.from(journeys.values(), (journey) => journey.lastReportAt).sort();
  const now = times[Math.floor(times.length * 0.99)] ?? 0;
  for (const [key, journey] of journeys) if (journey.lastReportAt < now - REMEMBER_MS) journeys.delete(key);
}
