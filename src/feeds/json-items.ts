import { isAscii } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../base/errors.js";
import { unicodeEncodingOf } from "../base/text.js";
import type { DecodeContext } from "./format.js";
import { replyText } from "./reply-text.js";
import { bufferOf } from "./tabular/encoding.js";

const MAX_ITEM_CHARS = 1 << 20;
/** An object of a few members, without nesting or escapes: most messages, and quicker to match than to walk. */
const FLAT_OBJECT = /\{[^{}"]*(?:"[^"\\\n]*"[^{}"]*){0,100}\}/y;

/**
 * Turns an input's chunks into text. Without a byte-order mark it is UTF-8, until a chunk turns out not to be: a code
 * page shows itself only at its first letter outside ASCII, which may be anywhere. A last call without a chunk gives the rest.
 * Plain ASCII is left as bytes.
 */
export function chunkDecoder(first: Uint8Array, context: DecodeContext): (chunk?: Uint8Array) => string | Buffer {
  const declared = unicodeEncodingOf(first);
  if (declared) {
    const decoder = iconv.getDecoder(declared);
    return (chunk) => (chunk ? decoder.write(bufferOf(chunk)) : "");
  }
  let held: Uint8Array | undefined;
  return (chunk) => {
    if (!chunk) return held ? replyText(held, context) : "";
    // Most payloads are one short message, and need no more than this.
    if (!held && isAscii(chunk)) return bufferOf(chunk);
    const bytes = held ? Buffer.concat([held, chunk]) : chunk;
    // A chunk may stop inside a letter, but no letter of any encoding has a quote, a comma or a space in it.
    const end = bytes.findLastIndex((byte) => byte < 0x30) + 1;
    const whole = bytes.length - end > MAX_ITEM_CHARS ? bytes.length : end;
    held = whole < bytes.length ? bytes.subarray(whole) : undefined;
    return replyText(bytes.subarray(0, whole), context);
  };
}

/**
 * Cuts the objects out of JSON that arrives in pieces: one object, a list of them, or one to a line. A damaged line
 * comes out as an item of its own, which won't parse, and costs no other.
 */
export class ItemSplitter {
  private rest = "";

  /** Whether the text so far stops in the middle of an item. */
  get isInItem(): boolean {
    return this.rest !== "";
  }

  /** The items that `text` completes. */
  write(text: string): string[] {
    const items = this.split(this.rest + text, false);
    if (this.rest.length <= MAX_ITEM_CHARS) return items;
    throw new UserError("BAD_INPUT", "It has an item of over a million characters, so it is not a list of messages.");
  }

  end(text = ""): string[] {
    return this.split(this.rest + text, true);
  }

  private split(text: string, isLast: boolean): string[] {
    const items: string[] = [];
    let start = 0;
    for (; start < text.length; start++) {
      const code = text.charCodeAt(start);
      if (isBetweenItems(code)) continue;
      const end = code === 0x7b ? endOfObject(text, start) : endOfScrap(text, start);
      if (end === -1 && !isLast) break;
      items.push(text.slice(start, end === -1 ? text.length : end).trimEnd());
      start = end === -1 ? text.length : end - 1;
    }
    this.rest = text.slice(start);
    return items;
  }
}

/** White space, a byte-order mark, or a list's own punctuation. */
export function isBetweenItems(code: number): boolean {
  return code <= 0x20 || code === 0x2c || code === 0x5b || code === 0x5d || code === 0xfeff;
}

/** Where text that is no object stops: at the end of its line, or at an object. */
function endOfScrap(text: string, start: number): number {
  for (let at = start; at < text.length; at++) if (text[at] === "\n" || text[at] === "{") return at;
  return -1;
}

/** The index after the object that opens at `start`; −1 when the text stops first. */
function endOfObject(text: string, start: number): number {
  FLAT_OBJECT.lastIndex = start;
  if (FLAT_OBJECT.test(text)) return FLAT_OBJECT.lastIndex;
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
