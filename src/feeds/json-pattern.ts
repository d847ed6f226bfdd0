import { POWERS_OF_TEN } from "./tabular/numbers.js";
import { StringCache } from "./tabular/string-cache.js";

const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const LETTER_N = 0x6e;
const EXACT_DIGITS = 15;
const MEMBER = /(\s*[{,]\s*"([^"\\]*)"\s*:\s*)(?:"[^"\\]*"|[-\d.]+|null)/gy;
const MISMATCH = -1;
/** A literal costs about as much to make as this many texts do to read. */
const REPEATS_FOR_LITERAL = 32;
/** One for all patterns, so that an id is the same string from payload to payload, which is the quickest to look up. */
const texts = new StringCache(Number.POSITIVE_INFINITY, (raw) => raw);

/** Bytes to look for. Eight of ASCII are compared at once as a number, which is never NaN. */
class Literal {
  readonly length: number;
  readonly #bytes: Buffer;
  /** The last word ends with the last byte, and so overlaps the one before. */
  readonly #words: Float64Array;

  constructor(text: string) {
    const bytes = Buffer.from(text);
    const count = bytes.length < 8 ? 0 : Math.ceil(bytes.length / 8);
    this.length = bytes.length;
    this.#bytes = bytes;
    this.#words = Float64Array.from({ length: count }, (_, at) =>
      bytes.readDoubleLE(Math.min(8 * at, bytes.length - 8)),
    );
  }

  isAt(bytes: Buffer, view: DataView, start: number): boolean {
    const { length } = this;
    if (start + length > bytes.length) return false;
    if (length < 8) {
      for (let at = 0; at < length; at++) if (bytes[start + at] !== this.#bytes[at]) return false;
      return true;
    }
    const words = this.#words;
    const last = words.length - 1;
    for (let at = 0; at < last; at++) if (view.getFloat64(start + 8 * at, true) !== words[at]) return false;
    return view.getFloat64(start + length - 8, true) === words[last];
  }
}

const NULL = new Literal("null");

interface Member {
  /** Its name and the punctuation around that. */
  lead: Literal;
  /** Where its value goes among the fields. */
  slot: number;
  lastText: unknown;
  repeats: number;
  /** The lead with the last text, while message after message has that: a time, say. */
  usual: Literal | undefined;
}

/**
 * A producer writes every message in the same way, so that only the values differ. Matching bytes against one of its
 * messages takes a quarter of the time of parsing them. What doesn't match exactly is left to the parser.
 */
export class JsonPattern {
  /** The values of the last match, in the order of `names`. */
  readonly fields: unknown[];
  readonly #members: readonly Member[];
  readonly #end: Literal;

  private constructor(members: readonly Member[], end: Literal, names: number) {
    this.#members = members;
    this.#end = end;
    this.fields = new Array<unknown>(names + 1).fill(undefined);
  }

  /** `example` is valid JSON. Undefined unless it is an object of plain text, plain numbers and nulls. */
  static of(example: string, names: readonly string[]): JsonPattern | undefined {
    const found = [...example.matchAll(MEMBER)];
    const end = example.slice(found.reduce((length, [whole]) => length + whole.length, 0));
    if (found.length === 0 || !/^\s*}$/.test(end)) return undefined;
    const slotOf = (name: string): number => (names.includes(name) ? names.indexOf(name) : names.length);
    const members = found.map(([, lead, name]) => ({
      lead: new Literal(lead!),
      slot: slotOf(name!),
      lastText: undefined,
      repeats: 0,
      usual: undefined,
    }));
    return new JsonPattern(members, new Literal(end), names.length);
  }

  /** Where the object at `start` ends, or −1. `bytes` are ASCII, and `view` is of the same. */
  match(bytes: Buffer, view: DataView, start: number): number {
    let at = start;
    const members = this.#members;
    for (let index = 0; index < members.length; index++) {
      const member = members[index]!;
      const { lead, slot, usual } = member;
      if (usual?.isAt(bytes, view, at)) {
        this.fields[slot] = member.lastText;
        at += usual.length;
        continue;
      }
      if (!lead.isAt(bytes, view, at)) return MISMATCH;
      at += lead.length;
      if (at === bytes.length) return MISMATCH;
      const first = bytes[at];
      if (first === QUOTE) at = this.#text(bytes, at + 1, member);
      else if (first === LETTER_N && NULL.isAt(bytes, view, at)) {
        this.fields[slot] = null;
        at += NULL.length;
      } else at = this.#number(bytes, at, slot);
      if (at === MISMATCH) return MISMATCH;
    }
    return this.#end.isAt(bytes, view, at) ? at + this.#end.length : MISMATCH;
  }

  #text(bytes: Buffer, start: number, member: Member): number {
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) {
        const text = texts.get(bytes, start, at);
        this.fields[member.slot] = text;
        if (text !== member.lastText) {
          member.lastText = text;
          member.repeats = 0;
          member.usual = undefined;
        } else if (++member.repeats === REPEATS_FOR_LITERAL) {
          member.usual = new Literal(bytes.toString("latin1", start - 1 - member.lead.length, at + 1));
        }
        return at + 1;
      }
      if (byte < 0x20 || byte === BACKSLASH) break;
    }
    return MISMATCH;
  }

  #number(bytes: Buffer, start: number, slot: number): number {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let whole = 0;
    let pointAt = -1;
    for (; at < bytes.length; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (digit === POINT - ZERO && pointAt < 0) pointAt = at;
      else break;
    }
    const wholeDigits = (pointAt < 0 ? at : pointAt) - first;
    if (wholeDigits === 0 || pointAt === at - 1 || (wholeDigits > 1 && bytes[first] === ZERO)) return MISMATCH;
    if (at - start > EXACT_DIGITS) {
      // The parser keeps a long integer as text, also when it ends in ".0".
      if (pointAt < 0 || pointAt - start > EXACT_DIGITS) return MISMATCH;
      this.fields[slot] = Number(bytes.toString("latin1", start, at));
    } else {
      const value = pointAt < 0 ? whole : whole / POWERS_OF_TEN[at - pointAt - 1]!;
      this.fields[slot] = first > start ? -value : value;
    }
    return at;
  }
}
