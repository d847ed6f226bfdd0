import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdir, symlink, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { test } from "node:test";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { gunzipPayload } from "#dist/feeds/compression.js";
import { listZip } from "#dist/feeds/zip.js";
import { diskFile } from "#dist/ingest/files/stored-file.js";
import { totalBytes, walkInputs } from "#dist/ingest/files/walk.js";
import { decode } from "#support/feeds.js";
import { timetableFiles, zipOf } from "#support/files.js";
import { tempFolder } from "#support/lake.js";

async function folderOf(t, files) {
  const root = await tempFolder(t);
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  return root;
}

function tarOf(files) {
  const tar = pack();
  for (const [name, content] of Object.entries(files)) tar.entry({ name }, content);
  tar.finalize();
  return buffer(tar);
}

/** A zstd frame of one uncompressed block. */
function zstdOf(text) {
  return Buffer.concat([
    Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, (text.length << 3) | 1, 0, 0),
    Buffer.from(text),
  ]);
}

/** Each item as its name and its text or error. Reads each twice, and checks that progress adds up all the same. */
async function walk(root, paths = [root], read = async (input) => String(await input.bytes())) {
  const items = [];
  let consumed = 0;
  const onBytes = (bytes) => {
    consumed += bytes;
  };
  for await (const { name, input, error } of walkInputs(paths, { maxPayloadBytes: 10_000, onBytes })) {
    const outcome =
      error ??
      (await read(input).then(
        () => read(input),
        (thrown) => thrown,
      ));
    if (outcome instanceof Error) assert.equal(outcome.name, "UserError");
    items.push([relative(root, name), outcome.message ?? outcome]);
  }
  assert.equal(consumed, await totalBytes(paths));
  return items;
}

test("a folder is walked in natural order, without hidden files, and once despite a link to itself", async (t) => {
  const root = await folderOf(t, {
    "10.json": "c",
    "2.json": "a",
    "3/x.json": "b",
    ".git/config": "",
    ".DS_Store": "",
    "__MACOSX/y": "",
  });
  await symlink(root, join(root, "loop"));
  assert.deepEqual(await walk(root), [
    ["2.json", "a"],
    ["3/x.json", "b"],
    ["10.json", "c"],
  ]);
});

test("content decides what is unpacked, also within archives", async (t) => {
  const root = await folderOf(t, {
    "a.csv": gzipSync("zipped"),
    "b.gz": "plain",
    "c.zip": await zipOf({
      "10.gz": gzipSync("ten"),
      9: "nine",
      "__MACOSX/._9": "",
      "z.zip": await zipOf({ deep: "deep" }),
    }),
    "d.tgz": gzipSync(await tarOf({ "./10": "ten", "./9": "nine", "./.hidden": "x" })),
    "e.zst": zstdOf("zstd"),
  });
  assert.deepEqual(await walk(root), [
    ["a.csv", "zipped"],
    ["b.gz", "plain"],
    ["c.zip/9", "nine"],
    ["c.zip/10.gz", "ten"],
    ["c.zip/z.zip/deep", "deep"],
    ["d.tgz/9", "nine"],
    ["d.tgz/10", "ten"],
    ["e.zst", "zstd"],
  ]);
});

test("a timetable is one input, and the same version as a folder, a zip, a tar or a payload", async (t) => {
  const files = timetableFiles();
  const loose = Object.entries({ ...files, "LICENSE.pdf": "" }).map(([name, text]) => [`folder/${name}`, text]);
  const zip = await zipOf(files);
  const root = await folderOf(t, { ...Object.fromEntries(loose), "a.tar": await tarOf(files), "b.zip": zip });
  const { rows } = await decode(zip);
  const items = await walk(root, [root], async (input) => (await decode("", { input })).rows);
  assert.deepEqual(items, [
    ["folder", rows],
    ["a.tar", rows],
    ["b.zip", rows],
  ]);
});

