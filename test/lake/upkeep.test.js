import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DAY, HOUR, MINUTE } from "#dist/base/time.js";
import { listLog } from "#dist/lake/delta/log-paths.js";
import { scanSnapshot } from "#dist/lake/lake.js";
import { sql } from "#dist/lake/sql.js";
import { vehicleLocations as table } from "#dist/lake/tables/transit.js";
import { compactTable, planCompaction } from "#dist/lake/upkeep/compaction.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { vacuumTable } from "#dist/lake/upkeep/vacuum.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake, rowsOf } from "#support/lake.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const append = (lake, at) =>
  appendRows(lake, table, "f", [{ vehicle_id: `v${9 - (at % 10)}`, event_timestamp: T + at }]);
const parquetFiles = async (lake) => (await lake.store.list(table.name)).filter(({ path }) => path.includes("date="));

test("compaction, checkpoints, vacuum and log clean-up leave the same rows in one sorted file", async (t) => {
  const lake = await openTestLake(t, { keepHistoryMs: 0, checkpointEvery: 3 });
  for (let at = 0; at < 7; at++) await append(lake, at);
  const before = await rowsOf(lake, table);
  await runUpkeep(lake, { thorough: true });
  await runUpkeep(lake);
  assert.equal((await parquetFiles(lake)).length, 1);
  assert.deepEqual(
    (await listLog(lake.store, table)).map((file) => file.version),
    [7, 7],
  );
  const reopened = await openTestLake(t, { folder: lake.store.location });
  assert.deepEqual(await reopened.query(sql`FROM ${await reopened.scan(table)}`), before);
});

test("a past version is readable until its history has expired", async (t) => {
  let now = Date.now();
  const lake = await openTestLake(t, { clock: () => now, checkpointEvery: 2 });
  for (let at = 0; at < 4; at++) await append(lake, at);
  await runUpkeep(lake, { thorough: true });
  const past = await lake.log(table).past({ version: 1 });
  assert.equal((await lake.query(sql`FROM ${scanSnapshot(past)}`)).length, 2);
  assert.equal((await parquetFiles(lake)).length, 5);
  now += 2 * HOUR;
  await runUpkeep(lake);
  assert.equal((await parquetFiles(lake)).length, 1);
  await assert.rejects(lake.log(table).past({ version: 1 }), /has versions 4 to 4/);
});

test("a writer that slept through a log clean-up loses no commit", async (t) => {
  const sleeper = await openTestLake(t);
  const lake = await openTestLake(t, { folder: sleeper.store.location, keepHistoryMs: 0 });
  await append(sleeper, 0);
  await sleeper.snapshot(table);
  for (let at = 1; at < 4; at++) await append(lake, at);
  await runUpkeep(lake, { thorough: true });
  await runUpkeep(lake);
  await appendRows(sleeper, table, "f", [{ vehicle_id: "late", event_timestamp: T + DAY }]);
  assert.equal((await rowsOf(await openTestLake(t, { folder: lake.store.location }), table)).length, 5);
});

test("retention drops whole days that are too old, and only where it is set", async (t) => {
  const lake = await openTestLake(t, { clock: () => T + 10 * DAY });
  for (const feed of ["f", "g"]) {
    await appendRows(
      lake,
      table,
      feed,
      [0, 6, 7].map((days) => ({ vehicle_id: "a", event_timestamp: T + days * DAY - 1 })),
    );
  }
  await runUpkeep(lake, { retentionMs: (feed) => (feed === "f" ? 3 * DAY : undefined) });
  assert.deepEqual(
    (await rowsOf(lake, table, { feed: "f" })).map((row) => row.date),
    ["2024-03-08"],
  );
  assert.equal((await rowsOf(lake, table, { feed: "g" })).length, 3);
});

test("routine compaction spares young files, and a large file beside a few rows", () => {
  const file = (rows, ageMs, sorted = false) => ({
    rows,
    bytes: rows * 10,
    sorted,
    date: "2024-03-01",
    range: { from: 0, to: 1 },
    action: { modificationTime: T - ageMs },
  });
  const small = Array.from({ length: 8 }, () => file(10, 10 * MINUTE));
  const [large, young] = [file(10_000, HOUR, true), file(10, 1000)];
  assert.deepEqual(planCompaction([large, young, ...small], T, { settleMs: MINUTE }), [small]);
  assert.deepEqual(planCompaction(small.slice(1), T, { settleMs: MINUTE }), []);
  assert.equal(planCompaction([large, young, ...small], T, { thorough: true })[0].length, 10);
});

test("a missing or damaged data file is named", async (t) => {
  const lake = await openTestLake(t);
  await append(lake, 0);
  const [{ path }] = await parquetFiles(lake);
  writeFileSync(join(lake.store.location, path), "this is no Parquet file at all");
  await assert.rejects(rowsOf(lake, table), (error) => error.message.includes(`${path} is damaged`));
  rmSync(join(lake.store.location, path));
  await assert.rejects(rowsOf(lake, table), (error) => error.message.includes(`${path} is missing`));
});

test("a damaged checkpoint is passed over while the commits are there", async (t) => {
  const lake = await openTestLake(t, { checkpointEvery: 2 });
  for (let at = 0; at < 4; at++) await append(lake, at);
  const checkpoint = (await listLog(lake.store, table)).find((file) => file.isCheckpoint);
  writeFileSync(join(lake.store.location, checkpoint.path), "damaged");
  assert.equal((await rowsOf(await openTestLake(t, { folder: lake.store.location }), table)).length, 4);
});

test("a lake of a newer format is refused by name", async (t) => {
  const lake = await openTestLake(t);
  writeFileSync(join(lake.store.location, "_movelake.json"), '{"formatVersion": 2, "id": "x"}');
  await assert.rejects(openTestLake(t, { folder: lake.store.location }), /format version 2.*up to version 1/);
});

test("an old file that was replaced a moment ago outlives any number of checkpoints", async (t) => {
  const lake = await openTestLake(t, { clock: () => Date.now() + DAY, checkpointEvery: 1 });
  for (let at = 0; at < 2; at++) await append(lake, at);
  await compactTable(lake, table, { thorough: true });
  for (let at = 2; at < 4; at++) await append(lake, at);
  assert.equal(await vacuumTable(lake, table), 0);
});
