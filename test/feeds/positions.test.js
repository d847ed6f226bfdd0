import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { DuckDBInstance } from "@duckdb/node-api";
import { assertRefused, assertRows, decode } from "#support/feeds.js";
import { lines } from "#support/files.js";
import { tempFolder } from "#support/lake.js";

const NOON = Date.parse("2024-05-13T12:00:00Z") / 1000;
const [HOUR, DAY] = [3600, 86_400];
const AT_NOON = { vehicle_id: "007", event_timestamp: "2024-05-13T12:00:00Z", latitude: 50.5, longitude: 20.25 };

const reports = (pairs) => lines("vehicle_id,timestamp,lat,lon", ...pairs.map(([id, time]) => `${id},${time},1,1`));
const spell = (count, report) => Array.from({ length: count }, (_, index) => report(index));
const expectRows = async (payload, rows, options) =>
  assertRows(await decode(payload, options), "vehicle_locations", rows);

async function parquetOf(t, select, options = "") {
  const path = join(await tempFolder(t), "log.parquet");
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.run(`COPY (${select}) TO '${path}' (FORMAT parquet ${options})`);
  connection.closeSync();
  database.closeSync();
  return readFile(path);
}

test("columns go by many names", async () => {
  for (const header of [
    "vehicle_id,timestamp,lat,lng",
    "VehicleRef,RecordedAtTime,vehicle_lat,vehicle_lon",
    "vehicle.vehicle.id,vehicle.timestamp,vehicle.position.latitude,vehicle.position.longitude",
    "Bus ID,Date Time,Latitude (deg),Longitude (deg)",
  ]) {
    await expectRows(lines(header, `007,${NOON},50.5,20.25`), [AT_NOON]);
  }
  await expectRows(lines("vehicle,date,time,lat,lon", "007,13.05.2024,14:00,50.5,20.25"), [AT_NOON], {
    timezone: "Europe/Warsaw",
  });
  await expectRows(lines("vehicle,Time (UTC),lat,lon", "007,2024-05-13 12:00,50.5,20.25"), [AT_NOON], {
    timezone: "Europe/Warsaw",
  });
});

test("a flattened feed has enums as floats and an unnamed index", async () => {
  const header =
    ",id,vehicle.vehicle.id,vehicle.timestamp,lat,lon,vehicle.trip.direction_id,vehicle.current_status,vehicle.occupancy_status,vehicle.trip.start_date,vehicle.trip.start_time,vehicle.current_stop_sequence";
  await expectRows(lines(header, `0,e1,12.0,${NOON},1,1,1.0,1.0,full,20240513.0,6:05:00,1e10`), [
    {
      vehicle_id: "12",
      direction_id: 1,
      current_status: "STOPPED_AT",
      occupancy_status: "FULL",
      service_date: "2024-05-13",
      trip_start_time: "06:05:00",
      scheduled_stop_sequence: null,
      speed: null,
    },
  ]);
});

test("ids stay text, and the trip's stands in for a missing vehicle's", async () => {
  const ids = ["007", "9007199254740993", "7.0", "7.1"];
  await expectRows(
    reports(ids.map((id) => [id, NOON])),
    ids.map((id) => ({ vehicle_id: id })),
  );
  await expectRows(lines("id,trip_id,timestamp,lat,lon", `1,t9,${NOON},1,1`), [{ vehicle_id: "t9", trip_id: "t9" }]);
});

test("the vehicle's time wins, and a report without one borrows the feed's and says so", async () => {
  for (const feedTime of ["timestamp", "header.timestamp"]) {
    const log = lines(
      `vehicle_id,${feedTime},vehicle_timestamp,lat,lon`,
      `1,${NOON + 30},${NOON},1,1`,
      `2,${NOON + 30},,1,1`,
      `3,${NOON + 30},0,1,1`,
      `4,${NOON},${NOON + 2 * HOUR},1,1`,
    );
    const result = await decode(log);
    const borrowed = { event_timestamp: "2024-05-13T12:00:30Z", time_borrowed: true };
    assertRows(result, "vehicle_locations", [
      {
        event_timestamp: "2024-05-13T12:00:00Z",
        published_at: "2024-05-13T12:00:30Z",
        time_borrowed: false,
        fetched_at: null,
      },
      borrowed,
      borrowed,
    ]);
    assert.deepEqual(result.reasons, ["future_time"]);
  }
});

