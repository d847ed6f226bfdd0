// Turns the messages of someone else's topic into entries. Such topics tend to carry one row a message, and an entry
// costs the sink far more than a row does. So neighbouring messages that are single rows become one entry of lines.
import type { Envelope, LogEntry } from "../log.js";
import { type Message, payloadOf, sentAt } from "./batches.js";
import type { ForeignTopic } from "./settings.js";

const NEWLINE = 0x0a;
const [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, LESS_THAN] = Buffer.from("{}[<");
const NOT_A_ROW = 0;

// What each byte says about its line, in fields of one sum, so that a single pass over a message is enough.
const SEPARATOR = 1;
const QUOTE = 2 ** 10;
const OPENER = 2 ** 20;
const CONTROL = 2 ** 28;
const MARKS = Int32Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (",;\t".includes(character)) return SEPARATOR;
  if ("{[".includes(character)) return OPENER;
  return character === '"' ? QUOTE : byte < 0x20 ? CONTROL : 0;
});
const PAIR_MARKS = new Int32Array(2 ** 16).map((_, pair) => MARKS[pair & 255]! + MARKS[pair >> 8]!);

/** Where a message ends without its trailing line break. */
function endOfLine({ bytes, start, end }: Message): number {
  let last = end;
  while (last > start && (bytes[last - 1] === NEWLINE || bytes[last - 1] === 0x0d)) last--;
  return last;
}

/** Messages copied one to a line. Marking and copying go together, eight bytes at a time. */
class Lines {
  readonly bytes: Buffer;
  length = 0;
  readonly #view: DataView;
  #source: Buffer | undefined;
  #sourceView: DataView;

  constructor(messages: readonly Message[], spare: Buffer | undefined) {
    let length = 0;
    for (const { start, end } of messages) length += end - start + 1;
    this.bytes = spare && spare.length >= length ? spare : Buffer.allocUnsafe(length);
    this.#view = viewOf(this.bytes);
    this.#sourceView = this.#view;
  }

  /** Returns the sum of the line's marks. */
  add({ bytes, start }: Message, end: number): number {
    if (bytes !== this.#source) [this.#source, this.#sourceView] = [bytes, viewOf(bytes)];
    const from = this.#sourceView;
    const into = this.#view;
    const shift = this.length - start;
    const table = PAIR_MARKS;
    let marks = 0;
    let at = start;
    for (; at + 8 <= end; at += 8) {
      const low = from.getInt32(at, true);
      const high = from.getInt32(at + 4, true);
      into.setInt32(at + shift, low, true);
      into.setInt32(at + shift + 4, high, true);
      marks += (table[low & 0xffff]! + table[low >>> 16]! + table[high & 0xffff]! + table[high >>> 16]!) >>> 0;
    }
    for (; at < end; at++) {
      this.bytes[at + shift] = bytes[at]!;
      marks += MARKS[bytes[at]!]!;
    }
    this.bytes[end + shift] = NEWLINE;
    this.length = end + shift + 1;
    return marks;
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * The number of a row's fields: positive for a flat JSON object, negative for delimited text. A document (nested JSON,
 * XML, protobuf, several lines) isn't a row, and neither is a line whose open quote would swallow those after it.
 */
function shapeOf({ bytes, start, fault }: Message, end: number, marks: number): number {
  if (marks >= CONTROL || marks & QUOTE || fault !== undefined) return NOT_A_ROW;
  const fields = (marks & (QUOTE - 1)) + 1;
  if (bytes[start] === OPEN_BRACE) return bytes[end - 1] === CLOSE_BRACE && marks < 2 * OPENER ? fields : NOT_A_ROW;
  return fields === 1 || bytes[start] === OPEN_BRACKET || bytes[start] === LESS_THAN ? NOT_A_ROW : -fields;
}

function entryOf(
  run: readonly Message[],
  lines: Buffer,
  { feed, source, format }: ForeignTopic,
  partition: string,
): LogEntry {
  const { offset, fault } = run.at(-1)!;
  let latest = 0;
  for (const { timestamp } of run) latest = Math.max(latest, timestamp);
  const fetchedAt = sentAt(latest);
  const envelope: Envelope =
    fault === undefined
      ? { feed, source, fetchedAt, format, outcome: "ok" }
      : { feed, source, fetchedAt, outcome: "undecodable", error: `A batch of messages cannot be read: ${fault}` };
  return { partition, offset, envelope, body: run.length === 1 ? Buffer.from(payloadOf(run[0]!)) : lines };
}

/**
 * An entry has the offset of its last message. Empty messages, such as tombstones, make none. The entries share no
 * memory with the messages, and may take over `spare`.
 */
export function plainEntries(
  all: readonly Message[],
  topic: ForeignTopic,
  partition: string,
  spare?: Buffer,
): LogEntry[] {
  const messages = all.filter(({ start, end }) => end > start);
  const lines = new Lines(messages, spare);
  const starts = new Int32Array(messages.length + 1);
  const shapes = messages.map((message, at) => {
    const end = endOfLine(message);
    const marks = lines.add(message, end);
    starts[at + 1] = lines.length;
    return shapeOf(message, end, marks);
  });
  const entries: LogEntry[] = [];
  for (let first = 0, after = 1; first < messages.length; first = after++) {
    // A format is detected from an entry's first line, so a stray line at the head mustn't speak for the rest.
    const mayLead = shapes[first] !== NOT_A_ROW && (topic.format !== undefined || shapes[first] === shapes[after]);
    while (mayLead && Math.sign(shapes[after] ?? NOT_A_ROW) === Math.sign(shapes[first]!)) after++;
    entries.push(
      entryOf(messages.slice(first, after), lines.bytes.subarray(starts[first], starts[after]), topic, partition),
    );
  }
  return entries;
}
