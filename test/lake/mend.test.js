import assert from "node:assert/strict";
import { test } from "node:test";
import { bringUpToDate, mendDerived } from "#dist/app/derivations.js";
import { configOf } from "#dist/config/load.js";
import { inputOf } from "#dist/feeds/input.js";
import { importInputs } from "#dist/ingest/files/import.js";
import { TABLES } from "#dist/lake/tables/registry.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { stopTimes, timetables } from "#dist/lake/tables/timetable.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { timetableFiles, zipOf } from "#support/files.js";
import { openTestLake, rowsOf } from "#support/lake.js";
import { addTimetable, at, DATE, drive, tripOf } from "#support/transit.js";

const DERIVED = TABLES.filter(({ kind }) => kind === "derived");
const NEXT_DATE = "2025-03-05";
const derivedRows = async (lake) =>
  Object.fromEntries(await Promise.all(DERIVED.map(async (table) => [table.name, await rowsOf(lake, table)])));

/** One trip runs past midnight, so its reports are in the files of two days. */
async function city(t, { until = at("48:00"), versions = ["v1", "v2"] } = {}) {
  const lake = await openTestLake(t);
  const add = (table, rows) =>
    appendRows(
      lake,
      table,
      "f",
      rows.filter((row) => row[table.time] < until),
    );
  for (const [order, id] of versions.entries()) {
    const trips = [tripOf("day", `8:0${order}`), tripOf("night", "23:57")];
    await addTimetable(lake, trips, { id, recordedAt: at("0:00", `2025-01-0${order + 1}`), dates: [DATE, NEXT_DATE] });
  }
  await add(vehicleLocations, [
    ...drive("day", at("8:02")),
    ...drive("night", at("23:57")),
    ...drive("day", at("32:03")),
  ]);
  const onLink = (time) => ({ vehicle_id: "car", link_id: "A", observed_at: at(time), platoon_size: 1, speed: 5 });
  await add(linkObservations, ["9:00", "33:00"].map(onLink));
  await bringUpToDate(lake, configOf({}));
  return lake;
}

/** What `verify --drop` does with the tables' files of one day. */
async function drop(lake, tables, date) {
  const dropped = [];
  for (const table of tables) {
    const remove = (await lake.snapshot(table)).files().filter((file) => file.date === date);
    assert.notEqual(remove.length, 0, table.name);
    await lake.log(table).commit({ operation: "DELETE", remove });
    dropped.push(...remove.map((file) => ({ table, file })));
  }
  await mendDerived(lake, dropped);
}

test("after files are dropped, the derived tables are those of a lake that never had the lost rows", async (t) => {
  const lake = await city(t);
  const whole = await derivedRows(lake);
  for (const table of DERIVED) {
    await drop(lake, [table], NEXT_DATE);
    assert.deepEqual(await rowsOf(lake, table), whole[table.name], table.name);
  }
  assert.deepEqual(await derivedRows(lake), whole);

  await drop(lake, [vehicleLocations, linkObservations], NEXT_DATE);
  assert.deepEqual(await derivedRows(lake), await derivedRows(await city(t, { until: at("24:00") })));

  await drop(lake, [timetables], "2025-01-02");
  const withOneTimetable = await derivedRows(await city(t, { until: at("24:00"), versions: ["v1"] }));
  assert.deepEqual(await derivedRows(lake), withOneTimetable);

  await drop(lake, [timetables], "2025-01-01");
  assert.deepEqual(await derivedRows(lake), {
    ...withOneTimetable,
    stop_visits: [],
    trips_performed: [],
    trip_progress: [],
  });
});

test("importing a timetable again brings back a part that was dropped, and repeats no other", async (t) => {
  const lake = await openTestLake(t);
  const input = inputOf(await zipOf(timetableFiles()), "gtfs.zip");
  const load = async () => (await importInputs(lake, [{ name: input.name, input }], { feed: "f" })).added;
  const calls = (await load()).get(stopTimes);
  await lake.log(stopTimes).commit({ operation: "DELETE", remove: (await lake.snapshot(stopTimes)).files() });
  const restored = [...(await load())].filter(([{ kind }, count]) => kind === "reference" && count > 0);
  assert.deepEqual(
    restored.filter(([table]) => table !== timetables),
    [[stopTimes, calls]],
  );
});
