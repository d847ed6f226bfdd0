import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { freeVehicles, stationStatus, stations } from "#dist/lake/tables/bikes.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { assertClose, iso, minute, range } from "#support/city-data.js";
import { eventually } from "#support/eventually.js";
import { openTestLake } from "#support/lake.js";
import { apiOn, mockApi, startInProcess, subscribe } from "#support/movelake.js";

const sample = (id, at, bikes, docks, more) => ({
  station_id: id,
  observed_at: minute(at),
  bikes_available: bikes,
  docks_available: docks,
  ...more,
});

async function smallSystem(t, settings) {
  const lake = await openTestLake(t, { clock: () => minute(10_000) });
  const details = (id, at, name, longitude, capacity) => ({
    station_id: id,
    observed_at: minute(at),
    name,
    latitude: 0.001,
    longitude,
    capacity,
  });
  await appendRows(lake, stations, "bikes", [
    details("a", 5, "Old Mill", 10.001, 10),
    details("a", 100, "New Mill", 10.001, 20),
    details("b", 5, "Bridge", 10.002, 10),
    details("c", 5, "Castle", 10.003, 10),
    details("gone", 5, "Gasworks", 10.004, 10),
  ]);
  await appendRows(lake, stationStatus, "bikes", [
    sample("a", 0, 5, 5),
    sample("gone", 0, 1, 9),
    sample("a", 130, 0, 20),
    sample("b", 120, 4, 6, { is_renting: false }),
    sample("c", 130, 10, 0),
    sample("nameless", 130, 3, 3),
  ]);
  return { lake, ask: await apiOn(lake, settings) };
}

test("stations have their last known state, now or at a past instant", async (t) => {
  const { ask } = await smallSystem(t);
  const seen = async (more = "") => {
    const answer = await ask(`{ stations(feed: "bikes" ${more}) { id name status { state utilisation } } }`);
    return answer.stations.map(({ id, name, status }) => `${id} ${name} ${status?.state} ${status?.utilisation}`);
  };
  assert.deepEqual(await seen(), [
    "a New Mill EMPTY 0",
    "b Bridge CLOSED null",
    "c Castle FULL 100",
    "gone Gasworks undefined undefined",
    "nameless null AVAILABLE null",
  ]);
  assert.deepEqual(await seen(`at: "${iso(0)}", stationIds: ["a", "gone"]`), [
    "a Old Mill AVAILABLE 50",
    "gone Gasworks AVAILABLE 10",
  ]);
  assert.deepEqual(await seen(`at: "${iso(110)}", stationIds: ["a"]`), ["a New Mill AVAILABLE 50"]);
  assert.deepEqual(
    await seen(`at: "${iso(135)}", maxAge: "5m", within: {west: 10.0015, east: 10.0035, south: 0, north: 1}`),
    ["b Bridge undefined undefined", "c Castle FULL 100"],
  );
  assert.deepEqual(
    await ask(`{ b: station(feed: "bikes", id: "b") { name } z: station(feed: "bikes", id: "z") { name } }`),
    {
      b: { name: "Bridge" },
      z: null,
    },
  );
});

test("a new version of the details is seen at once, and too many stations are refused", async (t) => {
  const { lake, ask } = await smallSystem(t, { limits: { rows: 4 } });
  await assert.rejects(ask(`{ stations(feed: "bikes") { id } }`), { code: "LIMIT_EXCEEDED", message: /area/ });
  await appendRows(lake, stations, "bikes", [{ station_id: "b", observed_at: minute(200), name: "Ford" }]);
  assert.deepEqual(await ask(`{ station(feed: "bikes", id: "b") { name } }`), { station: { name: "Ford" } });
});

