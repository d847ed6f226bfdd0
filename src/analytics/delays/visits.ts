import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { timeIn } from "../../lake/relation.js";
import { equalsIfGiven, instant, join, type Sql, sql } from "../../lake/sql.js";
import { stopVisits } from "../../lake/tables/performed.js";
import { type Page, type PageRequest, readCursor } from "../paging.js";
import { KNOWN_WITHIN_MS } from "./tracker.js";

export interface VisitFilter {
  feed: string;
  /** Of the actual time. */
  range: TimeRange;
  routeId?: string | null | undefined;
  directionId?: number | null | undefined;
  stopId?: string | null | undefined;
  tripId?: string | null | undefined;
}

/** The matching rows of `stop_visits`, to put after FROM. */
export async function visitsIn(lake: Lake, filter: VisitFilter): Promise<Sql> {
  const { feed, range, routeId, directionId, stopId, tripId } = filter;
  const known = { from: range.from, to: range.to + KNOWN_WITHIN_MS };
  const rows = await lake.scan(stopVisits, { feed, range: known, equals: { route_id: routeId, stop_id: stopId } });
  return sql`(
    FROM ${rows} WHERE ${timeIn("visited_at", [range])} AND ${equalsIfGiven("direction_id", directionId)}
      AND (${equalsIfGiven("trip_id_performed", tripId)} OR ${equalsIfGiven("trip_id_scheduled", tripId)}))`;
}

export interface StopVisit {
  serviceDate: string;
  tripId: string;
  routeId: string;
  directionId: number | null;
  vehicleId: string;
  stopId: string;
  stopSequence: number;
  scheduledArrival: number;
  scheduledDeparture: number;
  actualArrival: number | null;
  actualDeparture: number | null;
  visitedAt: number;
  delaySeconds: number;
  knownAt: number;
}

/** By actual time, and then by trip. */
export async function pageOfVisits(
  lake: Lake,
  filter: VisitFilter,
  { first, after }: PageRequest,
): Promise<Page<StopVisit>> {
  const [time, ...rest] = after ? readCursor(after, 3) : [];
  const range = { from: Math.max(filter.range.from, time ?? filter.range.from), to: filter.range.to };
  const order = sql`visited_at, service_date::VARCHAR, trip_id_performed, printf('%010d', scheduled_stop_sequence)`;
  const beyond =
    time === undefined ? sql`true` : sql`(${order}) > (${join([instant(time), ...rest.map((part) => sql`${part}`)])})`;
  const rows = await lake.query<StopVisit>(sql`
    SELECT service_date AS "serviceDate", trip_id_performed AS "tripId", route_id AS "routeId",
           direction_id AS "directionId", vehicle_id AS "vehicleId", stop_id AS "stopId",
           scheduled_stop_sequence AS "stopSequence", schedule_arrival_time AS "scheduledArrival",
           schedule_departure_time AS "scheduledDeparture", actual_arrival_time AS "actualArrival",
           actual_departure_time AS "actualDeparture", visited_at AS "visitedAt", delay_seconds AS "delaySeconds",
           known_at AS "knownAt"
    FROM ${await visitsIn(lake, { ...filter, range })} WHERE ${beyond} ORDER BY ${order} LIMIT ${first + 1}`);
  const last = rows.length > first ? rows[first - 1] : undefined;
  const position = last && [last.visitedAt, last.serviceDate, last.tripId, String(last.stopSequence).padStart(10, "0")];
  return {
    items: rows.slice(0, first),
    nextCursor: position ? Buffer.from(JSON.stringify(position)).toString("base64url") : null,
  };
}
