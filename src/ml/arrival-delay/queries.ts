import { keyOf, type Run, scheduledTime } from "../../analytics/timetable/run.js";
import { runFinder, startTimeOf } from "../../analytics/timetable/run-finder.js";
import { scheduledCalls } from "../../analytics/timetable/scheduled.js";
import { openTimetable } from "../../analytics/timetable/timetable.js";
import { scanVersion, type TimetableVersion, versionAt } from "../../analytics/timetable/versions.js";
import { UserError } from "../../base/errors.js";
import { HOUR, MINUTE, SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, sql } from "../../lake/sql.js";
import { stops, stopTimes } from "../../lake/tables/timetable.js";
import { stopTimeUpdates } from "../../lake/tables/transit.js";
import type { Moment } from "./moments.js";
import { type DelayPrediction, latestMoments, predictStops } from "./predictions.js";

/** A vehicle stays on a stop's list this long after it was expected, unless it is seen to have passed. */
const DUE_MS = 2 * MINUTE;
/** No vehicle is expected to make up more than this before it reaches the stop. */
const MAX_RECOVERY_MS = 15 * MINUTE;
const CANCELLED_WITHIN_MS = 12 * HOUR;

async function requireTimetable(lake: Lake, feed: string, at: number): Promise<TimetableVersion> {
  const version = await versionAt(lake, feed, at);
  if (version) return version;
  throw new UserError(
    "NOT_FOUND",
    `Feed "${feed}" has no timetable to be late against. Add its GTFS file with \`movelake import FILE --feed ${feed}\`.`,
  );
}

function notInTimetable(feed: string, what: string, id: string): UserError {
  const message = `The timetable of feed "${feed}" has no ${what} ${JSON.stringify(id.slice(0, 80))}.`;
  return new UserError("NOT_FOUND", `${message} Check the id, and that the timetable is current.`);
}

/** A trip's remaining stops. Empty once it has ended, and until an hour before it starts. */
export async function predictDelay(lake: Lake, feed: string, tripId: string, at: number): Promise<DelayPrediction[]> {
  const { timetableId } = await requireTimetable(lake, feed, at);
  const moments = await latestMoments(lake, feed, at, sql`${tripId} IN (trip_id_performed, trip_id_scheduled)`);
  if (moments.length > 0) return predictStops(lake, feed, at, moments.slice(-1), []);

  const [, repeatingId, startTime = null] = /^(.+)@(\d{2,3}:\d\d:\d\d)$/.exec(tripId) ?? [];
  const ids = repeatingId ? [tripId, repeatingId] : [tripId];
  const findRun = await runFinder(lake, feed, ids, { from: at, to: at });
  const run = ids.map((id) => findRun({ tripId: id, at, startTime })).find((each) => each?.tripIdPerformed === tripId);
  if (run) return predictStops(lake, feed, at, [], run.inCalendar ? [run] : []);
  if ((await (await openTimetable(lake, feed, timetableId)).trips(ids)).size > 0) return [];
  throw notInTimetable(feed, "trip", tripId);
}

export interface ArrivalsFilter {
  feed: string;
  /** A stop, or a station for all its stops. */
  stopId: string;
  routeId?: string | null | undefined;
  at: number;
  withinMs: number;
  first: number;
}

/** The runs that the calendar has calling at the stops soon, without those that the agency has cancelled. */
async function runsDue(lake: Lake, filter: ArrivalsFilter, stopIds: readonly string[]): Promise<Run[]> {
  const { feed, routeId, at, withinMs } = filter;
  const range = { from: at, to: at + withinMs };
  const updates = await lake.scan(stopTimeUpdates, { feed, range: { from: at - CANCELLED_WITHIN_MS, to: at + 1 } });
  const due = await lake.query<{ tripId: string; performedId: string; serviceDate: string; at: number }>(sql`
    WITH due AS (
      FROM ${await scheduledCalls(lake, feed, range, { routeId, stopIds })}
      WHERE is_exact AND departure_ms >= ${range.from} AND arrival_ms < ${range.to}
    ), cancelled AS (
      SELECT trip_id, service_date, trip_start_time FROM ${updates} WHERE trip_id IN (SELECT trip_id FROM due)
      GROUP BY ALL HAVING arg_max_null(trip_schedule_relationship, observed_at) IN ('CANCELED', 'DELETED')
    )
    SELECT trip_id AS "tripId", trip_id_performed AS "performedId", service_date AS "serviceDate", start_ms AS "at"
    FROM due ANTI JOIN cancelled c ON trip_id_performed IN (c.trip_id, c.trip_id || '@' || c.trip_start_time)
      AND coalesce(c.service_date = due.service_date, true)
    ORDER BY arrival_ms`);
  const findRun = await runFinder(lake, feed, new Set(due.map(({ tripId }) => tripId)), range);
  return [
    ...new Set(due.flatMap((row) => findRun({ ...row, startTime: startTimeOf(row.tripId, row.performedId) }) ?? [])),
  ];
}

/** The next vehicles at a stop, soonest first. */
export async function upcomingArrivals(lake: Lake, filter: ArrivalsFilter): Promise<DelayPrediction[]> {
  const { feed, stopId, routeId, at, withinMs, first } = filter;
  const { timetableId } = await requireTimetable(lake, feed, at);
  const found = await lake.query<{ stop_id: string }>(sql`
    SELECT stop_id FROM ${await scanVersion(lake, stops, feed, timetableId)} WHERE ${stopId} IN (stop_id, parent_station)`);
  if (found.length === 0) throw notInTimetable(feed, "stop", stopId);
  const stopIds = found.map((row) => row.stop_id);

  const callsHere = sql`
    ${equalsIfGiven("route_id", routeId)} AND trip_id_scheduled IN (
      SELECT trip_id FROM ${await scanVersion(lake, stopTimes, feed, timetableId)}
      WHERE stop_id IN (SELECT unnest(${stopIds})))`;
  const [moments, due] = await Promise.all([latestMoments(lake, feed, at, callsHere), runsDue(lake, filter, stopIds)]);
  const mayCome = ({ run, nextStop, delaySeconds }: Moment): boolean => {
    const index = run.trip.pattern.stopIds.findIndex((id, place) => place >= nextStop && stopIds.includes(id));
    return index >= 0 && scheduledTime(run, index) + delaySeconds * SECOND < at + withinMs + MAX_RECOVERY_MS;
  };
  const reported = new Set(moments.map(({ run }) => keyOf(run)));
  const unseen = due.filter((run) => !reported.has(keyOf(run))).slice(0, first);
  return (await predictStops(lake, feed, at, moments.filter(mayCome), unseen))
    .filter((each) => stopIds.includes(each.stopId))
    .filter(({ predictedArrival }) => predictedArrival >= at - DUE_MS && predictedArrival < at + withinMs)
    .sort((a, b) => a.predictedArrival - b.predictedArrival || a.tripId.localeCompare(b.tripId))
    .slice(0, first);
}
