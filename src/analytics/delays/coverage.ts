import { DAY, HOUR, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { polls } from "../../lake/tables/journal.js";
import { tripsPerformed } from "../../lake/tables/performed.js";
import { stopTimeUpdates, vehicleLocations } from "../../lake/tables/transit.js";
import { scheduledRuns } from "../timetable/scheduled.js";
import { SLOT_MS, watchedSlots } from "./watched.js";

/** The part of a range from a feed's first position or poll to its last. It spares listing the timetable for all time. */
export async function recordedRange(lake: Lake, feed: string, range: TimeRange): Promise<TimeRange> {
  const snapshots = await Promise.all([lake.snapshot(vehicleLocations), lake.snapshot(polls)]);
  const files = snapshots.flatMap((snapshot) => snapshot.files({ feed, ranges: [range] }));
  const from = Math.max(
    range.from,
    files.reduce((first, file) => Math.min(first, file.range.from), range.to),
  );
  return {
    from,
    to: Math.min(
      range.to,
      files.reduce((last, file) => Math.max(last, file.range.to), from),
    ),
  };
}

export interface MissedTrip {
  serviceDate: string;
  tripId: string;
  routeId: string;
  directionId: number | null;
  headsign: string | null;
  scheduledStart: number;
  scheduledEnd: number;
  cancelled: boolean;
}

export interface MissedTrips {
  expected: number;
  missed: number;
  missedShare: number | null;
  unwatched: number;
  trips: MissedTrip[];
}

/**
 * The trips due to start in a range, and to have ended by now, that no vehicle reported. One is `expected` only if it
 * was seen, or if the feed was being recorded in the middle half of its run.
 */
export async function missedTrips(
  lake: Lake,
  { feed, range, routeId }: { feed: string; range: TimeRange; routeId?: string | null | undefined },
  limit: number,
): Promise<MissedTrips> {
  const recorded = await recordedRange(lake, feed, { from: range.from - DAY, to: range.to + DAY });
  const listed = { from: Math.max(range.from, recorded.from - DAY), to: Math.min(range.to, recorded.to + DAY) };
  const around = { from: listed.from - DAY, to: listed.to + DAY };
  const [counts] = await lake.query<Omit<MissedTrips, "missedShare">>(sql`
    WITH runs AS (
      SELECT *, (3 * start_ms + end_ms) // ${4 * SLOT_MS} AS first_slot, (start_ms + 3 * end_ms) // ${4 * SLOT_MS} AS last_slot
      FROM ${await scheduledRuns(lake, feed, listed, routeId)}
      WHERE is_exact AND start_ms >= ${listed.from} AND end_ms <= ${lake.clock()}
    ), judged AS (
      SELECT runs.*, p.vehicle_id IS NOT NULL AS seen, coalesce(w.slot <= last_slot, false) AS watched
      FROM runs
      LEFT JOIN ${await lake.scan(tripsPerformed, { feed, range: around })} p USING (service_date, trip_id_performed)
      ASOF LEFT JOIN ${await watchedSlots(lake, feed, around)} w ON first_slot <= w.slot
    ), cancellations AS (
      SELECT DISTINCT trip_id, service_date, lpad(trip_start_time, 8, '0') AS start_time,
             epoch_ms(observed_at) AS observed_ms
      FROM ${await lake.scan(stopTimeUpdates, { feed, range: around })}
      WHERE trip_schedule_relationship IN ('CANCELED', 'DELETED')
    ), first_missed AS (
      FROM judged WHERE watched AND NOT seen ORDER BY start_ms, trip_id_performed LIMIT ${limit}
    )
    SELECT count(*) FILTER (seen OR watched) AS expected, count(*) FILTER (watched AND NOT seen) AS missed,
           count(*) FILTER (NOT seen AND NOT watched) AS unwatched,
           (
             SELECT coalesce(list({
               serviceDate: service_date, tripId: trip_id_performed, routeId: route_id, directionId: direction_id,
               headsign: trip_headsign, scheduledStart: start_ms, scheduledEnd: end_ms,
               cancelled: EXISTS (
                 FROM cancellations c WHERE c.trip_id = m.trip_id
                   AND (c.start_time IS NULL OR m.trip_id_performed IN (c.trip_id, c.trip_id || '@' || c.start_time))
                   AND coalesce(c.service_date = m.service_date, observed_ms BETWEEN start_ms - ${12 * HOUR} AND end_ms)
               )
             } ORDER BY start_ms, trip_id_performed), []) FROM first_missed m
           ) AS trips
    FROM judged`);
  return { ...counts!, missedShare: counts!.expected > 0 ? counts!.missed / counts!.expected : null };
}

export interface TripMatching {
  trips: number;
  matchedTrips: number;
  matchRate: number | null;
  outsideCalendar: number;
  reports: number;
  reportsWithTrip: number;
  placedShare: number | null;
  unmatchedTripIds: string[];
}

const EXAMPLE_IDS = 20;

/** How many of the trip ids in a range's positions were found in the timetable at that time. */
export async function tripMatching(lake: Lake, feed: string, range: TimeRange): Promise<TripMatching> {
  const performed = await lake.scan(tripsPerformed, {
    feed,
    range: { from: range.from - 2 * DAY, to: range.to + DAY },
  });
  const [row] = await lake.query<TripMatching>(sql`
    WITH reported AS (
      SELECT trip_id, count(*) AS reports, min(event_timestamp) AS first_at, max(event_timestamp) AS last_at
      FROM ${await lake.scan(vehicleLocations, { feed, range })} GROUP BY trip_id
    ), matched AS (
      SELECT trip_id, bool_and(in_calendar) AS in_calendar, sum(p.reports) AS named, sum(matched_reports) AS placed
      FROM reported JOIN ${performed} p
        ON trip_id_scheduled = trip_id AND first_report_at <= last_at AND last_report_at >= first_at
      GROUP BY trip_id
    )
    SELECT count(trip_id) AS trips, count(named) AS "matchedTrips",
           count(named) / nullif(count(trip_id), 0) AS "matchRate",
           count(*) FILTER (NOT in_calendar) AS "outsideCalendar",
           coalesce(sum(reports), 0) AS reports,
           coalesce(sum(reports) FILTER (trip_id IS NOT NULL), 0) AS "reportsWithTrip",
           sum(placed) / sum(named) AS "placedShare",
           coalesce(min(trip_id, ${EXAMPLE_IDS}) FILTER (named IS NULL), []) AS "unmatchedTripIds"
    FROM reported LEFT JOIN matched USING (trip_id)`);
  return row!;
}
