import { DAY, HOUR, MINUTE } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { readFiles } from "../../lake/relation.js";
import { raw, type Sql, sql } from "../../lake/sql.js";
import { polls } from "../../lake/tables/journal.js";

export type Health = "OK" | "STALE" | "FAILING" | "IDLE" | "ARCHIVE";

/** True for an attempt that got what it asked for. */
export const POLL_SUCCEEDED: Sql = raw("outcome IN ('ok', 'not_modified', 'absent')");

export interface PollFailure {
  at: number;
  source: string;
  outcome: string;
  message: string;
}

/** What the last day of a feed's polls says. */
export interface PollState {
  lastPollAt: number;
  /** Whether a source's latest attempt failed. */
  failing: boolean;
  /** The usual time between the polls of its busiest source. */
  intervalMs: number | null;
  lastError: PollFailure | null;
}

/** One query for any number of feeds. Feeds that were never polled are left out. */
export async function pollStates(lake: Lake, feeds: readonly string[]): Promise<Map<string, PollState>> {
  const snapshot = await lake.snapshot(polls);
  const files = feeds.flatMap((feed) => {
    const own = snapshot.files({ feed });
    const newest = own.reduce((latest, { range }) => Math.max(latest, range.to), 0);
    return own.filter(({ range }) => range.to > newest - DAY);
  });
  const rows = await lake.query<PollState & { feed: string }>(sql`
    SELECT feed, max(last_at) AS "lastPollAt", min(interval_ms) AS "intervalMs", arg_max(failure, failure.at) AS "lastError",
           bool_or(failing AND epoch_ms(last_at) > epoch_ms(feed_last_at) - ${DAY}) AS failing
    FROM (
      SELECT feed, max(polled_at) AS last_at, NOT arg_max(${POLL_SUCCEEDED}, polled_at) AS failing,
             max(max(polled_at)) OVER (PARTITION BY feed) AS feed_last_at,
             median(gap_ms) FILTER (coalesce(attempt, 1) = 1) AS interval_ms,
             arg_max({"at": polled_at, source: source, outcome: outcome, message: coalesce(error, outcome)}, polled_at)
               FILTER (NOT ${POLL_SUCCEEDED}) AS failure
      FROM (
        SELECT *, epoch_ms(polled_at) - epoch_ms(lag(polled_at) OVER (PARTITION BY feed, source ORDER BY polled_at)) AS gap_ms
        FROM ${readFiles(polls, files)}
      ) GROUP BY feed, source
    ) GROUP BY feed`);
  return new Map(rows.map(({ feed, ...state }) => [feed, state]));
}

export interface HealthFacts {
  now: number;
  hasSources: boolean;
  polls: PollState | undefined;
  latestObservation: number | null;
  /** Weather is observed by the hour, however often it is asked for. */
  isWeather: boolean;
}

export function healthOf({ now, hasSources, polls: state, latestObservation, isWeather }: HealthFacts): Health {
  if (!state) return hasSources ? "IDLE" : "ARCHIVE";
  const patienceMs = 3 * (state.intervalMs ?? HOUR) + 5 * MINUTE;
  const isRecent = now - state.lastPollAt <= patienceMs;
  if (state.failing && (isRecent || hasSources)) return "FAILING";
  if (!isRecent) return hasSources ? "IDLE" : "ARCHIVE";
  const staleAfterMs = Math.max(patienceMs, isWeather ? 2 * HOUR : 0);
  return latestObservation !== null && now - latestObservation > staleAfterMs ? "STALE" : "OK";
}
