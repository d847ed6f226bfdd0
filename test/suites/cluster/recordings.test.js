// The same real recordings, polled from a mock of each city's API, must fill the same lake whichever parts carry them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, it } from "node:test";
import { gunzipSync } from "node:zlib";
import { walkInputs } from "#dist/ingest/files/walk.js";
import { identifier, join, sql } from "#dist/lake/sql.js";
import { polls } from "#dist/lake/tables/journal.js";
import { TABLES } from "#dist/lake/tables/registry.js";
import {
  assertAlike,
  lakeOf,
  PATIENTLY,
  queueSettings,
  recordingPath,
  serveAs,
  stopCleanly,
  storeSettings,
} from "#support/cluster.js";
import { eventually } from "#support/eventually.js";
import { rowsOf } from "#support/lake.js";
import { mockApi, post } from "#support/movelake.js";
import { startServices } from "#support/services.js";

const services = await startServices(["kafka", "redis", "hdfs", "s3"]);
after(() => services.close());

const file = (path) => readFileSync(recordingPath(path));

async function firstOf(archive, count) {
  const payloads = [];
  for await (const { input } of walkInputs([recordingPath(archive)], { maxPayloadBytes: 2 ** 28 })) {
    if (payloads.push(await input.bytes()) === count) break;
  }
  return payloads;
}

/** Each source's replies, in order. */
const recordings = {
  warsaw: {
    positions: await firstOf("warsaw/positions.tar.zst", 40),
    stops: [gunzipSync(file("warsaw/stops.json.gz"))],
  },
  ecobici: {
    information: [file("gbfs/ecobici/station_information.json")],
    // Few, since the poller honours their `ttl` of two seconds.
    status: await firstOf("gbfs/ecobici/station_status.tar.zst", 5),
  },
  halifax: Object.fromEntries(
    ["VehiclePositions", "TripUpdates", "Alerts"].map((name) => [name, [file(`gtfs-rt/halifax/${name}.pb`)]]),
  ),
  caltrain: { timetable: [file("caltrain/gtfs.zip")] },
  cta: { trains: [file("cta/positions-2017.xml"), file("cta/positions-2018.json")] },
  uxsim: { vehicles: [file("uxsim/vehicles.csv")] },
  weather: { current: [file("weather/openweather-kelvin.json")] },
};
const payloadCount = Object.values(recordings).flatMap(Object.values).flat().length;

const ALL_TIME = '{ from: "2017-01-01T00:00:00Z", to: "2026-01-01T00:00:00Z" }';
const SIMULATED = '{ from: "2024-09-20T00:10:00Z", to: "2024-09-20T00:20:00Z" }';
const QUESTIONS = `{
  warsaw: vehicleWindows(feed: "warsaw", range: { from: "2024-02-19T00:00:00Z", to: "2024-02-20T00:00:00Z" }, size: "5m", slide: "1m") { start reports vehicles routes }
  halifax: vehicleWindows(feed: "halifax", range: ${ALL_TIME}, size: "30d") { start reports vehicles routes }
  cta: vehicleWindows(feed: "cta", range: ${ALL_TIME}, size: "30d") { start reports vehicles routes }
  utilisationWindows(feed: "ecobici", range: ${ALL_TIME}, size: "12h") { start samples mean min max stdDev }
  fewestVehicleLinks(feed: "uxsim", range: ${SIMULATED}, top: 3) { rank linkId value }
  fastestLinks(feed: "uxsim", range: ${SIMULATED}, top: 3) { rank linkId value }
  linkWindows(feed: "uxsim", range: ${SIMULATED}, size: "5m") { start linkId vehicles meanSpeed }
}`;

/** When a payload was fetched differs from run to run, and with it the time of whatever has no other. */
const FETCH_TIMES = ["fetched_at", "recorded_at", "rejected_at"];

/** The count and a checksum of each recorded table's rows, by feed. */
async function contentsOf(lake) {
  const contents = {};
  for (const table of TABLES.filter((each) => each.kind !== "derived" && each !== polls)) {
    const columns = Object.keys(table.columns).filter((name) => ![...FETCH_TIMES, "detail"].includes(name));
    const hashes = sql`feed, hash(${join(columns.map(identifier))}) AS hash FROM ${await lake.scan(table)}`;
    // A journal keeps what recurs once a day, and a run may pass midnight.
    const rows = table.kind === "journal" ? sql`SELECT DISTINCT ${hashes}` : sql`SELECT ${hashes}`;
    contents[table.name] = await lake.query(sql`
      SELECT feed, count(*) AS "rows", sum(hash)::VARCHAR AS checksum FROM (${rows}) GROUP BY feed ORDER BY feed`);
  }
  return contents;
}

async function record(t, parts) {
  const left = new Map();
  const origin = await mockApi(t, (request, response) => {
    const payload = left.get(request.url).shift();
    // A kept-alive connection that closes just as it is reused would add a failed poll.
    response.writeHead(payload ? 200 : 304, { connection: "close" }).end(payload);
  });
  const feeds = {};
  for (const [feed, sources] of Object.entries(recordings)) {
    feeds[feed] = { timeout: "5m", start: "2024-09-20T00:00:00Z", sources: [] };
    for (const [name, payloads] of Object.entries(sources)) {
      left.set(`/${feed}/${name}`, [...payloads]);
      feeds[feed].sources.push({
        name,
        url: `${origin}/${feed}/${name}`,
        interval: payloads.length > 1 ? "100ms" : "1m",
      });
    }
  }
  const settings = { ...parts, feeds };
  const [server, lake] = [await serveAs(t, "api,poller,sink", settings), await lakeOf(t, settings)];
  await eventually(async () => {
    const stored = (await rowsOf(lake, polls)).filter(({ outcome }) => outcome !== "not_modified");
    assert.deepEqual(
      stored.map(({ outcome, error }) => error ?? outcome),
      Array(payloadCount).fill("ok"),
      server.stderr(),
    );
  }, PATIENTLY);
  const answers = await post(server.url, QUESTIONS);
  await stopCleanly(server);
  return { answers, contents: await contentsOf(lake) };
}

it("gives the same rows and answers through BullMQ, Kafka and a remote store as embedded", async (t) => {
  const embedded = await record(t, storeSettings(services, "folder"));
  for (const [name, rows] of Object.entries(embedded.answers)) assert.ok(rows.length > 0, `${name} is empty`);
  for (const name of ["stops", "stop_times", "stop_time_updates", "alerts", "weather"]) {
    assert.ok(embedded.contents[name].length > 0, `${name} is empty`);
  }
  for (const store of ["hdfs", "s3"]) {
    await t.test(`on ${store}`, async (t) => {
      const { answers, contents } = await record(t, { ...storeSettings(services, store), ...queueSettings(services) });
      assert.deepEqual(contents, embedded.contents);
      assertAlike(answers, embedded.answers);
    });
  }
});
