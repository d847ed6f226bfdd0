import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Lake } from "#dist/lake/lake.js";
import { identifier, join as joinSql, sql } from "#dist/lake/sql.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** An empty folder that goes when the test file ends. */
export function tempFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "movelake-test-")));
  return folders.at(-1);
}

/** A lake that closes when test `t` ends. Pass `folder` to open one that exists. */
export async function openTestLake(t, { folder = tempFolder(), ...options } = {}) {
  const lake = await Lake.open(new LocalStore(folder), options);
  t.after(() => lake.close());
  return lake;
}

/** A table's rows, by feed and key. */
export async function rowsOf(lake, table, filter) {
  const order = joinSql(["feed", ...table.key].map(identifier));
  return lake.query(sql`FROM ${await lake.scan(table, filter)} ORDER BY ${order}`);
}
