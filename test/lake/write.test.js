import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { DAY, HOUR } from "#dist/base/time.js";
import { sql } from "#dist/lake/sql.js";
import { stations } from "#dist/lake/tables/bikes.js";
import { rejects } from "#dist/lake/tables/journal.js";
import { routes } from "#dist/lake/tables/timetable.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { replaceRows } from "#dist/lake/write/replace.js";
import { appendRows, Staging } from "#dist/lake/write/staging.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";

const T = Date.parse("2024-03-01T23:00:00Z");
const report = (id, at, more) => ({ vehicle_id: id, event_timestamp: at, ...more });

test("values of every type come back as they went in", async (t) => {
  const lake = await openTestLake(t, { folder: join(tempFolder(), "odd [name]* it's") });
  const full = report("007", T + 1, {
    latitude: 52.2,
    route_id: "Łódź",
    trip_id: "longer than twelve bytes",
    block_id: "exactly 12 b",
    stop_name: "",
    destination: "a\0b",
    service_date: "2024-03-01",
    direction_id: -1,
    is_delayed: false,
  });
  await appendRows(lake, vehicleLocations, "001", [full, report("8", T + HOUR)]);
  const [first, second] = await rowsOf(lake, vehicleLocations);
  assert.deepEqual({ ...first, ...full, feed: "001", date: "2024-03-01", speed: null }, first);
  assert.deepEqual([second.date, second.route_id, second.service_date], ["2024-03-02", null, null]);

  const content = Uint8Array.from([0, 255, 1]);
  await appendRows(lake, rejects, "f", [
    { reject_id: "r", rejected_at: T, reason: "x", detail: "y", content_bytes: content },
  ]);
  assert.deepEqual((await rowsOf(lake, rejects))[0].content_bytes, content);
});

test("a column whose first value comes late is null in the rows before, and the first of two rows still wins", async (t) => {
  const lake = await openTestLake(t);
  const staging = new Staging(lake);
  staging.add(
    vehicleLocations,
    "f",
    Array.from({ length: 3000 }, (_, at) => report("a", T + at)),
  );
  staging.add(vehicleLocations, "f", [report("a", T, { speed: 1 }), report("b", T, { speed: 2, route_id: "r" })]);
  await staging.commit();
  const rows = await rowsOf(lake, vehicleLocations);
  assert.deepEqual([rows.length, rows[0].speed, rows.at(-1).speed, rows.at(-1).route_id], [3001, null, 2, "r"]);
});

test("a key is stored once: within a batch, across batches and across handles, but per feed", async (t) => {
  const lake = await openTestLake(t);
  const other = await openTestLake(t, { folder: lake.store.location });
  const twice = [report("a", T, { speed: 1 }), report("a", T, { speed: 2 })];
  assert.equal(await appendRows(lake, vehicleLocations, "f", twice), 1);
  assert.equal(await appendRows(other, vehicleLocations, "f", [...twice, report("a", T + 1)]), 1);
  assert.equal(await appendRows(other, vehicleLocations, "g", twice), 1);
  assert.deepEqual(
    (await rowsOf(lake, vehicleLocations)).map((row) => row.speed),
    [1, null, 1],
  );
});

test("a repeat is found however far from its first it comes, and when only rounding makes it one", async (t) => {
  const lake = await openTestLake(t);
  const others = Array.from({ length: 70_000 }, (_, at) => report("b", T + at));
  assert.equal(await appendRows(lake, vehicleLocations, "far", [report("a", T), ...others, report("a", T)]), 70_001);
  assert.equal(await appendRows(lake, vehicleLocations, "near", [report("a", T + 0.1), report("a", T + 0.4)]), 1);
});

test("rows that interleave with stored ones, and repeat none, are all stored", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(lake, vehicleLocations, "f", [report("a", T), report("a", T + 2)]);
  assert.equal(await appendRows(lake, vehicleLocations, "f", [report("a", T + 1), report("b", T + 2)]), 2);
  assert.equal(await appendRows(lake, vehicleLocations, "f", [report("c", T), report("b", T + 2)]), 1);
  assert.equal((await rowsOf(lake, vehicleLocations)).length, 5);
});

