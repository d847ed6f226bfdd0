import { type FileHandle, open } from "node:fs/promises";
import { codeOf, messageOf, UserError } from "../../base/errors.js";
import type { Input, RandomAccess } from "../../feeds/format.js";

const FIRST_CHUNK_BYTES = 64 * 1024;
const CHUNK_BYTES = 1 << 20;

/** A file on disk or in an archive. */
export interface StoredFile {
  /** Within its folder or archive, with `/` between folders. */
  path: string;
  /** Before any gzip or zstd layer is taken off. */
  size: number;
  /** Its share of the bytes on disk. */
  diskBytes: number;
  chunks(): AsyncIterable<Uint8Array>;
  read?: RandomAccess["read"];
  /** Set when it is a whole file on disk. */
  diskPath?: string;
}

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "There is no such file or folder.",
  EACCES: "Permission to read it was denied.",
  EPERM: "Permission to read it was denied.",
  ELOOP: "It is a symbolic link that leads back to itself.",
  ENOSPC: "The temporary folder has no room to unpack it. Free some, or set TMPDIR.",
};

export function readFault(error: unknown): UserError {
  if (error instanceof UserError) return error;
  const cause = CAUSES[codeOf(error) ?? ""] ?? `It is damaged, incomplete or unreadable (${messageOf(error)}).`;
  return new UserError("BAD_INPUT", cause, { cause: error });
}

export async function readRange(handle: FileHandle, start: number, end: number): Promise<Uint8Array> {
  const buffer = Buffer.allocUnsafeSlow(Math.max(0, end - start));
  let filled = 0;
  while (filled < buffer.length) {
    const { bytesRead } = await handle.read(buffer, filled, buffer.length - filled, start + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}

/** The first chunk is small, since detection reads no more than that. From the second on, the next is read meanwhile. */
export async function* rangeChunks(handle: FileHandle, start: number, end: number): AsyncIterable<Uint8Array> {
  const readFrom = (at: number): Promise<Uint8Array> =>
    readRange(handle, at, Math.min(end, at + (at === start ? FIRST_CHUNK_BYTES : CHUNK_BYTES)));
  let coming: Promise<Uint8Array> | undefined;
  for (let at = start; at < end; ) {
    const chunk = await (coming ?? readFrom(at));
    if (chunk.length === 0) return;
    coming = at === start ? undefined : readFrom(at + chunk.length);
    coming?.catch(() => undefined);
    at += chunk.length;
    yield chunk;
  }
}

/** Every reading stops at `size`, so that two readings of a growing file agree. */
export function diskFile(diskPath: string, path: string, size: number): StoredFile {
  return {
    path,
    size,
    diskBytes: size,
    diskPath,
    async *chunks() {
      const handle = await open(diskPath);
      try {
        yield* rangeChunks(handle, 0, size);
      } finally {
        await handle.close();
      }
    },
    async read(start, end) {
      const handle = await open(diskPath);
      return readRange(handle, start, Math.min(end, size)).finally(() => handle.close());
    },
  };
}

/** An input whose every failure is a `UserError`, and which refuses to hold more than `maxBytes` at once. */
export function streamedInput(name: string, source: Input["chunks"], maxBytes: number): Input {
  async function* chunks(purpose?: "survey"): AsyncIterable<Uint8Array> {
    try {
      yield* source(purpose);
    } catch (error) {
      throw readFault(error);
    }
  }
  async function bytes(): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of chunks()) {
      length += chunk.length;
      if (length > maxBytes) {
        throw new UserError(
          "LIMIT_EXCEEDED",
          `Its format is read whole, and it is larger than ${maxBytes} bytes, the limit on a payload.`,
        );
      }
      parts.push(chunk);
    }
    return Buffer.concat(parts, length);
  }
  return { name, chunks, bytes };
}
