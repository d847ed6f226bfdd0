import pLimit from "p-limit";
import { UserError } from "../../base/errors.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, join, sql } from "../../lake/sql.js";
import type { AnyRow, Table } from "../../lake/tables/table.js";
import type { WindowBounds } from "../windows.js";
import type { Channel, LiveHub } from "./hub.js";
import { type View, watchView } from "./view.js";

export type OutputMode = "APPEND" | "UPDATE" | "COMPLETE";

// Open windows remember each report, so that a repeat counts once. These bound what one subscription can hold.
const MAX_OPEN_REPORTS = 2_000_000;
const MAX_CLOSED_ROWS = 10_000;
// Every other size or lateness is a view of its own, so the process needs a bound too.
const MAX_REPORTS_OF_ALL_VIEWS = 2 * MAX_OPEN_REPORTS;
const allViews = { count: 0, reports: 0 };
// A streamed query is outside `limits.concurrentQueries`, and holds one of the threads that the log's writes need too.
const seeding = pLimit(2);

export interface LiveWindowOptions {
  feed: string;
  sizeMs: number;
  slideMs: number;
  /** A window closes once the feed's clock is this far past its end. */
  latenessMs: number;
  mode: OutputMode;
  /** Default: every group. */
  group?: string | null | undefined;
}

/** What to count in each window. Its table has a `vehicle_id`. */
export interface WindowMeasure<Totals, Result> {
  name: string;
  table: Table;
  groupColumn: string;
  /** Whether rows without a group are counted. */
  keepsUngrouped: boolean;
  /** The columns that `add` reads. */
  columns: readonly string[];
  empty(): Totals;
  add(totals: Totals, row: AnyRow, isNewVehicle: boolean): void;
  result(totals: Totals, group: string | null): Result;
}

interface Cell<Totals> {
  start: number;
  group: string | null;
  totals: Totals;
  /** Vehicle → the times of its reports. */
  seen: Map<unknown, Set<number>>;
  reports: number;
}

interface WindowEvent<Result> {
  group: string | null;
  closed: boolean;
  row: Result & WindowBounds;
}

class WindowView<Totals, Result> implements View<WindowEvent<Result>> {
  /** A window's start → its groups. */
  readonly #open = new Map<number, Map<string | null, Cell<Totals>>>();
  readonly #closed: WindowEvent<Result>[] = [];
  #closedUpTo = Number.NEGATIVE_INFINITY;
  #openReports = 0;

  constructor(
    private readonly lake: Lake,
    private readonly channel: Channel,
    private readonly measure: WindowMeasure<Totals, Result>,
    private readonly options: LiveWindowOptions,
  ) {
    allViews.count += 1;
  }

  close(): void {
    allViews.count -= 1;
    allViews.reports -= this.#openReports;
  }

