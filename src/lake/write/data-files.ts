import { randomUUID } from "node:crypto";
import { basename, join as joinPath } from "node:path";
import pLimit from "p-limit";
import { HOUR } from "../../base/time.js";
import type { AddAction, FileStats } from "../delta/actions.js";
import type { Lake } from "../lake.js";
import type { ParquetFile } from "../parquet/file.js";
import type { ColumnStatistics } from "../parquet/statistics.js";
import { DUCKDB_TYPES, identifier, join, raw, type Sql, sql } from "../sql.js";
import { withScratchFolder } from "../stores/scratch.js";
import type { Table } from "../tables/table.js";

const PARALLEL_UPLOADS = 8;
const MAX_STATISTIC_LENGTH = 64;

type Partition = AddAction["partitionValues"];

/** A data file in the scratch folder. */
export interface Draft extends Omit<ParquetFile, "parts"> {
  path: string;
  partition: Partition;
}

/** What DuckDB's RETURN_STATS says of a file. */
interface Written {
  filename: string;
  count: number;
  file_size_bytes: number;
  column_statistics: Record<string, { min?: string; max?: string; null_count?: string }>;
  partition_keys: Partition;
}

/** The UTC date of a row. Arithmetic is several times faster than a cast, which consults the time zone rules. */
function dateOf(table: Table): Sql {
  return sql`make_timestamp(epoch_us(${identifier(table.time)}))::DATE`;
}

export function typedColumns(table: Table): Sql {
  const columns = Object.entries(table.columns);
  return join(
    columns.map(([name, { type }]) => sql`${identifier(name)}::${raw(DUCKDB_TYPES[type])} AS ${identifier(name)}`),
  );
}

/**
 * Stores rows that have the table's columns and `feed`, a file per feed and date. No version lists them yet.
 * `partition` spares sorting them out, when all are known to belong to one.
 */
export function writeDataFiles(lake: Lake, table: Table, rows: Sql, partition?: Partition): Promise<AddAction[]> {
  return withScratchFolder(lake.store, async (folder) => {
    const written = await lake.query<Written>(
      partition
        ? sql`COPY (SELECT ${typedColumns(table)} FROM ${rows}) TO ${joinPath(folder, newFileName())} (${optionsAt(1)})`
        : sql`
          COPY (SELECT ${typedColumns(table)}, feed, ${dateOf(table)} AS date FROM ${rows}) TO ${folder}
          (${optionsAt(1)}, PARTITION_BY (feed, date), FILENAME_PATTERN 'part-{uuid}')`,
    );
    const drafts = written.filter(({ count }) => count > 0).map((file) => draftOf(table, file, partition));
    return storeDrafts(lake, table, drafts);
  });
}

/** Stores one partition's rows as one file, by hour and then by key: small on disk, and quick to read an hour of. */
export function writeSortedFile(lake: Lake, table: Table, rows: Sql, partition: Partition): Promise<AddAction> {
  return withScratchFolder(lake.store, async (folder) => {
    const [written] = await lake.query<Written>(sql`
      COPY (
        SELECT ${typedColumns(table)} FROM ${rows}
        ORDER BY epoch_ms(${identifier(table.time)}) // ${HOUR}, ${join(table.key.map(identifier))}
      ) TO ${joinPath(folder, newFileName())} (${optionsAt(6)})`);
    return upload(lake, table, draftOf(table, written!, partition));
  });
}

function optionsAt(compressionLevel: 1 | 6): Sql {
  return raw(
    `FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL ${compressionLevel}, WRITE_BLOOM_FILTER false, RETURN_STATS`,
  );
}

export function newFileName(): string {
  return `part-${randomUUID()}.parquet`;
}

export function partitionFolder({ feed, date }: Partition): string {
  return `feed=${feed}/date=${date}`;
}

/** Moves files into the store. No version lists them yet. */
export function storeDrafts(lake: Lake, table: Table, drafts: readonly Draft[]): Promise<AddAction[]> {
  return pLimit(PARALLEL_UPLOADS).map(drafts, (draft) => upload(lake, table, draft));
}

function draftOf(table: Table, file: Written, partition: Partition = file.partition_keys): Draft {
  const statistics = new Map<string, ColumnStatistics>();
  for (const name of [table.time, ...table.key]) {
    const { min, max, null_count: nulls } = file.column_statistics[`"${name}"`] ?? {};
    const bound = (text: string | undefined): number | string | undefined =>
      text !== undefined && name === table.time ? Date.parse(`${text.replace(" ", "T")}:00`) : text;
    if (nulls !== undefined) statistics.set(name, { nulls: Number(nulls), min: bound(min), max: bound(max) });
  }
  const { filename: path, count: rows, file_size_bytes: bytes } = file;
  return { path, rows, bytes, partition, statistics };
}

async function upload(lake: Lake, table: Table, draft: Draft): Promise<AddAction> {
  const { feed, date } = draft.partition;
  const path = `${partitionFolder(draft.partition)}/${basename(draft.path)}`;
  await lake.store.putFile(`${table.name}/${path}`, draft.path);
  return {
    path,
    partitionValues: { feed, date },
    size: draft.bytes,
    modificationTime: lake.clock(),
    dataChange: true,
    stats: JSON.stringify(statsOf(table, draft)),
  };
}

/** Statistics of the time and of the key's text: what files are pruned by. More would only swell the log. */
function statsOf(table: Table, { rows, statistics }: Draft): FileStats {
  const stats: FileStats = { numRecords: rows, minValues: {}, maxValues: {}, nullCount: {} };
  for (const [name, { nulls, min, max }] of statistics) {
    if (name !== table.time && !table.key.includes(name)) continue;
    stats.nullCount[name] = nulls;
    if (min === undefined || max === undefined) continue;
    const bounds = [min, max].map((bound) => (name === table.time ? new Date(bound).toISOString() : String(bound)));
    const isText = table.columns[name]!.type === "string";
    if (name !== table.time && !(isText && bounds.every((text) => text.length <= MAX_STATISTIC_LENGTH))) continue;
    stats.minValues[name] = bounds[0]!;
    stats.maxValues[name] = bounds[1]!;
  }
  return stats;
}
