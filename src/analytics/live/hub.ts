import { MINUTE } from "../../base/time.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import { linkObservations } from "../../lake/tables/road.js";
import type { AnyRow, Table } from "../../lake/tables/table.js";
import { vehicleLocations } from "../../lake/tables/transit.js";

/** The tables whose rows reach subscribers straight from the log. */
export const LIVE_TABLES: readonly Table[] = [vehicleLocations, linkObservations, stationStatus];

const MAX_RECENT_ROWS = 200_000;
const MAX_FETCH_TIMES = 1000;
const SILENT_AFTER_MS = 5 * MINUTE;

export type RowListener = (rows: readonly AnyRow[]) => void;

/** The live rows of one table of one feed. */
export class Channel {
  readonly #listeners = new Set<RowListener>();
  readonly #recent: { rows: readonly AnyRow[]; heardAt: number }[] = [];
  #clock: number | undefined;
  #heardAt = 0;

  constructor(
    private readonly table: Table,
    private readonly keepMs: number,
  ) {}

  /**
   * How far the feed's own time has got, which is long ago for a replay. It follows the 90th percentile of each
   * payload, since a maximum would follow the worst clock in the fleet. Undefined while the feed is silent.
   */
  get clock(): number | undefined {
    return Date.now() - this.#heardAt < SILENT_AFTER_MS ? this.#clock : undefined;
  }

  /** Rows that may not have reached the lake yet. */
  recentRows(): AnyRow[] {
    return this.#recent.flatMap(({ rows }) => rows);
  }

  listen(listener: RowListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  publish(rows: readonly AnyRow[], fetchedAt: number): void {
    const times = Float64Array.from(rows, (row) => row[this.table.time] as number).sort();
    const reached = Math.min(fetchedAt, times[Math.floor(0.9 * (times.length - 1))]!);
    this.#clock = Math.max(this.clock ?? reached, reached);
    this.#heardAt = Date.now();
    this.#recent.push({ rows, heardAt: this.#heardAt });
    let kept = this.#recent.reduce((sum, batch) => sum + batch.rows.length, 0);
    while (
      this.#recent.length > 1 &&
      (kept > MAX_RECENT_ROWS || this.#recent[0]!.heardAt < this.#heardAt - this.keepMs)
    ) {
      kept -= this.#recent.shift()!.rows.length;
    }
    for (const listener of this.#listeners) listener(rows);
  }
}

/** Where the API's thread hears of new rows. All that it holds can be rebuilt from the lake and the log. */
export class LiveHub {
  readonly #channels = new Map<string, Channel>();
  readonly #fetches = new Map<string, number[]>();

  /** `keepMs` is the longest that a row takes to reach the lake. */
  constructor(private readonly keepMs: number) {}

  noteFetch(feed: string, fetchedAt: number): void {
    const times = this.#fetches.get(feed) ?? [];
    times.push(fetchedAt);
    // Thinning keeps the oldest, which is the one that tells how far a stalled sink is behind.
    this.#fetches.set(feed, times.length > MAX_FETCH_TIMES ? times.filter((_, at) => at % 2 === 0) : times);
  }

  /** When the first payload at or after `instant` entered the log. Earlier ones are forgotten. */
  firstFetchSince(feed: string, instant: number): number | undefined {
    const times = (this.#fetches.get(feed) ?? []).filter((time) => time >= instant);
    this.#fetches.set(feed, times);
    return times[0];
  }

  channel(feed: string, table: Table): Channel {
    const name = `${table.name}/${feed}`;
    if (!this.#channels.has(name)) this.#channels.set(name, new Channel(table, this.keepMs));
    return this.#channels.get(name)!;
  }
}
