import assert from "node:assert/strict";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { silentLogger } from "#dist/base/logger.js";
import { configOf } from "#dist/config/load.js";
import { FileLog } from "#dist/ingest/log/file-log.js";
import { rejectRow } from "#dist/ingest/sink/reject-rows.js";
import { startSink } from "#dist/ingest/sink/sink.js";
import { ParquetBuilder } from "#dist/lake/parquet/parquet-builder.js";
import { polls, rejects } from "#dist/lake/tables/journal.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { eventually } from "#support/eventually.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";
import { positionsMessage } from "#support/traffic.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const config = configOf({
  lake: { flushInterval: "20ms" },
  limits: { payloadMb: 1 },
  feeds: { f: { url: "http://127.0.0.1/?key=hunter2222" } },
});
const record = (body, more) => ({
  envelope: { feed: "f", source: "s", fetchedAt: T, outcome: "ok", ...more },
  body: Buffer.from(body),
});
const report = (id) => record(positionsMessage([[id, T]]));
const idsIn = async (lake) => (await rowsOf(lake, vehicleLocations)).map((row) => row.vehicle_id);

async function setUp(t) {
  const said = [];
  const say = (...parts) => said.push(parts.at(-1));
  const logger = Object.assign(Object.create(silentLogger), { warn: say, error: say });
  const lake = await openTestLake(t, { logger });
  const folder = tempFolder();
  const log = new FileLog(folder, logger);
  t.after(() => log.close());
  const drain = async () => (await startSink(lake, log, config))();
  const segment = () =>
    join(
      folder,
      readdirSync(folder, { recursive: true })
        .sort()
        .findLast((name) => name.endsWith(".log")),
    );
  return { lake, log, said, drain, segment };
}

test("every entry becomes a poll, and what is refused is kept whole, with its reason and without the key", async (t) => {
  const { lake, log, drain } = await setUp(t);
  await log.append([
    record(
      positionsMessage([
        ["a", T],
        ["ahead", T + 7_200_000],
      ]),
    ),
    record(
      gzipSync(
        positionsMessage([
          ["a", T],
          ["b", T],
        ]),
      ),
    ),
    record("<html>No such key: hunter2222</html>"),
    record(gzipSync(Buffer.alloc(2 ** 21))),
    record("", { outcome: "timeout", error: "No reply." }),
  ]);
  await drain();
  assert.deepEqual(await idsIn(lake), ["a", "b"]);
  const attempts = await rowsOf(lake, polls);
  assert.deepEqual(
    attempts.map((row) => `${row.outcome} ${row.rows} ${row.rejected}`),
    ["ok 1 1", "ok 2 0", "undecodable 0 0", "undecodable 0 0", "timeout 0 0"],
  );
  assert.match(attempts[3].error, /expands to more than/);
  const refused = await rowsOf(lake, rejects);
  assert.deepEqual(refused.map((row) => row.reason).sort(), ["future_time", "undecodable", "undecodable"]);
  assert.ok(refused.some((row) => row.content === "<html>No such key: [secret]</html>"));
});

test("a sink resumes from the offsets in the commits, table by table", async (t) => {
  const { lake, log, drain } = await setUp(t);
  await log.append([report("a")]);
  // The reports commit, and the process ends before `polls` does.
  const pollsLog = lake.log(polls);
  pollsLog.commit = () => Promise.reject(new Error("gone"));
  await assert.rejects(drain(), /gone Nothing is lost/);
  delete pollsLog.commit;
  // Had the table's own offset not been used, the report would come back after this.
  await lake
    .log(vehicleLocations)
    .commit({ operation: "DELETE", remove: (await lake.snapshot(vehicleLocations)).files() });
  await log.append([report("b")]);
  await drain();
  await drain();
  assert.deepEqual(await idsIn(lake), ["b"]);
  assert.equal((await rowsOf(lake, polls)).length, 2);
});

test("while the lake can't be written, the sink says so and keeps the rows until it can", async (t) => {
  const { lake, log, said } = await setUp(t);
  const { putFile } = lake.store;
  lake.store.putFile = () => Promise.reject(new Error("No room."));
  const stop = await startSink(lake, log, config);
  await log.append([report("a")]);
  await eventually(() => assert.match(said.join(), /will be tried again\. No room\. Nothing is lost/));
  lake.store.putFile = putFile;
  await eventually(async () => assert.deepEqual(await idsIn(lake), ["a"]));
  await stop();
});

test("a torn tail is reported, and costs nothing that was acknowledged", async (t) => {
  const { lake, log, said, drain, segment } = await setUp(t);
  await log.append([report("a")]);
  await log.close();
  appendFileSync(segment(), readFileSync(segment()).subarray(0, 40));
  await log.append([report("b")]);
  await drain();
  assert.deepEqual(await idsIn(lake), ["a", "b"]);
  assert.match(said.join(), /torn record/);
});

test("a damaged record in the middle of the log costs only itself", async (t) => {
  const { lake, log, said, drain, segment } = await setUp(t);
  await log.append([report("a"), report("b"), report("c")]);
  const bytes = readFileSync(segment());
  bytes[Math.floor(bytes.length / 2)] ^= 0xff;
  writeFileSync(segment(), bytes);
  await drain();
  assert.deepEqual(await idsIn(lake), ["a", "c"]);
  assert.match(said.join(), /log is damaged/);
});

test("segments go once the lake has their entries", async (t) => {
  const { lake, log, drain, segment } = await setUp(t);
  for (const id of ["a", "b", "c"]) {
    await log.append([report(id)]);
    await log.close();
  }
  await drain();
  assert.deepEqual(await idsIn(lake), ["a", "b", "c"]);
  assert.equal(readdirSync(join(segment(), "..")).filter((name) => name.endsWith(".log")).length, 1);
});

for (const method of ["add", "finish"]) {
  test(`a sink whose rows fail to stage (${method}) gives up, and the next one stores them`, async (t) => {
    const { lake, log, drain } = await setUp(t);
    await log.append([report("a")]);
    const outOfMemory = () => assert.fail("Array buffer allocation failed");
    t.mock.method(ParquetBuilder.prototype, method, outOfMemory, { times: 1 });
    let gaveUp = false;
    const stop = await startSink(lake, log, config, () => (gaveUp = true));
    await eventually(() => assert.ok(gaveUp));
    await assert.rejects(stop(), /allocation failed.*Nothing is lost/);
    assert.deepEqual(await rowsOf(lake, polls), []);
    await drain();
    assert.deepEqual(await idsIn(lake), ["a"]);
  });
}

test("a decoder's complaint that quotes the key is stored and logged without it", async (t) => {
  const { lake, log, said, drain } = await setUp(t);
  await log.append([record("No such key: hunter2222", { format: "gbfs" })]);
  await drain();
  const { detail } = rejectRow(
    { reason: "bad_value", detail: "No such key: hunter2222", content: "" },
    "s",
    T,
    config.secrets,
  );
  for (const text of [(await rowsOf(lake, polls))[0].error, said.join(), detail]) assert.match(text, /key: \[secret\]/);
});

test("an entry whose feed is no valid id is stored under `unknown`", async (t) => {
  const { lake, log, drain } = await setUp(t);
  await log.append([record(positionsMessage([["a", T]]), { feed: "../up" })]);
  await drain();
  assert.deepEqual((await lake.snapshot(vehicleLocations)).feeds(), ["unknown"]);
});
