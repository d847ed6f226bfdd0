import { KNOWN_WITHIN_MS } from "../../analytics/delays/tracker.js";
import { keyOf, scheduledTime } from "../../analytics/timetable/run.js";
import { seededRandom } from "../../base/random.js";
import { HOUR, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stopVisits, tripProgress } from "../../lake/tables/performed.js";
import type { Case } from "../models/contest.js";
import { PERIOD_MS, periodOf, withConditions } from "./conditions.js";
import { type Outlook, outlooksOf } from "./features.js";
import { loadMoments, type Moment } from "./moments.js";

// These bound training's memory and time, whatever the size of the city.
const MAX_MOMENTS = 30_000;
const MAX_PERIODS = 60;
const MAX_RUNS = 4000;
const STOPS_PER_MOMENT = 4;
/** Stops further ahead than this are sampled ever more thinly. */
const NEAR_SECONDS = 1200;
const MAX_HORIZON_MS = 3 * HOUR;

/** A forecast that could have been made at a report, and the delay that followed. */
export interface ArrivalCase extends Case, Outlook {
  moment: Moment;
  runKey: string;
  scheduledAt: number;
  /** The delay that the agency was predicting at that moment. */
  agencyDelay?: number;
}

interface Outcome {
  actual: number;
  knownAt: number;
}

/** The delay at each visit of the moments' runs, by run and then by the stop's index. */
async function loadOutcomes(
  lake: Lake,
  feed: string,
  moments: readonly Moment[],
  range: TimeRange,
): Promise<Map<string, Outcome[]>> {
  const outcomes = new Map(moments.map(({ run }): [string, Outcome[]] => [keyOf(run), []]));
  const rows = await lake.query<Outcome & { run: string; place: number }>(sql`
    SELECT service_date || ' ' || trip_id_performed AS run, trip_stop_sequence AS place, delay_seconds AS actual,
           known_at AS "knownAt"
    FROM ${await lake.scan(stopVisits, { feed, range })} WHERE run IN (SELECT unnest(${[...outcomes.keys()]}))`);
  for (const { run, place, actual, knownAt } of rows) outcomes.get(run)![place - 1] = { actual, knownAt };
  return outcomes;
}

/**
 * A sample of a range's reports, one list for each of a spread of its periods, each as large a share of the sample as
 * its period has of the reports. Chosen by hash, it is the same every time.
 */
export async function* sampleMoments(
  lake: Lake,
  feed: string,
  range: TimeRange,
  limits: { moments: number; runs: number; periods: number },
): AsyncGenerator<Moment[]> {
  const all = await lake.query<{ start: number; reports: number }>(sql`
    SELECT epoch_ms(event_timestamp) // ${PERIOD_MS} * ${PERIOD_MS} AS start, count(*) AS reports
    FROM ${await lake.scan(tripProgress, { feed, range })} GROUP BY start ORDER BY hash(start) LIMIT ${limits.periods}`);
  const total = all.reduce((sum, { reports }) => sum + reports, 0);
  for (const { start, reports } of all.sort((a, b) => a.start - b.start)) {
    const within = { from: Math.max(start, range.from), to: Math.min(start + PERIOD_MS, range.to) };
    const progress = await lake.scan(tripProgress, { feed, range: within });
    const run = sql`hash(service_date, trip_id_performed)`;
    const sample = sql`(
      FROM ${progress} WHERE next_stop_sequence IS NOT NULL AND ${run} IN (
        SELECT DISTINCT ${run} FROM ${progress} ORDER BY ALL LIMIT ${Math.ceil((limits.runs * reports) / total)}
      )
      ORDER BY hash(trip_id_performed, event_timestamp) LIMIT ${Math.ceil((limits.moments * reports) / total)})`;
    yield await loadMoments(lake, feed, sample);
  }
}

/** In time order. Nothing that became known after the range is used, not even as an outcome. */
export async function loadCases(
  lake: Lake,
  feed: string,
  weatherFeed: string | null,
  range: TimeRange,
  maxMoments = MAX_MOMENTS,
): Promise<ArrivalCase[]> {
  const cases: ArrivalCase[] = [];
  const random = seededRandom(1);
  const weightOf = ({ aheadSeconds }: Outlook): number => Math.min(1, (NEAR_SECONDS / aheadSeconds) ** 2);
  const limits = { moments: maxMoments, runs: MAX_RUNS, periods: MAX_PERIODS };
  for await (const moments of sampleMoments(lake, feed, range, limits)) {
    if (moments.length === 0) continue;
    const { from, to } = periodOf(moments[0]!.at);
    const later = { from, to: Math.min(range.to, to + MAX_HORIZON_MS + KNOWN_WITHIN_MS) };
    const outcomes = await loadOutcomes(lake, feed, moments, later);
    for await (const [moment, conditions] of withConditions(lake, feed, weatherFeed, moments)) {
      const { run, at } = moment;
      const runKey = keyOf(run);
      const outlooks = outlooksOf(moment, conditions);
      const rate = Math.min(1, STOPS_PER_MOMENT / outlooks.reduce((sum, each) => sum + weightOf(each), 0));
      for (const outlook of outlooks) {
        const outcome = outcomes.get(runKey)![outlook.stopIndex];
        if (random() >= rate * weightOf(outlook) || !outcome || outcome.knownAt <= at) continue;
        cases.push({ ...outlook, ...outcome, at, moment, runKey, scheduledAt: scheduledTime(run, outlook.stopIndex) });
      }
    }
  }
  return cases;
}
