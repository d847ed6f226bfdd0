import { alignOutward, MINUTE, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import { polls } from "../../lake/tables/journal.js";
import { vehicleLocations } from "../../lake/tables/transit.js";

export const SLOT_MS = 5 * MINUTE;

/**
 * The five-minute slots (`slot`: epoch milliseconds // SLOT_MS) in which a running trip would have been seen, to put
 * after FROM. That is so when every source that was polled answered at least once, even with an empty city; and when
 * there are positions, as in an imported archive, unless every poll failed and they are stragglers that came later.
 */
export async function watchedSlots(lake: Lake, feed: string, within: TimeRange): Promise<Sql> {
  const range = alignOutward(within, SLOT_MS);
  return sql`(
    SELECT slot FROM (
      SELECT DISTINCT epoch_ms(event_timestamp) // ${SLOT_MS} AS slot, true AS has_positions
      FROM ${await lake.scan(vehicleLocations, { feed, range })}
    ) FULL JOIN (
      SELECT slot, bool_and(answered) AS all_answered, bool_or(answered) AS any_answered FROM (
        SELECT epoch_ms(polled_at) // ${SLOT_MS} AS slot, source, bool_or(outcome IN ('ok', 'not_modified')) AS answered
        FROM ${await lake.scan(polls, { feed, range })} GROUP BY ALL
      ) GROUP BY slot
    ) USING (slot)
    WHERE all_answered OR (has_positions AND any_answered IS NOT FALSE))`;
}
