import { scheduledTime } from "../../analytics/timetable/run.js";
import { SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stopTimeUpdates } from "../../lake/tables/transit.js";
import type { ArrivalCase } from "./cases.js";
import { spanOf } from "./moments.js";

/** A prediction that still stands is stored again after this long, so an older row has been withdrawn. */
const STANDS_MS = stopTimeUpdates.onlyChanges!.lookbackMs;

/**
 * Gives each case the delay that the agency was then predicting for its stop. As GTFS Realtime has it, a stop without
 * an update of its own takes the delay of the nearest earlier one.
 */
export async function addAgencyDelays(lake: Lake, feed: string, cases: readonly ArrivalCase[]): Promise<void> {
  if (cases.length === 0) return;
  const { from, to } = spanOf(cases);
  const range = { from: from - STANDS_MS, to };
  if ((await lake.snapshot(stopTimeUpdates)).files({ feed, ranges: [range] }).length === 0) return;

  // One row for each stop from the vehicle's last one to the case's own.
  const asked = cases.flatMap((item, index) => {
    const { run, nextStop } = item.moment;
    const first = Math.max(0, nextStop - 1);
    return Array.from({ length: item.stopIndex - first + 1 }, (_, step) => ({ index, item, run, stop: first + step }));
  });
  const rows = await lake.query<{ index: number; delay: number }>(sql`
    WITH asked AS (
      SELECT unnest(${asked.map(({ index }) => index)}) AS index, unnest(${asked.map(({ item }) => item.at)}) AS at_ms,
             unnest(${asked.map(({ run }) => run.tripIdPerformed)}) AS trip,
             unnest(${asked.map(({ run, stop }) => run.trip.stopSequences[stop]!)})::INTEGER AS sequence,
             unnest(${asked.map(({ run, stop }) => run.trip.pattern.stopIds[stop]!)}) AS stop,
             unnest(${asked.map(({ run, stop }) => scheduledTime(run, stop))}) AS scheduled_ms
    ), updates AS (
      SELECT unnest([trip_id, trip_id || '@' || lpad(trip_start_time, 8, '0')]) AS trip,
             coalesce('#' || stop_sequence, '=' || stop_id) AS call, epoch_ms(observed_at) AS observed_ms,
             epoch_ms(coalesce(arrival_time, departure_time)) AS predicted_ms,
             coalesce(arrival_delay_seconds, departure_delay_seconds) AS delay_seconds
      FROM ${await lake.scan(stopTimeUpdates, { feed, range })}
      WHERE trip_id IN (SELECT unnest(${[...new Set(asked.map(({ run }) => run.trip.tripId))]}))
    )
    SELECT index, arg_max(delay, sequence) AS delay FROM (
      SELECT index, sequence, coalesce((predicted_ms - scheduled_ms) / ${SECOND}, delay_seconds) AS delay
      FROM (SELECT *, unnest(['#' || sequence, '=' || stop]) AS call FROM asked) calls
      ASOF JOIN updates ON calls.trip = updates.trip AND calls.call = updates.call AND at_ms >= observed_ms
      WHERE at_ms - observed_ms <= ${STANDS_MS}
    ) WHERE delay IS NOT NULL GROUP BY index`);
  for (const { index, delay } of rows) cases[index]!.agencyDelay = delay;
}
