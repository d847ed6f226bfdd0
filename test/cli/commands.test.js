import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { text as textOf } from "node:stream/consumers";
import { test } from "node:test";
import { tableFromIPC } from "apache-arrow";
import { tempFolder } from "#support/lake.js";
import { BIN, movelake, sqlRows } from "#support/movelake.js";
import { positionsMessage } from "#support/traffic.js";

const T = Date.parse("2024-03-01T10:00:00Z");

test("every command has help with an example, and wrong usage exits with 2", async () => {
  const commands = [
    ...(await movelake(["--help"])).stdout.split("Commands:")[1].matchAll(/^ {2}(\w+) \[options\]/gm),
  ].map(([, name]) => name);
  assert.ok(commands.length >= 10);
  for (const name of commands)
    assert.match((await movelake([name, "--help"])).stdout, new RegExp(`Examples?:\\n  movelake ${name}`));
  for (const words of [
    ["imprt"],
    ["import", "x"],
    ["import", "x", "--feed", "../up"],
    ["sql", "SELECT 1", "--output", "xls"],
  ]) {
    const { code, stdout, stderr } = await movelake(words);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, /^error: /);
  }
});

test("a lake's life on the command line", async (t) => {
  const [folder, lake] = [tempFolder(), join(tempFolder(), "lake")];
  const run = (words, options) => movelake([...words, "--lake", lake], options);
  writeFileSync(
    join(folder, "1.pb"),
    positionsMessage([
      ["a", T],
      ["b", T],
      ["unset-clock", 1000],
    ]),
  );
  writeFileSync(
    join(folder, "2.pb"),
    positionsMessage([
      ["a", T],
      ["b", T + 1000],
    ]),
  );
  writeFileSync(join(folder, "3.pb"), "<html>Bad gateway</html>");

  await t.test("reading a lake that isn't there says so", async () => {
    const { code, stderr } = await run(["status"]);
    assert.equal(code, 1);
    assert.match(stderr, /^There is no lake at/);
  });

  await t.test("import keeps the good files, names the bad one, and sums up", async () => {
    const { code, stdout, stderr } = await run(["import", folder, "--feed", "f"]);
    assert.equal(code, 1);
    assert.match(stderr, /3\.pb: It is a web page/);
    assert.match(stdout, /5 rows read: 3 new, 1 repeated, 1 rejected\./);
    assert.match(stdout, /bad_time: 1\./);
  });

  await t.test("query prints JSON, and exits with 1 on an error", async () => {
    const good = await run(["query", "-", "--variables", '{"id": "f"}'], {
      input: "query($id: ID!) { feed(feed: $id) { latestObservation } }",
    });
    assert.deepEqual(JSON.parse(good.stdout), { data: { feed: { latestObservation: "2024-03-01T10:00:01.000Z" } } });
    const bad = await run(["query", "{ nothing }"]);
    assert.deepEqual([bad.code, JSON.parse(bad.stdout).errors.length], [1, 1]);
  });

  await t.test("replay stores what an import would, with no server", async () => {
    const { code, stdout } = await run([
      "replay",
      join(folder, "1.pb"),
      join(folder, "2.pb"),
      "--feed",
      "g",
      "--speed",
      "10",
    ]);
    assert.deepEqual([code, /^Sent \d+ rows to feed g/.test(stdout)], [0, true]);
    const rows = await sqlRows(
      lake,
      "SELECT count(*) AS n FROM vehicle_locations GROUP BY vehicle_id, event_timestamp, latitude",
    );
    assert.deepEqual(rows, [{ n: 2 }, { n: 2 }, { n: 2 }]);
  });

  await t.test("sql prints each format, and reads a past version", async () => {
    const text = "SELECT count(*) AS n, min(event_timestamp) AS first, 9007199254740993 AS big FROM vehicle_locations;";
    assert.match(
      (await run(["sql", text, "--output", "json"])).stdout,
      /{"n":6,"first":"2024-03-01T10:00:00.000Z","big":9007199254740993}/,
    );
    assert.match((await run(["sql", text, "--version", "vehicle_locations=0"])).stdout, /^3 {2}2024-03-01/m);
    assert.equal(
      tableFromIPC((await run(["sql", text, "--output", "arrow"], { encoding: "buffer" })).stdout).get(0).n,
      6n,
    );
    assert.match((await run(["sql", "FROM buses"])).stderr, /The tables are: vehicle_locations, /);
  });

  await t.test("compact merges, and status shows it", async () => {
    assert.match((await run(["compact"])).stdout, /^vehicle_locations +\d+ +2 /m);
    const { stdout } = await run(["status"]);
    assert.match(stdout, /^f +archive +2024-03-01T10:00:01\.000Z .* 3 /m);
    assert.match(stdout, /^vehicle_locations +6 +2 /m);
  });

  await t.test("verify names a lost file, and --drop makes the table readable again", async () => {
    const partition = join(lake, "vehicle_locations/feed=g/date=2024-03-01");
    for (const name of readdirSync(partition)) rmSync(join(partition, name));
    assert.match(
      (await run(["sql", "SELECT sum(latitude) FROM vehicle_locations"])).stderr,
      /feed=g.* is missing.*movelake verify/,
    );
    const { code, stdout } = await run(["verify"]);
    assert.deepEqual([code, /is missing\n {2}It held 3 rows from 2024-03-01T10:00:00/.test(stdout)], [1, true]);
    assert.equal((await run(["verify", "--drop"])).code, 0);
    assert.deepEqual(await sqlRows(lake, "SELECT count(latitude) AS n FROM vehicle_locations"), [{ n: 3 }]);
  });

  await t.test("after --drop the rollups agree with the rows, also when the lost file was a rollup's", async () => {
    rmSync(join(lake, "vehicle_hours/feed=f"), { recursive: true });
    assert.equal((await run(["verify", "--drop"])).code, 0);
    assert.deepEqual(await sqlRows(lake, "SELECT feed, sum(reports) AS n FROM vehicle_hours GROUP BY ALL"), [
      { feed: "f", n: 3 },
    ]);
  });
});

test("an interrupted import whose commit fails doesn't say that its rows are stored", async () => {
  const [folder, lake] = [tempFolder(), tempFolder()];
  const [file, pipe] = [join(folder, "1.pb"), join(folder, "pipe")];
  writeFileSync(file, positionsMessage([["a", T]]));
  writeFileSync(join(lake, "vehicle_locations"), "A file in the place of the table's folder.");
  execFileSync("mkfifo", [pipe]);
  const child = spawn(process.execPath, [BIN, "import", file, pipe, "--feed", "f", "--lake", lake]);
  // This waits until the import has got to the pipe.
  const writer = await open(pipe, "w");
  child.kill("SIGINT");
  await writer.close();
  assert.match(await textOf(child.stderr), /Cannot write .*vehicle_locations/);
});
