import assert from "node:assert/strict";
import { test } from "node:test";
import { linkObservations } from "#dist/lake/tables/road.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const T = Date.parse("2024-03-01T23:59:00Z");
const RANGE = 'feed: "f", range: {from: "2024-03-01T00:00:00Z", to: "2024-03-03T00:00:00Z"}';
const report = (id, seconds, more) => ({ vehicle_id: id, event_timestamp: T + seconds * 1000, ...more });
const at = (latitude) => ({ latitude, longitude: 21 });

async function lakeWith(t, rows, table = vehicleLocations) {
  const lake = await openTestLake(t);
  await appendRows(lake, table, "f", rows);
  return apiOn(lake);
}

test("vehicles are each one's last report, filtered after it is chosen", async (t) => {
  const ask = await lakeWith(t, [
    report("moved", 0, { route_id: "a", ...at(52) }),
    report("moved", 90, { route_id: "b", ...at(53) }),
    report("moved", 121, { route_id: "a" }),
    report("just-in", -180, { route_id: "a" }),
    report("too-old", -181),
  ]);
  const ids = async (more) =>
    (await ask(`{ vehicles(feed: "f", at: "2024-03-02T01:01:00+01:00" ${more}) { id } }`)).vehicles.map(({ id }) => id);
  assert.deepEqual(await ids(""), ["just-in", "moved"]);
  assert.deepEqual(await ids('routeId: "a"'), ["just-in"]);
  assert.deepEqual(await ids('maxAge: "30s"'), ["moved"]);
  assert.deepEqual(await ids("within: {west: 20, south: 51, east: 22, north: 52.5}"), []);
  assert.deepEqual(await ids("within: {west: 20, south: 51, east: -170, north: 54}"), ["moved"]);
});

test("pages visit every report once, in time order, and a track only its vehicle's", async (t) => {
  const rows = [0, 60, 120].flatMap((seconds) => ["a", "b'--", "c"].map((id) => report(id, seconds)));
  const ask = await lakeWith(t, rows);
  const seen = [];
  for (let after = null, more = true; more; more = after !== null) {
    const { page } = await ask(
      `query($after: String) { page: vehicleObservations(${RANGE}, first: 4, after: $after) { items { id observedAt } nextCursor } }`,
      { after },
    );
    seen.push(...page.items.map(({ id, observedAt }) => report(id, (Date.parse(observedAt) - T) / 1000)));
    after = page.nextCursor;
  }
  assert.deepEqual(seen, rows);
  const { vehicleTrack } = await ask(`{ vehicleTrack(${RANGE}, vehicleId: "b'--") { items { id } nextCursor } }`);
  assert.deepEqual(vehicleTrack, { items: Array(3).fill({ id: "b'--" }), nextCursor: null });
});

test("distance follows known positions and leaves out GPS jumps", async (t) => {
  const ask = await lakeWith(t, [
    ...[at(52), {}, at(52.01), at(52)].map((place, step) => report("back", step * 60, place)),
    ...[at(52), at(52.01), at(10)].map((place, step) => report("jumpy", step * 60, place)),
    report("once", 0, at(52)),
  ]);
  const { longestTrips } = await ask(`{ longestTrips(${RANGE}, top: 5) { rank vehicleId distance } }`);
  assert.deepEqual(
    longestTrips.map((each) => `${each.rank} ${each.vehicleId} ${Math.round(each.distance)}`),
    ["1 back 2224", "2 jumpy 1112"],
  );
});

test("distance on roads adds up across links", async (t) => {
  const steps = [
    ["A", 0, 30],
    ["A", 150, 30],
    ["B", 20, 10],
    ["B", 120, 20],
  ];
  const rows = steps.map(([link_id, position_meters, speed], step) => ({
    vehicle_id: "v",
    observed_at: T + step * 5000,
    platoon_size: 1,
    link_id,
    position_meters,
    speed,
  }));
  const ask = await lakeWith(t, rows, linkObservations);
  assert.deepEqual((await ask(`{ longestTrips(${RANGE}) { distance } }`)).longestTrips, [{ distance: 300 }]);
});

test("a bad argument gets a code, and a sentence that says what to change", async (t) => {
  const ask = await lakeWith(t, [report("a", 0)]);
  const swapped = 'feed: "f", range: {from: "2024-03-02T00:00:00Z", to: "2024-03-01T00:00:00Z"}';
  const cases = [
    ['vehicles(feed: "g") { id }', "UNKNOWN_FEED", /Use one of: f\./],
    [`fastestLinks(${swapped}) { rank }`, "BAD_ARGUMENT", /Swap them/],
    [`vehicleWindows(${RANGE}, size: "1s") { start }`, "LIMIT_EXCEEDED", /172800 windows.*at least 18s/],
    [`vehicleWindows(${RANGE}, size: "0s") { start }`, "BAD_ARGUMENT", /`size` is zero/],
    [`vehicleWindows(${RANGE}, size: "soon") { start }`, "BAD_ARGUMENT", /such as 30s/],
    ['vehicles(feed: "f", at: "2024-02-30T00:00:00Z") { id }', "BAD_ARGUMENT", /not a DateTime/],
    ['vehicles(feed: "f", at: "2024-03-01T00:00:00") { id }', "BAD_ARGUMENT", /with its offset/],
    [`fastestLinks(${RANGE}, top: 0) { rank }`, "BAD_ARGUMENT", /1 or more/],
    [`vehicleObservations(${RANGE}, after: "x") { nextCursor }`, "BAD_ARGUMENT", /nextCursor/],
    [`vehicleObservations(${RANGE}, first: 100001) { nextCursor }`, "LIMIT_EXCEEDED", /at most 100000/],
  ];
  for (const [field, code, message] of cases) await assert.rejects(ask(`{ ${field} }`), { code, message }, field);
});
