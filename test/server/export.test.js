import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { test } from "node:test";
import { tableFromIPC } from "apache-arrow";
import { parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { makeQueriesEndless, startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";

const T = Date.parse("2024-03-01T10:00:00.123Z");
const IDS = ["=1+1", "+cmd", "-2", "@a", 'say "hi", twice', "007"];
// 20 MB: more than the sockets' buffers hold.
const BULKY_ROWS = Array.from({ length: 1000 }, (_, id) => ({
  vehicle_id: String(id),
  event_timestamp: T,
  vehicle_label: "x".repeat(20_000),
}));

async function exporter(t, settings) {
  const { url, lake } = await startApiServer(t, settings);
  const rows = IDS.map((id, at) => ({
    vehicle_id: id,
    event_timestamp: T + at,
    longitude: -1.5,
    service_date: "2024-03-01",
  }));
  await appendRows(lake, vehicleLocations, "f", [...rows, { vehicle_id: "later", event_timestamp: T + 60_000 }]);
  return {
    url,
    lake,
    download: (query) => fetch(`${url}/export/vehicle_locations?feed=f&to=2024-03-01T11:01:00+01:00&${query}`),
  };
}

test("Arrow and Parquet hold the range's rows, with their types", async (t) => {
  const { url, download } = await exporter(t);
  const arrow = tableFromIPC(await (await download("format=arrow")).arrayBuffer());
  assert.deepEqual([...arrow.getChild("vehicle_id")], IDS);
  const { event_timestamp: at, service_date: date, speed, feed } = arrow.get(0);
  assert.deepEqual([at, date, speed, feed], [T, Date.parse("2024-03-01"), null, "f"]);
  const parquet = await parquetReadObjects({
    file: await (await download("format=parquet")).arrayBuffer(),
    compressors,
  });
  assert.deepEqual(
    parquet.map((row) => row.vehicle_id),
    IDS,
  );
  const empty = tableFromIPC(await (await fetch(`${url}/export/weather`)).arrayBuffer());
  assert.deepEqual([empty.numRows, empty.schema.fields[0].name], [0, "observed_at"]);
});

test("in CSV, text that a spreadsheet would run stays text, and negative numbers stay numbers", async (t) => {
  const lines = (await (await (await exporter(t)).download("format=csv")).text()).trimEnd().split("\r\n");
  assert.match(lines[0], /^vehicle_id,event_timestamp,latitude,longitude,/);
  assert.match(lines[1], /^'=1\+1,2024-03-01T10:00:00\.123Z,,-1\.5,/);
  assert.deepEqual(
    lines.slice(2).map((line) => line.split(",2024")[0]),
    ["'+cmd", "'-2", "'@a", '"say ""hi"", twice"', "007"],
  );
});

test("a bad request is refused in words", async (t) => {
  const { url, download } = await exporter(t);
  const replies = [
    download("format=xls"),
    download("from=yesterday"),
    download("form=1"),
    fetch(`${url}/export/..%2F_movelake.json`),
    fetch(`${url}/export/polls?feed=../f`),
  ];
  const codes = await Promise.all(replies.map(async (reply) => (await (await reply).json()).errors[0].extensions.code));
  assert.deepEqual(codes, ["BAD_ARGUMENT", "BAD_ARGUMENT", "BAD_ARGUMENT", "NOT_FOUND", "UNKNOWN_FEED"]);
});

test("an export that nobody reads waits in its slot, and frees it when its caller leaves", async (t) => {
  const { url, lake, download } = await exporter(t, { limits: { concurrentExports: 1 } });
  const long = "x".repeat(2000);
  await appendRows(
    lake,
    vehicleLocations,
    "g",
    Array.from({ length: 30_000 }, (_, at) => ({ vehicle_id: long, event_timestamp: T + at })),
  );
  const [stalled] = await once(get(`${url}/export/vehicle_locations?feed=g&format=csv`), "response");
  assert.equal((await download("format=csv")).status, 429);
  stalled.destroy();
  await eventually(async () => assert.equal((await download("format=csv")).status, 200));
});

test("a caller who leaves during the first piece leaves no query open", async (t) => {
  const { url, lake } = await startApiServer(t);
  await appendRows(lake, vehicleLocations, "f", BULKY_ROWS);
  let held = 0;
  const localFiles = lake.store.localFiles.bind(lake.store);
  lake.store.localFiles = async (paths) => {
    held += 1;
    return { ...(await localFiles(paths)), release: () => (held -= 1) };
  };
  const [response] = await once(get(`${url}/export/vehicle_locations`), "response");
  assert.equal(held, 1);
  response.destroy();
  await eventually(() => assert.equal(held, 0));
});

async function endlessExporter(t, exportTime) {
  const { url, lake } = await startApiServer(t, { limits: { exportTime } });
  const running = makeQueriesEndless(lake);
  lake.database.streamResult = lake.stream;
  return { address: `${url}/export/polls?format=csv`, running };
}

test("an export's query is interrupted at `exportTime`, and when its caller leaves", {
  timeout: 120_000,
}, async (t) => {
  const hurried = await endlessExporter(t, "50ms");
  assert.deepEqual([(await fetch(hurried.address)).status, hurried.running()], [504, 0]);

  const { address, running } = await endlessExporter(t, "10m");
  const request = get(address).on("error", () => undefined);
  await eventually(() => assert.equal(running(), 1));
  request.destroy();
  await eventually(() => assert.equal(running(), 0));
});

test("an export that nobody reads loses its slot at `exportTime`", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { concurrentExports: 1, exportTime: "1s" } });
  await appendRows(lake, vehicleLocations, "f", BULKY_ROWS);
  const [stalled] = await once(get(`${url}/export/vehicle_locations?format=csv`), "response");
  stalled.on("error", () => undefined);
  await eventually(async () => assert.equal((await fetch(`${url}/export/polls?format=csv`)).status, 200));
});
