import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { toWallClock } from "#dist/base/zone.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { configFile, mockApi, movelake, serve, sqlRows, subscribe } from "#support/movelake.js";

const ARCHIVE = fileURLToPath(new URL("../../../../shared/data/warsaw/positions.tar.zst", import.meta.url));
const REPORTS = `
  SELECT count(*) AS reports, bit_xor(hash(vehicle_id, event_timestamp, latitude, longitude, route_id, block_id))::VARCHAR AS digest
  FROM vehicle_locations`;

/**
 * The recording, moved to yesterday. A live report is judged by the fetch time, so at its own date the row that is
 * two days ahead would be an old one, and be kept.
 */
function unpackRecording() {
  const folder = tempFolder();
  execFileSync("tar", ["--zstd", "-xf", ARCHIVE, "-C", folder]);
  const days = Math.floor((toWallClock(Date.now(), "Europe/Warsaw") - Date.parse("2024-02-19T17:30:00Z")) / 86_400_000);
  const move = (date) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
  const moved = new Map();
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const replies = paths
    .filter((path) => statSync(path).isFile())
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  for (const path of replies) {
    const text = readFileSync(path, "utf8").replace(
      /202[34]-\d\d-\d\d/g,
      (date) => moved.get(date) ?? moved.set(date, move(date)).get(date),
    );
    writeFileSync(path, text);
  }
  return { folder, replies };
}

test("the Warsaw recording, served live among errors, time-outs and repeats, equals its import", {
  timeout: 600_000,
}, async (t) => {
  const { folder, replies } = unpackRecording();
  const faults = [
    (response) => response.writeHead(503).end("Busy"),
    (response) => response.end('{"result": "Błędna metoda lub parametry wywołania"}'),
    (response) => response.end("<html><body>Maintenance</body></html>"),
    (response) => response.writeHead(429, { "retry-after": "0" }).end(),
    (response) => response.destroy(),
  ];
  let [requests, next, released] = [0, 0, false];
  const city = await mockApi(t, (_request, response) => {
    requests += 1;
    if (requests === 100) return;
    if (requests % 17 === 0) return faults[(requests / 17) % faults.length](response);
    if (released && requests % 11 !== 0) next += 1;
    response.end(readFileSync(replies[Math.min(next, replies.length - 1)]));
  });

  // `serve URL` has no flag for the time-out, so the hung request takes the default of 20 s.
  const live = tempFolder();
  const config = configFile({ lake: { flushInterval: "2s", compactInterval: "10s" } });
  const server = await serve(t, [
    `${city}/api/action/busestrams_get/`,
    "--feed",
    "f",
    "--interval",
    "20ms",
    "--lake",
    live,
    "--config",
    config,
  ]);
  const events = subscribe(
    t,
    server.url,
    'subscription { vehicles(feed: "f", routeId: "219") { id latitude longitude } }',
  );
  await eventually(() => assert.ok(events.flat().length > 0));
  released = true;

  const imported = tempFolder();
  assert.equal((await movelake(["import", folder, "--feed", "f", "--lake", imported])).code, 0);
  await eventually(() => assert.ok(next > replies.length + 2), { limitMs: 400_000 });
  const [expected] = await sqlRows(imported, REPORTS);
  assert.ok(expected.reports > 640_000);
  await eventually(async () => assert.deepEqual(await sqlRows(live, REPORTS), [expected]), { everyMs: 1000 });
  assert.equal(await server.stop(), 0);

  const places = new Set(
    events
      .flat()
      .filter(({ id }) => id === "1000")
      .map((bus) => `${bus.latitude} ${bus.longitude}`),
  );
  assert.ok(places.size > 50, `The client saw bus 1000 in ${places.size} places.`);
  const outcomes = await sqlRows(live, "SELECT DISTINCT outcome FROM polls ORDER BY outcome");
  assert.deepEqual(
    outcomes.map(({ outcome }) => outcome),
    ["http_error", "network_error", "ok", "provider_error", "timeout"],
  );
});