test("what can't be read is reported with its cause, and the walk goes on", async (t) => {
  const long = Array.from({ length: 2000 }, (_, index) => index).join();
  const root = await folderOf(t, {
    "cut.gz": gzipSync(long).subarray(0, 900),
    "cut.zip": (await zipOf({ a: long })).subarray(0, 900),
    "cut.tar": (await tarOf({ whole: "kept", cut: long })).subarray(0, 3000),
    "book.xlsx": await zipOf({ "[Content_Types].xml": "" }),
    "empty/.keep": "",
    good: "good",
  });
  const names = ["missing", "cut.gz", "cut.zip", "cut.tar", "book.xlsx", "empty", "good"];
  const items = await walk(
    root,
    names.map((name) => join(root, name)),
  );
  const expected = [
    /no such file/,
    /damaged/,
    /damaged or incomplete zip/,
    /damaged/,
    /^kept$/,
    /Save it as CSV/,
    /no files/,
    /^good$/,
  ];
  assert.equal(items.length, expected.length);
  for (const [index, pattern] of expected.entries()) assert.match(items[index][1], pattern);
});

test("a gzip file that is cut short gives its whole lines, and then an error", async (t) => {
  for (const count of [300, 200_000]) {
    const text = Array.from({ length: count }, (_, index) => `${index},${index * 7919}\n`).join("");
    const packed = gzipSync(text);
    const cut = packed.subarray(0, Math.floor(packed.length * 0.8));
    const readable = String(gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }));
    const root = await folderOf(t, { "log.gz": cut });
    const items = await walk(root, [root], async (input) => String(await buffer(input.chunks())));
    assert.ok(items[0][1] === readable.slice(0, readable.lastIndexOf("\n") + 1), "Every whole line, and no more.");
    assert.match(items[1][1], /incomplete gzip/);
  }
});

test("a pipe can be read more than once", async (t) => {
  const root = await tempFolder(t);
  const pipe = join(root, "pipe");
  execFileSync("mkfifo", [pipe]);
  const [items] = await Promise.all([walk(root, [pipe]), writeFile(pipe, gzipSync("piped"))]);
  assert.deepEqual(items, [["pipe", "piped"]]);
});

test("only reading whole is limited in size", async (t) => {
  const root = await folderOf(t, { big: gzipSync(Buffer.alloc(3_000_000, "a")) });
  assert.match((await walk(root))[0][1], /larger than 10000 bytes/);
  assert.deepEqual(await walk(root, [root], async (input) => (await buffer(input.chunks())).length), [
    ["big", 3_000_000],
  ]);
});

test("bombs and archives nested without end are refused", async (t) => {
  let nested = Buffer.from("core");
  for (let depth = 0; depth < 5; depth++) nested = await zipOf({ z: nested });
  const bomb = await zipOf({ zeros: Buffer.alloc(1000) });
  // The size that its directory declares.
  bomb.writeUInt32LE(2 ** 31, bomb.indexOf("PK\x01\x02") + 24);
  const [[, first], [, second]] = await walk(await folderOf(t, { bomb, nested }));
  assert.match(first, /zeros expands .* limit of 200 to 1/);
  assert.match(second, /inside 3 others/);
});

test("a live payload is gunzipped under a limit", () => {
  const body = Buffer.alloc(5000, "a");
  assert.equal(gunzipPayload(body, 10), body);
  assert.deepEqual(gunzipPayload(gzipSync(body), 5000), body);
  assert.throws(() => gunzipPayload(gzipSync(body), 4999), { code: "LIMIT_EXCEEDED" });
  assert.throws(() => gunzipPayload(gzipSync(body).subarray(0, 20), 5000), { code: "BAD_INPUT" });
});

test("a zip is refused for one huge member, and for many that share their packed bytes", async () => {
  const listing = (fileSize, count, uncompressedSize) => {
    const entry = { generalPurposeBitFlag: 0, fileNameRaw: Buffer.from("a"), extraFields: [], uncompressedSize };
    return listZip({ fileSize, eachEntry: () => Array(count).fill({ ...entry, compressedSize: fileSize }) });
  };
  await assert.rejects(listing(2 ** 30, 1, 17 * 2 ** 30), /larger than 16 GiB/);
  await assert.rejects(listing(2 ** 20, 10, 50 * 2 ** 20), /The archive expands/);
});

test("a file of several chunks is read whole, also after a reading that stopped halfway", async (t) => {
  const content = Buffer.from(Uint32Array.from({ length: 900_000 }, (_, at) => at).buffer);
  const file = diskFile(join(await folderOf(t, { content }), "content"), "content", content.length);
  let seen = 0;
  for await (const _ of file.chunks()) if (++seen === 2) break;
  assert.ok(content.equals(await buffer(file.chunks())));
});
