// Other people's producers choose their own compression, and kafkajs reads only gzip.
import { gunzipSync } from "node:zlib";
import { decompress as decompressZstd } from "fzstd";
import { snappyUncompress } from "hyparquet";
import { decompressLz4Raw } from "hyparquet-compressors";
import { WireReader } from "./wire.js";

/** A batch is a megabyte or so on the wire. One that claims more than this is broken. */
const LARGEST_BATCH_BYTES = 256 << 20;
const SNAPPY_JAVA = Buffer.from("\x82SNAPPY\0", "latin1");

function snappyBlock(block: Buffer): Uint8Array {
  const length = new WireReader(block).unsignedVarint();
  if (length > LARGEST_BATCH_BYTES) throw new RangeError("it is too large");
  const output = new Uint8Array(length);
  snappyUncompress(block, output);
  return output;
}

/** Java's clients frame their blocks; librdkafka sends one bare block. */
function snappy(bytes: Buffer): Uint8Array {
  if (!SNAPPY_JAVA.equals(bytes.subarray(0, SNAPPY_JAVA.length))) return snappyBlock(bytes);
  const reader = new WireReader(bytes).skip(16);
  const blocks: Uint8Array[] = [];
  while (reader.remaining > 0) blocks.push(snappyBlock(reader.take(reader.int32())));
  return Buffer.concat(blocks);
}

/** A block doesn't state its length, which the library wants. Its literals and matches add up to it. */
function lz4Length(block: Buffer): number {
  let position = 0;
  const extended = (nibble: number): number => {
    let total = nibble;
    for (let byte = nibble === 15 ? 255 : 0; byte === 255; total += byte) byte = block[position++] ?? 0;
    return total;
  };
  let length = 0;
  while (position < block.length) {
    const token = block[position++]!;
    const literals = extended(token >> 4);
    position += literals + 2;
    length += literals + (position > block.length ? 0 : 4 + extended(token & 15));
  }
  return length;
}

/** The LZ4 frame format. Kafka requires that its blocks be independent. */
function lz4(bytes: Buffer): Uint8Array {
  const flags = bytes[4] ?? 0;
  const [hasBlockChecksums, hasContentSize] = [flags & 0x10, flags & 0x08];
  const reader = new WireReader(bytes).skip(hasContentSize ? 15 : 7);
  const blocks: Uint8Array[] = [];
  for (let size = reader.take(4).readInt32LE(); size !== 0; size = reader.take(4).readInt32LE()) {
    const block = reader.take(size & 0x7fffffff);
    // The top bit marks a block that was left as it is.
    blocks.push(size < 0 ? block : decompressLz4Raw(block, lz4Length(block)));
    if (hasBlockChecksums) reader.skip(4);
  }
  return Buffer.concat(blocks);
}

/** By the number in a batch's attributes. */
const CODECS: ((bytes: Buffer) => Uint8Array)[] = [
  (bytes) => bytes,
  (bytes) => gunzipSync(bytes, { maxOutputLength: LARGEST_BATCH_BYTES }),
  snappy,
  lz4,
  (bytes) => decompressZstd(bytes),
];

export function decompress(codec: number, bytes: Buffer): Buffer {
  const plain = CODECS[codec]?.(bytes);
  if (!plain) throw new Error(`compression ${codec} is unknown`);
  return Buffer.from(plain.buffer, plain.byteOffset, plain.length);
}
