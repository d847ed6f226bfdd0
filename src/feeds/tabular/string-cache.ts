const SLOTS = 1 << 14;
const MAX_CACHED_BYTES = 64;

/**
 * Makes text of ASCII bytes, and remembers it: ids and names recur on most rows, and making a string costs far more than
 * finding it. Each string is its own copy, so no row keeps a chunk of the file alive.
 */
export class StringCache {
  private readonly mask: number;
  private readonly raws: string[];
  private readonly values: (string | null)[];
  private readonly convert: (raw: string) => string | null;

  /** A small input, such as one message, gets a small cache. */
  constructor(inputBytes: number, convert: (raw: string) => string | null) {
    const slots = inputBytes < SLOTS ? 64 : SLOTS;
    this.mask = slots - 1;
    this.raws = new Array<string>(slots).fill("");
    this.values = new Array<string | null>(slots).fill(convert(""));
    this.convert = convert;
  }

  /** Undefined when the bytes are not ASCII. */
  get(bytes: Buffer, start: number, end: number): string | null | undefined {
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
    if (known.length === length) {
      let same = 0;
      while (same < length && known.charCodeAt(same) === bytes[start + same]) same++;
      if (same === length) return this.values[slot];
    }
    const raw = bytes.toString("latin1", start, end);
    const value = this.convert(raw);
    if (length <= MAX_CACHED_BYTES) {
      this.raws[slot] = raw;
      this.values[slot] = value;
    }
    return value;
  }
}
