import assert from "node:assert/strict";
import { test } from "node:test";
import { linkInstantsRollup } from "#dist/analytics/links/rollups.js";
import { vehicleHoursRollup } from "#dist/analytics/vehicles/vehicle-windows.js";
import { HOUR } from "#dist/base/time.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { readRollup, rollupDerivation } from "#dist/lake/derive/rollup.js";
import { readFiles } from "#dist/lake/relation.js";
import { flatten, sql } from "#dist/lake/sql.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { linkInstants, vehicleHours } from "#dist/lake/tables/rollups.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { writeDataFiles } from "#dist/lake/write/data-files.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const rollup = rollupDerivation(vehicleHoursRollup);
const add = (lake, times, feed = "f") =>
  appendRows(
    lake,
    vehicleLocations,
    feed,
    times.map((at) => ({ vehicle_id: "a", event_timestamp: T + at })),
  );
const reports = async (lake) => (await rowsOf(lake, vehicleHours)).map((row) => row.reports);

test("only what has changed is derived again, and compaction is no change", async (t) => {
  const lake = await openTestLake(t);
  const seen = [];
  const watched = { ...rollup, derive: (run) => seen.push(run.changed(vehicleLocations)) && rollup.derive(run) };
  await add(lake, [0, HOUR]);
  await runDerivation(lake, watched);
  await add(lake, [5]);
  await runDerivation(lake, watched);
  await runUpkeep(lake, { thorough: true });
  await runDerivation(lake, watched);
  assert.deepEqual(seen, [[{ from: T, to: T + HOUR + 1 }], [{ from: T + 5, to: T + 6 }]]);
  assert.deepEqual(await reports(lake), [2, 1]);
});

test("a rollup that is current answers without any raw file", async (t) => {
  const lake = await openTestLake(t);
  await add(lake, [0, HOUR]);
  const tablesRead = async () => {
    const { values } = flatten(
      sql`FROM ${await readRollup(lake, vehicleHoursRollup, "f", [{ from: T, to: T + 2 * HOUR }])}`,
    );
    return values.flatMap((value) => value?.paths ?? []).map((path) => path.split("/")[0]);
  };
  assert.deepEqual(await tablesRead(), ["vehicle_locations"]);
  await runDerivation(lake, rollup);
  assert.deepEqual(await tablesRead(), ["vehicle_hours"]);
});

test("a run on another machine that started from older rows doesn't write over newer work", async (t) => {
  const lake = await openTestLake(t);
  const other = await openTestLake(t, { folder: lake.store.location });
  other.store.scratchFolder = tempFolder();
  await add(lake, [0]);
  await runDerivation(lake, {
    ...rollup,
    async derive({ replace }) {
      await add(other, [1]);
      await runDerivation(other, rollup);
      await replace({
        table: vehicleHours,
        ranges: [{ from: T, to: T + HOUR }],
        rows: [{ vehicle_id: "a", hour: T, reports: 1 }],
      });
    },
  });
  assert.deepEqual(await reports(lake), [2]);
});

test("a feed that fails holds up no other, and is tried again", async (t) => {
  const lake = await openTestLake(t);
  await add(lake, [0], "bad");
  await add(lake, [0, 1], "good");
  const failing = {
    ...rollup,
    derive: (run) => (run.feed === "bad" ? Promise.reject(new Error("No.")) : rollup.derive(run)),
  };
  await assert.rejects(runDerivation(lake, failing), /No\./);
  assert.deepEqual(await reports(lake), [2]);
  await runDerivation(lake, rollup);
  assert.deepEqual(await reports(lake), [1, 2]);
});

test("a day of millions of rows is rolled up in passes, which count each row once", async (t) => {
  const lake = await openTestLake(t);
  const rows = sql`(
    FROM ${readFiles(linkObservations, [])} UNION ALL BY NAME
    SELECT 'f' AS feed, 'car' AS vehicle_id, 'A' AS link_id, 1 AS platoon_size,
           make_timestamptz((${T}::BIGINT + n // 4000) * 1000) AS observed_at
    FROM range(4000000) numbers(n))`;
  await lake
    .log(linkObservations)
    .commit({ operation: "WRITE", add: await writeDataFiles(lake, linkObservations, rows) });
  await runDerivation(lake, rollupDerivation(linkInstantsRollup));
  assert.equal((await lake.snapshot(linkInstants)).files().length, 2);
  assert.deepEqual(
    (await rowsOf(lake, linkInstants)).map((row) => row.vehicles),
    Array(1000).fill(4000),
  );
});
