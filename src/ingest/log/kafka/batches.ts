import { messageOf } from "../../../base/errors.js";
import { decompress } from "./compression.js";
import type { Fetched } from "./fetch.js";
import { WireReader } from "./wire.js";

/** Its value is `bytes` from `start` to `end`. With millions of messages, a view for each would show in the profile. */
export interface Message {
  offset: number;
  timestamp: number;
  bytes: Buffer;
  start: number;
  end: number;
  headers: ReadonlyMap<string, string> | undefined;
  /** Set when this stands for a whole batch that could not be read. */
  fault: string | undefined;
}

interface BatchHeader {
  firstOffset: number;
  lastOffset: number;
  attributes: number;
  firstTimestamp: number;
  lastTimestamp: number;
  producerId: number;
  count: number;
}

/** Before a batch's length counts: its first offset and the length itself. */
const LENGTH_ENDS_AT = 12;
const VERSION_AT = 16;
const CODEC = 0x07;
const BROKERS_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;

export function payloadOf({ bytes, start, end }: Message): Buffer {
  return bytes.subarray(start, end);
}

/** When a message was sent. Producers may leave that out, give seconds, or have a clock that runs ahead. */
export function sentAt(timestamp: number): number {
  return timestamp > Date.UTC(2000, 0) ? Math.min(timestamp, Date.now()) : Date.now();
}

function readHeader(reader: WireReader): BatchHeader {
  const firstOffset = reader.int64();
  const attributes = reader.skip(4 + 4 + 1 + 4).int16(); // after the length, leader epoch, version and checksum
  return {
    firstOffset,
    attributes,
    lastOffset: firstOffset + reader.int32(),
    firstTimestamp: reader.int64(),
    lastTimestamp: reader.int64(),
    producerId: reader.int64(),
    count: reader.skip(2 + 4).int32(), // after the producer's epoch and sequence
  };
}

function readHeaders(reader: WireReader): Message["headers"] {
  const count = reader.varint();
  if (count <= 0) return undefined;
  const text = (): string => reader.take(reader.varint()).toString();
  const headers = new Map<string, string>();
  for (let index = 0; index < count; index++) headers.set(text(), text());
  return headers;
}

function readMessages(header: BatchHeader, records: Buffer, from: number, messages: Message[]): void {
  const bytes = decompress(header.attributes & CODEC, records);
  const reader = new WireReader(bytes);
  for (let index = 0; index < header.count; index++) {
    reader.varint(); // length
    const ownTime = header.firstTimestamp + reader.skip(1).varint();
    const offset = header.firstOffset + reader.varint();
    const keyLength = reader.varint();
    const length = Math.max(0, reader.skip(Math.max(0, keyLength)).varint());
    const start = reader.position;
    const headers = readHeaders(reader.skip(length));
    const timestamp = header.attributes & BROKERS_TIME ? header.lastTimestamp : ownTime;
    // A fetch returns whole batches, so the first may begin before the offset that was asked for.
    if (offset >= from)
      messages.push({ offset, timestamp, bytes, start, end: start + length, headers, fault: undefined });
  }
}

function unreadable(bytes: Buffer, offset: number, fault: string): Message {
  return { offset, timestamp: 0, bytes, start: 0, end: bytes.length, headers: undefined, fault };
}

/** The committed messages of a fetch from offset `from` on, and the offset to fetch next. */
export function decodeBatches({ records, aborted }: Fetched, from: number): { messages: Message[]; next: number } {
  const messages: Message[] = [];
  const comingAborts = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const abortedProducers = new Set<number>();
  const all = new WireReader(records);
  let next = from;
  while (all.remaining >= LENGTH_ENDS_AT) {
    const length = LENGTH_ENDS_AT + records.readUInt32BE(all.position + 8);
    if (length > all.remaining) break;
    const batch = new WireReader(all.take(length));
    if (batch.bytes[VERSION_AT] !== 2) {
      const offset = batch.int64();
      if (offset >= from) messages.push(unreadable(batch.bytes, offset, "its format is older than Kafka 0.11"));
      next = Math.max(next, offset + 1);
      continue;
    }
    const header = readHeader(batch);
    next = Math.max(next, header.lastOffset + 1);
    while ((comingAborts.at(-1)?.firstOffset ?? Infinity) <= header.lastOffset) {
      abortedProducers.add(comingAborts.pop()!.producerId);
    }
    if (header.attributes & CONTROL) abortedProducers.delete(header.producerId);
    else if (!(header.attributes & TRANSACTIONAL && abortedProducers.has(header.producerId))) {
      const before = messages.length;
      try {
        readMessages(header, batch.take(batch.remaining), from, messages);
      } catch (error) {
        messages.length = before;
        messages.push(unreadable(batch.bytes, header.lastOffset, messageOf(error)));
      }
    }
  }
  return { messages, next };
}