test("(0, 0) is unknown, what is off the globe is rejected, and speeds are converted", async () => {
  const result = await decode(
    lines("vehicle_id,timestamp,lat,lon,Speed (km/h)", `1,${NOON},0,0,36`, `2,${NOON},5050000,2025000,0`),
  );
  assertRows(result, "vehicle_locations", [{ latitude: null, longitude: null, speed: 10 }]);
  assert.deepEqual(result.reasons, ["bad_position"]);
});

test("a time without an offset asks for a zone, and the repeated hour follows the log", async () => {
  const times = ["02:30", "02:55", "02:05", "02:30"];
  const log = reports(times.map((time) => [1, `2024-10-27 ${time}`]));
  await assertRefused(decode(log), /^Line 2: "2024-10-27 02:30" has no time zone.*--timezone/);
  const instants = ["00:30", "00:55", "01:05", "01:30"].map((time) => ({ event_timestamp: `2024-10-27T${time}:00Z` }));
  await expectRows(log, instants, { timezone: "Europe/Warsaw" });
});

test("a report far ahead of the others is rejected, and an old one kept", async () => {
  const result = await decode(
    reports([["old", NOON - 90 * DAY], ["ahead", NOON + 2 * DAY], ...spell(4, (id) => [id, NOON + id])]),
  );
  assert.equal(result.rows.vehicle_locations.length, 5);
  assert.deepEqual([result.reasons, result.rejects[0].content], [["future_time"], `ahead,${NOON + 2 * DAY},1,1`]);
  const live = await decode(
    reports([
      [1, NOON],
      [2, NOON + HOUR + 1],
    ]),
    { fetchedAt: NOON * 1000 },
  );
  assert.deepEqual([live.reasons, live.rows.vehicle_locations[0].fetched_at], [["future_time"], NOON * 1000]);
});

test("a long log keeps its last days, but not one vehicle's run of wrong times", async () => {
  const day = (number) => spell(48, (index) => [index % 3, NOON + number * DAY + index * 600]);
  const month = spell(30, day).flat();
  assert.deepEqual((await decode(reports([...month, [1, NOON + 30 * DAY], ...day(45)]))).reasons, []);
  const wrong = spell(20, (index) => ["wrong", NOON + 400 * DAY + index * 60]);
  assert.deepEqual(
    (await decode(reports([...wrong, ...month]))).reasons,
    wrong.map(() => "future_time"),
  );
});

test("--column maps other names, and says what is amiss", async () => {
  const log = lines("wóz;czas;N;E;lat", `007;${NOON};50.5;20.25;1`);
  const columns = { vehicle_id: "Wóz", timestamp: "czas", lat: "N", longitude: "E" };
  await expectRows(log, [AT_NOON], { format: "positions", columns });
  await assertRefused(
    decode(log, { format: "positions" }),
    /no column for longitude.*"wóz", "czas".*--column longitude=NAME/,
  );
  await assertRefused(decode(log, { format: "positions", columns: { ...columns, speed: "v" } }), /no column "v"/);
  await assertRefused(decode(log, { format: "positions", columns: { height: "N" } }), /has no "height"/);
});

test("JSON may be flat or nested, in lines, a list, a wrapper or GeoJSON", async () => {
  const flat = { vehicle_id: "007", timestamp: NOON, lat: "50.5", lon: 20.25 };
  const nested = {
    id: "e1",
    vehicle: { vehicle: { id: "007" }, timestamp: `${NOON}`, position: { latitude: 50.5, longitude: 20.25 } },
  };
  const feature = {
    type: "Feature",
    geometry: { type: "Point", coordinates: [20.25, 50.5] },
    properties: { vehicle_id: "007", time: NOON },
  };
  for (const payload of [
    lines(JSON.stringify(flat), "", JSON.stringify(nested)),
    `// exported\r\n${JSON.stringify([flat, nested], null, 2)}`,
    Buffer.from(`\ufeff${JSON.stringify([flat, nested])}`, "utf16le"),
    { count: 2, data: [flat, nested], next: null },
    { type: "FeatureCollection", features: [feature, feature] },
  ]) {
    const result = await decode(payload);
    assertRows(result, "vehicle_locations", [AT_NOON, AT_NOON]);
    assert.deepEqual(result.rejects, []);
  }
});

