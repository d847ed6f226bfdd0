import { DAY, SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, instant, sql } from "../../lake/sql.js";
import { tripsPerformed } from "../../lake/tables/performed.js";
import type { Pattern } from "../timetable/pattern.js";
import { keyOf, type Trip } from "../timetable/run.js";
import { stopNames } from "../timetable/stop-names.js";
import { openTimetable } from "../timetable/timetable.js";
import { withinRowLimit } from "../windows.js";
import { pageOfVisits, type StopVisit, type VisitFilter } from "./visits.js";

export interface AxisStop {
  stopId: string;
  stopName: string | null;
  distanceMeters: number;
}

export interface TripPoint extends Pick<StopVisit, "stopId" | "actualDeparture" | "delaySeconds"> {
  distanceMeters: number;
  actualTime: number;
  scheduledTime: number;
}

export interface TripLine {
  serviceDate: string;
  tripId: string;
  vehicleId: string;
  points: TripPoint[];
}

export interface TimeDistance {
  directionId: number | null;
  stops: AxisStop[];
  trips: TripLine[];
}

interface Performed {
  serviceDate: string;
  tripIdPerformed: string;
  tripId: string;
  timetableId: string;
  directionId: number | null;
}

/** For each stop of a pattern, the index of the same stop on the axis, or −1. The order is kept, so loops work. */
function placesOnAxis({ stopIds }: Pattern, axis: Pattern): number[] {
  let from = 0;
  return stopIds.map((stopId) => {
    const place = axis.stopIds.indexOf(stopId, from);
    if (place >= 0) from = place + 1;
    return place;
  });
}

/** Of a direction's patterns, the one that holds the most of the calls made on all of them. */
function chooseAxis(patterns: readonly Pattern[]): Pattern {
  const trips = new Map<Pattern, number>();
  for (const pattern of patterns) trips.set(pattern, (trips.get(pattern) ?? 0) + 1);
  const held = (axis: Pattern): number =>
    [...trips].reduce((sum, [each, count]) => sum + count * placesOnAxis(each, axis).filter((at) => at >= 0).length, 0);
  return [...trips.keys()].map((axis) => ({ axis, calls: held(axis) })).sort((a, b) => b.calls - a.calls)[0]!.axis;
}

/** One chart for each direction of a route: its stops as an axis, and each trip's visits to those stops. */
export async function timeDistance(lake: Lake, filter: VisitFilter, maxVisits: number): Promise<TimeDistance[]> {
  const { feed, range, routeId, directionId } = filter;
  const visitsByRun = new Map<string, StopVisit[]>();
  const { items } = await pageOfVisits(lake, filter, { first: maxVisits + 1 });
  for (const visit of withinRowLimit(items, maxVisits, "Choose a shorter range.")) {
    const key = keyOf({ serviceDate: visit.serviceDate, tripIdPerformed: visit.tripId });
    visitsByRun.get(key)?.push(visit) ?? visitsByRun.set(key, [visit]);
  }
  const started = { from: range.from - 2 * DAY, to: range.to + DAY };
  const performed = await lake.query<Performed>(sql`
    SELECT service_date AS "serviceDate", trip_id_performed AS "tripIdPerformed", trip_id_scheduled AS "tripId",
           timetable_id AS "timetableId", direction_id AS "directionId"
    FROM ${await lake.scan(tripsPerformed, { feed, range: started, equals: { route_id: routeId } })}
    WHERE ${equalsIfGiven("direction_id", directionId)} AND last_report_at >= ${instant(range.from)}
    ORDER BY direction_id, schedule_trip_start, trip_id_performed`);

  const seen = performed.filter((run) => visitsByRun.has(keyOf(run)));
  const trips = new Map<string, ReadonlyMap<string, Trip>>();
  for (const timetableId of new Set(seen.map((run) => run.timetableId))) {
    const timetable = await openTimetable(lake, feed, timetableId);
    trips.set(timetableId, await timetable.trips(seen.map((run) => run.tripId)));
  }
  const names = await stopNames(lake, feed, items.at(-1)?.visitedAt ?? range.from);
  const tripOf = (run: Performed): Trip => trips.get(run.timetableId)!.get(run.tripId)!;

  return [...new Set(seen.map((run) => run.directionId))].map((direction) => {
    const runs = seen.filter((run) => run.directionId === direction);
    const axis = chooseAxis(runs.map((run) => tripOf(run).pattern));
    const stops = axis.stopIds.map((stopId, at) => {
      return {
        stopId,
        stopName: names.get(stopId) ?? null,
        distanceMeters: Math.round(axis.stopMeters[at]! - axis.stopMeters[0]!),
      };
    });
    const lines = runs.map((run): TripLine => {
      const { pattern, stopSequences } = tripOf(run);
      const places = placesOnAxis(pattern, axis);
      const visits = visitsByRun.get(keyOf(run))!;
      const points = visits.flatMap((visit) => {
        const stop = stops[places[stopSequences.indexOf(visit.stopSequence)] ?? -1];
        const { visitedAt: actualTime, actualDeparture, delaySeconds } = visit;
        const scheduledTime = actualTime - delaySeconds * SECOND;
        return stop ? [{ ...stop, actualTime, actualDeparture, scheduledTime, delaySeconds }] : [];
      });
      return { serviceDate: run.serviceDate, tripId: run.tripIdPerformed, vehicleId: visits.at(-1)!.vehicleId, points };
    });
    return { directionId: direction, stops, trips: lines.filter(({ points }) => points.length > 0) };
  });
}
