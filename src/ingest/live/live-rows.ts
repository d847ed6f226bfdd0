import { lastKnown } from "../../base/last-known.js";
import type { Stop } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import type { Config } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import type { AnyRow, Table } from "../../lake/tables/table.js";
import type { Log, LogEntry } from "../log/log.js";
import { deliveryOf } from "../sink/delivery.js";
import { KnownTimetables } from "../sink/known-timetables.js";
import { RepeatFilter } from "../sink/repeat-filter.js";

// Lists and timetables are large, and hold nothing that is live.
const NOT_LIVE = new Set(["gtfs", "warsaw-stops", "warsaw-routes"]);

/** Some of a payload's new rows, by table name. Every entry of the log gives at least one of these. */
export interface LiveRows {
  feed: string;
  fetchedAt: number;
  tables: Record<string, readonly AnyRow[]>;
}

/** Decodes what is appended to the log from now on, ahead of the sink, and hands over the new rows of `tables`. */
export function followLiveRows(
  lake: Lake,
  log: Log,
  config: Config,
  tables: readonly Table[],
  listener: (live: LiveRows) => void,
): Promise<Stop> {
  const timetables = new KnownTimetables(lake);
  // Subscribers must not wait for a remote store that is away.
  const refresh = lastKnown(() => timetables.refreshIfDue().catch(() => undefined), SECOND);
  const repeats = new RepeatFilter();
  const decode = async (entry: LogEntry): Promise<void> => {
    const { feed, fetchedAt } = entry.envelope;
    await refresh();
    const { input, format, context } = await deliveryOf(entry, config, timetables.knownOf(feed));
    if (NOT_LIVE.has(format.name)) return;
    for await (const batch of format.decode(input, context)) {
      for (const table of tables) {
        const rows = repeats.filter(table, feed, batch.tables.get(table) ?? []);
        if (rows.length > 0) listener({ feed, fetchedAt, tables: { [table.name]: rows } });
      }
    }
  };
  return log.tail(async (entries) => {
    for (const entry of entries) {
      const { feed, fetchedAt, outcome } = entry.envelope;
      listener({ feed, fetchedAt, tables: {} });
      // The sink records what can't be decoded.
      if (outcome === "ok") await decode(entry).catch(() => undefined);
    }
  });
}
