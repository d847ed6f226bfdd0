import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { explainDuckDBError } from "#dist/lake/duckdb/errors.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { findBadFiles } from "#dist/lake/upkeep/verify.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";

test("a file that can't be read for lack of rights or memory is not called damaged", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(lake, vehicleLocations, "f", [{ vehicle_id: "a", event_timestamp: 1.7e12 }]);
  for (const [cause, message] of [
    ["IO Error: Permission denied", /permissions/],
    ["Out of Memory Error", /memory/],
  ]) {
    lake.query = () => Promise.reject(explainDuckDBError(new Error(cause), []));
    await assert.rejects(findBadFiles(lake, vehicleLocations), { message });
  }
});

test("a file that is there but can't be read is listed as damaged", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(lake, vehicleLocations, "f", [{ vehicle_id: "a", event_timestamp: 1.7e12 }]);
  const [file] = (await lake.snapshot(vehicleLocations)).files();
  writeFileSync(join(lake.store.location, file.path), "no Parquet");
  assert.match((await findBadFiles(lake, vehicleLocations)).bad[0].fault, /^damaged: /);
});
