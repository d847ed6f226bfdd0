import assert from "node:assert/strict";
import { test } from "node:test";
import { replayLake } from "#dist/ingest/replay/replay.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { recordingLog } from "#support/traffic.js";

const T = Date.parse("2024-03-01T10:00:00Z");

/** How many seconds from T the clock of a replay of reports at these seconds starts. */
async function startOf(t, seconds) {
  const lake = await openTestLake(t);
  const rows = seconds.map((second) => ({ vehicle_id: "a", event_timestamp: T + second * 1000 }));
  await appendRows(lake, vehicleLocations, "f", rows);
  const started = new AbortController();
  const onProgress = (time) => started.abort(time);
  await replayLake(lake, recordingLog(), { feed: "f", speed: 1e-6, signal: started.signal, onProgress });
  return Math.round((started.signal.reason - T) / 1000);
}

test("a replay starts at its first row, but doesn't wait through the months after a stale one", async (t) => {
  const fresh = Array.from({ length: 20 }, (_, second) => second);
  assert.equal(await startOf(t, fresh), 0);
  const start = await startOf(t, [-9_000_000, -86_400, -3600, ...fresh]);
  assert.ok(start >= -60 && start <= 0, `It started at ${start} s.`);
});
