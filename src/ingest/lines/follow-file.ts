import { createHash } from "node:crypto";
import { type FileHandle, open, readdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { readAt, unlessMissing } from "../../base/disk.js";
import { messageOf } from "../../base/errors.js";
import { sleep } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import type { Store } from "../../lake/stores/store.js";
import { deliver, type LineContext, LineFeed } from "./line-feed.js";

const LOOK_EVERY_MS = 200;
const READ_BYTES = 2 ** 20;
const HEAD_BYTES = 64 * 1024;
const FINGERPRINT_BYTES = 1024;

/** How far a file is in the log. It is saved after the append, so a crash repeats rows, which their keys then drop. */
interface Bookmark {
  inode: string;
  offset: number;
  /** Of the bytes just before `offset`. Inodes are reused, and files are emptied and filled again. */
  fingerprint: string;
}

async function fingerprintOf(handle: FileHandle, offset: number): Promise<string> {
  const length = Math.min(offset, FINGERPRINT_BYTES);
  return createHash("sha256")
    .update(await readAt(handle, offset - length, length))
    .digest("hex");
}

async function inodeOf(path: string): Promise<string | undefined> {
  return (await unlessMissing(stat(path, { bigint: true })))?.ino.toString();
}

/** The file that a bookmark is in. If it was rotated while nothing followed it, it is beside the new one. */
async function findBookmarked(path: string, { inode, offset, fingerprint }: Bookmark): Promise<string> {
  const siblings = ((await unlessMissing(readdir(dirname(path)))) ?? []).map((name) => join(dirname(path), name));
  // With nothing read, there is nothing to tell the file from a stranger that was given its inode.
  for (const candidate of offset > 0 ? siblings : []) {
    if ((await inodeOf(candidate).catch(() => undefined)) !== inode) continue;
    const handle = await open(candidate, "r").catch(() => undefined);
    const found = handle && (await fingerprintOf(handle, offset).catch(() => undefined));
    await handle?.close();
    if (found === fingerprint) return candidate;
  }
  return path;
}

/** Follows an open file until the program stops, or the path names another file, or this one is emptied. */
async function followOpen(
  context: LineContext,
  handle: FileHandle,
  bookmark: Bookmark | undefined,
  save: (bookmark: Bookmark) => Promise<void>,
): Promise<void> {
  const { source, signal } = context;
  const inode = (await handle.stat({ bigint: true })).ino.toString();
  const resumes = bookmark && (await fingerprintOf(handle, bookmark.offset)) === bookmark.fingerprint;
  let position = resumes ? bookmark.offset : 0;
  let fingerprint = await fingerprintOf(handle, position);
  const lines = new LineFeed(context, position > 0 ? await readAt(handle, 0, HEAD_BYTES) : undefined);
  let rotated = false;
  while (!signal.aborted) {
    if ((await fingerprintOf(handle, position)) !== fingerprint) return lines.end(false);
    const chunk = await readAt(
      handle,
      position,
      Math.max(0, Math.min(READ_BYTES, (await handle.stat()).size - position)),
    );
    if (chunk.length > 0) {
      position += chunk.length;
      fingerprint = await fingerprintOf(handle, position);
      await lines.write(chunk);
      const offset = position - lines.pendingBytes;
      await save({ inode, offset, fingerprint: await fingerprintOf(handle, offset) });
      if (chunk.length === READ_BYTES) continue;
    } else if (rotated) return lines.end(false);
    // The writer may add to the old file for a moment after the new one appears, so it gets one more look.
    rotated = ((await inodeOf(source.file!)) ?? inode) !== inode;
    await sleep(LOOK_EVERY_MS, signal);
  }
}

/** Sends a growing file's lines to the log, from where the last run stopped, until the program stops. */
export async function followFile(context: LineContext, store: Store): Promise<void> {
  const { feed, source, logger, signal } = context;
  const path = source.file!;
  const bookmarkPath = `_sources/${feed}/${Buffer.from(source.name).toString("hex")}.json`;
  const save = (bookmark: Bookmark): Promise<void> => store.put(bookmarkPath, Buffer.from(JSON.stringify(bookmark)));
  let resuming = true;
  let lastFault: string | undefined;
  while (!signal.aborted) {
    try {
      const saved = resuming ? await store.get(bookmarkPath) : undefined;
      const bookmark = saved && (JSON.parse(new TextDecoder().decode(saved)) as Bookmark);
      const handle = await open(bookmark ? await findBookmarked(path, bookmark) : path, "r");
      lastFault = undefined;
      await followOpen(context, handle, bookmark, save).finally(() => handle.close());
      resuming = false;
    } catch (error) {
      resuming = !(error instanceof SyntaxError);
      const fault = `Cannot read ${path}: ${messageOf(error)}`;
      if (fault !== lastFault && !signal.aborted) {
        logger.warn({ feed, source: source.name }, `${fault}. Waiting for it.`);
        await deliver(context, [new Uint8Array()], { outcome: "network_error", error: fault });
      }
      lastFault = fault;
      await sleep(SECOND / 2, signal);
    }
  }
}
