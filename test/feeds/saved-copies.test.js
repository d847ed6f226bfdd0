import assert from "node:assert/strict";
import { test } from "node:test";
import { assertRefused, assertRows, decode, protobufOf, sample } from "#support/feeds.js";
import { zipOf } from "#support/files.js";

const NOON = Date.parse("2024-05-13T12:00:00Z") / 1000;
const AT_NOON = "2024-05-13T12:00:00Z";
const [HOUR, DAY] = [3600, 86_400];
const spell = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const json = JSON.stringify;

function warsawRow(VehicleNumber, seconds) {
  const Time = new Date((NOON + 2 * HOUR + seconds) * 1000).toISOString().slice(0, 19).replace("T", " ");
  return { Lines: "9", Brigade: "1", VehicleNumber, Lat: 52, Lon: 21, Time };
}

test("replies may be appended or listed, and a bad one costs no other", async () => {
  const replies = [{ result: [warsawRow("a", 0)] }, { result: "Busy }" }, { result: [warsawRow("b", 10)] }];
  const indented = replies.map((reply) => json(reply, null, 2));
  for (const saved of [
    json(replies),
    replies.map((reply) => json(reply)).join(""),
    indented.join("\n"),
    indented.join(",\n"),
  ]) {
    const result = await decode(saved);
    assertRows(result, "vehicle_locations", [{ vehicle_id: "a", event_timestamp: AT_NOON }, { vehicle_id: "b" }]);
    assert.deepEqual(result.reasons, ["bad_reply"]);
  }
  const cut = await decode(indented[0] + indented[2].slice(0, 50));
  assert.deepEqual([cut.rows.vehicle_locations.length, cut.reasons], [1, ["bad_reply"]]);
});

test("other providers' recordings may be lists too, and Train Tracker's XML may be appended", async () => {
  const tmst = "20240513 07:00:00";
  const recordings = {
    "gtfs-rt": json(["a", "b"].map((id) => ({ header: { timestamp: NOON }, entity: [{ id, vehicle: {} }] }))),
    gbfs: json(["a", "b"].map((station_id) => ({ last_updated: NOON, data: { stations: [{ station_id }] } }))),
    cta: ["a", "b"]
      .map(
        (rn) => `<?xml version="1.0"?><ctatt><tmst>${tmst}</tmst><route><train><rn>${rn}</rn></train></route></ctatt>`,
      )
      .join("\n"),
  };
  for (const [format, saved] of Object.entries(recordings)) {
    const result = await decode(saved);
    const ids = Object.values(result.rows)[0].map((row) => row.vehicle_id ?? row.station_id);
    assert.deepEqual([result.format, ids], [format, ["a", "b"]]);
  }
});

test("a day of Warsaw's replies merged into one list keeps its end, and one reply doesn't", async () => {
  const polls = spell(144, (poll) => ["a", "b"].map((id) => warsawRow(id, poll * 600)));
  polls[3].push(warsawRow("wrong", 5 * DAY));
  for (const saved of [polls, polls.flat()]) {
    const result = await decode(saved);
    assert.deepEqual([result.rows.vehicle_locations.length, result.reasons], [288, ["future_time"]]);
  }
  const reply = spell(100, (index) => warsawRow(`v${index}`, index * 600));
  assert.equal((await decode({ result: reply })).reasons.length, 4);
});

test("a log's clock is not led away by wrong times", async () => {
  const honest = spell(2000, (index) => [index % 7, index]);
  const rejected = async (extra) => {
    const rows = [...honest, ...extra].map(([id, seconds]) => `${id},${NOON + seconds},1,1`);
    return (await decode(["vehicle_id,timestamp,lat,lon", ...rows].join("\n"))).reasons.length;
  };
  const fleet = (count, from) => spell(count, (index) => [index % 3, from + index]);
  assert.equal(await rejected(fleet(12, 2 * DAY)), 12, "a few vehicles, days ahead");
  assert.equal(await rejected(fleet(150, 3650 * DAY)), 150, "many, after the import");
  assert.equal(await rejected(spell(6, (index) => ["x", 2000 + (index + 1) * 3000])), 5, "steps of under an hour");
  assert.equal(await rejected(fleet(150, 7 * DAY)), 0, "a second recording");
  assert.equal(await rejected(spell(120, (index) => ["night", 4000 + index * 60])), 0, "the last vehicle");
});

