import { sleep } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { columnList } from "../../lake/relation.js";
import { identifier, join, sql } from "../../lake/sql.js";
import { TABLES } from "../../lake/tables/registry.js";
import type { AnyRow, Table } from "../../lake/tables/table.js";
import type { Log } from "../log/log.js";
import { encodeRows, replayedRows } from "./replayed-rows.js";

// Feeds carry reports that are months stale. The clock starts after that first sliver, which is sent at once.
const STALE_SHARE = 0.002;
// In a short recording they are far more than a sliver. So the clock starts no more than twice the length of the
// recording's body, which lies between these shares of its rows, before that body.
const [BODY_FROM_SHARE, BODY_TO_SHARE] = [0.3, 0.95];
const STEP_MS = SECOND / 5;

export interface ReplayOptions {
  feed: string;
  /** How many seconds of the recording pass in one second. */
  speed: number;
  signal?: AbortSignal;
  onProgress?(recordingTime: number, rowsSent: number): void;
}

/** One table's rows in time order, taken up to a moving instant. */
class Cursor {
  #rows: AnyRow[] = [];

  constructor(
    readonly table: Table,
    private readonly chunks: AsyncGenerator<AnyRow[]>,
  ) {}

  /** The next rows that are due by `instant`; empty when none is; undefined at the end. */
  async takeUntil(instant: number): Promise<AnyRow[] | undefined> {
    if (this.#rows.length === 0) this.#rows = (await this.chunks.next()).value ?? [];
    if (this.#rows.length === 0) return undefined;
    const firstLater = this.#rows.findIndex((row) => (row[this.table.time] as number) > instant);
    return this.#rows.splice(0, firstLater < 0 ? this.#rows.length : firstLater);
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}

/** Sends the rows of `recording`, a lake of their own, through a log at their own pace. They keep their times. */
export async function replayLake(recording: Lake, log: Log, options: ReplayOptions): Promise<number> {
  const { feed, speed, signal } = options;
  const open = new Set<Cursor>();
  const times = [];
  for (const table of TABLES) {
    if ((await recording.snapshot(table)).version < 0) continue;
    const [rows, time] = [await recording.scan(table), identifier(table.time)];
    open.add(new Cursor(table, recording.stream(sql`SELECT ${columnList(table)} FROM ${rows} ORDER BY ${time}`)));
    if (table.kind === "observations") times.push(sql`SELECT epoch_ms(${time}) AS at_ms FROM ${rows}`);
  }
  const [{ start = 0 } = {}] =
    times.length === 0
      ? []
      : await recording.query<{ start: number }>(sql`
          SELECT greatest(marks[1], marks[2] - 2 * (marks[3] - marks[2])) AS start FROM (
            SELECT quantile_disc(at_ms, ${[STALE_SHARE, BODY_FROM_SHARE, BODY_TO_SHARE]}) AS marks
            FROM (${join(times, " UNION ALL ")})
          )`);

  const startedAt = performance.now();
  let sent = 0;
  try {
    while (open.size > 0 && !signal?.aborted) {
      const now = start + (performance.now() - startedAt) * speed;
      for (const cursor of open) {
        // Timetables and the like are not events, and go first.
        const due = cursor.table.kind === "observations" ? now : Number.POSITIVE_INFINITY;
        let rows = await cursor.takeUntil(due);
        for (; rows?.length && !signal?.aborted; rows = await cursor.takeUntil(due)) {
          const envelope = {
            feed,
            source: "replay",
            fetchedAt: Date.now(),
            format: replayedRows.name,
            outcome: "ok",
          } as const;
          await log.append([{ envelope, body: encodeRows(cursor.table, rows) }]);
          sent += rows.length;
        }
        if (!rows) open.delete(cursor);
      }
      options.onProgress?.(now, sent);
      if (open.size > 0) await sleep(STEP_MS, signal);
    }
  } finally {
    for (const cursor of open) await cursor.close();
  }
  return sent;
}
