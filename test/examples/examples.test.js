import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseConfig } from "#dist/config/load.js";
import { eventually } from "#support/eventually.js";
import { timetableZip } from "#support/feed-seeds.js";
import { bytesOf, protobufOf, sample } from "#support/feeds.js";
import { tempFolder } from "#support/lake.js";
import { mockApi, serve, sqlRows } from "#support/movelake.js";

const EXAMPLES = new URL("../../examples/", import.meta.url);
const KEY = "key-for-the-mock";
const KEYS = { WARSAW_API_KEY: KEY, CTA_API_KEY: KEY, METEOSOURCE_API_KEY: KEY, OPENWEATHER_API_KEY: KEY };

function realtime(name, kind) {
  const { header, entity } = JSON.parse(sample(name));
  return protobufOf({ header, entity: entity.filter((each) => each[kind]) });
}

/** An operator's `gbfs.json` and the files that it lists. */
function bikeShare(discoveryPath) {
  const folder = discoveryPath.replace("gbfs.json", "en/");
  const files = {
    station_information: "gbfs/station-information-1.json",
    station_status: "gbfs/station-status-2.json",
  };
  const listed = (origin) => Object.keys(files).map((name) => ({ name, url: `${origin}/${folder}${name}` }));
  return [
    { path: discoveryPath, body: (origin) => ({ ttl: 60, data: { en: { feeds: listed(origin) } } }) },
    ...Object.entries(files).map(([name, file]) => ({ path: folder + name, body: sample(file) })),
  ];
}

/** Each endpoint, with the parameters that it needs. `true` stands for any value. */
const ENDPOINTS = [
  {
    path: "api.um.warszawa.pl/api/action/busestrams_get/",
    needs: { apikey: KEY, resource_id: "f2e5503e-927d-4ad3-9500-4ab9e55deb59", type: true },
    body: sample("warsaw-positions/buses.json"),
  },
  {
    path: "api.um.warszawa.pl/api/action/dbstore_get/",
    needs: { apikey: KEY, id: true },
    body: sample("warsaw-stops/stops.json"),
  },
  {
    path: "api.um.warszawa.pl/api/action/public_transport_routes/",
    needs: { apikey: KEY },
    body: sample("warsaw-routes/routes.json"),
  },
  {
    path: "lapi.transitchicago.com/api/1.0/ttpositions.aspx",
    needs: { key: KEY, rt: "red,blue,brn,g,org,p,pink,y", outputType: "JSON" },
    body: sample("cta/trains.json"),
  },
  {
    path: "www.meteosource.com/api/v1/free/point",
    needs: { key: KEY, lat: true, lon: true, timezone: "UTC", units: "metric" },
    body: sample("meteosource/point.json"),
  },
  {
    path: "api.openweathermap.org/data/2.5/weather",
    needs: { appid: KEY, lat: true, lon: true },
    body: sample("openweather/dry-kelvin.json"),
  },
  {
    path: "api.openweathermap.org/data/2.5/forecast",
    needs: { appid: KEY, lat: true, lon: true },
    body: { cod: "200", list: [{ dt: Math.floor(Date.now() / 1000) + 7200, main: { temp: 300 }, pop: 0 }] },
  },
  {
    path: "api.open-meteo.com/v1/forecast",
    needs: { latitude: true, longitude: true, current: true, hourly: true },
    body: sample("open-meteo/clock-change.json"),
  },
  { path: "cdn.mbta.com/realtime/VehiclePositions.pb", body: realtime("gtfs-rt/vehicles.json", "vehicle") },
  { path: "cdn.mbta.com/realtime/TripUpdates.pb", body: realtime("gtfs-rt/updates-and-alerts.json", "tripUpdate") },
  { path: "cdn.mbta.com/realtime/Alerts.pb", body: realtime("gtfs-rt/updates-and-alerts.json", "alert") },
  { path: "cdn.mbta.com/MBTA_GTFS.zip", body: timetableZip() },
  ...bikeShare("gbfs.divvybikes.com/gbfs/gbfs.json"),
  ...bikeShare("dubai.publicbikesystem.net/customer/gbfs/v2/gbfs.json"),
  ...bikeShare("gbfs.bluebikes.com/gbfs/gbfs.json"),
];

