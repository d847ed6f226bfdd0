import assert from "node:assert/strict";
import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { Lake } from "#dist/lake/lake.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { rowsOf } from "#support/lake.js";

const bytes = (text) => Buffer.from(text);
const textAt = async (store, path) => Buffer.from(await store.get(path)).toString();
const pathsIn = async (store, folder) => (await store.list(folder)).map(({ path }) => path);

export async function putFileOf(store, path, content) {
  const draft = join(store.scratchFolder, randomUUID());
  mkdirSync(store.scratchFolder, { recursive: true });
  writeFileSync(draft, content);
  await store.putFile(path, draft);
  return draft;
}

/** What every store does. `newLake()` returns a function that opens an empty lake's store, as another process would. */
export function storeContract(name, newLake) {
  describe(`${name} as a store`, () => {
    it("gives back what was put, and nothing for what wasn't", async () => {
      const open = newLake();
      const store = open();
      const content = randomBytes(3_000_000);
      assert.equal(await store.get("a/b/object"), undefined);
      await store.put("a/b/object", content);
      await store.put("empty", new Uint8Array());
      assert.ok(content.equals(await open().get("a/b/object")));
      assert.equal((await store.get("empty")).length, 0);
      assert.equal(await store.get("a/b/other"), undefined);
    });

    it("replaces an object in one step", async () => {
      const open = newLake();
      const [writer, reader] = [open(), open()];
      const versions = ["a", "b", "c", "d", "e"].map((letter, index) => letter.repeat(100_000 + index));
      await writer.put("pointer", bytes(versions[0]));
      let isWriting = true;
      const writing = (async () => {
        for (const version of versions) await writer.put("pointer", bytes(version));
      })().finally(() => {
        isWriting = false;
      });
      while (isWriting) assert.ok(versions.includes(await textAt(reader, "pointer")));
      await writing;
      assert.ok((await textAt(reader, "pointer")) === versions.at(-1));
    });

    it("lets exactly one of those who race put an absent object", async () => {
      const open = newLake();
      const stores = Array.from({ length: 5 }, open);
      for (const path of ["t/_delta_log/0.json", "t/_delta_log/1.json", "u/_delta_log/0.json"]) {
        const wins = await Promise.all(stores.map((store, index) => store.putIfAbsent(path, bytes(`by ${index}`))));
        assert.equal(wins.filter(Boolean).length, 1);
        assert.equal(await textAt(stores[0], path), `by ${wins.indexOf(true)}`);
        assert.equal(await stores[0].putIfAbsent(path, bytes(`by ${wins.indexOf(true)}`)), false);
      }
      assert.deepEqual(await pathsIn(stores[0], ""), [
        "t/_delta_log/0.json",
        "t/_delta_log/1.json",
        "u/_delta_log/0.json",
      ]);
    });

    it("lists a folder at any depth, by path, with sizes and times", async () => {
      const store = newLake()();
      for (const path of ["stops/b/2", "stops/a", "stops/b/10", "stops_old/a"]) await store.put(path, bytes(path));
      const listed = await store.list("stops");
      assert.deepEqual(
        listed.map(({ path, size }) => [path, size]),
        ["stops/a", "stops/b/10", "stops/b/2"].map((path) => [path, path.length]),
      );
      assert.ok(listed.every(({ modifiedAt }) => Math.abs(modifiedAt - Date.now()) < 600_000));
      assert.deepEqual(await pathsIn(store, "stops/b"), ["stops/b/10", "stops/b/2"]);
      assert.deepEqual(await store.list("sto"), []);
      assert.deepEqual(await newLake()().list(""), []);
    });

    it("keeps names that mean something in a URL or in XML", async () => {
      const store = newLake()();
      const paths = ["x/a b+c", "x/feed=Łódź/100%", "x/p&q<r>?#", "x/semi;colon,(it's)", "x/y%20z"];
      for (const path of paths) assert.equal(await store.putIfAbsent(path, bytes(path)), true);
      assert.deepEqual(await pathsIn(store, "x"), paths);
      for (const path of paths) assert.equal(await textAt(store, path), path);
    });

    it("deletes, also what isn't there", async () => {
      const store = newLake()();
      await store.put("a/1", bytes("1"));
      await store.put("a/2", bytes("2"));
      for (const path of ["a/1", "a/1", "nowhere/1"]) await store.delete(path);
      assert.equal(await store.get("a/1"), undefined);
      assert.deepEqual(await pathsIn(store, "a"), ["a/2"]);
      assert.equal(await store.putIfAbsent("a/1", bytes("again")), true);
    });

    it("takes a file from the scratch folder, and gives local copies under their partitions' names", async () => {
      const open = newLake();
      const paths = ["t/feed=b/date=2024-01-02/2.parquet", "t/feed=a/date=2024-01-01/1.parquet"];
      const writer = open();
      for (const path of paths) assert.equal(existsSync(await putFileOf(writer, path, path)), false);
      for (const store of [writer, open()]) {
        const [first, second] = await Promise.all([store.localFiles([...paths, paths[0]]), store.localFiles(paths)]);
        second.release();
        assert.deepEqual(
          first.paths.map((path) => readFileSync(path, "utf8")),
          [...paths, paths[0]],
        );
        assert.ok(first.paths[1].endsWith(paths[1]));
        first.release();
      }
    });

    it("holds a lake that two writers share, across checkpoints", async (t) => {
      const open = newLake();
      const openLake = async () => {
        const lake = await Lake.open(open(), { checkpointEvery: 3 });
        t.after(() => lake.close());
        return lake;
      };
      const report = (second) => ({
        vehicle_id: "car",
        observed_at: Date.UTC(2024, 0, 1, 0, 0, second),
        platoon_size: 1,
      });
      await Promise.all(
        [await openLake(), await openLake()].map(async (lake) => {
          for (const second of [0, 1, 2, 3])
            await appendRows(lake, linkObservations, "roads", [report(second), report(second + 1)]);
        }),
      );
      const rows = await rowsOf(await openLake(), linkObservations);
      assert.deepEqual(
        rows.map((row) => row.observed_at),
        [0, 1, 2, 3, 4].map((second) => report(second).observed_at),
      );
    });
  });
}
