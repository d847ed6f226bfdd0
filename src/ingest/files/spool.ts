import { randomUUID } from "node:crypto";
import { open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline, Readable, type Writable } from "node:stream";
import { extract } from "tar-stream";
import { isHidden } from "../../feeds/zip.js";
import { rangeChunks, readRange, type StoredFile } from "./stored-file.js";

/** A temporary file for what can be read only once, front to back: pipes and tar archives. */
export interface Spool {
  add(path: string, chunks: AsyncIterable<Uint8Array>): Promise<StoredFile>;
  close(): Promise<void>;
}

export async function openSpool(): Promise<Spool> {
  const spoolPath = join(tmpdir(), `movelake-${randomUUID()}`);
  const handle = await open(spoolPath, "wx+", 0o600);
  // Without a name it goes away with the process, however that ends.
  await unlink(spoolPath);
  let length = 0;
  return {
    async add(path, chunks) {
      const from = length;
      for await (const chunk of chunks) {
        await handle.appendFile(chunk);
        length += chunk.length;
      }
      const to = length;
      return {
        path,
        size: to - from,
        diskBytes: 0,
        chunks: () => rangeChunks(handle, from, to),
        read: (start, end) => readRange(handle, from + start, Math.min(to, from + end)),
      };
    },
    close: () => handle.close(),
  };
}

export function isTar(head: Uint8Array): boolean {
  return Buffer.from(head.subarray(257, 262)).toString("latin1") === "ustar" && head.includes(0);
}

/** The visible, regular files of a tar archive, as each is copied to the spool. */
export async function* spoolTar(chunks: AsyncIterable<Uint8Array>, spool: Spool): AsyncIterable<StoredFile> {
  const entries = extract();
  // A failure of either stream comes out of the iteration.
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), entries as unknown as Writable, () => {});
  for await (const entry of entries) {
    const path = entry.header.name.replace(/^\.\//, "");
    if (entry.header.type !== "file" || isHidden(path)) entry.resume();
    else yield await spool.add(path, entry as AsyncIterable<Uint8Array>);
  }
}