test("the vehicle's time wins under any of its spellings", async () => {
  for (const name of ["vehicle_ts", "veh_timestamp", "timestamp_gps", "position_time", "vehicle_timestamp_unix"]) {
    assertRows(
      await decode(`timestamp,${name},bus_number,bus_lat,bus_lng\n${NOON + 9},${NOON},07,1,2`),
      "vehicle_locations",
      [{ vehicle_id: "07", event_timestamp: AT_NOON, published_at: "2024-05-13T12:00:09Z", longitude: 2 }],
    );
  }
});

test("times as C, Java, protobuf.js and MongoDB write them", async () => {
  const times = [
    "Mon May 13 14:00:00 2024",
    "Mon May 13 12:00:00 UTC 2024",
    "14:00:00 13/05/2024",
    { low: NOON, high: 0, unsigned: true },
    { $date: AT_NOON },
    { $date: { $numberLong: `${NOON}000` } },
  ];
  const TramPositions = times.map((timestamp) => ({ vehicle_id: "a", lat: 1, lon: 2, timestamp }));
  const result = await decode({ TramPositions }, { timezone: "Europe/Warsaw" });
  assertRows(
    result,
    "vehicle_locations",
    times.map(() => ({ event_timestamp: AT_NOON })),
  );
});

test("Warsaw's distances count from the first stop, however the reply counts them", async () => {
  for (const meters of [
    [0, 500, 800, 1400, 1600],
    [0, 500, 300, 600, 200],
  ]) {
    const calls = meters.map((odleglosc, index) => [index + 8, { odleglosc, nr_zespolu: "1001", nr_przystanku: "01" }]);
    const { rows } = await decode({ result: { 9: { A: Object.fromEntries(calls) } } });
    assert.deepEqual(
      rows.route_stops.map((row) => row.distance_meters),
      [0, 500, 800, 1400, 1600],
    );
  }
});

test("GTFS Realtime in a wrapper, with hyphens in its names", async () => {
  const response = { header: { timestamp: NOON }, entity: [{ id: "e", "trip-update": { trip: { "trip-id": "t" } } }] };
  assertRows(await decode({ status: "OK", response }), "stop_time_updates", [{ trip_id: "t", observed_at: AT_NOON }]);
});

test("a live message with every kind but alerts ends its source's alerts", async () => {
  const entity = [
    { id: "v", vehicle: {} },
    { id: "u", tripUpdate: { trip: { tripId: "t" } } },
  ];
  const message = protobufOf({ header: { gtfsRealtimeVersion: "2.0", timestamp: NOON }, entity });
  assertRows(await decode(message, { fetchedAt: AT_NOON }), "alert_listings", [{ alert_ids: "[]" }]);
  assertRows(await decode(message), "alert_listings", []);
});

test("GBFS under an operator's own names, and with details and status joined", async () => {
  const status = { station_id: 1, numBikesAvailable: 2, numDocksAvailable: 3, last_reported: NOON - HOUR };
  const expected = [{ observed_at: AT_NOON, bikes_available: 2, docks_available: 3 }];
  const apart = await decode({ lastUpdatedOther: NOON, data: { stations: [{ ...status, lat: 1, lon: 2 }] } });
  assertRows(apart, "station_status", expected);
  assertRows(apart, "stations", []);
  const joined = await decode({ last_updated: NOON, stations: [{ ...status, lat: 1, lon: 2, capacity: 5 }] });
  assertRows(joined, "station_status", expected);
  assertRows(joined, "stations", [{ capacity: 5 }]);
});

test("OpenWeather's One Call", async () => {
  const current = { dt: NOON, temp: 283.15, wind_speed: 3, wind_deg: 90, clouds: 20, rain: { "1h": 2 } };
  const hourly = [NOON, NOON + HOUR].map((dt) => ({ dt, temp: 293.15, pop: 0 }));
  const place = { lat: 1, lon: 2, timezone: "Europe/Warsaw", timezone_offset: 7200 };
  const observed = { observed_at: AT_NOON, is_forecast: false, temperature_c: 10, precipitation_mm: 2, longitude: 2 };
  assertRows(await decode({ ...place, current, hourly }), "weather", [
    { ...observed, wind_speed_mps: 3, wind_direction_degrees: 90, cloud_cover_percent: 20, timezone: "Europe/Warsaw" },
    { observed_at: "2024-05-13T13:00:00Z", is_forecast: true, temperature_c: 20, precipitation_mm: 0 },
  ]);
  assertRows(await decode({ ...place, data: [current] }), "weather", [observed]);
});