  seed(): Promise<void> {
    return seeding(() => this.#countStored());
  }

  async #countStored(): Promise<void> {
    const { table, groupColumn, columns } = this.measure;
    const { feed, latenessMs, sizeMs } = this.options;
    const watermark = (this.channel.clock ?? this.lake.clock()) - latenessMs;
    const names = join(["vehicle_id", table.time, groupColumn, ...columns].map(identifier));
    const stored = await this.lake.scan(table, {
      feed,
      range: { from: watermark - sizeMs, to: Number.POSITIVE_INFINITY },
    });
    this.#closedUpTo = watermark;
    for await (const rows of this.lake.stream<AnyRow>(sql`SELECT ${names} FROM ${stored}`)) this.#count(rows);
    // A silent feed may be about to replay some other day.
    if (this.channel.clock === undefined && this.#open.size === 0) this.#closedUpTo = Number.NEGATIVE_INFINITY;
  }

  apply(rows: readonly AnyRow[]): WindowEvent<Result>[] {
    const events = [...this.#count(rows)].map((cell) => this.#eventOf(cell, false)).sort(inOrder);
    this.#closedUpTo = Math.max(
      this.#closedUpTo,
      (this.channel.clock ?? Number.NEGATIVE_INFINITY) - this.options.latenessMs,
    );
    const due = [...this.#open.keys()].filter((start) => start + this.options.sizeMs <= this.#closedUpTo);
    const cells = due.flatMap((start) => [...this.#open.get(start)!.values()]);
    for (const start of due) this.#open.delete(start);
    for (const cell of cells) this.#hold(-cell.reports);
    const closing = cells.map((cell) => this.#eventOf(cell, true)).sort(inOrder);
    for (const event of closing) this.#closed.push({ ...event, closed: false });
    this.#closed.splice(0, Math.max(0, this.#closed.length - MAX_CLOSED_ROWS));
    return [...events, ...closing];
  }

  current(): WindowEvent<Result>[] {
    const open = [...this.#open.values()].flatMap((cells) =>
      [...cells.values()].map((cell) => this.#eventOf(cell, false)),
    );
    return this.options.mode === "COMPLETE" ? [...this.#closed, ...open.sort(inOrder)] : open.sort(inOrder);
  }

  #count(rows: readonly AnyRow[]): Set<Cell<Totals>> {
    const { measure } = this;
    const { sizeMs, slideMs } = this.options;
    const changed = new Set<Cell<Totals>>();
    for (const row of rows) {
      const time = row[measure.table.time] as number;
      const group = (row[measure.groupColumn] ?? null) as string | null;
      if (group === null && !measure.keepsUngrouped) continue;
      const earliestEnd = Math.max(time, this.#closedUpTo);
      for (let start = Math.floor(time / slideMs) * slideMs; start + sizeMs > earliestEnd; start -= slideMs) {
        const cell = this.#cell(start, group);
        const times = cell.seen.get(row.vehicle_id) ?? new Set<number>();
        if (times.has(time)) continue;
        measure.add(cell.totals, row, times.size === 0);
        cell.seen.set(row.vehicle_id, times.add(time));
        cell.reports += 1;
        changed.add(cell);
        this.#hold(1);
      }
    }
    return changed;
  }

  /** When the process has too many reports, the views that hold more than their share end. */
  #hold(reports: number): void {
    this.#openReports += reports;
    allViews.reports += reports;
    const isCrowded = allViews.reports > MAX_REPORTS_OF_ALL_VIEWS;
    const most = isCrowded ? Math.floor(MAX_REPORTS_OF_ALL_VIEWS / Math.max(2, allViews.count)) : MAX_OPEN_REPORTS;
    if (reports < 0 || this.#openReports <= most) return;
    throw new UserError(
      "LIMIT_EXCEEDED",
      `The open windows hold more than ${most} reports${isCrowded ? ", their share of this server" : ""}. Use a shorter \`size\` or \`lateness\`, or a longer \`slide\`.`,
    );
  }

  #cell(start: number, group: string | null): Cell<Totals> {
    if (!this.#open.has(start)) this.#open.set(start, new Map());
    const cells = this.#open.get(start)!;
    if (!cells.has(group))
      cells.set(group, { start, group, totals: this.measure.empty(), seen: new Map(), reports: 0 });
    return cells.get(group)!;
  }

  #eventOf({ start, group, totals }: Cell<Totals>, closed: boolean): WindowEvent<Result> {
    return { group, closed, row: { ...this.measure.result(totals, group), start, end: start + this.options.sizeMs } };
  }
}

function inOrder(a: WindowEvent<unknown>, b: WindowEvent<unknown>): number {
  return a.row.start - b.row.start || ((a.group ?? "") < (b.group ?? "") ? -1 : 1);
}

/** Windows over a feed's live rows, on the feed's own clock. They start at whole multiples of `slideMs`. */
export async function watchWindows<Totals, Result>(
  lake: Lake,
  hub: LiveHub,
  measure: WindowMeasure<Totals, Result>,
  options: LiveWindowOptions,
): Promise<AsyncIterableIterator<{ row: Result & WindowBounds }[]>> {
  const { feed, sizeMs, slideMs, latenessMs, mode, group } = options;
  const channel = hub.channel(feed, measure.table);
  const key = [measure.name, sizeMs, slideMs, latenessMs, mode === "COMPLETE"].join();
  return watchView(channel, key, () => new WindowView(lake, channel, measure, options), {
    idOf: (event) => JSON.stringify([event.row.start, event.group]),
    accepts: (event) => event.closed === (mode === "APPEND") && event.group === (group ?? event.group),
    sends: mode === "APPEND" ? "news" : mode === "UPDATE" ? "changes" : "whole",
  });
}
