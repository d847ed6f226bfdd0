import { pipeline, Readable } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import { Decompress } from "fzstd";
import { codeOf, messageOf, UserError } from "../base/errors.js";

type Chunks = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;
// The zstd decoder hands over all that one push expands to, so pushes stay small.
const ZSTD_PUSH_BYTES = 4096;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isZstd(head: Uint8Array): boolean {
  return head[0] === 0x28 && head[1] === 0xb5 && head[2] === 0x2f && head[3] === 0xfd;
}

/** A live payload, decompressed if it is gzip. Throws a `UserError` when it is damaged or expands past `maxBytes`. */
export function gunzipPayload(body: Uint8Array, maxBytes: number): Uint8Array {
  if (!isGzip(body)) return body;
  try {
    return gunzipSync(body, { maxOutputLength: maxBytes });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") {
      throw new UserError("LIMIT_EXCEEDED", `It expands to more than ${maxBytes} bytes, the limit on a payload.`);
    }
    throw new UserError("BAD_INPUT", `It is a damaged or incomplete gzip file (${messageOf(error)}).`);
  }
}

export async function* gunzipChunks(chunks: Chunks): Chunks {
  // A failure of either stream comes out of the iteration.
  yield* pipeline(Readable.from(chunks, { highWaterMark: 1 }), createGunzip({ chunkSize: CHUNK_BYTES / 4 }), () => {});
}

export async function* unzstdChunks(chunks: Chunks): Chunks {
  const ready: Uint8Array[] = [];
  const decoder = new Decompress((block) => ready.push(block));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += ZSTD_PUSH_BYTES) {
      decoder.push(chunk.subarray(at, at + ZSTD_PUSH_BYTES));
      yield* ready.splice(0);
    }
  }
  decoder.push(new Uint8Array(0), true);
  yield* ready;
}
