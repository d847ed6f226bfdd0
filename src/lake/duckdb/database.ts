import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import { join } from "node:path";
import { type DuckDBConnection, DuckDBInstance, type DuckDBResult } from "@duckdb/node-api";
import pLimit, { type LimitFunction } from "p-limit";
import { flatten, type Sql, StoredFiles } from "../sql.js";
import type { LocalFiles, Store } from "../stores/store.js";
import { explainDuckDBError } from "./errors.js";
import { rowsOfChunk, toDuckDB } from "./values.js";

export interface DatabaseOptions {
  /** Beyond this, DuckDB spills to the scratch folder. Default: 1024. */
  memoryMb?: number | undefined;
  /** Queries that run at once; the rest wait. Default: 4. */
  concurrency?: number | undefined;
}

const INTERRUPT_EVERY_MS = 20;
const abortScope = new AsyncLocalStorage<AbortSignal | undefined>();

/**
 * Every query that `work` starts, however deep, is interrupted when `signal` aborts, and rejects with its reason.
 * Work whose result is shared between callers should run with `undefined`.
 */
export function withQuerySignal<T>(signal: AbortSignal | undefined, work: () => T): T {
  // Each of its queries listens, and one request may have many.
  if (signal) setMaxListeners(0, signal);
  return abortScope.run(signal, work);
}

/** The signal of the enclosing `withQuerySignal`, for work that should stop with the queries. */
export function querySignal(): AbortSignal | undefined {
  return abortScope.getStore();
}

/** One thread's DuckDB. It holds no data of its own: it reads the files that a query names. */
export class Database {
  /** How many queries have been started. */
  queriesRun = 0;
  readonly memoryMb: number;
  readonly #instance: DuckDBInstance;
  readonly #store: Store;
  readonly #limit: LimitFunction;

  private constructor(instance: DuckDBInstance, store: Store, memoryMb: number, concurrency: number) {
    this.memoryMb = memoryMb;
    this.#instance = instance;
    this.#store = store;
    this.#limit = pLimit(concurrency);
  }

  static async open(store: Store, { memoryMb = 1024, concurrency = 4 }: DatabaseOptions = {}): Promise<Database> {
    const instance = await DuckDBInstance.create(":memory:", {
      autoinstall_known_extensions: "false",
      autoload_known_extensions: "false",
      // The system's page cache already holds the files; a second copy would grow to the memory limit.
      enable_external_file_cache: "false",
      memory_limit: `${memoryMb}MiB`,
      temp_directory: join(store.scratchFolder, randomUUID()),
    });
    const connection = await instance.connect();
    await connection.run("SET GLOBAL TimeZone = 'UTC'; SET GLOBAL Calendar = 'gregorian'");
    connection.closeSync();
    return new Database(instance, store, memoryMb, concurrency);
  }

  /** All rows of a query. Give it a connection only when it needs that connection's temporary tables. */
  query<T>(query: Sql, connection?: DuckDBConnection): Promise<T[]> {
    const signal = abortScope.getStore();
    return new Promise((resolve, reject) => {
      // A query that is still waiting for its turn has nothing to interrupt.
      const giveUp = (): void => reject(signal!.reason);
      signal?.throwIfAborted();
      signal?.addEventListener("abort", giveUp, { once: true });
      this.#limit(async () => {
        signal?.removeEventListener("abort", giveUp);
        const rows: T[] = [];
        for await (const some of this.#rows<T>(query, { streaming: false, signal, connection })) rows.push(...some);
        return rows;
      }).then(resolve, reject);
    });
  }

  /** A query's rows, about 2,000 at a time, in bounded memory. It doesn't count against the concurrency. */
  stream<T>(query: Sql): AsyncGenerator<T[]> {
    return this.#rows<T>(query, { streaming: true, signal: abortScope.getStore() });
  }

  /** Streams a query through `read`, for callers that need DuckDB's own types and chunks. */
  streamResult<T>(
    query: Sql,
    read: (result: DuckDBResult) => AsyncIterable<T>,
    connection?: DuckDBConnection,
  ): AsyncGenerator<T> {
    return this.#execute(query, { streaming: true, signal: abortScope.getStore(), connection }, read);
  }

  /** A connection for temporary tables. The caller closes it. */
  connect(): Promise<DuckDBConnection> {
    return this.#instance.connect();
  }

  close(): void {
    this.#instance.closeSync();
  }

  #rows<T>(query: Sql, execution: Execution): AsyncGenerator<T[]> {
    return this.#execute(query, execution, async function* (result) {
      const names = result.deduplicatedColumnNames();
      // Each chunk is fetched on the thread pool, so converting a long result leaves room for other work.
      for await (const chunk of result) yield rowsOfChunk<T>(chunk, names);
    });
  }

  async *#execute<T>(
    query: Sql,
    { streaming, signal, connection: borrowed }: Execution,
    read: (result: DuckDBResult) => AsyncIterable<T>,
  ): AsyncGenerator<T> {
    signal?.throwIfAborted();
    this.queriesRun += 1;
    const { text, values } = flatten(query);
    const connection = borrowed ?? (await this.connect());
    const held: LocalFiles[] = [];
    // An interrupt that comes between two of DuckDB's steps is forgotten, so it is repeated.
    let interrupting: NodeJS.Timeout | undefined;
    const interrupt = (): void => {
      interrupting = setInterval(() => connection.interrupt(), INTERRUPT_EVERY_MS);
    };
    signal?.addEventListener("abort", interrupt, { once: true });
    try {
      const bound = [];
      for (const value of values) {
        if (value instanceof StoredFiles) held.push(await this.#store.localFiles(value.paths));
        bound.push(toDuckDB(value instanceof StoredFiles ? held.at(-1)!.paths.map(withoutGlobs) : value));
      }
      signal?.throwIfAborted();
      const parameters = bound.length > 0 ? bound.map(([value]) => value) : undefined;
      const types = bound.map(([, type]) => type);
      const result = await (streaming
        ? connection.stream(text, parameters, types)
        : connection.run(text, parameters, types));
      for await (const item of read(result)) {
        signal?.throwIfAborted();
        yield item;
      }
      signal?.throwIfAborted();
    } catch (error) {
      signal?.throwIfAborted();
      throw explainDuckDBError(
        error,
        values.flatMap((value) => (value instanceof StoredFiles ? value.paths : [])),
      );
    } finally {
      signal?.removeEventListener("abort", interrupt);
      clearInterval(interrupting);
      for (const files of held) files.release();
      if (!borrowed) connection.closeSync();
    }
  }
}

interface Execution {
  streaming: boolean;
  signal: AbortSignal | undefined;
  connection?: DuckDBConnection | undefined;
}

/** DuckDB reads `*`, `?` and `[` in a path as a pattern. A lake may live in a folder with such a name. */
export function withoutGlobs(path: string): string {
  return path.replace(/[*?[]/g, "[$&]");
}
