import assert from "node:assert/strict";
import { test } from "node:test";
import { polls, rejects } from "#dist/lake/tables/journal.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const NOW = Date.parse("2024-03-01T12:00:00Z");
const ago = (minutes) => NOW - minutes * 60_000;
const poll = (minutes, outcome = "ok") => ({
  poll_id: String(minutes),
  polled_at: ago(minutes),
  source: "s",
  outcome,
  error: outcome === "ok" ? null : "Down.",
});
const RANGE = 'feed: "f", range: {from: "2024-03-01T10:00:00Z", to: "2024-03-01T13:00:00Z"}';

test("health tells a working feed from a failing, a frozen, a new and an imported one", async (t) => {
  const lake = await openTestLake(t, { clock: () => NOW });
  const histories = {
    ok: [1, [poll(3), poll(2, "timeout"), poll(1)]],
    failing: [2, [poll(2), poll(1, "timeout")]],
    stale: [60, [poll(2), poll(1)]],
    archive: [600, []],
  };
  for (const [feed, [age, attempts]] of Object.entries(histories)) {
    await appendRows(lake, vehicleLocations, feed, [{ vehicle_id: "a", event_timestamp: ago(age) }]);
    await appendRows(lake, polls, feed, attempts);
  }
  const ask = await apiOn(lake, { feeds: { idle: { push: true } } });
  const { feeds } = await ask("{ feeds { id health dataAgeSeconds lastError { message } tables { name rows } } }");
  assert.deepEqual(
    feeds.map((feed) => [feed.id, feed.health, feed.dataAgeSeconds, feed.lastError?.message]),
    [
      ["archive", "ARCHIVE", 36_000, undefined],
      ["failing", "FAILING", 120, "Down."],
      ["idle", "IDLE", null, undefined],
      ["ok", "OK", 60, "Down."],
      ["stale", "STALE", 3600, undefined],
    ],
  );
  assert.deepEqual(feeds[3].tables, [
    { name: "vehicle_locations", rows: 1 },
    { name: "polls", rows: 3 },
  ]);
});

test("a forecast is not the newest observation", async (t) => {
  const lake = await openTestLake(t);
  const row = (minutes) => ({ observed_at: ago(minutes), is_forecast: minutes < 0, provider: "open-meteo" });
  await appendRows(lake, weather, "f", [row(30), row(-30), row(-3000)]);
  assert.deepEqual((await (await apiOn(lake))("{ feeds { latestObservation } }")).feeds, [
    { latestObservation: "2024-03-01T11:30:00.000Z" },
  ]);
});

test("outages are runs of failures and silences, but not one missed poll", async (t) => {
  const lake = await openTestLake(t);
  const failed = new Set([57, 50, 49, 48, 47, 46]);
  const minutes = Array.from({ length: 60 }, (_, at) => 60 - at).filter((minute) => minute > 30 || minute < 20);
  await appendRows(
    lake,
    polls,
    "f",
    minutes.map((minute) => poll(minute, failed.has(minute) ? "timeout" : "ok")),
  );
  const answer = await (await apiOn(lake))(
    `{ outages(${RANGE}) { start end failures } pollWindows(${RANGE}, size: "1h") { attempts failures } }`,
  );
  assert.deepEqual(answer.outages, [
    { start: "2024-03-01T11:09:00.000Z", end: "2024-03-01T11:15:00.000Z", failures: 5 },
    { start: "2024-03-01T11:29:00.000Z", end: "2024-03-01T11:41:00.000Z", failures: 0 },
  ]);
  assert.deepEqual(answer.pollWindows, [{ attempts: 49, failures: 6 }]);
});

test("rejects are counted by reason, and listed with an excerpt", async (t) => {
  const lake = await openTestLake(t);
  const reject = (id, reason) => ({
    reject_id: id,
    rejected_at: NOW,
    reason,
    detail: "Why.",
    content: "x".repeat(5000),
  });
  await appendRows(lake, rejects, "f", [reject("1", "b"), reject("2", "b"), reject("3", "a")]);
  const answer = await (await apiOn(lake))(
    `{ rejectCounts(feed: "f") { reason count } rejects(${RANGE}, reason: "a") { items { excerpt } } }`,
  );
  assert.deepEqual(answer.rejectCounts, [
    { reason: "b", count: 2 },
    { reason: "a", count: 1 },
  ]);
  assert.deepEqual(answer.rejects.items, [{ excerpt: "x".repeat(2000) }]);
});
