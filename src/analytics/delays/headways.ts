import { DAY, HOUR, SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { equalsIfGiven, instant, type Sql, sql } from "../../lake/sql.js";
import { tripsPerformed } from "../../lake/tables/performed.js";
import { scheduledCalls } from "../timetable/scheduled.js";
import { recordedRange } from "./coverage.js";
import { type Dimension, type Dimensions, selectDimensions } from "./grouping.js";
import { type VisitFilter, visitsIn } from "./visits.js";
import { SLOT_MS, watchedSlots } from "./watched.js";

/** A longer gap in the timetable is a break in service, which nobody waits through. */
const MAX_SCHEDULED_HEADWAY_MS = 2 * HOUR;
const MARGIN_MS = 2 * MAX_SCHEDULED_HEADWAY_MS;
const BUNCHED_SHARE = 0.25;

export interface Headways {
  headways: number;
  meanHeadwaySeconds: number | null;
  scheduledHeadwaySeconds: number | null;
  bunchedShare: number | null;
  meanWaitSeconds: number | null;
  scheduledWaitSeconds: number | null;
  excessWaitSeconds: number | null;
}

/**
 * Each visit with the seconds since the route's vehicle before it (`actual`) and the timetable's gap before it
 * (`scheduled`). A trip that never ran leaves a real gap. A call that may have been made unseen (its trip was
 * reported, or nothing was being recorded) is `blind`, and no headway is measured across it.
 */
async function headwaysAtVisits(lake: Lake, filter: VisitFilter): Promise<Sql> {
  const { feed, routeId, stopId, directionId } = filter;
  const range = await recordedRange(lake, feed, filter.range);
  const around = { from: range.from - MARGIN_MS, to: range.to + MARGIN_MS };
  const calls = await scheduledCalls(lake, feed, around, {
    routeId,
    stopIds: stopId ? [stopId] : undefined,
    withoutLastStops: true,
  });
  const performed = await lake.scan(tripsPerformed, { feed, range: { from: around.from - DAY, to: around.to } });
  return sql`(
    WITH visits AS (
      SELECT *, coalesce(direction_id, -1) AS direction, epoch_ms(schedule_departure_time) AS due_ms
      FROM ${await visitsIn(lake, { ...filter, range: around })} WHERE NOT is_last_stop
    ), calls AS (
      SELECT c.route_id, coalesce(c.direction_id, -1) AS direction, c.stop_id, departure_ms AS due_ms,
             bool_or(v.visited_at IS NULL AND (p.vehicle_id IS NOT NULL OR w.slot IS NULL)) AS blind
      FROM (FROM ${calls} WHERE ${equalsIfGiven("direction_id", directionId)}) c
      LEFT JOIN ${performed} p ON p.service_date = c.service_date AND p.trip_id_performed = c.trip_id_performed
      LEFT JOIN visits v ON v.service_date = c.service_date AND v.trip_id_performed = c.trip_id_performed
        AND v.scheduled_stop_sequence = c.stop_sequence
      LEFT JOIN ${await watchedSlots(lake, feed, around)} w ON w.slot = departure_ms // ${SLOT_MS}
      GROUP BY ALL
    ), gaps AS (
      SELECT *, due_ms - lag(due_ms) OVER at_stop AS gap_ms FROM calls
      WINDOW at_stop AS (PARTITION BY route_id, direction, stop_id ORDER BY due_ms)
    ), stretches AS (
      SELECT *, sum((blind OR coalesce(gap_ms > ${MAX_SCHEDULED_HEADWAY_MS}, true))::INTEGER) OVER at_stop AS stretch
      FROM gaps WINDOW at_stop AS (PARTITION BY route_id, direction, stop_id ORDER BY due_ms)
    )
    SELECT route_id, direction_id, stop_id, local_hour, trip_stop_sequence, gap_ms / ${SECOND} AS scheduled,
           epoch(visited_at) - epoch(lag(visited_at) OVER at_stop) AS actual
    FROM visits ASOF JOIN stretches USING (route_id, direction, stop_id, due_ms)
    WINDOW at_stop AS (PARTITION BY route_id, direction, stop_id ORDER BY visited_at, trip_id_performed)
    QUALIFY stretch = lag(stretch) OVER at_stop AND gap_ms <= ${MAX_SCHEDULED_HEADWAY_MS}
      AND visited_at >= ${instant(range.from)} AND visited_at < ${instant(range.to)})`;
}

/** One row for each group with headways; stops come in the route's order. With no dimension, exactly one row. */
export async function headwaysBy<D extends Dimension>(
  lake: Lake,
  filter: VisitFilter,
  by: readonly D[],
  limit = 1,
): Promise<(Pick<Dimensions, D> & Headways)[]> {
  const alongRoute = sql`route_id, direction_id, avg(trip_stop_sequence), stop_id`;
  return lake.query(sql`
    SELECT ${selectDimensions(by)} count(*) AS headways,
           avg(actual) AS "meanHeadwaySeconds", avg(scheduled) AS "scheduledHeadwaySeconds",
           avg((actual < ${BUNCHED_SHARE} * scheduled)::INTEGER) AS "bunchedShare",
           sum(actual * actual) / nullif(2 * sum(actual), 0) AS "meanWaitSeconds",
           sum(scheduled * scheduled) / nullif(2 * sum(scheduled), 0) AS "scheduledWaitSeconds",
           sum(actual * actual) / nullif(2 * sum(actual), 0) - sum(scheduled * scheduled) / nullif(2 * sum(scheduled), 0)
             AS "excessWaitSeconds"
    FROM ${await headwaysAtVisits(lake, filter)}
    GROUP BY ALL ORDER BY ${by.some((name) => name === "stopId") ? alongRoute : sql`ALL`} LIMIT ${limit}`);
}
