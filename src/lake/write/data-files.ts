import { randomUUID } from "node:crypto";
import { basename, join as joinPath } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import pLimit from "p-limit";
import { HOUR } from "../../base/time.js";
import type { AddAction, FileStats } from "../delta/actions.js";
import type { Lake } from "../lake.js";
import { DUCKDB_TYPES, identifier, join, raw, type Sql, sql } from "../sql.js";
import { withScratchFolder } from "../stores/scratch.js";
import type { Table } from "../tables/table.js";

const PARALLEL_UPLOADS = 8;
const MAX_STATISTIC_LENGTH = 64;

/** What DuckDB's RETURN_STATS says of a file. */
interface Written {
  filename: string;
  count: number;
  file_size_bytes: number;
  column_statistics: Record<string, { min?: string; max?: string; null_count?: string }>;
  partition_keys: AddAction["partitionValues"];
}

/** The UTC date of a row. Arithmetic is several times faster than a cast, which consults the time zone rules. */
export function dateOf(table: Table): Sql {
  return sql`make_timestamp(epoch_us(${identifier(table.time)}))::DATE`;
}

export function typedColumns(table: Table): Sql {
  const columns = Object.entries(table.columns);
  return join(
    columns.map(([name, { type }]) => sql`${identifier(name)}::${raw(DUCKDB_TYPES[type])} AS ${identifier(name)}`),
  );
}

/** Stores rows that have the table's columns and `feed`, a file per feed and date. No version lists them yet. */
export function writeDataFiles(
  lake: Lake,
  table: Table,
  rows: Sql,
  connection?: DuckDBConnection,
): Promise<AddAction[]> {
  return withScratchFolder(lake.store, async (folder) => {
    const written = await lake.database.query<Written>(
      sql`
        COPY (SELECT ${typedColumns(table)}, feed, ${dateOf(table)} AS date FROM ${rows}) TO ${folder}
        (FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL 1, WRITE_BLOOM_FILTER false, PARTITION_BY (feed, date),
         FILENAME_PATTERN 'part-{uuid}', RETURN_STATS)`,
      connection,
    );
    return pLimit(PARALLEL_UPLOADS).map(written, (file) => upload(lake, table, file));
  });
}

/** Stores one partition's rows as one file, by hour and then by key: small on disk, and quick to read an hour of. */
export function writeSortedFile(
  lake: Lake,
  table: Table,
  rows: Sql,
  partition: AddAction["partitionValues"],
): Promise<AddAction> {
  return withScratchFolder(lake.store, async (folder) => {
    const [written] = await lake.query<Written>(sql`
      COPY (
        SELECT ${typedColumns(table)} FROM ${rows}
        ORDER BY epoch_ms(${identifier(table.time)}) // ${HOUR}, ${join(table.key.map(identifier))}
      ) TO ${joinPath(folder, `part-${randomUUID()}.parquet`)}
      (FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL 6, WRITE_BLOOM_FILTER false, RETURN_STATS)`);
    return upload(lake, table, { ...written!, partition_keys: partition });
  });
}

async function upload(lake: Lake, table: Table, file: Written): Promise<AddAction> {
  const { feed, date } = file.partition_keys;
  const path = `feed=${feed}/date=${date}/${basename(file.filename)}`;
  await lake.store.putFile(`${table.name}/${path}`, file.filename);
  return {
    path,
    partitionValues: { feed, date },
    size: file.file_size_bytes,
    modificationTime: lake.clock(),
    dataChange: true,
    stats: JSON.stringify(statsOf(table, file)),
  };
}

/** Statistics of the time and of the key's text: what files are pruned by. More would only swell the log. */
function statsOf(table: Table, file: Written): FileStats {
  const stats: FileStats = { numRecords: file.count, minValues: {}, maxValues: {}, nullCount: {} };
  for (const name of new Set([table.time, ...table.key])) {
    const { min, max, null_count: nulls } = file.column_statistics[`"${name}"`] ?? {};
    if (nulls !== undefined) stats.nullCount[name] = Number(nulls);
    if (min === undefined || max === undefined) continue;
    if (name === table.time) {
      stats.minValues[name] = new Date(`${min.replace(" ", "T")}:00`).toISOString();
      stats.maxValues[name] = new Date(`${max.replace(" ", "T")}:00`).toISOString();
    } else if (table.columns[name]?.type === "string" && Math.max(min.length, max.length) <= MAX_STATISTIC_LENGTH) {
      stats.minValues[name] = min;
      stats.maxValues[name] = max;
    }
  }
  return stats;
}
