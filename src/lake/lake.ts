import { randomUUID } from "node:crypto";
import { UserError } from "../base/errors.js";
import { type Logger, silentLogger } from "../base/logger.js";
import { type Clock, HOUR, type TimeRange } from "../base/time.js";
import { type DeltaContext, DeltaLog } from "./delta/delta-log.js";
import type { FileFilter, Snapshot } from "./delta/snapshot.js";
import { Database, type DatabaseOptions } from "./duckdb/database.js";
import { readFiles, timeIn } from "./relation.js";
import { equalsIfGiven, join, type Sql, sql } from "./sql.js";
import type { Store } from "./stores/store.js";
import type { Table } from "./tables/table.js";

export const FORMAT_VERSION = 1;
const MARKER = "_movelake.json";

export interface LakeOptions extends DatabaseOptions {
  /** Makes the lake when there is none. Default: true. */
  create?: boolean | undefined;
  /** Commits between checkpoints. Default: 25. */
  checkpointEvery?: number | undefined;
  /** How long replaced files and old commits stay readable. Default: one hour. */
  keepHistoryMs?: number | undefined;
  clock?: Clock | undefined;
  logger?: Logger | undefined;
}

export interface ScanFilter extends FileFilter {
  /** Short for `ranges` with one item. */
  range?: TimeRange | undefined;
}

/** One thread's handle on a lake. Any number of threads and processes may hold one on the same lake. */
export class Lake implements DeltaContext {
  readonly checkpointEvery: number;
  readonly keepHistoryMs: number;
  readonly clock: Clock;
  readonly logger: Logger;
  readonly #logs = new Map<Table, DeltaLog>();

  private constructor(
    /** Stays the same when the lake is moved or copied. */
    readonly id: string,
    readonly store: Store,
    readonly database: Database,
    options: LakeOptions,
  ) {
    this.checkpointEvery = options.checkpointEvery ?? 25;
    this.keepHistoryMs = options.keepHistoryMs ?? HOUR;
    this.clock = options.clock ?? Date.now;
    this.logger = options.logger ?? silentLogger;
  }

  static async open(store: Store, options: LakeOptions = {}): Promise<Lake> {
    const id = await identify(store, options.create ?? true);
    return new Lake(id, store, await Database.open(store, options), options);
  }

  log(table: Table): DeltaLog {
    const log = this.#logs.get(table) ?? new DeltaLog(table, this);
    this.#logs.set(table, log);
    return log;
  }

  /** The table's newest version: its files, feeds and statistics, known without reading any data. */
  snapshot(table: Table): Promise<Snapshot> {
    return this.log(table).latest();
  }

  /** The matching rows of the table's newest version, with `feed` and `date`, to put after FROM. */
  async scan(table: Table, filter: ScanFilter = {}): Promise<Sql> {
    return scanSnapshot(await this.snapshot(table), filter);
  }

  /** Timestamps come back as epoch milliseconds, dates as `YYYY-MM-DD`, and all numbers as numbers. */
  query<T>(query: Sql): Promise<T[]> {
    return this.database.query<T>(query);
  }

  /** Like `query`, about 2,000 rows at a time. */
  stream<T>(query: Sql): AsyncGenerator<T[]> {
    return this.database.stream<T>(query);
  }

  close(): void {
    this.database.close();
  }
}

export function scanSnapshot(snapshot: Snapshot, { range, ...filter }: ScanFilter = {}): Sql {
  const ranges = range ? [range] : filter.ranges;
  const rows = readFiles(snapshot.table, snapshot.files({ ...filter, ranges }));
  const conditions = Object.entries(filter.equals ?? {}).map(([column, value]) => equalsIfGiven(column, value));
  if (ranges) conditions.push(timeIn(snapshot.table.time, ranges));
  return conditions.length === 0 ? rows : sql`(FROM ${rows} WHERE ${join(conditions, " AND ")})`;
}

async function identify(store: Store, create: boolean): Promise<string> {
  let bytes = await store.get(MARKER);
  if (!bytes && create) {
    const marker = { formatVersion: FORMAT_VERSION, id: randomUUID() };
    await store.putIfAbsent(MARKER, Buffer.from(`${JSON.stringify(marker)}\n`));
    bytes = await store.get(MARKER);
  }
  if (!bytes) {
    const advice = "Name another with --lake, or make one with `movelake import` or `movelake serve`.";
    throw new UserError("NOT_FOUND", `There is no lake at ${store.location}. ${advice}`);
  }
  const text = new TextDecoder().decode(bytes);
  const version = Number(/"formatVersion"\s*:\s*(\d+)/.exec(text)?.[1]);
  const id = /"id"\s*:\s*"([^"]+)"/.exec(text)?.[1];
  if (version > FORMAT_VERSION) {
    throw new UserError(
      "LAKE_ERROR",
      `The lake at ${store.location} has format version ${version}, and this Movelake reads up to version ${FORMAT_VERSION}. Upgrade Movelake.`,
    );
  }
  if (!version || !id) {
    throw new UserError("LAKE_ERROR", `${store.location}/${MARKER} is damaged. Restore it from a backup.`);
  }
  return id;
}
