import { codeOf, messageOf } from "../../base/errors.js";
import type { DataFile } from "../delta/snapshot.js";
import type { Lake } from "../lake.js";
import { columnList, readFiles } from "../relation.js";
import { sql } from "../sql.js";
import type { Table } from "../tables/table.js";

export interface BadFile {
  file: DataFile;
  fault: string;
}

/** Reads every value of every file that the table's newest version lists. */
export async function findBadFiles(lake: Lake, table: Table): Promise<{ checked: number; bad: BadFile[] }> {
  const files = (await lake.snapshot(table)).files();
  const stored = new Set((await lake.store.list(table.name)).map(({ path }) => path));
  const bad: BadFile[] = [];
  for (const file of files) {
    const fault = stored.has(file.path) ? await readingFault(lake, table, file) : "missing";
    if (fault) bad.push({ file, fault });
  }
  return { checked: files.length, bad };
}

async function readingFault(lake: Lake, table: Table, file: DataFile): Promise<string | undefined> {
  // Outside the `try`: a download that fails, for whatever reason, says nothing about the file.
  const copy = await lake.store.localFiles([file.path]);
  try {
    const [read] = await lake.query<{ rows: number }>(sql`
      SELECT count(*) AS "rows", bit_xor(hash(${columnList(table)})) FROM ${readFiles(table, [file])}`);
    return read?.rows === file.rows ? undefined : `damaged: it has ${read?.rows} rows`;
  } catch (error) {
    // Nor does a lack of memory, rights or file handles.
    if (codeOf(error) === "LIMIT_EXCEEDED" || /Permission denied|Too many open files/i.test(messageOf(error)))
      throw error;
    return `damaged: ${messageOf(error instanceof Error ? (error.cause ?? error) : error).split("\n")[0]}`;
  } finally {
    copy.release();
  }
}
