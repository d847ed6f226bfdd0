import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { explainDiskError, makeFolder } from "../../base/disk.js";
import { DAY, utcDate } from "../../base/time.js";
import { withoutGlobs } from "../duckdb/database.js";
import type { ParquetFile } from "../parquet/file.js";
import { ParquetBuilder } from "../parquet/parquet-builder.js";
import { columnList, readFiles, readParquet } from "../relation.js";
import { type Sql, sql } from "../sql.js";
import { withScratchFolder } from "../stores/scratch.js";
import type { Store } from "../stores/store.js";
import type { AnyRow, Table } from "../tables/table.js";
import { type Draft, newFileName, partitionFolder } from "./data-files.js";

interface Partition {
  feed: string;
  date: string;
  builder: ParquetBuilder;
  countedBytes: number;
  file?: ParquetFile;
}

/** One table's rows on their way into the lake: in memory, as a Parquet file for each feed and date. */
export class StagedTable {
  readonly #partitions = new Map<string, Partition>();

  constructor(private readonly table: Table) {}

  /** Returns by how many bytes the memory that it holds has changed. */
  add(feed: string, rows: readonly AnyRow[]): number {
    let growth = 0;
    const { time } = this.table;
    const dayAt = (at: number): number => Math.floor(Math.round(rows[at]![time] as number) / DAY);
    for (let from = 0, to = 1; from < rows.length; from = to++) {
      const day = dayAt(from);
      while (to < rows.length && dayAt(to) === day) to++;
      const partition = this.#partitionOf(feed, day);
      partition.builder.add(rows, from, to);
      growth += partition.builder.heldBytes - partition.countedBytes;
      partition.countedBytes = partition.builder.heldBytes;
    }
    return growth;
  }

  /** Once it is sealed: true when it is certain that no two rows of a feed have the same key. */
  get hasUniqueKeys(): boolean {
    return [...this.#partitions.values()].every(({ builder }) => builder.hasUniqueKeys);
  }

  /** Ends the adding. Throws when a row lacks a required value. */
  async seal(): Promise<void> {
    for (const partition of this.#partitions.values()) {
      if (partition.file) continue;
      partition.file = await partition.builder.finish();
      await yieldTurn();
    }
  }

  /**
   * Runs `work` while the files lie in the scratch folder. Their relation has the declared columns, `feed`, `date` and
   * `arrival`, which rises in the order in which a partition's rows were added.
   */
  async withDrafts<T>(store: Store, work: (rows: Sql, drafts: readonly Draft[]) => Promise<T>): Promise<T> {
    await this.seal();
    if (this.#partitions.size === 0) return work(readFiles(this.table, []), []);
    return withScratchFolder(store, async (folder) => {
      const drafts: Draft[] = [];
      for (const { feed, date, file } of this.#partitions.values()) {
        const { parts, ...facts } = file!;
        const path = join(folder, partitionFolder({ feed, date }), newFileName());
        await makeFolder(dirname(path));
        await writeFile(path, Buffer.concat(parts)).catch((error: unknown) => {
          throw explainDiskError(error, path);
        });
        drafts.push({ ...facts, path, partition: { feed, date } });
      }
      const rows = sql`(
        SELECT (file_index::BIGINT << 32) + file_row_number AS arrival, ${columnList(this.table)}, feed, date
        FROM ${readParquet(sql`${drafts.map(({ path }) => withoutGlobs(path))}`)})`;
      return work(rows, drafts);
    });
  }

  #partitionOf(feed: string, day: number): Partition {
    const name = `${feed}/${day}`;
    if (!this.#partitions.has(name)) {
      if (Number.isNaN(day)) throw new TypeError(`${this.table.name}.${this.table.time} needs a value.`);
      this.#partitions.set(name, {
        feed,
        date: utcDate(day * DAY),
        builder: new ParquetBuilder(this.table),
        countedBytes: 0,
      });
    }
    return this.#partitions.get(name)!;
  }
}
