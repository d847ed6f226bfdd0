import { setImmediate as yieldTurn } from "node:timers/promises";
import type { Batch, Reject } from "../../feeds/format.js";
import type { Lake } from "../../lake/lake.js";
import { feedFormats, rejects } from "../../lake/tables/journal.js";
import type { AnyRow, NewRow, Table } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";
import { Staging } from "../../lake/write/staging.js";
import { replayedRows } from "../replay/replayed-rows.js";
import type { Delivery } from "./delivery.js";
import { KnownAlertSources } from "./known-alert-sources.js";
import { KnownTimetables } from "./known-timetables.js";
import { rejectRow, storableRows } from "./reject-rows.js";
import { RepeatFilter } from "./repeat-filter.js";

// One staging fills while the one before it commits, so memory holds twice this much, and no more.
const FULL_ROWS = 2_000_000;
const FULL_BYTES = 80 * 2 ** 20;
const FULL_REJECTED_BYTES = 64 * 2 ** 20;
/** DuckDB can't spill all of its search for repeats, so a staging too large for its memory would never commit. */
const ROWS_PER_DATABASE_MB = 4000;

/** What has been decoded, repeats included. */
export class Tally {
  readonly rows = new Map<Table, number>();
  readonly rejected = new Map<string, { count: number; example: string }>();

  get rowCount(): number {
    return [...this.rows.values()].reduce((sum, count) => sum + count, 0);
  }

  get rejectedCount(): number {
    return [...this.rejected.values()].reduce((sum, { count }) => sum + count, 0);
  }
}

export interface IntakeHooks {
  tally: Tally;
  /** Called between batches when the staging is full. It should `swap`. */
  onFull(): Promise<void>;
  /** Default: every table. */
  wants?(table: Table): boolean;
}

/** The stage that the sink and `import` share: decode, validate, drop plain repeats, and stage. */
export class Intake {
  readonly timetables: KnownTimetables;
  readonly alertSources = new KnownAlertSources();
  readonly #lake: Lake;
  readonly #secrets: readonly string[];
  readonly #repeats = new RepeatFilter();
  readonly #formatsNoted = new Set<string>();
  #staging: Staging;
  #rejectedBytes = 0;

  constructor(lake: Lake, secrets: readonly string[]) {
    this.#lake = lake;
    this.#secrets = secrets;
    this.#staging = new Staging(lake);
    this.timetables = new KnownTimetables(lake);
  }

  get isFull(): boolean {
    const { rows, bytes } = this.#staging;
    const mostRows = Math.min(FULL_ROWS, ROWS_PER_DATABASE_MB * this.#lake.database.memoryMb);
    return rows >= mostRows || bytes >= FULL_BYTES || this.#rejectedBytes >= FULL_REJECTED_BYTES;
  }

  /** Hands over what is staged, to be committed, and starts afresh. */
  swap(): Staging {
    const staging = this.#staging;
    this.#staging = new Staging(this.#lake);
    this.#rejectedBytes = 0;
    return staging;
  }

  /** Resolves to the decoder's error, if it gave up; what it had yielded by then is kept. Other errors are thrown. */
  async take(delivery: Delivery, hooks: IntakeHooks): Promise<{ error: unknown } | undefined> {
    const context = { ...delivery.context, alertSources: this.alertSources.of(delivery.feed) };
    const batches = delivery.format.decode(delivery.input, context)[Symbol.asyncIterator]();
    try {
      for (;;) {
        const step = await batches.next().catch((error: unknown) => ({ error }));
        if ("error" in step) return step;
        if (step.done) break;
        this.#stageBatch(step.value, delivery, hooks);
        if (this.isFull) await hooks.onFull();
        // The commit of the last staging is a long chain of callbacks, and each needs a turn of the event loop.
        else await yieldTurn();
      }
    } finally {
      await batches.return?.();
    }
    this.#noteFormat(delivery);
    return undefined;
  }

  add<T extends Table>(table: T, feed: string, rows: readonly NewRow<T>[]): void {
    this.#staging.add(table, feed, rows as readonly AnyRow[]);
  }

  reject(feed: string, refused: readonly Reject[], source: string, at: number): void {
    for (const { content } of refused) this.#rejectedBytes += content.length;
    this.add(
      rejects,
      feed,
      refused.map((reject) => rejectRow(reject, source, at, this.#secrets)),
    );
  }

  #stageBatch(batch: Batch, { feed, input, context }: Delivery, { tally, wants }: IntakeHooks): void {
    for (const [table, decoded] of batch.tables) {
      const rows = storableRows(table, decoded, batch);
      if (rows.length === 0) continue;
      tally.rows.set(table, (tally.rows.get(table) ?? 0) + rows.length);
      if (wants?.(table) !== false) this.#staging.add(table, feed, this.#repeats.filter(table, feed, rows));
      if (table === timetables) this.timetables.noteDecoded(feed, rows as NewRow<typeof timetables>[]);
    }
    if (batch.rejects.length === 0) return;
    for (const { reason, detail } of batch.rejects) {
      const { count = 0, example = detail } = tally.rejected.get(reason) ?? {};
      tally.rejected.set(reason, { count: count + 1, example });
    }
    if (wants?.(rejects) !== false) this.reject(feed, batch.rejects, input.name, context.receivedAt);
  }

  #noteFormat({ feed, format, context, givenTimezone }: Delivery): void {
    const timezone = givenTimezone ?? format.timezone;
    const note = `${feed} ${format.name} ${timezone}`;
    if (format === replayedRows || this.#formatsNoted.has(note)) return;
    this.#formatsNoted.add(note);
    this.add(feedFormats, feed, [{ format: format.name, recorded_at: context.receivedAt, timezone }]);
  }
}
