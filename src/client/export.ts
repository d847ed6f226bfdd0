import type { Table } from "apache-arrow";
import { type Connection, download, type RequestOptions } from "./http.js";

/** Which of a table's rows to export. `from` is included, `to` is not. */
export interface ExportFilter {
  feed?: string | undefined;
  from?: string | Date | undefined;
  to?: string | Date | undefined;
}

export type ExportFormat = "arrow" | "parquet" | "csv";

export function exportUrl({ base }: Connection, table: string, filter: ExportFilter, format: ExportFormat): URL {
  const url = new URL(`export/${encodeURIComponent(table)}`, base);
  for (const [name, value] of Object.entries({ feed: filter.feed, from: filter.from, to: filter.to, format })) {
    if (value !== undefined) url.searchParams.set(name, value instanceof Date ? value.toISOString() : value);
  }
  return url;
}

export async function exportTable(
  connection: Connection,
  table: string,
  options: ExportFilter & RequestOptions,
): Promise<Table> {
  // Arrow is many times the size of the rest of the SDK, so only those who export load it.
  const [{ tableFromIPC }, bytes] = await Promise.all([
    import("apache-arrow"),
    download(connection, exportUrl(connection, table, options, "arrow"), options),
  ]);
  return tableFromIPC(bytes);
}
