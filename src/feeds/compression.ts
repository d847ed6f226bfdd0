import { pipeline, Readable } from "node:stream";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { Decompress } from "fzstd";
import { codeOf, messageOf, UserError } from "../base/errors.js";

type Chunks = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;
const LINE_FEED = 0x0a;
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

export async function* gunzipChunks(chunks: Chunks, finishFlush = constants.Z_FINISH): Chunks {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES / 4, finishFlush });
  // A failure of either stream comes out of the iteration.
  yield* pipeline(Readable.from(chunks, { highWaterMark: 1 }), gunzip, () => {});
}

/** zlib drops its last output when the input stops early, so that is got by a second reading which expects no end. */
async function* gunzipToTheCut(read: () => Chunks, onCut: () => void): Chunks {
  let given = 0;
  try {
    for await (const chunk of gunzipChunks(read())) {
      given += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (codeOf(error) !== "Z_BUF_ERROR") throw error;
    onCut();
    for await (const chunk of gunzipChunks(read(), constants.Z_SYNC_FLUSH)) {
      if (chunk.length > given) yield chunk.subarray(Math.max(0, given));
      given -= chunk.length;
    }
  }
}

/**
 * Text from a gzip file that may stop early, as one does whose writer was killed. It then ends with its last whole
 * line, since half a number would read as another number.
 */
export async function* gunzipWholeLines(read: () => Chunks, onCut: () => void): Chunks {
  let isCut = false;
  let heldBytes = 0;
  const held: Uint8Array[] = [];
  const noteCut = (): void => {
    isCut = true;
    onCut();
  };
  for await (const chunk of gunzipToTheCut(read, noteCut)) {
    if (chunk.includes(LINE_FEED) || heldBytes > CHUNK_BYTES) {
      yield* held.splice(0);
      heldBytes = 0;
    }
    held.push(chunk);
    heldBytes += chunk.length;
  }
  const lastBreak = held[0]?.lastIndexOf(LINE_FEED) ?? -1;
  // Without any line break it is JSON or XML, which show by themselves where they were cut.
  yield* isCut && lastBreak >= 0 ? [held[0]!.subarray(0, lastBreak + 1)] : held;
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
