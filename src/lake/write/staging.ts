import type { DuckDBConnection } from "@duckdb/node-api";
import { UserError } from "../../base/errors.js";
import { FEED_ID_HINT, isFeedId } from "../../base/feed-id.js";
import type { FileStats } from "../delta/actions.js";
import { explainDuckDBError } from "../duckdb/errors.js";
import type { Lake } from "../lake.js";
import { readFiles } from "../relation.js";
import type { Sql } from "../sql.js";
import { TABLES } from "../tables/registry.js";
import type { AnyRow, NewRow, Table } from "../tables/table.js";
import { untilCommitted } from "./conflicts.js";
import { writeDataFiles } from "./data-files.js";
import { type Extent, extentsQuery, newRows, rivalFiles } from "./new-rows.js";
import { StagedTable } from "./staged-table.js";

/** Rows on their way into the lake, held in DuckDB's memory. Fill it from one caller, commit it, and close it. */
export class Staging {
  /** Rows added so far, repeats included. */
  rows = 0;
  readonly #lake: Lake;
  readonly #staged = new Map<Table, StagedTable>();
  readonly #added = new Map<Table, number>();
  #connection: DuckDBConnection | undefined;
  #loss: unknown;

  constructor(lake: Lake) {
    this.#lake = lake;
  }

  /** The connection that sees the staged rows. */
  get connection(): DuckDBConnection | undefined {
    return this.#connection;
  }

  /** True once rows have failed to go in. Nobody knows which, so it will never commit. */
  get isSpoiled(): boolean {
    return this.#loss !== undefined;
  }

  async add(table: Table, feed: string, rows: readonly AnyRow[]): Promise<void> {
    if (!isFeedId(feed)) throw new UserError("BAD_ARGUMENT", `A feed's id is ${FEED_ID_HINT}; "${feed}" is not.`);
    if (rows.length === 0) return;
    if (this.isSpoiled) throw this.#loss;
    try {
      this.#connection ??= await this.#lake.database.connect();
      if (!this.#staged.has(table))
        this.#staged.set(table, new StagedTable(table, this.#lake.database, this.#connection));
      await this.#staged.get(table)!.add(feed, rows);
    } catch (error) {
      throw this.#spoil(error);
    }
    this.rows += rows.length;
  }

  /** Ends the adding of a table's rows, and returns them as a relation. */
  seal(table: Table): Sql {
    try {
      return this.#staged.get(table)?.seal() ?? readFiles(table, []);
    } catch (error) {
      throw this.#spoil(error);
    }
  }

  /**
   * Commits the rows that are new, table by table, each commit carrying `txns`. Resolves to the number of new rows in
   * each table. After a failure, unless it is spoiled, it can be called again, and goes on with the tables that are left.
   */
  async commit(txns?: ReadonlyMap<string, number>): Promise<ReadonlyMap<Table, number>> {
    if (this.isSpoiled) throw this.#loss;
    const tables = [...this.#staged.keys()].sort((a, b) => TABLES.indexOf(a) - TABLES.indexOf(b));
    for (const table of tables) {
      if (!this.#added.has(table)) this.#added.set(table, await this.#commitTable(table, txns));
    }
    return this.#added;
  }

  close(): void {
    for (const table of this.#staged.keys()) {
      try {
        this.seal(table);
      } catch {
        // Rows that can't be appended have already failed the commit; they are being thrown away.
      }
    }
    this.#connection?.closeSync();
  }

  #spoil(error: unknown): unknown {
    this.#loss ??= explainDuckDBError(error, []);
    return this.#loss;
  }

  async #commitTable(table: Table, txns: ReadonlyMap<string, number> | undefined): Promise<number> {
    const lake = this.#lake;
    const staged = this.seal(table);
    const extents = await lake.database.query<Extent>(extentsQuery(table, staged), this.#connection);
    return untilCommitted(table, async () => {
      const snapshot = await lake.snapshot(table);
      const { version } = snapshot;
      const rows = newRows(snapshot, staged, extents);
      const add = await writeDataFiles(lake, table, rows, this.#connection);
      if (add.length === 0) return 0;
      const committed = await lake.log(table).commit({
        operation: "WRITE",
        add,
        txns,
        // A rival writer may have stored some of the same rows in the meantime.
        holds: (latest) => rivalFiles(latest, extents).every((file) => file.changedIn <= version),
      });
      return committed
        ? add.reduce((sum, { stats }) => sum + (JSON.parse(stats!) as FileStats).numRecords, 0)
        : undefined;
    });
  }
}

/** Commits the rows that the table doesn't hold yet, and resolves to their number. */
export async function appendRows<T extends Table>(
  lake: Lake,
  table: T,
  feed: string,
  rows: readonly NewRow<T>[],
): Promise<number> {
  const staging = new Staging(lake);
  try {
    await staging.add(table, feed, rows as readonly AnyRow[]);
    return (await staging.commit()).get(table) ?? 0;
  } finally {
    staging.close();
  }
}
