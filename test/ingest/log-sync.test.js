import assert from "node:assert/strict";
import { open } from "node:fs/promises";
import { test } from "node:test";
import { SegmentWriter } from "#dist/ingest/log/segment-writer.js";
import { tempFolder } from "#support/lake.js";

const RECORD = { envelope: { feed: "f", source: "s", fetchedAt: 0, outcome: "ok" }, body: Buffer.from("row") };

test("an append is acknowledged only once its segment's name and bytes are synced", async (t) => {
  const writer = new SegmentWriter(tempFolder());
  t.after(() => writer.close());
  const handle = await open(new URL(import.meta.url));
  const handles = Object.getPrototypeOf(handle);
  await handle.close();
  const synced = [];
  const datasync = t.mock.method(handles, "datasync", async function () {
    synced.push((await this.stat()).size > 0 ? "bytes" : "nothing");
  });
  await writer.append([RECORD]);
  assert.deepEqual(synced, ["bytes"]);

  const fail = () => Promise.reject(new Error("The disk failed."));
  datasync.mock.mockImplementationOnce(fail);
  await assert.rejects(writer.append([RECORD]), /disk failed/);
  // The next one opens a segment, and so syncs the folder, which Windows can't.
  if (process.platform === "win32") return;
  t.mock.method(handles, "sync", fail);
  await assert.rejects(writer.append([RECORD]), /disk failed/);
});