test("weather that would read as dry or as nothing is refused", async () => {
  await assertRefused(decode({ cod: "200", message: 0, list: [{ dt: NOON, temp: { day: 290 }, rain: 4 }] }), /hourly/);
  const hourly = { time: ["2024-05-13T12:00"], temperature_2m_one: [1], temperature_2m_other: [2] };
  await assertRefused(decode({ utc_offset_seconds: 0, hourly }), /one model/);
});

test("Open-Meteo's older current_weather is in the units of its hours", async () => {
  const current_weather = { time: "2024-05-13T12:00", temperature: 50, windspeed: 10 };
  const hourly_units = { temperature_2m: "°F", windspeed_10m: "mp/h" };
  assertRows(await decode({ utc_offset_seconds: 0, current_weather, hourly_units }), "weather", [
    { temperature_c: 10, wind_speed_mps: 4.4704 },
  ]);
});

test("road messages under UXsim's own names", async () => {
  const row = { name: "3", dn: 5, orig: "A", dest: "B", t: 20, link: "AB", x: 75, s: -1, v: 12 };
  await assertRefused(decode(row), /--start/);
  const result = await decode([row, { ...row, name: "null" }], { start: AT_NOON });
  assertRows(result, "link_observations", [
    {
      observed_at: "2024-05-13T12:00:20Z",
      origin: "A",
      destination: "B",
      position_meters: 75,
      spacing_meters: null,
      speed: 12,
    },
  ]);
  assert.deepEqual(result.reasons, ["missing_id"]);
});

test("SUMO's rows with the edge in a column of its own, and the fuel of a nightly build", async () => {
  const start = { start: AT_NOON };
  assertRows(await decode("time,id,CO2,edge_id,relative_position\n1,a,9,ring_2,4", start), "link_observations", [
    { link_id: "ring_2", position_meters: 4 },
  ]);
  const step = '<timestep time="0"><vehicle id="a" CO2="3000" fuel="950"/></timestep>';
  const xml = `<!-- by Eclipse SUMO sumo Version v1_13_0+0001 --><emission-export>${step}</emission-export>`;
  assertRows(await decode(xml, start), "emissions", [{ fuel_mg_s: 950 }]);
});

test("a timetable with half a header for a table that it doesn't use, and a time rounded up to 60 seconds", async () => {
  const zip = await zipOf({
    "agency.txt": "agency_timezone\nUTC",
    "routes.txt": "route_id\nr",
    "stops.txt": "stop_id\na",
    "trips.txt": "trip_id,route_id,service_id\nt,r,s",
    "stop_times.txt": "trip_id,stop_id,stop_sequence,arrival_time\nt,a,1,01:00:60",
    "calendar_dates.txt": "service_id,date,exception_type\ns,20240513,1",
    "shapes.txt": "shape_id\r\n",
  });
  assertRows(await decode(zip), "stop_times", [{ arrival_seconds: 3660 }]);
});

test("JSON Lines whose first line is faulty lose only that line", async () => {
  const reply = JSON.stringify(JSON.parse(sample("gbfs/station-status-3.json")));
  const whole = await decode(reply);
  for (const first of ['{"status":503}', "Bad Gateway", reply.slice(40), reply.slice(0, 40)]) {
    const { rows, reasons } = await decode(`${first}\n${reply}\n`);
    assert.deepEqual({ rows, reasons }, { rows: whole.rows, reasons: ["bad_reply"] }, first);
  }
  const message = { name: 7, time: "06/05/2024 10:00:05", link: "AB" };
  const road = await decode(`${JSON.stringify({ ...message, link: undefined })}\n${JSON.stringify(message)}\n`);
  assertRows(road, "link_observations", [{ vehicle_id: "7", link_id: "AB" }]);
  assert.deepEqual(road.reasons, ["missing_link"]);
});
