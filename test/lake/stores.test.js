import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { hostname } from "node:os";
import { join } from "node:path";
import { describe, it } from "node:test";
import { FileCache } from "#dist/lake/stores/file-cache.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";
import { S3 } from "#dist/lake/stores/s3.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { storeContract } from "#support/store-contract.js";

storeContract("A local folder", () => {
  const folder = tempFolder();
  return () => new LocalStore(folder);
});

describe("the cache of a remote lake", () => {
  const contentOf = (path) => path.padEnd(100);
  function openCache(folder, location = "s3://lake") {
    const downloads = [];
    const cache = new FileCache({ folder, maxBytes: 1000 }, location, async (path, localPath) => {
      downloads.push(path);
      await writeFile(localPath, contentOf(path));
      if (path === "broken") throw new Error("cut short");
    });
    const use = async (...paths) => (await cache.localFiles(paths)).release();
    return { cache, downloads, use };
  }
  const bytesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => statSync(join(folder, name)))
      .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
  const numbered = (count) => Array.from({ length: count }, (_, n) => `t/${n}`);

  it("downloads a file once for all who share the folder, but not for another lake", async () => {
    const folder = tempFolder();
    const [one, other, stranger] = [openCache(folder), openCache(folder), openCache(folder, "s3://another")];
    await Promise.all([one.use("t/a"), one.use("t/a")]);
    await other.use("t/a");
    await stranger.use("t/a");
    assert.deepEqual([one.downloads, other.downloads, stranger.downloads], [["t/a"], [], ["t/a"]]);
  });

  it("stays within its size, and drops first what was used longest ago", async () => {
    const folder = tempFolder();
    const { use, downloads } = openCache(folder);
    for (const path of numbered(40)) {
      await use(path);
      // File times are only as fine as the kernel's tick.
      await new Promise((resolve) => setTimeout(resolve, 5));
      await use("t/hot");
    }
    await eventually(() => assert.ok(bytesIn(folder) <= 1000));
    assert.equal(downloads.filter((path) => path === "t/hot").length, 1);
  });

  it("keeps files that are in use, however many, while another process evicts", async () => {
    const folder = tempFolder();
    const [reader, other] = [openCache(folder), openCache(folder)];
    const files = await reader.cache.localFiles(numbered(30));
    await other.use(...numbered(60).slice(30));
    for (const path of numbered(30)) other.cache.forget(path);
    assert.deepEqual(
      files.paths.map((path) => readFileSync(path, "utf8")),
      numbered(30).map(contentOf),
    );
    files.release();
    files.release();
    await eventually(() => assert.ok(bytesIn(folder) <= 1000));
  });

  it("keeps neither a download that failed nor a checkpoint", async () => {
    const folder = tempFolder();
    const { use, downloads } = openCache(folder);
    for (const _ of [1, 2]) await assert.rejects(use("t/_delta_log/5.checkpoint.parquet", "broken"), /cut short/);
    assert.equal(downloads.length, 4);
    assert.equal(bytesIn(folder), 0);
  });

  it("clears the pins of a process that died, and no others", async () => {
    const folder = tempFolder();
    const { paths } = await openCache(folder).cache.localFiles(["t/a"]);
    const dead = join(folder, "pins", `${hostname()}_${spawnSync(process.execPath, ["-v"]).pid}_0`);
    mkdirSync(dead);
    openCache(folder);
    assert.deepEqual([existsSync(dead), existsSync(paths[0])], [false, true]);
  });
});

it("refuses to commit to an S3 server that ignores conditional puts", async (t) => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    request.resume().on("end", () => response.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const s3 = new S3(new URL("s3://bucket/lake"), {
    endpoint,
    region: "us-east-1",
    accessKeyId: "a",
    secretAccessKey: "b",
  });
  await assert.rejects(s3.write("commit.json", Buffer.from("{}"), true), /ignores conditional puts/);
  assert.ok(!requests.some((url) => url.includes("commit")));
});
