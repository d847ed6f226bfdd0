import { DuckDBInstance } from "@duckdb/node-api";

/** A plain DuckDB: the peers' engine, and the judge of what contestants wrote. */
export async function plainDuckDB() {
  const connection = await (await DuckDBInstance.create(":memory:")).connect();
  await connection.run("SET TimeZone = 'UTC'");
  return connection;
}

export async function rowsOf(text) {
  return (await (await plainDuckDB()).runAndReadAll(text)).getRowsJson();
}
