import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createClient } from "movelake/client";
import { HOUR } from "#dist/base/time.js";
import { claimFolder } from "#dist/demo/folder.js";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { startDemo } from "#support/demo.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { movelake } from "#support/movelake.js";

test("the demo moves, has a past, says that it is simulated, and keeps to its own lake", async (t) => {
  const [cwd, cache] = [tempFolder(), tempFolder()];
  writeFileSync(join(cwd, "movelake.yaml"), "lake: { location: mine }");
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  const demo = await startDemo(t, ["--days", "0.05", "--no-models"], { cwd, env });
  const client = createClient({ url: demo.url });

  const places = new Map();
  for await (const { vehicles } of client.subscribe({ vehicles: { $: { feed: "buses" }, id: true, latitude: true } })) {
    if (vehicles.some(({ id, latitude }) => Math.abs(latitude - places.get(id)) > 1e-4)) break;
    for (const { id, latitude } of vehicles) places.set(id, places.get(id) ?? latitude);
  }

  await demo.printed(/The demo is complete\.\n/);
  const [at, now] = [new Date(Date.now() - HOUR), new Date()];
  const past = await client.query({
    feeds: { id: true, simulated: true },
    "buses: vehicles": { $: { feed: "buses", at }, id: true },
    "trains: vehicles": { $: { feed: "trains", at }, id: true },
    punctuality: { $: { feed: "buses", range: { from: at, to: now } }, visits: true },
    fastestLinks: { $: { feed: "roads", range: { from: at, to: now } }, linkId: true },
  });
  assert.deepEqual(
    past.feeds,
    ["bikes", "buses", "roads", "trains", "weather"].map((id) => ({ id, simulated: true })),
  );
  assert.ok(past.buses.length > 20 && past.trains.length > 3 && past.punctuality.visits > 500);
  assert.match(past.fastestLinks[0].linkId, /Street|Avenue/);

  assert.equal(await demo.stop(), 0);
  assert.match(demo.output(), /is a simulated city/);
  assert.doesNotMatch(demo.output(), /error|warn/i);
  assert.deepEqual([readdirSync(cwd), readdirSync(cache)], [["movelake.yaml"], ["movelake"]]);
});

test("the demo refuses a lake with other feeds, even one that it started", async (t) => {
  const record = async (folder, feed) => {
    const row = { observed_at: 0, is_forecast: false, provider: "open-meteo" };
    await appendRows(await openTestLake(t, { folder }), weather, feed, [row]);
  };
  const [users, demos] = [tempFolder(), tempFolder()];
  await record(users, "weather");
  const before = readdirSync(users);
  const { code, stderr } = await movelake(["demo", "--port", "0", "--lake", users]);
  assert.equal(code, 1);
  assert.match(stderr, /holds feeds of your own \(weather\)/);
  assert.deepEqual(readdirSync(users), before);

  await claimFolder(demos);
  await record(demos, "weather");
  await claimFolder(demos);
  await record(demos, "warsaw");
  await assert.rejects(claimFolder(demos), /holds feeds of your own \(warsaw\)/);
  await assert.rejects(claimFolder("s3://bucket/lake"), /on this machine/);
});

test("too many days is a usage error", async () => {
  const { code, stderr } = await movelake(["demo", "--days", "400"]);
  assert.equal(code, 2);
  assert.match(stderr, /a number from 0 to 7/);
});
