// Parquet's encodings, from typed arrays. The format is Encodings.md in apache/parquet-format.
import type { ColumnType } from "../tables/table.js";
import type { ColumnValues } from "./columns.js";

/** So that a place in a dictionary fits in two bytes. */
export const ROW_GROUP_ROWS = 2 ** 16;

/** A column's known values, as a page holds them. */
export interface EncodedValues {
  /** With it, `data` holds places in it. */
  dictionary?: { bytes: Uint8Array; count: number };
  data: Uint8Array[];
}

const SLOTS = 2 ** 17;
// Shared by all columns, since encoding is synchronous.
const slots = new Uint16Array(SLOTS);
const distinctNumbers = new Float64Array(ROW_GROUP_ROWS / 2);
const places = new Uint16Array(ROW_GROUP_ROWS);

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];
}

const repeatedRun = (count: number): number[] => varint(count << 1);
/** A packed run has whole groups of eight values. */
const packedRun = (count: number): number[] => varint((Math.ceil(count / 8) << 1) | 1);

/** Which rows have a value, with the length that goes before that in a page. */
export function definitionLevels({ length, known, validity }: ColumnValues): Uint8Array[] {
  const isMixed = known > 0 && known < length;
  const head = isMixed ? packedRun(length) : [...repeatedRun(length), known > 0 ? 1 : 0];
  const bits = validity.subarray(0, isMixed ? Math.ceil(length / 8) : 0);
  return [bytesOf(Uint32Array.of(head.length + bits.length)), Uint8Array.from(head), bits];
}

/** A place takes a whole byte or two, which needs no packing. The compression takes the spare bits out. */
function encodePlaces(count: number, dictionarySize: number): Uint8Array[] {
  if (dictionarySize === 1) return [Uint8Array.of(1, ...repeatedRun(count), 0)];
  const padded = places.subarray(0, Math.ceil(count / 8) * 8).fill(0, count);
  const isWide = dictionarySize > 256;
  return [Uint8Array.of(isWide ? 16 : 8, ...packedRun(count)), isWide ? bytesOf(padded) : new Uint8Array(padded)];
}

function plainNumbers(values: Float64Array, type: ColumnType): Uint8Array {
  const count = values.length;
  if (type === "double") return bytesOf(values);
  if (type === "float") return bytesOf(new Float32Array(values));
  if (type === "boolean") {
    const bits = new Uint8Array(Math.ceil(count / 8));
    for (let at = 0; at < count; at++) bits[at >> 3]! |= values[at]! << (at & 7);
    return bits;
  }
  if (type === "integer" || type === "date") {
    const words = new Int32Array(count);
    for (let at = 0; at < count; at++) words[at] = Math.round(values[at]!);
    return bytesOf(words);
  }
  const words = new Int32Array(2 * count);
  const scale = type === "timestamp" ? 1000 : 1;
  for (let at = 0; at < count; at++) {
    const value = Math.round(values[at]!) * scale;
    const high = Math.floor(value / 2 ** 32);
    words[2 * at] = value - high * 2 ** 32;
    words[2 * at + 1] = high;
  }
  return bytesOf(words);
}

function plainByteArrays(items: readonly (string | Uint8Array)[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(items.reduce((sum, item) => sum + 4 + Buffer.byteLength(item), 0));
  let end = 0;
  for (const item of items) {
    let { length } = item;
    if (typeof item === "string") length = bytes.write(item, end + 4);
    else bytes.set(item, end + 4);
    end = bytes.writeUInt32LE(length, end) + length;
  }
  return bytes;
}

/** Fills `places`, and returns the distinct values. Undefined when they are so many that a dictionary won't pay. */
function numberDictionary(values: Float64Array): Float64Array | undefined {
  const count = values.length;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * count);
  const bits = Math.ceil(Math.log2(count)) + 1;
  const mask = 2 ** bits - 1;
  slots.fill(0, 0, mask + 1);
  let size = 0;
  for (let at = 0; at < count; at++) {
    const value = values[at]!;
    let slot = Math.imul(Math.imul(words[2 * at]!, 0x85ebca6b) ^ words[2 * at + 1]!, 0x9e3779b1) >>> (32 - bits);
    while (slots[slot] !== 0 && distinctNumbers[slots[slot]! - 1] !== value) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      if (2 * size >= count) return undefined;
      distinctNumbers[size++] = value;
      slots[slot] = size;
    }
    places[at] = slots[slot]! - 1;
  }
  return distinctNumbers.subarray(0, size);
}

/** The result shares memory with the column and with the next call. */
export function encodeValues({ type, known, values: all, distinct }: ColumnValues): EncodedValues {
  if (known === 0) return { data: [] };
  const values = all.subarray(0, known);
  if (type === "string" || type === "binary") {
    places.set(values);
    const dictionary = { bytes: plainByteArrays(distinct), count: distinct.length };
    return { dictionary, data: encodePlaces(known, distinct.length) };
  }
  const numbers = type === "boolean" ? undefined : numberDictionary(values);
  if (!numbers) return { data: [plainNumbers(values, type)] };
  const dictionary = { bytes: plainNumbers(numbers, type), count: numbers.length };
  return { dictionary, data: encodePlaces(known, numbers.length) };
}
