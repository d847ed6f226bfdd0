import type { Input } from "./format.js";

const CHUNK_BYTES = 1 << 20;

/** An input that is already in memory. */
export function inputOf(bytes: Uint8Array, name = "payload"): Input {
  return {
    name,
    bytes: async () => bytes,
    async *chunks() {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    },
  };
}

/** The first `count` bytes of an input, or all of a shorter one. */
export async function headOf(input: Input, count: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of input.chunks()) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= count) break;
  }
  return Buffer.concat(chunks, Math.min(length, count));
}
