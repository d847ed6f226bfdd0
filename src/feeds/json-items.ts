import { StringDecoder } from "node:string_decoder";
import iconv from "iconv-lite";
import { UserError } from "../base/errors.js";
import { unicodeEncodingOf } from "../base/text.js";

const MAX_ITEM_CHARS = 1 << 20;

/** Turns an input's chunks into text, in the encoding that its first chunk shows. */
export function chunkDecoder(first: Uint8Array, fallback = "windows-1252"): (chunk: Uint8Array) => string {
  const asBuffer = (chunk: Uint8Array): Buffer => Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  const declared = unicodeEncodingOf(first);
  if (declared) {
    const decoder = iconv.getDecoder(declared);
    return (chunk) => decoder.write(asBuffer(chunk));
  }
  const utf8 = new StringDecoder();
  let isLegacy = false;
  return (chunk) => {
    const text = isLegacy ? "" : utf8.write(asBuffer(chunk));
    // A code page shows itself only at its first letter outside ASCII, which may be anywhere.
    isLegacy ||= text.includes("\ufffd") && !asBuffer(chunk).includes("\ufffd");
    return isLegacy ? iconv.decode(asBuffer(chunk), fallback) : text;
  };
}

/**
 * Cuts the objects out of JSON that arrives in pieces: one object, a list of them, or one to a line. A damaged line
 * comes out as an item of its own, which won't parse, and costs no other.
 */
export class ItemSplitter {
  private rest = "";

  /** The items that `text` completes. */
  write(text: string): string[] {
    const items = this.split(this.rest + text, false);
    if (this.rest.length <= MAX_ITEM_CHARS) return items;
    throw new UserError("BAD_INPUT", "It has an item of over a million characters, so it is not a list of messages.");
  }

  end(): string[] {
    return this.split(this.rest, true);
  }

  private split(text: string, isLast: boolean): string[] {
    const items: string[] = [];
    let start = 0;
    for (; start < text.length; start++) {
      const code = text.charCodeAt(start);
      if (code <= 0x20 || code === 0x2c || code === 0x5b || code === 0x5d || code === 0xfeff) continue;
      const end = code === 0x7b ? endOfObject(text, start) : endOfScrap(text, start);
      if (end === -1 && !isLast) break;
      items.push(text.slice(start, end === -1 ? text.length : end).trimEnd());
      start = end === -1 ? text.length : end - 1;
    }
    this.rest = text.slice(start);
    return items;
  }
}

/** Where text that is no object stops: at the end of its line, or at an object. */
function endOfScrap(text: string, start: number): number {
  for (let at = start; at < text.length; at++) if (text[at] === "\n" || text[at] === "{") return at;
  return -1;
}

/** The index after the object that opens at `start`; −1 when the text stops first. */
function endOfObject(text: string, start: number): number {
  let depth = 0;
  let isInString = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isInString) {
      // No string holds a line break, so this line was cut off.
      if (code === 0x0a) return at;
      if (code === 0x5c && text.charCodeAt(at + 1) !== 0x0a) at++;
      else isInString = code !== 0x22;
    } else if (code === 0x22) isInString = true;
    else if (code === 0x7b) {
      // A brace at the very start of a line opens the next message, even if this one never closed.
      if (depth++ > 0 && text.charCodeAt(at - 1) === 0x0a) return at;
    } else if (code === 0x7d && --depth === 0) return at + 1;
  }
  return -1;
}
