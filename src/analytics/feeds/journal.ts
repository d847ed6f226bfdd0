import { MINUTE, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { polls, rejects } from "../../lake/tables/journal.js";
import { mapPage, type Page, type PageRequest, pageOfRows, type RowFilter } from "../paging.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds, withinRowLimit } from "../windows.js";
import { POLL_SUCCEEDED } from "./health.js";

const MAX_EXCERPT = 2000;

export interface PollWindow extends WindowBounds {
  attempts: number;
  failures: number;
  rows: number;
  meanDurationSeconds: number | null;
}

export async function pollWindows(lake: Lake, feed: string, windows: Windows): Promise<PollWindow[]> {
  const spans = sql`
    SELECT ${windowSpan("polled_at", windows)}, count(*) AS attempts, count(*) FILTER (NOT ${POLL_SUCCEEDED}) AS failures,
           coalesce(sum(rows), 0) AS decoded, sum(duration_ms) AS total_ms, count(duration_ms) AS timed
    FROM ${await lake.scan(polls, { feed, range: windows.range })} GROUP BY ALL`;
  const rows = await lake.query<Omit<PollWindow, keyof WindowBounds> & { window_index: number }>(sql`
    SELECT window_index, sum(attempts) AS attempts, sum(failures) AS failures, sum(decoded) AS "rows",
           sum(total_ms) / sum(timed) / 1000 AS "meanDurationSeconds"
    FROM ${eachWindow(spans, windows)} GROUP BY window_index ORDER BY window_index`);
  return withBounds(rows, windows);
}

export interface Outage extends WindowBounds {
  source: string;
  failures: number;
  lastError: string | null;
}

/** Spans without a good poll that last over three usual intervals and a minute, or that end the range in failures. */
export async function outages(lake: Lake, feed: string, range: TimeRange, maxRows: number): Promise<Outage[]> {
  const rows = await lake.query<Outage>(sql`
    WITH attempts AS (
      SELECT source, error, epoch_ms(polled_at) AS at_ms, ${POLL_SUCCEEDED} AS good,
             count(*) FILTER (${POLL_SUCCEEDED}) OVER along AS spell, lead(epoch_ms(polled_at)) OVER along AS next_ms,
             coalesce(lead(attempt) OVER along, 1) = 1 AS ends_tick
      FROM ${await lake.scan(polls, { feed, range })} WINDOW along AS (PARTITION BY source ORDER BY polled_at, poll_id)
    ), usual AS (
      SELECT source, median(next_ms - at_ms) FILTER (ends_tick) AS interval_ms FROM attempts GROUP BY source
    )
    SELECT source, min(at_ms) AS start, max(coalesce(next_ms, at_ms)) AS "end", count(*) FILTER (NOT good) AS failures,
           arg_max(error, at_ms) AS "lastError"
    FROM attempts JOIN usual USING (source) GROUP BY source, spell, interval_ms
    HAVING "end" - start > greatest(3 * interval_ms, ${MINUTE}) OR bool_or(next_ms IS NULL AND NOT good)
    ORDER BY start, source LIMIT ${maxRows + 1}`);
  return withinRowLimit(rows, maxRows, "Ask for a shorter range.");
}

export interface RejectCount {
  reason: string;
  count: number;
  latest: number;
  example: string;
}

export async function rejectCounts(lake: Lake, feed: string, range: TimeRange | undefined): Promise<RejectCount[]> {
  return lake.query<RejectCount>(sql`
    SELECT reason, count(*) AS count, max(rejected_at) AS latest, arg_max(detail, rejected_at) AS example
    FROM ${await lake.scan(rejects, { feed, range })} GROUP BY reason ORDER BY count DESC, reason`);
}

export interface RejectedRow {
  rejectedAt: number;
  reason: string;
  detail: string;
  source: string | null;
  excerpt: string | null;
}

export async function rejectedRows(lake: Lake, filter: RowFilter, request: PageRequest): Promise<Page<RejectedRow>> {
  return mapPage(
    await pageOfRows(lake, rejects, filter, request, {
      content: sql`left(content, ${MAX_EXCERPT})`,
      content_bytes: sql`NULL`,
    }),
    (row) => ({
      rejectedAt: row.rejected_at,
      reason: row.reason,
      detail: row.detail,
      source: row.source,
      excerpt: row.content,
    }),
  );
}
