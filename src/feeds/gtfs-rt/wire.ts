import { PbfReader } from "pbf";
import { dateOf } from "../provider-time.js";
import { fromEpoch } from "../report-clock.js";
import type { Names } from "./enums.js";

/**
 * A field's tag is its number × 8 plus its wire type. Readers switch on whole tags, so a field of an unexpected type
 * is skipped like an unknown one.
 */
export const VARINT = 0;
export const BYTES = 2;
export const FLOAT = 5;

/** `pbf` trusts the lengths that it reads. These methods throw when they don't add up. */
export class Wire extends PbfReader {
  private lastDateText: string | null = null;
  private lastDate: string | null = null;

  /** Enters an embedded message, and returns where it ends. */
  open(): number {
    const end = this.readVarint() + this.pos;
    if (end > this.length) throw new RangeError("A field runs past the end.");
    return end;
  }

  /** The next field's tag, or 0 at `end`. */
  tag(end: number): number {
    if (this.pos === end) return 0;
    const tag = this.pos < end ? this.readVarint() : 0;
    if (tag < 8) throw new RangeError("A field runs past the end of its message, or has no number.");
    return tag;
  }

  text(): string | null {
    return this.readString().trim() || null;
  }

  /** Null when it doesn't fit an `integer` column. */
  integer(): number | null {
    const value = this.readVarint(true);
    return (value | 0) === value ? value | 0 : null;
  }

  /** Some producers write a negative int32 in five bytes, not ten. */
  signedInteger(): number | null {
    const value = this.readVarint(true);
    return value >= -(2 ** 31) && value < 2 ** 32 ? value | 0 : null;
  }

  instant(): number {
    return fromEpoch(this.readVarint(true));
  }

  name(names: Names): string | null {
    return names[this.readVarint()] ?? null;
  }

  /** Nearly every trip of a message has the same date. */
  date(): string | null {
    const text = this.text();
    if (text !== this.lastDateText) {
      this.lastDateText = text;
      this.lastDate = dateOf(text);
    }
    return this.lastDate;
  }
}
