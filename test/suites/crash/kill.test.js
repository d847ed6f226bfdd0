import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { seededRandom } from "#dist/base/random.js";
import { sql } from "#dist/lake/sql.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { openTestLake, rowsOf } from "#support/lake.js";
import { configFile, serve } from "#support/movelake.js";
import { positionsMessage } from "#support/traffic.js";

const KILLS = 52;
const PHASES = ["append", "commit", "checkpoint", "compaction", "timer"];
const START = Date.parse("2024-03-01T23:55:00Z");
const writeToken = "write-0123456789abcdef";

test(`after ${KILLS} kill -9s, every acknowledged report is in the lake exactly once`, {
  timeout: 900_000,
}, async (t) => {
  const lake = await openTestLake(t);
  const config = configFile({
    lake: {
      location: lake.store.location,
      flushInterval: "30ms",
      compactInterval: "100ms",
      checkpointEvery: 3,
      keepHistory: "30s",
    },
    server: { writeToken },
    feeds: { f: { push: true } },
  });
  const [sent, acknowledged] = [new Set(), new Set()];
  let second = 0;

  /** Each payload repeats the one before it, as feeds do, and adds five reports. */
  async function pushUntilDown(url) {
    for (;;) {
      second += 1;
      const reports = [second - 1, second].flatMap((at) => [..."abcde"].map((id) => [id, START + at * 1000]));
      for (const report of reports) sent.add(report.join());
      const request = { method: "POST", body: positionsMessage(reports), headers: { authorization: writeToken } };
      const response = await fetch(`${url}/push/f`, request).catch(() => undefined);
      if (!response) return;
      assert.equal(response.status, 202);
      for (const report of reports) acknowledged.add(report.join());
      await delay(20);
    }
  }

  let [reading, reads, lastCount] = [true, 0, 0];
  const reader = (async () => {
    for (; reading; reads++) {
      const [{ count, keys }] = await lake.query(sql`
        SELECT count(*) AS count, count(DISTINCT (vehicle_id, event_timestamp)) AS keys FROM ${await lake.scan(vehicleLocations)}`);
      assert.equal(count, keys, "The reader saw a report twice.");
      assert.ok(count >= lastCount, "The reader saw reports vanish.");
      lastCount = count;
      await delay(50);
    }
  })();
  reader.catch(() => undefined);
  t.after(() => (reading = false));

  const random = seededRandom(9);
  for (let kill = 0; kill < KILLS; kill++) {
    const phase = PHASES[kill % PHASES.length];
    const count = 1 + Math.floor(random() * (phase === "append" ? 20 : phase === "compaction" ? 1 : 3));
    const env = { ...process.env, KILL_AT: `${phase}:${count}:${random() < 0.5 ? "before" : "after"}` };
    const launcher = [process.execPath, "--import", new URL("kill-at.js", import.meta.url).href];
    const afterMs = random() * 800;
    // A server that catches up on its log may reach its moment before it listens.
    const server = await serve(t, ["--config", config], { env, launcher }).catch((error) =>
      assert.match(error.message, /killed during/),
    );
    if (!server) continue;
    if (phase === "timer") setTimeout(() => server.child.kill("SIGKILL"), afterMs);
    await pushUntilDown(server.url);
    assert.equal((await server.exited)[1], "SIGKILL");
    if (phase !== "timer") assert.match(server.stderr(), new RegExp(`killed during ${phase}`));
    assert.doesNotMatch(server.stderr(), /"level":"error"/);
  }

  assert.equal(await (await serve(t, ["--config", config])).stop(), 0);
  reading = false;
  await reader;
  const stored = (await rowsOf(lake, vehicleLocations)).map((row) => `${row.vehicle_id},${row.event_timestamp}`);
  const storedOnce = new Set(stored);
  assert.equal(stored.length, storedOnce.size);
  assert.deepEqual(
    [...acknowledged].filter((report) => !storedOnce.has(report)),
    [],
  );
  assert.deepEqual(
    stored.filter((report) => !sent.has(report)),
    [],
  );
  assert.ok(acknowledged.size > 1000 && reads > KILLS);
  t.diagnostic(`${acknowledged.size} reports acknowledged, ${stored.length} stored, ${reads} reads alongside`);
});