test("the nearest stations can be those with a bike to rent, or a dock to return to", async (t) => {
  const { ask } = await smallSystem(t);
  const near = async (more) => {
    const answer = await ask(
      `{ nearestStations(feed: "bikes", latitude: 0.001, ${more}) { distance station { id } } }`,
    );
    return answer.nearestStations.map(({ distance, station }) => `${station.id} ${Math.round(distance)}`);
  };
  assert.deepEqual(await near("longitude: 10, first: 2"), ["a 111", "b 222"]);
  assert.deepEqual(await near("longitude: 10.004, maxDistance: 150"), ["gone 0", "c 111"]);
  assert.deepEqual(await near("longitude: 10, minBikes: 1"), ["c 334"]);
  assert.deepEqual(await near("longitude: 10.003, minDocks: 1"), ["b 111", "a 222"]);
  await assert.rejects(near("longitude: 190"), { code: "BAD_ARGUMENT" });
});

test("a station's history comes in pages, each sample with the capacity of its time", async (t) => {
  const { lake, ask } = await smallSystem(t);
  await appendRows(lake, stationStatus, "bikes", [sample("a", 100, 5, 15)]);
  const query = `query ($after: String) {
    page: stationHistory(feed: "bikes", stationId: "a", ${range(0, 200)}, first: 2, after: $after) { items { utilisation } nextCursor } }`;
  const { page } = await ask(query);
  assert.deepEqual(page.items, [{ utilisation: 50 }, { utilisation: 25 }]);
  assert.deepEqual(await ask(query, { after: page.nextCursor }), {
    page: { items: [{ utilisation: 0 }], nextCursor: null },
  });
});

test("free vehicles are those of the newest snapshot alone", async (t) => {
  const { lake, ask } = await smallSystem(t);
  const seen = [
    ["ridden", 0, 1],
    ["parked", 0, 1],
    ["parked", 1, 1],
    ["far", 1, 50],
  ];
  const rows = seen.map(([vehicle_id, at, latitude]) => ({
    vehicle_id,
    observed_at: minute(at),
    latitude,
    longitude: 1,
  }));
  await appendRows(lake, freeVehicles, "bikes", rows);
  const ids = async (more = "") =>
    (await ask(`{ freeVehicles(feed: "bikes" ${more}) { id } }`)).freeVehicles.map(({ id }) => id);
  assert.deepEqual(await ids(), ["far", "parked"]);
  assert.deepEqual(await ids(`at: "${iso(0.5)}"`), ["parked", "ridden"]);
  assert.deepEqual(await ids("within: {west: 0, east: 2, south: 0, north: 2}"), ["parked"]);
  assert.deepEqual(await ids('maxAge: "1h"'), []);
});

const SHARES = "stationId observedSeconds emptyShare fullShare closedShare";

test("shares of time equal those counted minute by minute", async (t) => {
  const lake = await openTestLake(t);
  const ask = await apiOn(lake);
  const [count, flag] = [fc.constantFrom(0, 0, 3, null), fc.constantFrom(true, true, false, null)];
  const samples = fc.uniqueArray(
    fc.record({
      id: fc.constantFrom("a", "b"),
      at: fc.nat(240),
      bikes: count,
      docks: count,
      is_installed: flag,
      is_renting: flag,
      is_returning: flag,
    }),
    { minLength: 20, maxLength: 40, selector: ({ id, at }) => `${id} ${at}` },
  );
  const question = fc.record({
    from: fc.nat(100),
    to: fc.integer({ min: 130, max: 260 }),
    maxGap: fc.integer({ min: 10, max: 60 }),
  });
  let [feeds, compared] = [0, 0];
  const property = fc.asyncProperty(samples, question, async (taken, { from, to, maxGap }) => {
    const feed = `f${feeds++}`;
    await appendRows(
      lake,
      stationStatus,
      feed,
      taken.map(({ id, at, bikes, docks, ...flags }) => sample(id, at, bikes, docks, flags)),
    );
    const share = (states, holds) => (states.length === 0 ? null : states.filter(holds).length / states.length);
    const lends = (state) => state.is_installed !== false && state.is_renting !== false;
    const takes = (state) => state.is_installed !== false && state.is_returning !== false;
    const expected = ["a", "b"].flatMap((stationId) => {
      const own = taken.filter(({ id }) => id === stationId).sort((a, b) => a.at - b.at);
      const states = Array.from({ length: to - from }, (_, offset) => from + offset).flatMap((now) => {
        const [last, next] = [own.findLast(({ at }) => at <= now), own.find(({ at }) => at > now)];
        return last && next && next.at - last.at <= maxGap ? [last] : [];
      });
      if (states.length === 0) return [];
      return {
        stationId,
        observedSeconds: states.length * 60,
        emptyShare: share(
          states.filter((state) => lends(state) && state.bikes !== null),
          ({ bikes }) => bikes === 0,
        ),
        fullShare: share(
          states.filter((state) => takes(state) && state.docks !== null),
          ({ docks }) => docks === 0,
        ),
        closedShare: share(states, (state) => !lends(state)),
      };
    });
    const answer = await ask(
      `{ stationAvailability(feed: "${feed}", ${range(from, to)}, maxGap: "${maxGap}m") { ${SHARES} } }`,
    );
    assertClose(answer.stationAvailability, expected);
    compared += expected.length;
  });
  await fc.assert(property, { seed: 5, numRuns: 15, endOnFailure: true });
  assert.ok(compared > 20, `only ${compared} stations had observed time`);
});

