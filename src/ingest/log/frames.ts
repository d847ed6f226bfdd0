import { crc32 } from "node:zlib";
import type { Envelope, LogRecord } from "./log.js";

// A frame is four 32-bit words (a mark, a checksum of the rest, and two lengths), the envelope as JSON, and the body.
export const FRAME_MARK = Buffer.from("MLK\u0001", "latin1");
export const HEADER_BYTES = 16;

export function encodeFrame({ envelope, body }: LogRecord): Uint8Array[] {
  const json = Buffer.from(JSON.stringify(envelope));
  const head = Buffer.concat([FRAME_MARK, Buffer.alloc(HEADER_BYTES - FRAME_MARK.length), json]);
  head.writeUInt32LE(json.length, 8);
  head.writeUInt32LE(body.length, 12);
  const checksum = crc32(head.subarray(8));
  head.writeUInt32LE(body.length > 0 ? crc32(body, checksum) : checksum, 4);
  return [head, body];
}

/** The length of the frame that starts `bytes`, or undefined when no frame does. Needs a whole header. */
export function frameLength(bytes: Buffer): number | undefined {
  if (FRAME_MARK.compare(bytes, 0, FRAME_MARK.length) !== 0) return undefined;
  return HEADER_BYTES + bytes.readUInt32LE(8) + bytes.readUInt32LE(12);
}

/** Undefined when the checksum doesn't match. */
export function decodeFrame(frame: Buffer): LogRecord | undefined {
  if (crc32(frame.subarray(8)) !== frame.readUInt32LE(4)) return undefined;
  const bodyStart = HEADER_BYTES + frame.readUInt32LE(8);
  return {
    envelope: JSON.parse(frame.toString("utf8", HEADER_BYTES, bodyStart)) as Envelope,
    body: frame.subarray(bodyStart),
  };
}
