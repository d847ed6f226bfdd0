import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { listLog } from "#dist/lake/delta/log-paths.js";
import { TABLES } from "#dist/lake/tables/registry.js";
import { compactTable } from "#dist/lake/upkeep/compaction.js";
import { cleanUpLog, vacuumTable } from "#dist/lake/upkeep/vacuum.js";
import { Staging } from "#dist/lake/write/staging.js";
import { startApiServer } from "#support/api-server.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { sqlRows } from "#support/movelake.js";
import { python } from "#support/python.js";

const T = Date.parse("2024-03-01T23:59:58.123Z");
const SAMPLES = {
  string: (n) => `Łódź "${n}"`,
  integer: (n) => n - 2,
  long: (n) => 2 ** 40 + n,
  float: (n) => n / 4,
  double: (n) => n / 3,
  boolean: (n) => n % 2 === 0,
  timestamp: (n) => T + n * 1000,
  date: (n) => `2024-02-2${n}`,
  binary: (n) => Uint8Array.of(0, 255, n),
};

/** A row of any table, with a value of each column's type. Every third leaves out all that is optional. */
function sampleRow(table, n) {
  const columns = Object.entries(table.columns).filter(([, { required }]) => required || n % 3 !== 0);
  return Object.fromEntries(columns.map(([name, { type }]) => [name, SAMPLES[type](n)]));
}

async function commitSamples(lake, numbers, offset) {
  const staging = new Staging(lake);
  for (const table of TABLES) {
    for (const feed of ["007", "city.bus-1"])
      staging.add(
        table,
        feed,
        numbers.map((n) => sampleRow(table, n)),
      );
  }
  await staging.commit(new Map([["movelake/log/test", offset]]));
}

/** Resolves to each table's number of rows, once Python has found them equal to those of `movelake sql`. */
async function compare(lakeFolder, sourceOf) {
  // One call for all tables: each of their columns gets a name of its own, and is null in the other tables' rows.
  const selects = TABLES.map(({ name }) => `SELECT COLUMNS('(.*)') AS '${name}.\\1' FROM ${name}`);
  const all = await sqlRows(lakeFolder, selects.join(" UNION ALL BY NAME "));
  const rowsOf = ({ name, columns }) =>
    all
      .filter((row) => row[`${name}.feed`] !== null)
      .map((row) =>
        Object.fromEntries([...Object.keys(columns), "feed", "date"].map((each) => [each, row[`${name}.${each}`]])),
      );
  const folder = tempFolder();
  const pairs = [];
  for (const table of TABLES) {
    const expected = join(folder, `${table.name}.json`);
    writeFileSync(expected, JSON.stringify(rowsOf(table)));
    pairs.push(await sourceOf(table, folder), expected);
  }
  const script = fileURLToPath(new URL("read_lake.py", import.meta.url));
  return JSON.parse((await promisify(execFile)(await python(), [script, ...pairs])).stdout);
}

test("delta-rs reads every table as `movelake sql` does, through checkpoints, compaction and vacuum", async (t) => {
  const lake = await openTestLake(t, { keepHistoryMs: 0 });
  const expectRows = async (count) =>
    assert.deepEqual(
      await compare(lake.store.location, ({ name }) => join(lake.store.location, name)),
      TABLES.map(() => count),
    );
  await commitSamples(lake, [0, 2], 1);
  await commitSamples(lake, [1, 3], 2);
  await t.test("from commits alone", () => expectRows(8));

  for (const table of TABLES) await lake.log(table).checkpoint();
  await commitSamples(lake, [4], 3);
  for (const table of TABLES) assert.equal((await compactTable(lake, table, { thorough: true })).filesAdded, 4);
  await t.test("from a checkpoint, a commit and a compaction", () => expectRows(10));

  for (const table of TABLES) {
    assert.equal(await vacuumTable(lake, table), 10);
    await lake.log(table).checkpoint();
    await cleanUpLog(lake, table);
    assert.equal((await listLog(lake.store, table)).length, 2);
  }
  await t.test("after vacuum, from the last checkpoint alone", () => expectRows(10));
});

test("pyarrow reads every table's Arrow export", async (t) => {
  const { url, lake } = await startApiServer(t);
  await commitSamples(lake, [0, 1, 2], 1);
  const download = async ({ name }, folder) => {
    writeFileSync(
      join(folder, name),
      Buffer.from(await (await fetch(`${url}/export/${name}?format=arrow`)).arrayBuffer()),
    );
    return join(folder, name);
  };
  assert.deepEqual(
    await compare(lake.store.location, download),
    TABLES.map(() => 6),
  );
});