test("what counts as a gap follows the feed's own interval", async (t) => {
  const lake = await openTestLake(t);
  const ask = await apiOn(lake);
  const observedMinutes = async (feed, times) => {
    await appendRows(
      lake,
      stationStatus,
      feed,
      times.map((at) => sample("a", at, 0, 5)),
    );
    const answer = await ask(`{ stationAvailability(feed: "${feed}", ${range(0, 1000)}) { ${SHARES} } }`);
    return answer.stationAvailability[0].observedSeconds / 60;
  };
  assert.equal(await observedMinutes("often", [0, 1, 2, 3, 13, 73, 74]), 14);
  assert.equal(await observedMinutes("hourly", [0, 60, 120, 240, 300, 900]), 300);
});

test("a subscriber gets the stations, and then only those that change", async (t) => {
  const began = Math.floor(Date.now() / 1000) - 600;
  let snapshot = { second: 0, bikes: { a: 1, b: 2, c: 3 } };
  const api = await mockApi(t, (request, response) => {
    const listed = Object.entries(snapshot.bikes).map(([station_id, bikes]) =>
      request.url.includes("information")
        ? { station_id, name: `Dock ${station_id}`, lat: 1, lon: 1, capacity: 10 }
        : {
            station_id,
            num_bikes_available: bikes,
            num_docks_available: 10 - bikes,
            is_renting: 1,
            last_reported: began + snapshot.second,
          },
    );
    response.end(JSON.stringify({ last_updated: began + snapshot.second, ttl: 0, data: { stations: listed } }));
  });
  const sources = [`${api}/station_information.json`, `${api}/station_status.json`];
  const { url } = await startInProcess(t, { feeds: { bikes: { format: "gbfs", interval: "100ms", sources } } });
  const events = subscribe(
    t,
    url,
    `subscription { stations(feed: "bikes", stationIds: ["a", "b"]) { id name status { utilisation } } }`,
  );
  const shown = () =>
    Object.fromEntries(events.flat().map(({ id, name, status }) => [id, `${name} ${status?.utilisation}`]));

  // Details that reach the lake after a snapshot show with the next one.
  await eventually(
    () => {
      snapshot = { ...snapshot, second: Math.min(500, snapshot.second + 1) };
      assert.deepEqual(shown(), { a: "Dock a 10", b: "Dock b 20" });
    },
    { everyMs: 250 },
  );
  const settled = events.length;
  snapshot = { second: 550, bikes: { a: 1, b: 7, c: 9 } };
  await eventually(() => assert.equal(shown().b, "Dock b 70"));
  assert.deepEqual(events.slice(settled), [[{ id: "b", name: "Dock b", status: { utilisation: 70 } }]]);

  const late = subscribe(t, url, `subscription { stations(feed: "bikes") { status { bikesAvailable } } }`);
  await eventually(() =>
    assert.deepEqual(
      late[0].map(({ status }) => status.bikesAvailable),
      [1, 7, 9],
    ),
  );
});