test("a damaged JSON line costs no other, and long ids stay exact", async () => {
  const line = (id) => `{"vehicle_id": ${id}, "timestamp": ${NOON}, "lat": NaN, "lon": 1}`;
  const result = await decode(lines(line("9007199254740993"), line(1).slice(0, 25), line('"Süd"')));
  assertRows(result, "vehicle_locations", [{ vehicle_id: "9007199254740993", latitude: null }, { vehicle_id: "Süd" }]);
  assert.deepEqual(result.reasons, ["bad_row"]);
});

test("Parquet is read in every common codec, with structs, long ids and dates", async (t) => {
  const select = `SELECT 9007199254740993 AS vehicle_id, TIMESTAMPTZ '2024-05-13 12:00:00+00' AS "timestamp", [1] AS tags,
    {latitude: 50.5, longitude: 20.25::FLOAT} AS position, DATE '2024-05-13' AS start_date, 12::DOUBLE AS route_id`;
  for (const codec of ["snappy", "zstd", "gzip"]) {
    await expectRows(await parquetOf(t, select, `, COMPRESSION ${codec}`), [
      { ...AT_NOON, vehicle_id: "9007199254740993", service_date: "2024-05-13", route_id: "12" },
    ]);
  }
});

test("Parquet's timestamps without a zone ask for one, and every row group is read", async (t) => {
  const select = `SELECT nullif(range, 4999) AS vehicle_id, TIMESTAMP '2024-05-13 14:00:00' AS ts, 1.5 AS lat, 2.5 AS lon FROM range(5000)`;
  const bytes = await parquetOf(t, select, ", ROW_GROUP_SIZE 2048");
  await assertRefused(decode(bytes), /^Row 1: .*--timezone/);
  const { rows, rejects } = await decode(bytes, { timezone: "Europe/Warsaw" });
  assert.deepEqual([rows.vehicle_locations.length, rows.vehicle_locations[4998].event_timestamp], [4999, NOON * 1000]);
  assert.match(rejects[0].detail, /^Row 5000: /);
  await assertRefused(decode(bytes.subarray(0, -9)), /damaged or incomplete Parquet/);
  await assertRefused(decode(await parquetOf(t, "SELECT 1 AS a")), /no column for latitude/);
});

const TRAIN = "Red,801,0,Loop,40001,Elm Park,2024-05-13T07:00:00,20240513 07:02:00,1,41.9,-87.6";
const TRAIN_ROW = {
  vehicle_id: "801",
  route_id: "red",
  event_timestamp: "2024-05-13T12:00:00Z",
  predicted_arrival: "2024-05-13T12:02:00Z",
  destination_id: null,
  destination: "Loop",
  stop_id: "40001",
  stop_name: "Elm Park",
  is_delayed: true,
  latitude: 41.9,
};

test("a Train Tracker dump is in Chicago time, with or without its header, down to one line", async () => {
  const header =
    "ROUTE_NAME, RUN_NUMBER, DEST_STREET, DEST_NAME, NEXT_STATION_ID, NEXT_STATION_NAME, PREDICTION_TS, ARRIVAL_TS, IS_DELAYED, LATITUDE, LONGITUDE";
  await expectRows(lines(header, TRAIN), [TRAIN_ROW]);
  await expectRows(TRAIN.replaceAll(",", ";"), [TRAIN_ROW]);
  await expectRows(TRAIN.replace("41.9,-87.6", ","), [{ ...TRAIN_ROW, latitude: null }], { fetchedAt: NOON * 1000 });
  const result = await decode(lines(TRAIN, "red,802,0", TRAIN.replace("05-13T", "05-15T"), TRAIN));
  assert.deepEqual([result.format, result.reasons], ["cta-csv", ["bad_row", "future_time"]]);
});

test("Parquet that claims a billion values in a page is refused, wherever the claim is", async (t) => {
  const select = `SELECT 'bus ' || range % 2 AS vehicle_id, ${NOON} AS ts, 1.5 AS lat, 2.5 AS lon FROM range(20)`;
  const bytes = await parquetOf(t, select, ", COMPRESSION uncompressed");
  const messages = new Set();
  for (let at = 4; at < 120; at++) {
    const damaged = Buffer.from(bytes);
    damaged.set([0xfe, 0xff, 0xff, 0xff, 0x07], at);
    await decode(damaged).catch((error) => {
      assert.equal(error.code, "BAD_INPUT");
      messages.add(error.message);
    });
  }
  assert.match([...messages].join(), /a run is longer than its page/);
  assert.doesNotMatch([...messages].join(), /never ends/);
});
