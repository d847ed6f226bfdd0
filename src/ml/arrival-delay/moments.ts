import type { Progress } from "../../analytics/delays/tracker.js";
import type { Run } from "../../analytics/timetable/run.js";
import { runFinder, startTimeOf } from "../../analytics/timetable/run-finder.js";
import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";

/** A run at one of its reports: the standpoint of a forecast. */
export interface Moment extends Progress {
  run: Run;
  at: number;
  vehicleId: string | null;
}

interface ProgressRow extends Omit<Moment, "run" | "nextStop"> {
  tripId: string;
  tripIdPerformed: string;
  serviceDate: string;
  nextStopSequence: number | null;
}

/** From the first moment to just after the last. There must be one. */
export function spanOf(moments: readonly { at: number }[]): TimeRange {
  const times = Float64Array.from(moments, ({ at }) => at).sort();
  return { from: times[0]!, to: times.at(-1)! + 1 };
}

/** The moments of some rows of `trip_progress`, in time order. */
export async function loadMoments(lake: Lake, feed: string, progress: Sql): Promise<Moment[]> {
  const rows = await lake.query<ProgressRow>(sql`
    SELECT trip_id_scheduled AS "tripId", trip_id_performed AS "tripIdPerformed", service_date AS "serviceDate",
           vehicle_id AS "vehicleId", event_timestamp AS "at", distance_meters AS meters,
           delay_seconds AS "delaySeconds", standing_seconds AS "standingSeconds",
           next_stop_sequence AS "nextStopSequence"
    FROM ${progress} ORDER BY event_timestamp, trip_id_performed`);
  if (rows.length === 0) return [];
  const findRun = await runFinder(lake, feed, new Set(rows.map(({ tripId }) => tripId)), spanOf(rows));
  return rows.flatMap(({ tripId, tripIdPerformed, serviceDate, nextStopSequence, ...row }) => {
    const run = findRun({ tripId, at: row.at, serviceDate, startTime: startTimeOf(tripId, tripIdPerformed) });
    if (!run) return [];
    const { stopSequences, pattern } = run.trip;
    const nextStop = nextStopSequence === null ? stopSequences.length : stopSequences.indexOf(nextStopSequence);
    // Just after a new timetable arrives, a row may still speak of the old one's stops.
    return nextStop < 0 ? [] : [{ ...row, run, nextStop, meters: row.meters + pattern.stopMeters[0]! }];
  });
}
