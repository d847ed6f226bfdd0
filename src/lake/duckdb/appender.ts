import { type DuckDBAppender, DuckDBDataChunk } from "@duckdb/node-api";
import duckdb from "@duckdb/node-bindings";
import type { AnyRow, Table } from "../tables/table.js";
import { CHUNK_ROWS, fillWithTexts, type VectorFiller, vectorFiller } from "./vectors.js";

interface ColumnFiller {
  name: string;
  required: boolean;
  fill: VectorFiller;
}

const fillers = new WeakMap<Table, ColumnFiller[]>();

function fillersOf(table: Table): ColumnFiller[] {
  if (!fillers.has(table)) {
    const columns = Object.entries(table.columns);
    fillers.set(
      table,
      columns.map(([name, { type, required }]) => ({ name, required, fill: vectorFiller(name, type) })),
    );
  }
  return fillers.get(table)!;
}

/** Appends rows to a DuckDB table that has a lake table's columns, followed by `feed`. */
export class RowAppender {
  readonly #appender: DuckDBAppender;
  readonly #table: Table;
  readonly #chunk: DuckDBDataChunk;
  readonly #vectors: duckdb.Vector[];
  // Payloads of a row or two are gathered into whole chunks.
  #rows: AnyRow[] = [];
  #feeds: string[] = [];

  constructor(appender: DuckDBAppender, table: Table) {
    const types = Array.from({ length: appender.columnCount }, (_, column) => appender.columnType(column));
    this.#appender = appender;
    this.#table = table;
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
    fillersOf(this.#table).forEach(({ name, required, fill }, column) => {
      const known = fill(this.#vectors[column]!, rows);
      if (required && known < rows.length) throw new TypeError(`${this.#table.name}.${name} needs a value.`);
    });
    fillWithTexts(this.#vectors.at(-1)!, feeds);
    this.#chunk.rowCount = rows.length;
    this.#appender.appendDataChunk(this.#chunk);
  }
}
