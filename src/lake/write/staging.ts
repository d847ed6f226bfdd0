import { UserError } from "../../base/errors.js";
import { FEED_ID_HINT, isFeedId } from "../../base/feed-id.js";
import type { FileStats } from "../delta/actions.js";
import type { Lake } from "../lake.js";
import type { Sql } from "../sql.js";
import { TABLES } from "../tables/registry.js";
import type { AnyRow, NewRow, Table } from "../tables/table.js";
import { untilCommitted } from "./conflicts.js";
import { type Draft, storeDrafts, writeDataFiles } from "./data-files.js";
import { type Extent, extentsQuery, noveltyOf, rivalFiles } from "./new-rows.js";
import { StagedTable } from "./staged-table.js";

/** Rows on their way into the lake, held in memory. Fill it, and then commit it. */
export class Staging {
  /** Rows added so far, repeats included. */
  rows = 0;
  /** About how much memory they take. */
  bytes = 0;
  readonly #lake: Lake;
  readonly #staged = new Map<Table, StagedTable>();
  readonly #added = new Map<Table, number>();
  #loss: unknown;

  constructor(lake: Lake) {
    this.#lake = lake;
  }

  /** True once rows have failed to go in. Nobody knows which, so it will never commit. */
  get isSpoiled(): boolean {
    return this.#loss !== undefined;
  }

  add(table: Table, feed: string, rows: readonly AnyRow[]): void {
    if (!isFeedId(feed)) throw new UserError("BAD_ARGUMENT", `A feed's id is ${FEED_ID_HINT}; "${feed}" is not.`);
    if (rows.length === 0) return;
    if (this.isSpoiled) throw this.#loss;
    if (!this.#staged.has(table)) this.#staged.set(table, new StagedTable(table));
    try {
      this.bytes += this.#staged.get(table)!.add(feed, rows);
    } catch (error) {
      this.#spoil(error);
    }
    this.rows += rows.length;
  }

  /**
   * Commits the rows that are new, table by table, each commit carrying `txns`. Resolves to the number of new rows in
   * each table. After a failure, unless it is spoiled, it can be called again, and goes on with the tables that are left.
   */
  async commit(txns?: ReadonlyMap<string, number>): Promise<ReadonlyMap<Table, number>> {
    if (this.isSpoiled) throw this.#loss;
    const lake = this.#lake;
    for (const [table, staged] of [...this.#staged].sort(([a], [b]) => TABLES.indexOf(a) - TABLES.indexOf(b))) {
      await staged.seal().catch((error: unknown) => this.#spoil(error));
      const attempt = (): Promise<number | undefined> =>
        staged.withDrafts(lake.store, (rows, drafts) =>
          commitNewRows(lake, table, { rows, drafts, hasUniqueKeys: staged.hasUniqueKeys }, txns),
        );
      this.#added.set(table, await untilCommitted(table, attempt));
      this.#staged.delete(table);
    }
    return this.#added;
  }

  #spoil(error: unknown): never {
    this.#loss = error;
    throw error;
  }
}

/** Drafts without a repeat become data files as they are. Resolves to undefined when another writer got in the way. */
async function commitNewRows(
  lake: Lake,
  table: Table,
  staged: { rows: Sql; drafts: readonly Draft[]; hasUniqueKeys: boolean },
  txns: ReadonlyMap<string, number> | undefined,
): Promise<number | undefined> {
  const extents = await lake.query<Extent>(extentsQuery(table, staged.rows, staged.hasUniqueKeys));
  const snapshot = await lake.snapshot(table);
  const { version } = snapshot;
  const { rows, repeats } = noveltyOf(snapshot, staged.rows, extents);
  const isAllNew = repeats === "none" || (repeats !== "likely" && (await lake.query(repeats)).length === 0);
  const add = await (isAllNew ? storeDrafts(lake, table, staged.drafts) : writeDataFiles(lake, table, rows));
  if (add.length === 0) return 0;
  const committed = await lake.log(table).commit({
    operation: "WRITE",
    add,
    txns,
    // A rival writer may have stored some of the same rows in the meantime.
    holds: (latest) => rivalFiles(latest, extents).every((file) => file.changedIn <= version),
  });
  return committed ? add.reduce((sum, { stats }) => sum + (JSON.parse(stats!) as FileStats).numRecords, 0) : undefined;
}

/** Commits the rows that the table doesn't hold yet, and resolves to their number. */
export async function appendRows<T extends Table>(
  lake: Lake,
  table: T,
  feed: string,
  rows: readonly NewRow<T>[],
): Promise<number> {
  const staging = new Staging(lake);
  staging.add(table, feed, rows as readonly AnyRow[]);
  return (await staging.commit()).get(table) ?? 0;
}
