import { HOUR, MINUTE, SECOND, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { withinRowLimit } from "../windows.js";
import { stationDirectory } from "./details.js";
import { LENDS, type SampleFilter, stationSamples, TAKES_BACK } from "./samples.js";

const SHORTEST_GAP_MS = 15 * MINUTE;
const LONGEST_GAP_MS = 3 * HOUR;

export interface StationAvailability {
  stationId: string;
  name: string | null;
  observedSeconds: number;
  emptyShare: number | null;
  fullShare: number | null;
  closedShare: number;
}

const widened = ({ from, to }: TimeRange, ms: number): TimeRange => ({ from: from - ms, to: to + ms });

/** Three of the feed's usual intervals, so that one lost poll is no gap whether it is polled by the minute or hour. */
async function usualMaxGapMs(lake: Lake, feed: string, range: TimeRange): Promise<number> {
  const [row] = await lake.query<{ usual: number | null }>(sql`
    SELECT median(gap) AS usual FROM (
      SELECT epoch_ms(observed_at) - epoch_ms(lag(observed_at) OVER (ORDER BY observed_at)) AS gap
      FROM (SELECT DISTINCT observed_at FROM ${await stationSamples(lake, { feed, range: widened(range, LONGEST_GAP_MS) })})
    )`);
  return Math.min(LONGEST_GAP_MS, Math.max(SHORTEST_GAP_MS, 3 * (row?.usual ?? 0)));
}

/** A sample holds until its station's next, unless that is over `maxGapMs` away: then the time between is unknown. */
export async function stationAvailability(
  lake: Lake,
  filter: SampleFilter,
  { maxGapMs, maxRows }: { maxGapMs?: number | null | undefined; maxRows: number },
): Promise<StationAvailability[]> {
  const { feed, range } = filter;
  const gapMs = maxGapMs ?? (await usualMaxGapMs(lake, feed, range));
  const rows = await lake.query<Omit<StationAvailability, "name">>(sql`
    SELECT station_id AS "stationId", sum(ms) / ${SECOND} AS "observedSeconds",
           sum(ms * is_empty::INTEGER) / sum(ms) FILTER (is_empty IS NOT NULL) AS "emptyShare",
           sum(ms * is_full::INTEGER) / sum(ms) FILTER (is_full IS NOT NULL) AS "fullShare",
           sum(ms * is_closed::INTEGER) / sum(ms) AS "closedShare"
    FROM (
      SELECT *, least(until, ${range.to}) - greatest(since, ${range.from}) AS ms FROM (
        SELECT station_id, epoch_ms(observed_at) AS since,
               lead(epoch_ms(observed_at)) OVER (PARTITION BY station_id ORDER BY observed_at) AS until,
               CASE WHEN ${LENDS} THEN bikes_available = 0 END AS is_empty,
               CASE WHEN ${TAKES_BACK} THEN docks_available = 0 END AS is_full, NOT ${LENDS} AS is_closed
        FROM ${await stationSamples(lake, { ...filter, range: widened(range, gapMs) })}
      ) WHERE until - since <= ${gapMs}
    ) WHERE ms > 0 GROUP BY station_id ORDER BY station_id LIMIT ${maxRows + 1}`);
  const directory = await stationDirectory(lake, feed);
  return withinRowLimit(rows, maxRows, "Give a `stationId`.").map((row) => ({
    ...row,
    name: directory.at(row.stationId, range.to - 1).name,
  }));
}