test("a staging that was handed a row without a required value commits nothing", async (t) => {
  const lake = await openTestLake(t);
  const staging = new Staging(lake);
  staging.add(vehicleLocations, "f", [report("a", T), report(null, T)]);
  for (const _ of [1, 2]) await assert.rejects(staging.commit(), /vehicle_id needs a value/);
  assert.deepEqual([staging.isSpoiled, await rowsOf(lake, vehicleLocations)], [true, []]);
});

test("writers that race with overlapping rows store each once", async (t) => {
  const folder = tempFolder();
  const lakes = await Promise.all([0, 1, 2, 3].map(() => openTestLake(t, { folder })));
  const rows = (from) => Array.from({ length: 3000 }, (_, at) => report("a", T + (from + at) * 1000));
  const added = await Promise.all(lakes.map((lake, at) => appendRows(lake, vehicleLocations, "f", rows(at * 1000))));
  assert.equal(
    added.reduce((a, b) => a + b),
    6000,
  );
  assert.equal((await rowsOf(lakes[0], vehicleLocations)).length, 6000);
});

test("a table of changes keeps a row only when it differs from the one before", async (t) => {
  const lake = await openTestLake(t);
  const details = (days, capacity) => ({ station_id: "s", observed_at: T + days * DAY, capacity, fetched_at: days });
  await appendRows(lake, stations, "f", [details(0, 10), details(1, 10), details(2, 12)]);
  await appendRows(lake, stations, "f", [details(30, 12), details(31, 10)]);
  assert.deepEqual(
    (await rowsOf(lake, stations)).map((row) => row.fetched_at),
    [0, 2, 31],
  );
});

test("a timetable's parts are not stored again on another day", async (t) => {
  const lake = await openTestLake(t);
  const route = (id, at) => ({ timetable_id: id, recorded_at: at, route_id: "1" });
  await appendRows(lake, routes, "f", [route("aa", T)]);
  assert.equal(await appendRows(lake, routes, "f", [route("aa", T + 3 * DAY), route("bb", T + 3 * DAY)]), 1);
  assert.equal((await lake.snapshot(routes)).files({ feed: "f", equals: { timetable_id: "bb" } }).length, 1);
});

test("a scan names only the files that its feed and range can touch", async (t) => {
  const lake = await openTestLake(t);
  for (const at of [T, T + 600_000, T + DAY]) await appendRows(lake, vehicleLocations, "f", [report("a", at)]);
  await appendRows(lake, vehicleLocations, "g", [report("a", T)]);
  const ranges = [{ from: T, to: T + 600_000 }];
  assert.equal((await lake.snapshot(vehicleLocations)).files({ feed: "f", ranges }).length, 1);
  assert.equal((await rowsOf(lake, vehicleLocations, { feed: "f", ranges })).length, 1);
});

test("replacing touches only the rows in the ranges that match", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(lake, vehicleLocations, "f", [report("a", T), report("a", T + 10), report("b", T + 10)]);
  await replaceRows(lake, {
    table: vehicleLocations,
    feed: "f",
    ranges: [{ from: T + 5, to: T + 20 }],
    where: sql`vehicle_id = ${"a"}`,
    rows: [report("a", T + 15)],
  });
  const rows = await rowsOf(lake, vehicleLocations);
  assert.deepEqual(
    rows.map((row) => `${row.vehicle_id}${row.event_timestamp - T}`),
    ["a0", "a15", "b10"],
  );
});

test("a feed's id can't leave the lake's folder", async (t) => {
  const lake = await openTestLake(t);
  for (const feed of ["../x", "a/b", "", "..", "NULL", "a*"]) {
    await assert.rejects(appendRows(lake, vehicleLocations, feed, [report("a", T)]), { code: "BAD_ARGUMENT" });
  }
});
