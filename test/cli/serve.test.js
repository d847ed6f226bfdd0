import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { configFile, mockApi, movelake, post, serve, sqlRows, subscribe } from "#support/movelake.js";
import { positionsMessage, roadLine } from "#support/traffic.js";

test("serve records a URL and standard input, streams before it flushes, and flushes on Ctrl-C", async (t) => {
  const lake = tempFolder();
  const start = Math.floor(Date.now() / 1000) * 1000;
  let served = 0;
  const city = await mockApi(t, (_request, response) =>
    served++ === 0 ? response.writeHead(404).end() : response.end(positionsMessage([["bus", start + 1000 * served]])),
  );
  const config = configFile({ lake: { flushInterval: "1h" } });
  const server = await serve(t, [
    `${city}/positions?key=0pen-sesame`,
    "-",
    "--interval",
    "200ms",
    "--lake",
    lake,
    "--config",
    config,
  ]);
  assert.match(server.url, /^http:\/\/127\.0\.0\.1:/);

  server.child.stdin.write(roadLine(1, start));
  const roads = subscribe(t, server.url, 'subscription { linkWindows(feed: "stdin", size: "1h") { vehicles } }');
  const buses = subscribe(t, server.url, 'subscription { vehicles(feed: "127-0-0-1") { observedAt } }');
  await eventually(() => assert.ok(buses.length >= 3 && roads.flat().length === 1));
  assert.deepEqual(await post(server.url, '{ vehicles(feed: "127-0-0-1") { id } }'), { vehicles: [] });

  await t.test("a second server is turned away, but an import and a replay are not", async () => {
    const second = await movelake(["serve", "--port", "0", "--lake", lake]);
    assert.equal(second.code, 1);
    assert.match(second.stderr, new RegExp(`^Another server \\(process ${server.child.pid}\\) is already recording`));
    const file = join(tempFolder(), "old.pb");
    writeFileSync(file, positionsMessage([["tram", 1.7e12]]));
    assert.equal((await movelake(["import", file, "--feed", "old", "--lake", lake])).code, 0);
    const trams = subscribe(t, server.url, 'subscription { vehicles(feed: "old") { id } }');
    await eventually(() => assert.deepEqual(trams, [[]]));
    assert.equal((await movelake(["replay", file, "--feed", "old", "--lake", lake])).code, 0);
    await eventually(() => assert.deepEqual(trams, [[], [{ id: "tram" }]]));
  });

  const newestSeen = buses.at(-1)[0].observedAt;
  assert.equal(await server.stop("SIGINT"), 0);
  const { level, feed } = JSON.parse(/.*The poll failed.*/.exec(server.stderr())[0]);
  assert.deepEqual([level, feed], ["warn", "127-0-0-1"]);
  assert.doesNotMatch(server.stderr(), /sesame/);
  const [stored] = await sqlRows(
    lake,
    `SELECT max(event_timestamp) AS newest, count(*) FILTER (feed = 'old') AS old, (SELECT count(*) FROM link_observations) AS roads,
            (SELECT count(*) FROM polls WHERE polls::VARCHAR LIKE '%sesame%') AS leaks FROM vehicle_locations`,
  );
  assert.ok(stored.newest >= newestSeen);
  assert.deepEqual([stored.old, stored.roads, stored.leaks], [1, 1, 0]);
});

test("serve says what is wrong with its settings, its port or its lake", async (t) => {
  const port = new URL(await mockApi(t, () => undefined)).port;
  const file = join(tempFolder(), "a-file");
  writeFileSync(file, "server:\n  prot: 1\n");
  const cases = [
    [["--config", file], /a-file, line 2: server\.prot is not a setting/],
    // With a lake that can't be opened, it listens nowhere even if this check is broken.
    [["--host", "0.0.0.0", "--lake", join(file, "lake")], /--open-reads/],
    [["--port", port, "--lake", tempFolder()], /the port is taken/],
    [["--lake", join(file, "lake")], /^Cannot write .*a file, not a folder/],
  ];
  for (const [words, message] of cases) {
    const { code, stderr } = await movelake(["serve", ...words]);
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
});
