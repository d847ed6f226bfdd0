import type { DuckDBConnection } from "@duckdb/node-api";
import type { Snapshot } from "../delta/snapshot.js";
import { withoutGlobs } from "../duckdb/database.js";
import { explainDuckDBError } from "../duckdb/errors.js";
import type { Lake } from "../lake.js";
import { columnList, readFiles, readParquet } from "../relation.js";
import { identifier, raw, sql } from "../sql.js";
import type { LocalFiles } from "../stores/store.js";

/** Makes a table's version a view of its name, on one connection. Release the files when the view is done with. */
export async function createView(lake: Lake, connection: DuckDBConnection, snapshot: Snapshot): Promise<LocalFiles> {
  const { table } = snapshot;
  const local = await lake.store.localFiles(snapshot.files().map((file) => file.path));
  // A view can't hold a bound value, but it can read a variable that does.
  const variable = `files_of_${table.name}`;
  await lake.database.query(sql`SET VARIABLE ${identifier(variable)} = ${local.paths.map(withoutGlobs)}`, connection);
  const rows =
    local.paths.length === 0
      ? readFiles(table, [])
      : sql`(SELECT ${columnList(table)}, feed, date FROM ${readParquet(raw(`getvariable('${variable}')`))})`;
  await lake.database
    .query(sql`CREATE TEMP VIEW ${identifier(table.name)} AS FROM ${rows}`, connection)
    .catch((error: unknown) => {
      throw explainDuckDBError(error, local.paths);
    });
  return local;
}
