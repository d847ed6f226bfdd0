import assert from "node:assert/strict";
import { after, test } from "node:test";
import bindings from "gtfs-realtime-bindings";
import { HOUR, MINUTE, SECOND } from "#dist/base/time.js";
import { BIKE_STATIONS } from "#dist/demo/city/bikes.js";
import { vehiclesAt } from "#dist/demo/city/vehicles.js";
import { weatherAt } from "#dist/demo/city/weather.js";
import { ENDPOINTS } from "#dist/demo/endpoints.js";
import { startProviders } from "#dist/demo/providers.js";
import { inputOf } from "#dist/feeds/input.js";
import { detectFormat } from "#dist/feeds/registry.js";

const NOW = Date.UTC(2025, 5, 3, 8);
let now = NOW;
const providers = await startProviders(() => now);
after(providers.stop);

async function bytesAt(path) {
  return new Uint8Array(await (await fetch(new URL(path, providers.origin))).arrayBuffer());
}

/** What the detected decoder makes of an endpoint's reply, by table. */
async function decoded(path) {
  const input = inputOf(await bytesAt(path));
  const context = {
    fetchedAt: now,
    receivedAt: now,
    source: "",
    knownTimetables: new Set(),
    timezone: "UTC",
    start: 0,
  };
  const tables = {};
  for await (const batch of (await detectFormat(input)).decode(input, context)) {
    assert.deepEqual(batch.rejects, [], path);
    for (const [table, rows] of batch.tables) tables[table.name] = (tables[table.name] ?? []).concat(rows);
  }
  return tables;
}

test("the reference GTFS Realtime bindings read the buses", async () => {
  const read = async (name) => bindings.transit_realtime.FeedMessage.decode(await bytesAt(`/buses/${name}.pb`)).entity;
  const buses = vehiclesAt("bus", NOW);
  const positions = await read("vehicle-positions");
  assert.deepEqual(
    positions.map(({ vehicle }) => [vehicle.vehicle.id, vehicle.trip.tripId, vehicle.position.latitude]),
    buses.map((bus) => [bus.run.vehicleId, bus.run.trip.id, Math.fround(bus.latitude)]),
  );
  const delays = (await read("trip-updates")).map(({ tripUpdate }) => tripUpdate.stopTimeUpdate[0].arrival.delay);
  assert.ok(delays.every((delay, index) => Math.abs(delay - buses[index].delayMs / SECOND) <= 8));
  assert.ok(Math.min(...delays) < 0, "an early bus, since negative numbers are encoded differently");
  assert.match((await read("alerts"))[0].alert.headerText.translation[0].text, /^Roadworks/);
});

test("Movelake's decoders read back what the city simulated", async () => {
  const trains = (await decoded("/trains/ttpositions.json")).vehicle_locations;
  assert.deepEqual(
    trains.map((row) => [row.vehicle_id, row.route_id, row.event_timestamp]),
    vehiclesAt("train", NOW).map(({ run }) => [run.vehicleId, run.trip.line.id, NOW]),
  );
  assert.equal((await decoded("/bikes/station_status.json")).station_status.length, BIKE_STATIONS.length);
  const current = (await decoded("/weather/forecast.json")).weather.find((row) => !row.is_forecast);
  assert.ok(Math.abs(current.wind_speed_mps - weatherAt(NOW).windSpeedMps) < 0.05);
  assert.ok(Math.abs(current.precipitation_mm - weatherAt(NOW).precipitationMmPerHour) < 0.05);
});

test("every endpoint but the bikes' index gives rows, and none gives a reject", async () => {
  for (const path of Object.keys(ENDPOINTS).filter((each) => each !== "/bikes/gbfs.json")) {
    assert.ok(Object.values(await decoded(path)).flat().length > 0, path);
  }
});

test("a reply is not sent again until there is something new", async (t) => {
  t.after(() => {
    now = NOW;
  });
  const url = `${providers.origin}/weather/forecast.json`;
  const headers = { "if-none-match": (await fetch(url)).headers.get("etag") };
  now += MINUTE;
  assert.equal((await fetch(url, { headers })).status, 304);
  now += HOUR;
  assert.equal((await fetch(url, { headers })).status, 200);
  assert.equal((await fetch(`${providers.origin}/elsewhere`)).status, 404);
});