function answer(request, response) {
  const url = new URL(request.url, `http://${request.headers.host}`);
  const { needs = {}, body } = ENDPOINTS.find(({ path }) => `/${path}` === url.pathname) ?? {};
  const isGiven = ([name, value]) =>
    value === true ? url.searchParams.has(name) : url.searchParams.get(name) === value;
  if (!body || !Object.entries(needs).every(isGiven)) response.writeHead(400).end();
  else response.end(bytesOf(typeof body === "function" ? body(url.origin) : body));
}

// Fetched today, the reports that a sample has from its own future are kept too.
const WARSAW = { vehicle_locations: 4, stops: 3, route_stops: 4 };
const BIKES = { stations: 3, station_status: 4 };
/** Rows by example, feed and table. */
const EXPECTED = {
  "warsaw.yaml": { "warsaw-buses": WARSAW, "warsaw-trams": WARSAW, "warsaw-weather": { weather: 4 } },
  "chicago.yaml": {
    "chicago-trains": { vehicle_locations: 4 },
    "chicago-bikes": BIKES,
    "chicago-weather": { weather: 3 },
  },
  "dubai.yaml": { "dubai-bikes": BIKES, "dubai-weather": { weather: 2 } },
  "boston.yaml": {
    "boston-transit": { vehicle_locations: 5, stop_time_updates: 8, alerts: 2, stop_times: 3 },
    "boston-bikes": BIKES,
    "boston-weather": { weather: 4 },
  },
};

test("every example is tried", () => {
  const names = readdirSync(EXAMPLES).filter((name) => name.endsWith(".yaml"));
  assert.deepEqual(names.sort(), Object.keys(EXPECTED).sort());
});

for (const [name, expected] of Object.entries(EXPECTED)) {
  test(`${name} records every one of its sources from mocks of the APIs`, async (t) => {
    const origin = await mockApi(t, answer);
    const text = readFileSync(new URL(name, EXAMPLES), "utf8").replaceAll("https://", `${origin}/`);
    const keys = name === "boston.yaml" ? {} : KEYS;
    const { feeds } = parseConfig(text, name, { env: keys });
    assert.deepEqual(
      feeds.map(({ id }) => id),
      Object.keys(expected),
    );
    for (const { url } of feeds.flatMap(({ sources }) => sources)) assert.equal(new URL(url).origin, origin);
    for (const { weather } of feeds.filter((feed) => feed.weather)) assert.ok(expected[weather].weather);

    const folder = tempFolder();
    const [file, lake] = [join(folder, name), join(folder, "lake")];
    writeFileSync(file, `${text}\nlake: { flushInterval: 100ms }\n`);
    const server = await serve(t, ["--config", file, "--lake", lake], { env: { ...process.env, ...keys } });
    const wanted = Object.entries(expected).flatMap(([feed, tables]) =>
      Object.entries(tables).map(([table, n]) => ({ feed, table, n })),
    );
    const counts = wanted.map(
      ({ feed, table }) => `(SELECT count(*) FROM ${table} WHERE feed = '${feed}') AS "${feed} ${table}"`,
    );
    const rows = Object.fromEntries(wanted.map(({ feed, table, n }) => [`${feed} ${table}`, n]));
    await eventually(async () => assert.deepEqual(await sqlRows(lake, `SELECT ${counts}`), [rows]), {
      everyMs: 500,
    });
    assert.equal(await server.stop(), 0);
    assert.deepEqual(await sqlRows(lake, "SELECT DISTINCT outcome FROM polls"), [{ outcome: "ok" }]);
    assert.ok(!server.stderr().includes(KEY));
  });
}
