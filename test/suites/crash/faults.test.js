import assert from "node:assert/strict";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { openSocket } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";
import { configFile, post, serve, subscribe } from "#support/movelake.js";
import { positionsMessage } from "#support/traffic.js";

const writeToken = "write-0123456789abcdef";
const settings = { lake: { flushInterval: "200ms" }, server: { writeToken }, feeds: { f: { push: true } } };
const START = Math.floor(Date.now() / 1000) * 1000 - 200_000;

const push = (url, reports) =>
  fetch(`${url}/push/f`, { method: "POST", body: positionsMessage(reports), headers: { authorization: writeToken } });

function expectStored(url, count) {
  return eventually(async () => {
    const { feed } = await post(url, '{ feed(feed: "f") { tables { name rows } } }');
    assert.equal(feed.tables.find(({ name }) => name === "vehicle_locations")?.rows, count);
  });
}

/** A server whose lake is a small file system that only it sees, and that goes when it ends. Linux only. */
function serveOnOwnDisk(t, mountOptions) {
  const folder = tempFolder();
  const mount = `mount -t tmpfs -o ${mountOptions} tmpfs "$0" && exec "$@"`;
  const launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, folder, process.execPath];
  return {
    folder,
    started: serve(t, ["--config", configFile(settings), "--lake", join(folder, "lake")], { launcher }),
  };
}

test("on a full disk, pushes are refused in plain words, and all that was acknowledged is stored once there is room", async (t) => {
  const { folder, started } = serveOnOwnDisk(t, "size=4m");
  const server = await started;
  assert.equal((await push(server.url, [["first", START]])).status, 202);
  await expectStored(server.url, 1);

  const filler = `/proc/${server.child.pid}/root${folder}/filler`;
  assert.throws(() => writeFileSync(filler, Buffer.alloc(5 * 2 ** 20)), { code: "ENOSPC" });
  // The log's last page still has room for a few small payloads, which the sink then can't commit.
  let acknowledged = 1;
  let response;
  while (acknowledged < 1000 && (response = await push(server.url, [[`v${acknowledged}`, START]])).ok)
    acknowledged += 1;
  assert.ok(acknowledged > 1);
  assert.equal(response.status, 503);
  assert.match((await response.json()).errors[0].message, /the disk is full/);
  await eventually(() => assert.match(server.stderr(), /A commit failed.*the disk is full.*Nothing is lost/));
  assert.equal((await fetch(`${server.url}/healthz`)).status, 200);

  rmSync(filler);
  assert.equal((await push(server.url, [["last", START]])).status, 202);
  await expectStored(server.url, acknowledged + 1);
  assert.equal(await server.stop(), 0);
});

test("a lake that can't be written is refused at the start", async (t) => {
  await assert.rejects(serveOnOwnDisk(t, "ro").started, /exited 1: Cannot write .*the file system is read-only/);
});

test("a subscriber that stops reading holds up nobody, and the server keeps no backlog for it", async (t) => {
  const server = await serve(t, ["--config", configFile(settings), "--lake", tempFolder()]);
  const { socket: stalled, send } = await openSocket(t, server.url);
  send("subscribe", "1", 'subscription { vehicles(feed: "f") { id routeId observedAt } }');
  await once(stalled, "message");
  stalled.pause();

  // Each round is 2 MB for the stalled client: together, far more than the sockets' buffers hold.
  const [rounds, route] = [30, "r".repeat(10_000)];
  const healthy = subscribe(t, server.url, 'subscription { vehicles(feed: "f", routeId: "short") { id } }');
  await eventually(() => assert.equal(healthy.length, 1));
  for (let round = 1; round <= rounds; round++) {
    const fleet = Array.from({ length: 200 }, (_, id) => [
      String(id),
      START + round * 1000,
      id === 0 ? "short" : route,
    ]);
    assert.equal((await push(server.url, fleet)).status, 202);
    await eventually(() => assert.equal(healthy.length, round + 1));
  }
  await expectStored(server.url, rounds * 200);
  assert.equal((await fetch(`${server.url}/healthz`)).status, 200);

  const caughtUp = [];
  stalled.on("message", (data) => caughtUp.push(JSON.parse(data).payload.data.vehicles[0].observedAt)).resume();
  await eventually(() => assert.equal(caughtUp.at(-1), new Date(START + rounds * 1000).toISOString()));
  assert.ok(caughtUp.length < rounds / 2, `It was sent ${caughtUp.length} batches.`);
});

test("while every query slot is busy, a push is acknowledged, sent to subscribers and committed", {
  timeout: 180_000,
}, async (t) => {
  const folder = tempFolder();
  const launcher = [process.execPath, "--require", fileURLToPath(import.meta.resolve("#support/endless-route.cjs"))];
  const config = configFile({ ...settings, limits: { queryTime: "10m" } });
  const server = await serve(t, ["--config", config, "--lake", folder], { launcher });
  const vehicles = subscribe(t, server.url, 'subscription { vehicles(feed: "f") { id } }');
  await eventually(() => assert.equal(vehicles.length, 1));

  // Four run and the fifth waits.
  const { send, messages: answers } = await openSocket(t, server.url);
  const range = '{ from: "2024-03-01T00:00:00Z", to: "2024-03-02T00:00:00Z" }';
  for (const id of "12345")
    send("subscribe", id, `{ vehicleObservations(feed: "f", range: ${range}, routeId: "endless") { nextCursor } }`);
  await eventually(() => assert.equal(server.stderr().match(/endless query/g).length, 5));

  assert.equal((await push(server.url, [["bus", START]])).status, 202);
  await eventually(() => assert.deepEqual(vehicles, [[], [{ id: "bus" }]]));
  const lake = await openTestLake(t, { folder, create: false });
  await eventually(async () => assert.equal((await rowsOf(lake, vehicleLocations)).length, 1));
  for (const path of ["/healthz", "/readyz"]) assert.equal((await fetch(server.url + path)).status, 200);
  assert.deepEqual(answers, []);
});
