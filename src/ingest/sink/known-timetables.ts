import { MINUTE } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import type { NewRow } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";

const RECHECK_MS = MINUTE / 6;

export interface FeedTimetables {
  ids: Set<string>;
  /** Those of them that this process has decoded itself. */
  decodedIds: Set<string>;
  /** The newest timetable's zone. */
  timezone: string | undefined;
}

type Version = Pick<NewRow<typeof timetables>, "timetable_id" | "timezone">;

/** What decoders need to know of each feed's timetables: those in the lake, and those on their way there. */
export class KnownTimetables {
  readonly #lake: Lake;
  readonly #feeds = new Map<string, FeedTimetables>();
  #version = -1;
  #checkedAt = Number.NEGATIVE_INFINITY;

  constructor(lake: Lake) {
    this.#lake = lake;
  }

  async of(feed: string): Promise<FeedTimetables> {
    await this.refreshIfDue();
    return this.knownOf(feed);
  }

  async refreshIfDue(): Promise<void> {
    if (performance.now() - this.#checkedAt > RECHECK_MS) await this.#refresh();
  }

  noteDecoded(feed: string, versions: readonly Version[]): void {
    this.#note(feed, versions);
    for (const { timetable_id } of versions) this.knownOf(feed).decodedIds.add(timetable_id);
  }

  #note(feed: string, versions: readonly Version[]): void {
    const known = this.knownOf(feed);
    for (const version of versions) {
      known.ids.add(version.timetable_id);
      known.timezone = version.timezone ?? known.timezone;
    }
  }

  /** Without looking at the lake. */
  knownOf(feed: string): FeedTimetables {
    if (!this.#feeds.has(feed)) this.#feeds.set(feed, { ids: new Set(), decodedIds: new Set(), timezone: undefined });
    return this.#feeds.get(feed)!;
  }

  async #refresh(): Promise<void> {
    const { version } = await this.#lake.snapshot(timetables);
    if (version > this.#version) {
      const rows = await this.#lake.query<Version & { feed: string }>(sql`
        SELECT feed, timetable_id, timezone FROM ${await this.#lake.scan(timetables)} ORDER BY recorded_at`);
      for (const row of rows) this.#note(row.feed, [row]);
    }
    [this.#version, this.#checkedAt] = [version, performance.now()];
  }
}
