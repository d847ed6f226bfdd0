import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../../base/errors.js";
import { unicodeEncodingOf } from "../../base/text.js";

/** Enough of a file's start to find its encoding and its header. */
export const HEAD_BYTES = 64 * 1024;

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same bytes, with a first chunk of at least `HEAD_BYTES` unless there are fewer. */
async function* withFullHead(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  let head: Uint8Array[] | undefined = [];
  let length = 0;
  for await (const chunk of chunks) {
    if (!head) {
      yield bufferOf(chunk);
      continue;
    }
    head.push(chunk);
    length += chunk.length;
    if (length < HEAD_BYTES) continue;
    yield Buffer.concat(head);
    head = undefined;
  }
  if (head) yield Buffer.concat(head);
}

function showsUtf8(head: Buffer): boolean {
  let end = head.length;
  // The head may stop inside a character.
  if (end >= HEAD_BYTES) while (end > 0 && head[end - 1]! >= 0x80) end--;
  return !isAscii(head.subarray(0, end)) && isUtf8(head.subarray(0, end));
}

/**
 * Text as UTF-8 without a byte-order mark. What the bytes show of themselves wins over `encoding`. Bytes that show
 * nothing pass as they are when no encoding is named; `code-page.ts` deals with those that turn out not to be UTF-8.
 */
export async function* utf8Chunks(chunks: AsyncIterable<Uint8Array>, encoding?: string): AsyncIterable<Buffer> {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new UserError(
      "BAD_INPUT",
      `--encoding ${encoding} is unknown. Use a name such as windows-1250 or shift_jis.`,
    );
  }
  let decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  let isFirst = true;
  let halfPair = "";
  for await (let chunk of withFullHead(chunks)) {
    if (isFirst) {
      isFirst = false;
      const actual = unicodeEncodingOf(chunk) ?? (showsUtf8(chunk) ? "utf-8" : encoding);
      if (actual !== undefined && !/^utf-?8$/i.test(actual)) decoder = iconv.getDecoder(actual as iconv.Encoding);
      else if (unicodeEncodingOf(chunk) === "utf-8") chunk = chunk.subarray(3);
    }
    if (!decoder) {
      yield chunk;
      continue;
    }
    const text = halfPair + decoder.write(chunk);
    halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield Buffer.from(text.slice(0, text.length - halfPair.length));
  }
  if (decoder) yield Buffer.from(halfPair + (decoder.end() ?? ""));
}
