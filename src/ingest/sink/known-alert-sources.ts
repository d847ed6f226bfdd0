import type { AlertSources } from "../../feeds/gtfs-rt/alert-sources.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { alertListings } from "../../lake/tables/transit.js";

/** What the GTFS Realtime decoder remembers of each feed from one payload to the next. */
export class KnownAlertSources {
  readonly #feeds = new Map<string, AlertSources>();

  of(feed: string): AlertSources {
    if (!this.#feeds.has(feed)) this.#feeds.set(feed, new Map());
    return this.#feeds.get(feed)!;
  }

  /** Adds the sources whose alerts another sink stored, or this one before a restart. */
  async recall(lake: Lake): Promise<void> {
    const stored = await lake.query<{ feed: string; source: string }>(sql`
      SELECT DISTINCT feed, source FROM ${await lake.scan(alertListings)} WHERE alert_ids <> '[]'`);
    for (const { feed, source } of stored) if (!this.of(feed).has(source)) this.of(feed).set(source, new Set());
  }
}
