import assert from "node:assert/strict";
import { test } from "node:test";
import { assertRows, decode, sample } from "#support/feeds.js";

const versionOf = (result) => result.rows.timetables[0].timetable_id;

test("the repeated autumn hour is resolved by the fetch time", async () => {
  const reply = { result: [{ VehicleNumber: "1", Lines: "2", Time: "2024-10-27 02:30:00" }] };
  for (const hour of ["00", "01"]) {
    const result = await decode(reply, { fetchedAt: `2024-10-27T${hour}:30:08Z` });
    assertRows(result, "vehicle_locations", [{ event_timestamp: `2024-10-27T${hour}:30:00Z` }]);
  }
});

test("a null or empty result is no data, and no new version", async () => {
  for (const format of [undefined, "warsaw-stops", "warsaw-routes"]) {
    for (const result of [null, []]) assert.deepEqual((await decode({ result }, { format })).batchSizes, [0]);
  }
});

for (const name of ["warsaw-positions/buses.json", "warsaw-stops/stops.json", "warsaw-routes/routes.json"]) {
  test(`${name} reads the same without its wrapper`, async () => {
    assert.deepEqual(await decode(JSON.parse(sample(name)).result), await decode(sample(name)));
  });
}

test("a stop list's version follows its content, not its order or shape", async () => {
  const { result } = JSON.parse(sample("warsaw-stops/stops.json"));
  const version = versionOf(await decode({ result }));
  const barePairs = result.map(({ values }) => values.toReversed()).toReversed();
  assert.equal(versionOf(await decode(barePairs)), version);
  assert.notEqual(versionOf(await decode(JSON.stringify(result).replace("52.26", "52.27"))), version);
});

for (const name of ["warsaw-stops/stops.json", "warsaw-routes/routes.json"]) {
  test(`a known version of ${name} is only announced`, async () => {
    const first = await decode(sample(name));
    const again = await decode(sample(name), { knownTimetables: new Set([versionOf(first)]) });
    assert.deepEqual(again.rows, { timetables: first.rows.timetables });
  });
}

test("a long list is announced after its last part", async () => {
  const call = { nr_zespolu: "9001", nr_przystanku: "01" };
  const variant = Object.fromEntries(Array.from({ length: 20_001 }, (_, index) => [index, call]));
  const { rows, batchSizes } = await decode({ result: { 1: { A: variant } } });
  assert.deepEqual(Object.keys(rows), ["routes", "route_stops", "timetables"]);
  assert.deepEqual(batchSizes, [1, 20_000, 1, 1]);
});

test("a stop's date in another spelling is a reject, since dated repeats would collapse without it", async () => {
  const text = sample("warsaw-stops/stops.json").toString().replace("2024-06-01", "01/06/2024");
  assert.deepEqual((await decode(text)).reasons, ["bad_time", "missing_id"]);
});
