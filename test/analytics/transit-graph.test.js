import assert from "node:assert/strict";
import { test } from "node:test";
import { routeStops, routes, shapes, stops, timetables, trips } from "#dist/lake/tables/timetable.js";
import { alertListings, alerts, vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { iso, minute, range } from "#support/city-data.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const DAY = 24 * 60;
const ids = (items) => items.map(({ id }) => id);

async function addVersion(lake, feed, { id, at = -DAY, kind = "gtfs", timezone = "UTC" }, parts) {
  const version = { timetable_id: id, recorded_at: minute(at) };
  for (const [table, rows] of parts)
    await appendRows(
      lake,
      table,
      feed,
      rows.map((row) => ({ ...version, ...row })),
    );
  await appendRows(lake, timetables, feed, [{ ...version, kind, timezone }]);
}

const variant = (route_id, variant_id, stopIds, more) =>
  stopIds.map((stop_id, index) => ({ route_id, variant_id, stop_id, stop_sequence: index + 1, ...more }));
const report = (vehicle_id, at, more) => ({ vehicle_id, event_timestamp: minute(at), ...more });
const alert = (alert_id, at, entities, more) => ({
  alert_id,
  observed_at: minute(at),
  informed_entities: JSON.stringify(entities),
  ...more,
});
const listing = (at, listed, source = "") => ({ source, observed_at: minute(at), alert_ids: JSON.stringify(listed) });

async function smallTown(t, settings) {
  const lake = await openTestLake(t, { clock: () => minute(60) });
  await addVersion(lake, "town", { id: "v1" }, [
    [
      routes,
      [
        { route_id: "ten", route_short_name: "10", route_type: 3 },
        { route_id: "Two", route_short_name: "2", route_type: 0 },
      ],
    ],
    [
      stops,
      [
        { stop_id: "hub", stop_name: "Hub", latitude: 1, longitude: 2, location_type: 1 },
        { stop_id: "door", latitude: 1, longitude: 2, location_type: 2, parent_station: "hub" },
        { stop_id: "a", stop_name: "Hub A", latitude: 1.0001, longitude: 2, parent_station: "hub" },
        { stop_id: "b", stop_name: "Bakery", latitude: 1.01, longitude: 2 },
        { stop_id: "c", stop_name: "Chapel", latitude: 1.01, longitude: 2.01 },
      ],
    ],
    [
      routeStops,
      [
        ...variant("ten", "rare", ["c", "b"], { trips: 1, shape_id: "missing" }),
        ...variant("ten", "loop", ["a", "b", "c", "a"], { trips: 9, shape_id: "ring", headsign: "Ring" }),
        ...variant("Two", "out", ["b", "lost"], { trips: 4 }),
      ],
    ],
    [
      shapes,
      [
        [10, 1.2],
        [2, 1.1],
        [1, 1],
      ].map(([order, latitude]) => ({ shape_id: "ring", shape_pt_sequence: order, latitude, longitude: -2.00001 })),
    ],
    [trips, [{ trip_id: "t1", route_id: "ten", service_id: "s" }]],
  ]);
  await appendRows(lake, vehicleLocations, "town", [
    report("by-trip", 59, { trip_id: "t1", stop_id: "b" }),
    report("moved", 30, { route_id: "ten" }),
    report("moved", 58, { route_id: "two", stop_id: "x", stop_name: "Crossing" }),
    report("extra", 59, { route_id: "X1" }),
    report("depot", 59),
    report("retired", -9 * DAY, { route_id: "old" }),
  ]);
  return { lake, ask: await apiOn(lake, settings) };
}

test("a route has its variants, with stops in order and a path from the shape or else the stops", async (t) => {
  const { ask } = await smallTown(t);
  const { ten, two } = await ask(`{
    ten: route(feed: "town", id: "ten") { stops { id } variants { id headsign stops { name } coordinates } }
    two: route(feed: "town", id: "Two") { variants { polyline coordinates stops { id name } } } }`);
  assert.deepEqual(ids(ten.stops), ["a", "b", "c"]);
  assert.deepEqual(
    ten.variants.map((each) => ({ ...each, stops: each.stops.map(({ name }) => name) })),
    [
      {
        id: "loop",
        headsign: "Ring",
        stops: ["Hub A", "Bakery", "Chapel", "Hub A"],
        coordinates: [
          [-2.00001, 1],
          [-2.00001, 1.1],
          [-2.00001, 1.2],
        ],
      },
      {
        id: "rare",
        headsign: "Bakery",
        stops: ["Chapel", "Bakery"],
        coordinates: [
          [2.01, 1.01],
          [2, 1.01],
        ],
      },
    ],
  );
  assert.deepEqual(two.variants, [
    {
      polyline: null,
      coordinates: [],
      stops: [
        { id: "b", name: "Bakery" },
        { id: "lost", name: null },
      ],
    },
  ]);
});

test("routes and vehicles find each other, by trip, in any letter case, or without a timetable", async (t) => {
  const { ask } = await smallTown(t);
  const answer = await ask(`{
    routes(feed: "town") { id inTimetable vehicles { id route { id } } }
    vehicles(feed: "town") { id route { shortName } stop { name } }
    extra: route(feed: "town", id: "X1") { id } none: route(feed: "town", id: "X2") { id }
    earlier: route(feed: "town", id: "ten", at: "${iso(31)}") { vehicles { route { vehicles { id } } } } }`);
  assert.deepEqual(answer.routes, [
    { id: "Two", inTimetable: true, vehicles: [{ id: "moved", route: { id: "Two" } }] },
    { id: "ten", inTimetable: true, vehicles: [{ id: "by-trip", route: { id: "ten" } }] },
    { id: "X1", inTimetable: false, vehicles: [{ id: "extra", route: { id: "X1" } }] },
  ]);
  assert.deepEqual(answer.vehicles, [
    { id: "by-trip", route: { shortName: "10" }, stop: { name: "Bakery" } },
    { id: "depot", route: null, stop: null },
    { id: "extra", route: { shortName: null }, stop: null },
    { id: "moved", route: { shortName: "2" }, stop: { name: "Crossing" } },
  ]);
  assert.deepEqual([answer.extra, answer.none], [{ id: "X1" }, null]);
  assert.deepEqual(answer.earlier.vehicles, [{ route: { vehicles: [{ id: "moved" }] } }]);
});

test("stops are found by area and by distance, and know their routes", async (t) => {
  const { ask } = await smallTown(t);
  const answer = await ask(`{
    stops(feed: "town") { id routes { id } }
    east: stops(feed: "town", within: {west: 2.005, east: 3, south: 0, north: 2}) { id }
    nearestStops(feed: "town", latitude: 1.02, longitude: 2, first: 2) { distance stop { id } }
    stop(feed: "town", id: "lost") { id } }`);
  assert.deepEqual(
    answer.stops.map((stop) => `${stop.id}: ${ids(stop.routes)}`),
    ["a: ten", "b: Two,ten", "c: ten", "hub: ten"],
  );
  assert.deepEqual(ids(answer.east), ["c"]);
  assert.deepEqual(
    answer.nearestStops.map(({ distance, stop }) => [stop.id, Math.round(distance)]),
    [
      ["b", 1112],
      ["c", 1572],
    ],
  );
  assert.equal(answer.stop, null);
});

test("`at` picks the version of the timetable", async (t) => {
  const { lake, ask } = await smallTown(t);
  await addVersion(lake, "town", { id: "v2", at: 3 * DAY }, [[routes, [{ route_id: "ten", route_short_name: "10A" }]]]);
  const nameAt = async (at) =>
    (await ask(`{ route(feed: "town", id: "ten", at: "${iso(at)}") { shortName } }`)).route.shortName;
  assert.deepEqual([await nameAt(-5 * DAY), await nameAt(DAY), await nameAt(4 * DAY)], ["10", "10", "10A"]);
});

test("an alert lasts while it is listed and its period holds, in the wording of the time", async (t) => {
  const { lake, ask } = await smallTown(t);
  await appendRows(lake, alerts, "town", [
    alert("works", 0, [{ route_id: "ten" }], { header: "Works" }),
    alert("works", 20, [{ route_id: "ten" }], { header: "More works" }),
    alert("fair", 0, [], { header: "Fair", active_periods: JSON.stringify([{ from: minute(10), to: minute(20) }]) }),
    alert("lift", 0, [], { header: "Lift" }),
    alert("flash", 50, [], { header: "Differential" }),
  ]);
  await appendRows(lake, alertListings, "town", [
    listing(0, ["fair", "works"]),
    listing(0, ["lift"], "lifts"),
    listing(40, []),
  ]);
  const headers = async (at, more = "") =>
    (await ask(`{ alerts(feed: "town", at: "${iso(at)}" ${more}) { header } }`)).alerts.map(({ header }) => header);
  assert.deepEqual(await headers(-1), []);
  assert.deepEqual(await headers(0), ["Lift", "Works"]);
  assert.deepEqual(await headers(0, "activeOnly: false"), ["Fair", "Lift", "Works"]);
  assert.deepEqual(await headers(10), ["Fair", "Lift", "Works"]);
  assert.deepEqual(await headers(20), ["Lift", "More works"]);
  assert.deepEqual(await headers(40), ["Lift"]);
  assert.deepEqual(await headers(50), ["Differential", "Lift"]);
});

test("alerts reach routes by id, trip, mode or agency, and stops through their station", async (t) => {
  const { lake, ask } = await smallTown(t);
  const about = {
    agency: { agency_id: "only" },
    route: { agency_id: "only", route_id: "Two", stop_id: "b" },
    station: { agency_id: "only", stop_id: "hub" },
    trams: { route_type: 0 },
    trip: { trip_id: "t1" },
    unknown: { agency_id: "only", trip_id: "t9" },
  };
  await appendRows(
    lake,
    alerts,
    "town",
    Object.entries(about).map(([id, entity]) => alert(id, 0, [entity])),
  );
  await appendRows(lake, alertListings, "town", [listing(0, Object.keys(about))]);
  const answer = await ask(`{
    alerts(feed: "town") { id routes { id } stops { id } }
    route(feed: "town", id: "ten") { alerts { id } }
    stop(feed: "town", id: "a") { alerts { id } }
    filtered: alerts(feed: "town", routeId: "Two", stopId: "b") { id } }`);
  assert.deepEqual(
    answer.alerts.map((each) => `${each.id}: ${ids(each.routes)} / ${ids(each.stops)}`),
    ["agency: Two,ten / ", "route: Two / b", "station:  / hub", "trams: Two / ", "trip: ten / ", "unknown:  / "],
  );
  assert.deepEqual([answer.route.alerts, answer.stop.alerts, answer.filtered].map(ids), [
    ["agency", "trip"],
    ["station"],
    ["route"],
  ]);
});

test("separate lists of stops and routes join, each stop as it was on the local date", async (t) => {
  const lake = await openTestLake(t);
  const timezone = "Europe/Warsaw";
  const dated = [
    ["2020-01-01", "Old"],
    ["2024-05-07", "New"],
    ["2030-01-01", "Planned"],
  ];
  await addVersion(lake, "city", { id: "s", kind: "stops", timezone }, [
    [
      stops,
      [
        ...dated.map(([valid_from, stop_name]) => ({ stop_id: "900101", stop_name, valid_from })),
        { stop_id: "900201", stop_name: "Unbuilt", valid_from: "2030-01-01" },
      ],
    ],
  ]);
  await addVersion(lake, "city", { id: "r", kind: "routes", timezone }, [
    [routes, [{ route_id: "N01" }]],
    [
      routeStops,
      variant("N01", "TP-A", ["900201", "900101"]).map((call, index) => ({ ...call, distance_meters: index * 650 })),
    ],
  ]);
  const ask = await apiOn(lake);
  const variantAt = async (at) =>
    (await ask(`{ routes(feed: "city", at: "${iso(at)}") { variants { stopDistances stops { name } } } }`)).routes[0]
      .variants[0];
  // Minute 0 is midnight in Warsaw.
  assert.deepEqual(await variantAt(-1), { stopDistances: [0, 650], stops: [{ name: "Unbuilt" }, { name: "Old" }] });
  assert.deepEqual((await variantAt(0)).stops, [{ name: "Unbuilt" }, { name: "New" }]);
});

/** Each route has four variants of 25 stops with a shape of 40 points, a vehicle and an alert. */
async function addGrid(lake, feed, routeCount, stopCount) {
  const count = (length) => Array.from({ length }, (_, index) => index);
  const variants = count(routeCount * 4).map((index) => ({ route: `r${index % routeCount}`, id: `v${index}`, index }));
  await addVersion(lake, feed, { id: "v" }, [
    [routes, count(routeCount).map((index) => ({ route_id: `r${index}` }))],
    [stops, count(stopCount).map((index) => ({ stop_id: `s${index}`, latitude: 1 + index / 1e4, longitude: 2 }))],
    [
      routeStops,
      variants.flatMap(({ route, id, index }) =>
        variant(
          route,
          id,
          count(25).map((at) => `s${(index * 25 + at) % stopCount}`),
          { shape_id: id },
        ),
      ),
    ],
    [
      shapes,
      variants.flatMap(({ id }) =>
        count(40).map((at) => ({ shape_id: id, shape_pt_sequence: at, latitude: 1 + at / 1e3, longitude: 2 })),
      ),
    ],
  ]);
  await appendRows(
    lake,
    vehicleLocations,
    feed,
    count(routeCount).map((index) =>
      report(`bus${index}`, 59 - index / 1e3, { route_id: `r${index}`, stop_id: `s${index}` }),
    ),
  );
  await appendRows(
    lake,
    alerts,
    feed,
    count(routeCount).map((index) => alert(`a${index}`, 0, [{ route_id: `r${index}`, stop_id: `s${index}` }])),
  );
}

test("a nested query costs the same few SQL queries for 2 routes as for 40", async (t) => {
  const lake = await openTestLake(t, { clock: () => minute(60) });
  await addGrid(lake, "small", 2, 200);
  await addGrid(lake, "large", 40, 4000);
  const ask = await apiOn(lake);
  const cost = async (feed) => {
    const before = lake.database.queriesRun;
    const answer = await ask(`{
      routes(feed: "${feed}") {
        variants { polyline stops { name routes { id } alerts { id } } }
        vehicles { route { alerts { stops { routes { id } } } } stop { name } }
      }
      vehicles(feed: "${feed}") { route { vehicles { id } alerts { id } variants { polyline } } } }`);
    assert.ok(
      answer.routes.every((route) => route.vehicles[0].route.alerts.length === 1 && route.variants[3].polyline),
    );
    return { routes: answer.routes.length, queries: lake.database.queriesRun - before };
  };
  const [small, large, again] = [await cost("small"), await cost("large"), await cost("large")];
  assert.deepEqual([small.routes, large.routes], [2, 40]);
  assert.equal(large.queries, small.queries);
  assert.ok(large.queries <= 15 && again.queries <= 8, `${large.queries} queries, and then ${again.queries}`);
});

test("a big city's whole network fits in one answer, and a runaway query is refused", async (t) => {
  const lake = await openTestLake(t, { clock: () => minute(60) });
  await addGrid(lake, "big", 300, 8000);
  const ask = await apiOn(lake);
  const map = await ask(
    `{ routes(feed: "big") { variants { polyline stopIds } } stops(feed: "big") { latitude longitude } }`,
  );
  assert.deepEqual(
    [map.routes.flatMap(({ variants }) => variants).filter(({ polyline }) => polyline).length, map.stops.length],
    [1200, 8000],
  );
  await assert.rejects(ask(`{ routes(feed: "big") { stops { routes { stops { routes { stops { id } } } } } } }`), {
    code: "LIMIT_EXCEEDED",
    message: /100000 rows.*Nest less/,
  });
});

test("trains and their delay flags are counted by route and window", async (t) => {
  const { lake, ask } = await smallTown(t);
  const train = (id, at, route_id, is_delayed) => report(id, at, { route_id, is_delayed });
  await appendRows(lake, vehicleLocations, "trains", [
    train("801", 0, "red", true),
    train("801", 1, "red", true),
    train("802", 1, "red", false),
    train("802", 11, "red", false),
    train("803", 2, "red", null),
    train("101", 3, "blue", null),
  ]);
  const rows = async (more) => {
    const answer = await ask(
      `{ routeWindows(${more}) { start routeId reports vehicles flaggedReports flaggedVehicles flaggedShare } }`,
    );
    return answer.routeWindows.map(Object.values);
  };
  assert.deepEqual(await rows(`feed: "trains", ${range(0, 20)}, size: "20m", slide: "10m"`), [
    [iso(0), "blue", 1, 1, null, null, null],
    [iso(0), "red", 5, 3, 2, 1, 0.5],
    [iso(10), "red", 1, 1, 0, 0, 0],
  ]);
  assert.deepEqual(await rows(`feed: "town", ${range(0, 60)}, size: "1h", routeId: "TEN"`), [
    [iso(0), "ten", 2, 2, null, null, null],
  ]);
});
