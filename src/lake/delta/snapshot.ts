import { UserError } from "../../base/errors.js";
import { DAY, dayRange, overlaps, type TimeRange } from "../../base/time.js";
import type { Table } from "../tables/table.js";
import { type Action, type AddAction, type FileStats, type MetaDataAction, PROTOCOL } from "./actions.js";

export interface DataFile {
  /** From the lake's root. */
  path: string;
  feed: string;
  date: string;
  bytes: number;
  rows: number;
  /** Holds the time of every row. */
  range: TimeRange;
  stats: Partial<FileStats>;
  /** The version that brought the newest of its rows. */
  changedIn: number;
  sorted: boolean;
  action: AddAction;
}

export interface FileFilter {
  /** Default: every feed. */
  feed?: string | undefined;
  /** Default: all time. */
  ranges?: readonly TimeRange[] | undefined;
  /** Text columns and the value that each must have. Files are pruned by those that are part of the key. */
  equals?: Readonly<Record<string, string | null | undefined>> | undefined;
}

/**
 * A table at one version. It moves forward one whole commit at a time, between turns of the event loop, so what is
 * read from it without awaiting belongs to one version.
 */
export class Snapshot {
  /** −1 before the first commit. */
  version = -1;
  readonly table: Table;
  readonly #txns = new Map<string, number>();
  readonly #files = new Map<string, DataFile>();
  /** Feed → the first instant of a day → its files. */
  readonly #partitions = new Map<string, Map<number, Set<DataFile>>>();
  #metaData: MetaDataAction | undefined;

  constructor(table: Table) {
    this.table = table;
  }

  apply(version: number, actions: readonly Action[]): void {
    for (const { protocol } of actions) {
      if (protocol && protocol.minReaderVersion > PROTOCOL.minReaderVersion) {
        const needs = `Delta reader version ${protocol.minReaderVersion}`;
        throw new UserError("LAKE_ERROR", `Another program changed ${this.table.name}, which now needs ${needs}.`);
      }
    }
    for (const { add, remove, txn, metaData } of actions) {
      if (add) this.#add(add, version);
      if (remove) this.#drop(`${this.table.name}/${remove.path}`);
      if (txn) this.#txns.set(txn.appId, txn.version);
      if (metaData) this.#metaData = metaData;
    }
    this.version = version;
  }

  /** The number that an application last committed, such as a log offset. */
  txn(appId: string): number | undefined {
    return this.#txns.get(appId);
  }

  has(path: string): boolean {
    return this.#files.has(path);
  }

  feeds(): string[] {
    return [...this.#partitions.keys()];
  }

  /** The files that may hold matching rows, pruned by partition and by statistics. */
  files({ feed, ranges, equals = {} }: FileFilter = {}): DataFile[] {
    const wanted = Object.entries(equals).filter((entry): entry is [string, string] => typeof entry[1] === "string");
    const found: DataFile[] = [];
    for (const each of feed === undefined ? this.#partitions.keys() : [feed]) {
      for (const [from, files] of this.#partitions.get(each) ?? []) {
        const inDay = ranges?.filter((range) => range.from < from + DAY && range.to > from);
        if (inDay?.length === 0) continue;
        for (const file of files) {
          if (inDay && !inDay.some((range) => overlaps(range, file.range))) continue;
          if (wanted.every(([column, value]) => mayHold(file, column, value, value))) found.push(file);
        }
      }
    }
    return found.sort((a, b) => a.range.from - b.range.from);
  }

  /** The state as actions, for a checkpoint. Tombstones are not part of it: a busy hour has too many to hold. */
  actions(): Action[] {
    return [
      { protocol: PROTOCOL },
      { metaData: this.#metaData ?? null },
      ...[...this.#txns].map(([appId, version]) => ({ txn: { appId, version } })),
      ...[...this.#files.values()].map(({ action }) => ({ add: { ...action, dataChange: false } })),
    ];
  }

  #add(action: AddAction, version: number): void {
    const { feed, date } = action.partitionValues;
    const stats = JSON.parse(action.stats ?? "{}") as Partial<FileStats>;
    const day = dayRange(date);
    const [first, last] = [stats.minValues?.[this.table.time], stats.maxValues?.[this.table.time]];
    const file: DataFile = {
      path: `${this.table.name}/${action.path}`,
      feed,
      date,
      bytes: action.size,
      rows: stats.numRecords ?? 0,
      range: first && last ? { from: Date.parse(first), to: Date.parse(last) + 1 } : day,
      stats,
      changedIn: Number(action.tags?.changedIn ?? version),
      sorted: action.tags?.sorted === "true",
      action,
    };
    this.#drop(file.path);
    this.#files.set(file.path, file);
    const days = this.#partitions.get(feed) ?? new Map<number, Set<DataFile>>();
    this.#partitions.set(feed, days.set(day.from, (days.get(day.from) ?? new Set<DataFile>()).add(file)));
  }

  #drop(path: string): void {
    const file = this.#files.get(path);
    if (!file) return;
    this.#files.delete(path);
    const days = this.#partitions.get(file.feed)!;
    const { from } = dayRange(file.date);
    days.get(from)!.delete(file);
    if (days.get(from)!.size === 0) days.delete(from);
    if (days.size === 0) this.#partitions.delete(file.feed);
  }
}

/** Whether a text column's statistics allow a value from `low` to `high`. Parquet orders text by its UTF-8 bytes. */
export function mayHold({ stats }: DataFile, column: string, low: string, high: string): boolean {
  const [min, max] = [stats.minValues?.[column], stats.maxValues?.[column]];
  if (min === undefined || max === undefined) return true;
  return Buffer.from(min).compare(Buffer.from(high)) <= 0 && Buffer.from(max).compare(Buffer.from(low)) >= 0;
}
