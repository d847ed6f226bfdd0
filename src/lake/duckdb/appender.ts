import { type DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import type { AnyRow, Table } from "../tables/table.js";
import { CHUNK_ROWS, fillWithTexts, vectorFiller } from "./vectors.js";

/** Appends rows to a DuckDB table that has `feed`, followed by some of a lake table's columns. */
export class RowAppender {
  readonly #appender: DuckDBAppender;
  readonly #table: Table;
  readonly #columns: readonly string[];
  readonly #chunk: DuckDBDataChunk;
  readonly #vectors: duckdb.Vector[];
  // Payloads of a row or two are gathered into whole chunks.
  #rows: AnyRow[] = [];
  #feeds: string[] = [];

  constructor(appender: DuckDBAppender, table: Table, columns: readonly string[]) {
    const types = Array.from({ length: appender.columnCount }, (_, column) => appender.columnType(column));
    this.#appender = appender;
    this.#table = table;
    this.#columns = [...columns];
    this.#chunk = DuckDBDataChunk.create(types);
    this.#vectors = types.map((_, column) => duckdb.data_chunk_get_vector(this.#chunk.chunk, column));
  }

  append(feed: string, row: AnyRow): void {
    this.#rows.push(row);
    if (this.#feeds.push(feed) === CHUNK_ROWS) this.#appendChunk();
  }

  /** Makes the rows visible to queries. */
  close(): void {
    this.#appendChunk();
    this.#appender.closeSync();
  }

  #appendChunk(): void {
    const [rows, feeds] = [this.#rows, this.#feeds];
    if (rows.length === 0) return;
    [this.#rows, this.#feeds] = [[], []];
    this.#chunk.reset();
    fillWithTexts(this.#vectors[0]!, feeds);
    for (const [at, name] of this.#columns.entries()) {
      const known = vectorFiller(this.#table, name)(this.#vectors[at + 1]!, rows);
      if (known < rows.length && this.#table.columns[name]!.required) {
        throw new TypeError(`${this.#table.name}.${name} needs a value.`);
      }
    }
    this.#chunk.rowCount = rows.length;
    this.#appender.appendDataChunk(this.#chunk);
  }
}
