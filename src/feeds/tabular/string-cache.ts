const SLOTS = 1 << 14;
const MAX_CACHED_BYTES = 64;
/** Text of up to this many ASCII bytes is its own number, exactly. */
const PACKED_BYTES = 7;

/**
 * Makes text of ASCII bytes, and remembers it: ids and names recur on most rows, and making a string costs far more than
 * finding it. Each string is its own copy, so no row keeps a chunk of the file alive.
 */
export class StringCache {
  private readonly mask: number;
  /** For each slot, the number of a short text, or else −1 and the text in `raws`. */
  private readonly numbers: Float64Array;
  private readonly raws: string[];
  private readonly values: (string | null)[];
  private readonly convert: (raw: string) => string | null;

  /** A small input, such as one message, gets a small cache. */
  constructor(inputBytes: number, convert: (raw: string) => string | null) {
    const slots = inputBytes < SLOTS ? 64 : SLOTS;
    this.mask = slots - 1;
    this.numbers = new Float64Array(slots);
    this.raws = new Array<string>(slots).fill("");
    this.values = new Array<string | null>(slots).fill(null);
    this.convert = convert;
  }

  /** Undefined when the bytes are not ASCII. */
  get(bytes: Buffer, start: number, end: number): string | null | undefined {
    if (end - start > PACKED_BYTES) return this.getLong(bytes, start, end);
    // The leading 1 tells a text from the same one with NULs before it.
    let high = 0;
    let low = 1;
    let allBits = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      allBits |= byte;
      high = (high << 7) | (low >>> 21);
      low = ((low & 0x1fffff) << 7) | byte;
    }
    if (allBits >= 0x80) return undefined;
    const slot = (Math.imul(Math.imul(high, 0x85ebca6b) ^ low, 0x9e3779b1) >>> 16) & this.mask;
    const number = high * 2 ** 28 + low;
    if (this.numbers[slot] !== number) {
      this.values[slot] = this.convert(bytes.toString("latin1", start, end));
      this.numbers[slot] = number;
    }
    return this.values[slot];
  }

  private getLong(bytes: Buffer, start: number, end: number): string | null | undefined {
    let hash = 0;
    let allBits = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      allBits |= byte;
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    if (allBits >= 0x80) return undefined;
    const length = end - start;
    const slot = (hash ^ (hash >>> 15)) & this.mask;
    const known = this.raws[slot]!;
    if (this.numbers[slot] === -1 && known.length === length) {
      let same = 0;
      while (same < length && known.charCodeAt(same) === bytes[start + same]) same++;
      if (same === length) return this.values[slot];
    }
    const raw = bytes.toString("latin1", start, end);
    const value = this.convert(raw);
    if (length <= MAX_CACHED_BYTES) {
      this.numbers[slot] = -1;
      this.raws[slot] = raw;
      this.values[slot] = value;
    }
    return value;
  }
}
