import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { decodeBatches } from "#dist/ingest/log/kafka/batches.js";
import { recordOf } from "#dist/ingest/log/kafka/envelopes.js";
import { dealPartitions } from "#dist/ingest/log/kafka/membership.js";
import { plainEntries } from "#dist/ingest/log/kafka/plain-messages.js";
import { WireReader } from "#dist/ingest/log/kafka/wire.js";

const topic = { topic: "positions", feed: "roads", source: "main" };

function bodiesOf(values, format) {
  const messages = values.map((value, offset) => {
    const bytes = Buffer.from(`>${value}<`);
    return { offset, timestamp: 1000 + offset, bytes, start: 1, end: bytes.length - 1 };
  });
  return plainEntries(messages, { ...topic, format }, "p").map(({ offset, body }) => [offset, body.toString()]);
}

describe("plain messages of a topic", () => {
  it("are joined while they are rows of one kind, under the offset of the last", () => {
    assert.deepEqual(bodiesOf(['{"a":1}', '{"a":2}\r\n', "", '{"a":3,"b":4}', "red,801", "blue,102\n"]), [
      [3, '{"a":1}\n{"a":2}\n{"a":3,"b":4}\n'],
      [5, "red,801\nblue,102\n"],
    ]);
  });

  it("stay alone when they are documents, or would spoil their neighbours", () => {
    const loners = [
      '{"a":{"b":1}}',
      '[{"a":1},{"a":2}]',
      "<a>1,2</a>",
      "\n\r\n\x032.0,",
      "a,b\n1,2",
      '{"a":1',
      'x,"open',
      "word",
    ];
    for (const loner of loners) {
      const bodies = bodiesOf(["1,2", "3,4", loner, loner, '{"a":1}', '{"a":2}']).map(([, body]) => body);
      assert.deepEqual(bodies, ["1,2\n3,4\n", loner, loner, '{"a":1}\n{"a":2}\n']);
    }
  });

  it("count as fetched when they were sent, unless that time can't be right", () => {
    const [began, sent] = [Date.now(), Date.UTC(2024, 8, 20)];
    const fetchedAt = (timestamp) =>
      plainEntries([{ offset: 0, timestamp, bytes: Buffer.from("1,2"), start: 0, end: 3 }], topic, "p")[0].envelope
        .fetchedAt;
    assert.equal(fetchedAt(sent), sent);
    for (const time of [-1, sent / 1000, sent * 1000].map(fetchedAt)) assert.ok(time >= began && time <= Date.now());
  });

  it("outlive the memory of their fetch, which the next ones are written into", () => {
    const entriesOf = (bytes, spare) => {
      const spans = [...bytes.toString().matchAll(/[^|]+/g)];
      const messages = spans.map(({ 0: text, index }) => ({ bytes, start: index, end: index + text.length }));
      return plainEntries(messages, topic, "p", spare);
    };
    const fetched = Buffer.from("<a>a document</a>|red,801|blue,102");
    const earlier = entriesOf(fetched);
    const later = entriesOf(Buffer.from("pink,3|green,4"), fetched);
    const tooLong = entriesOf(Buffer.from("brown,5|gold,6"), Buffer.alloc(14));
    assert.deepEqual(
      [...earlier, ...later, ...tooLong].map(({ body }) => body.toString()),
      ["<a>a document</a>", "red,801\nblue,102\n", "pink,3\ngreen,4\n", "brown,5\ngold,6\n"],
    );
  });

  it("don't let a stray first line decide the format of the rest", () => {
    const values = ['{"ping":1}', '{"a":1,"b":1}', '{"a":2,"b":2}'];
    assert.deepEqual(
      bodiesOf(values).map(([offset]) => offset),
      [0, 2],
    );
    assert.deepEqual(
      bodiesOf(values, "road-json").map(([offset]) => offset),
      [2],
    );
  });
});

it("passes a batch that cannot be decompressed on as undecodable, and moves past it", () => {
  const batch = Buffer.alloc(70, 0);
  batch.writeBigInt64BE(40n, 0);
  batch.writeInt32BE(batch.length - 12, 8);
  batch[16] = 2; // version
  batch.writeInt16BE(1, 21); // gzip
  batch.writeInt32BE(4, 23); // the last offset, from the first
  batch.writeInt32BE(5, 57); // messages
  batch.write("not gzip", 61);
  const cutShort = batch.subarray(0, 30);
  const { messages, next } = decodeBatches({ records: Buffer.concat([batch, cutShort]), aborted: [] }, 40);
  const [entry, ...others] = plainEntries(messages, topic, "p");
  assert.deepEqual(
    [next, entry.offset, entry.envelope.outcome, entry.body, others],
    [45, 44, "undecodable", batch, []],
  );
});

it("reads zigzag numbers of every length, and refuses one that is cut short", () => {
  const reader = new WireReader(
    Buffer.from("00 01 7e 7f 8001 8101 fe7f ff7f 808001 818001 80".replaceAll(" ", ""), "hex"),
  );
  for (const expected of [0, -1, 63, -64, 64, -65, 8191, -8192, 8192, -8193]) assert.equal(reader.varint(), expected);
  assert.throws(() => reader.varint(), /middle of a number/);
  assert.throws(() => reader.varint(), /middle of a number/);
});

it("deals a topic's partitions only to the sinks that know it", () => {
  const own = ["movelake", "id-1", 3];
  const hands = dealPartitions(
    new Map([
      ["old", [own]],
      ["new", [own, ["positions", "id-2", 2]]],
    ]),
  );
  assert.deepEqual(Object.fromEntries(hands), { new: { movelake: [0, 2], positions: [0, 1] }, old: { movelake: [1] } });
});

describe("an envelope", () => {
  it("can't name a feed whose id is a path", async () => {
    const feedOf = async (feed) => {
      const headers = new Map([
        ["movelake-envelope", JSON.stringify({ feed, source: "s", fetchedAt: 1, outcome: "ok" })],
      ]);
      const message = { offset: 0, timestamp: 1, headers, bytes: Buffer.alloc(0), start: 0, end: 0 };
      return (await recordOf(message, "movelake")).envelope.feed;
    };
    assert.deepEqual([await feedOf("buses"), await feedOf("../up")], ["buses", "unknown"]);
  });
});
