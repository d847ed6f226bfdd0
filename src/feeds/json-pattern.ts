import { POWERS_OF_TEN } from "./tabular/numbers.js";
import { StringCache } from "./tabular/string-cache.js";

const [QUOTE, BACKSLASH, MINUS, POINT, ZERO] = [0x22, 0x5c, 0x2d, 0x2e, 0x30];
const NULL = Buffer.from("null").readInt32LE();
const EXACT_DIGITS = 15;
const MEMBER = /(\s*[{,]\s*"([^"\\]*)"\s*:\s*)(?:"[^"\\]*"|[-\d.]+|null)/gy;
const MISMATCH = -1;

/** What stands before a value: its name and the punctuation, as bytes and as whole words of four. */
interface Lead {
  bytes: Uint8Array;
  words: Int32Array;
  /** Where the value goes among the fields. */
  slot: number;
}

function leadOf(text: string, slot: number): Lead {
  const bytes = new Uint8Array(Buffer.from(text));
  return { bytes, words: new Int32Array(bytes.buffer, 0, bytes.length >> 2), slot };
}

/**
 * A producer writes every message in the same way, so that only the values differ. Matching bytes against one of its
 * messages takes a quarter of the time of parsing them. What doesn't match exactly is left to the parser.
 */
export class JsonPattern {
  /** The values of the last match, in the order of `names`. */
  readonly fields: unknown[];
  readonly #leads: readonly Lead[];
  readonly #end: Lead;
  readonly #texts: StringCache;

  private constructor(leads: readonly Lead[], end: Lead, names: number, inputBytes: number) {
    this.#leads = leads;
    this.#end = end;
    this.fields = new Array<unknown>(names + 1).fill(undefined);
    this.#texts = new StringCache(inputBytes, (raw) => raw);
  }

  /** `example` is valid JSON. Undefined unless it is an object of plain text, plain numbers and nulls. */
  static of(example: string, names: readonly string[], inputBytes: number): JsonPattern | undefined {
    const members = [...example.matchAll(MEMBER)];
    const end = example.slice(members.reduce((length, [whole]) => length + whole.length, 0));
    if (members.length === 0 || !/^\s*}$/.test(end)) return undefined;
    const slotOf = (name: string): number => (names.includes(name) ? names.indexOf(name) : names.length);
    const leads = members.map(([, lead, name]) => leadOf(lead!, slotOf(name!)));
    return new JsonPattern(leads, leadOf(end, names.length), names.length, inputBytes);
  }

  /** Where the object at `start` ends, or −1. `bytes` are ASCII, and `view` is of the same. */
  match(bytes: Buffer, view: DataView, start: number): number {
    let at = start;
    for (const lead of this.#leads) {
      at = after(lead, bytes, view, at);
      if (at === MISMATCH || at >= bytes.length) return MISMATCH;
      if (bytes[at] === QUOTE) at = this.#text(bytes, at + 1, lead.slot);
      else if (at + 4 <= bytes.length && view.getInt32(at, true) === NULL) {
        this.fields[lead.slot] = null;
        at += 4;
      } else at = this.#number(bytes, at, lead.slot);
      if (at === MISMATCH) return MISMATCH;
    }
    return after(this.#end, bytes, view, at);
  }

  #text(bytes: Buffer, start: number, slot: number): number {
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) {
        this.fields[slot] = this.#texts.get(bytes, start, at);
        return at + 1;
      }
      if (byte < 0x20 || byte === BACKSLASH) break;
    }
    return MISMATCH;
  }

  #number(bytes: Buffer, start: number, slot: number): number {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let [at, whole, pointAt] = [first, 0, -1];
    for (; at < bytes.length; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (digit === POINT - ZERO && pointAt < 0) pointAt = at;
      else break;
    }
    const wholeDigits = (pointAt < 0 ? at : pointAt) - first;
    if (wholeDigits === 0 || pointAt === at - 1 || (wholeDigits > 1 && bytes[first] === ZERO)) return MISMATCH;
    if (at - start > EXACT_DIGITS) {
      // The parser keeps a long integer as text.
      if (pointAt < 0) return MISMATCH;
      this.fields[slot] = Number(bytes.toString("latin1", start, at));
    } else {
      const value = pointAt < 0 ? whole : whole / POWERS_OF_TEN[at - pointAt - 1]!;
      this.fields[slot] = first > start ? -value : value;
    }
    return at;
  }
}

function after(lead: Lead, bytes: Buffer, view: DataView, start: number): number {
  const { words, bytes: expected } = lead;
  if (start + expected.length > bytes.length) return MISMATCH;
  for (let at = 0; at < words.length; at++) if (view.getInt32(start + 4 * at, true) !== words[at]) return MISMATCH;
  for (let at = 4 * words.length; at < expected.length; at++) if (bytes[start + at] !== expected[at]) return MISMATCH;
  return start + expected.length;
}
