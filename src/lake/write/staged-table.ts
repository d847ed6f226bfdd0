import type { DuckDBConnection } from "@duckdb/node-api";
import { RowAppender } from "../duckdb/appender.js";
import type { Database } from "../duckdb/database.js";
import { hasValues } from "../duckdb/vectors.js";
import { DUCKDB_TYPES, identifier, join, raw, type Sql, sql } from "../sql.js";
import type { AnyRow, Table } from "../tables/table.js";

/**
 * One table's rows in a temporary DuckDB table. Most feeds fill under half of a table's columns, and an empty one
 * costs as much to hold and to copy as a full one: so a column is made only when its first value comes.
 */
export class StagedTable {
  readonly #name: string;
  /** In the order of the temporary table, after `feed`. */
  readonly #present: string[] = [];
  #absent: string[];
  #appender: RowAppender | undefined;

  constructor(
    private readonly table: Table,
    private readonly database: Database,
    private readonly connection: DuckDBConnection,
  ) {
    this.#name = `staged_${table.name}`;
    this.#absent = Object.keys(table.columns);
  }

  async add(feed: string, rows: readonly AnyRow[]): Promise<void> {
    const needed = this.#absent.filter(
      (name) => this.table.columns[name]!.required || hasValues(this.table, name, rows),
    );
    if (needed.length > 0) await this.#widen(needed);
    for (const row of rows) this.#appender!.append(feed, row);
  }

  /** Ends the adding. The relation has every declared column, `feed`, and `rowid`, which is the order of arrival. */
  seal(): Sql {
    this.#closeAppender();
    const nulls = this.#absent.map((name) => sql`NULL::${this.#typeOf(name)} AS ${identifier(name)}`);
    return sql`(SELECT ${join([raw("rowid, *"), ...nulls])} FROM ${identifier(this.#name)})`;
  }

  async #widen(names: readonly string[]): Promise<void> {
    this.#closeAppender();
    const table = identifier(this.#name);
    const columns = names.map((name) => sql`${identifier(name)} ${this.#typeOf(name)}`);
    const statements =
      this.#present.length === 0
        ? [sql`CREATE TEMP TABLE ${table} (feed VARCHAR, ${join(columns)})`]
        : columns.map((column) => sql`ALTER TABLE ${table} ADD COLUMN ${column}`);
    for (const statement of statements) await this.database.query(statement, this.connection);
    this.#present.push(...names);
    this.#absent = this.#absent.filter((name) => !names.includes(name));
    const appender = await this.connection.createAppender(this.#name, "main", "temp");
    this.#appender = new RowAppender(appender, this.table, this.#present);
  }

  #closeAppender(): void {
    const appender = this.#appender;
    this.#appender = undefined;
    appender?.close();
  }

  #typeOf(name: string): Sql {
    return raw(DUCKDB_TYPES[this.table.columns[name]!.type]);
  }
}
