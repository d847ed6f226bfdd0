import assert from "node:assert/strict";
import { once } from "node:events";
import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { silentLogger } from "#dist/base/logger.js";
import { configOf } from "#dist/config/load.js";
import { inputOf } from "#dist/feeds/input.js";
import { detectFormat } from "#dist/feeds/registry.js";
import { LineFeed } from "#dist/ingest/lines/line-feed.js";
import { startLineSources } from "#dist/ingest/lines/line-sources.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { recordingLog, roadLine } from "#support/traffic.js";

const HEADER = "name,dn,orig,dest,t,link,x,s,v\n";
const line = (name) => `${name},5,N,S,10,A,0.0,-1.0,30.0\n`;

/** Decodes each payload on its own, as the sink does. */
async function rowsIn(log, tableName = "link_observations") {
  const rows = [];
  for (const { body } of log.records.filter(({ envelope }) => envelope.outcome === "ok")) {
    const input = inputOf(body);
    const context = { start: 0, receivedAt: Date.now(), source: "", knownTimetables: new Set() };
    for await (const batch of (await detectFormat(input)).decode(input, context)) {
      assert.deepEqual(batch.rejects, []);
      for (const [table, some] of batch.tables) if (table.name === tableName) rows.push(...some);
    }
  }
  return rows;
}
const expectVehicles = (log, ids) =>
  eventually(async () =>
    assert.deepEqual(
      (await rowsIn(log)).map((row) => row.vehicle_id),
      ids,
    ),
  );

function sources(t, source, { store = new LocalStore(tempFolder()), log = recordingLog() } = {}) {
  const started = startLineSources(configOf({ feeds: { f: source } }), log, { store, logger: silentLogger });
  const stop = async () => (await started)();
  t.after(stop);
  return { log, store, started, stop };
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function inPieces(bytes, size) {
  const log = recordingLog();
  const lines = new LineFeed({
    feed: "f",
    source: { name: "s" },
    log,
    logger: silentLogger,
    signal: new AbortController().signal,
  });
  for (let at = 0; at < bytes.length; at += size) await lines.write(bytes.subarray(at, at + size));
  await lines.end(true);
  return log;
}

test("however a stream is cut, each payload decodes alone and each row comes once", async () => {
  const table = `A title\r\n${HEADER}${line(1)}${line(2)}${line(3).trim()}`;
  const streams = [
    Buffer.from(table),
    Buffer.from(`\ufeff${table}`, "utf16le"),
    Buffer.from([1, 2, 3].map((name) => roadLine(name, 1.7e12)).join("")),
  ];
  for (const bytes of streams)
    for (const size of [1, 7, 50, 1000]) await expectVehicles(await inPieces(bytes, size), ["1", "2", "3"]);
});

test("SUMO's growing output keeps its step length", async () => {
  const steps = [0, 0.5, 1];
  const csv = `timestep_time;vehicle_CO;vehicle_CO2;vehicle_id;vehicle_lane\n${steps.map((time) => `${time};1;2;car;A_0\n`).join("")}`;
  const xmlSteps = steps.map(
    (time) => `<timestep time="${time}">\n<vehicle id="car" CO="1" CO2="2" lane="A_0"/>\n</timestep>\n`,
  );
  const xml = `<?xml version="1.0"?>\n<!-- <step-length value="0.5"/> -->\n<emission-export>\n${xmlSteps.join("")}</emission-export>\n`;
  for (const text of [csv, xml]) {
    const rows = await rowsIn(await inPieces(Buffer.from(text), 9), "emissions");
    assert.deepEqual(
      [...new Set(rows.map((row) => `${row.observed_at} ${row.step_seconds}`))],
      ["0 0.5", "500 0.5", "1000 0.5"],
    );
  }
});

test("a file is followed through a half-written line, a restart, rotation and truncation", async (t) => {
  const file = join(tempFolder(), "traffic.csv");
  const first = sources(t, { file });
  const { log } = first;
  writeFileSync(file, HEADER + line(1) + line(2).slice(0, 20));
  await expectVehicles(log, ["1"]);
  await first.stop();

  // While nothing follows it, the line is finished and the file rotated.
  appendFileSync(file, line(2).slice(20));
  renameSync(file, `${file}.1`);
  writeFileSync(file, HEADER + line(3));
  sources(t, { file }, first);
  await expectVehicles(log, ["1", "2", "3"]);

  appendFileSync(file, line(4) + line(99).slice(0, -3));
  renameSync(file, `${file}.2`);
  writeFileSync(file, HEADER + line(5));
  await expectVehicles(log, ["1", "2", "3", "4", "5"]);
  assert.match(log.records.find(({ envelope }) => envelope.outcome === "undecodable").body.toString(), /^99,/);

  writeFileSync(file, HEADER + line(6) + line(7));
  await expectVehicles(log, ["1", "2", "3", "4", "5", "6", "7"]);
});

test("a socket is read again after its server hangs up", async (t) => {
  let connections = 0;
  const server = createServer((socket) => (++connections <= 2 ? socket.end(HEADER + line(connections)) : socket.end()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  await expectVehicles(sources(t, { tcp: server.address().port }).log, ["1", "2"]);
});

test("a listening port takes lines, but not those of an HTTP request", async (t) => {
  const port = await freePort();
  const { log, started } = sources(t, { listen: port });
  await started;
  await assert.rejects(fetch(`http://127.0.0.1:${port}/`, { method: "POST", body: roadLine("from-a-page", 1.7e12) }));
  connect(port, "127.0.0.1").end(roadLine(1, 1.7e12));
  await expectVehicles(log, ["1"]);
  assert.equal(log.records.length, 1);
});

test("a listening port hangs up on its 101st caller, and goes on reading the others", async (t) => {
  const port = await freePort();
  const { log, started } = sources(t, { listen: port });
  await started;
  const sockets = [];
  while (sockets.length < 101) {
    sockets.push(connect(port, "127.0.0.1").on("error", () => undefined));
    await once(sockets.at(-1), "connect");
  }
  await eventually(() => assert.ok(sockets[100].closed));
  sockets[99].write(roadLine(1, 1.7e12));
  await expectVehicles(log, ["1"]);
});

test("a line without end is refused at 16 MB, and the rows after it are read", async () => {
  const bytes = Buffer.from(roadLine(1, 1.7e12).padEnd(18 * 2 ** 20, "x") + roadLine(2, 1.7e12));
  const log = await inPieces(bytes, 9 * 2 ** 20);
  assert.deepEqual(
    log.records.map(({ envelope }) => envelope.error),
    [undefined, "A line is longer than 16 MB.", undefined],
  );
  await expectVehicles(log, ["1", "2"]);
});

test("lines that are no rows are held back as a title only up to 20", async () => {
  const payloadsOf = async (count) => (await inPieces(Buffer.from("note\n".repeat(count)), 5)).records.length;
  assert.deepEqual([await payloadsOf(20), await payloadsOf(23)], [1, 3]);
});

test("another file that was given a deleted file's inode is not read in its place", async (t) => {
  const file = join(tempFolder(), "traffic.csv");
  writeFileSync(file, HEADER + line(1));
  const first = sources(t, { file });
  await expectVehicles(first.log, ["1"]);
  await first.stop();

  renameSync(file, `${file}-of-another-city`);
  writeFileSync(`${file}-of-another-city`, HEADER + line(9));
  writeFileSync(file, HEADER + line(2));
  sources(t, { file }, first);
  await expectVehicles(first.log, ["1", "2"]);
});
