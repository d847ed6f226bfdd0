import { createReadStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { DuckDBConnection } from "@duckdb/node-api";
import type { Lake } from "../lake.js";
import { type Sql, sql } from "../sql.js";
import { csvText, jsonText } from "./text.js";

export type ExportFormat = "csv" | "json" | "arrow" | "parquet";

/** A query's result as the bytes of a file, in bounded memory. */
export async function* exportRows(
  lake: Lake,
  query: Sql,
  format: ExportFormat,
  connection?: DuckDBConnection,
): AsyncGenerator<Uint8Array | string> {
  if (format !== "parquet") {
    const encode = format === "arrow" ? (await import("./arrow.js")).arrowBytes : format === "csv" ? csvText : jsonText;
    return yield* lake.database.streamResult<Uint8Array | string>(query, encode, connection);
  }
  // DuckDB writes Parquet only to a file. It goes outside the lake, which may be read-only.
  const folder = await mkdtemp(join(tmpdir(), "movelake-export-"));
  try {
    const file = join(folder, "rows.parquet");
    await lake.database.query(sql`COPY (${query}\n) TO ${file} (FORMAT parquet, COMPRESSION zstd)`, connection);
    yield* createReadStream(file);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
