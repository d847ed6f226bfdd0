import assert from "node:assert/strict";
import { test } from "node:test";
import iconv from "iconv-lite";
import { assertRefused, assertRows, bytesOf, decode, sample } from "#support/feeds.js";

const message = (name, more) => ({ name, time: "03/04/2024 10:00:00", link: "AB", speed: 5, ...more });

function inPieces(bytes, size) {
  return {
    name: "pieces",
    bytes: () => assert.fail("A file of messages is streamed."),
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

test("the day comes first, and the zone is UTC unless one is named", async () => {
  const observed = async (options) => (await decode(message(1), options)).rows.link_observations[0].observed_at;
  assert.equal(await observed({}), Date.parse("2024-04-03T10:00:00Z"));
  assert.equal(await observed({ timezone: "Europe/Athens" }), Date.parse("2024-04-03T07:00:00Z"));
  assert.equal(await observed({ dateOrder: "mdy" }), Date.parse("2024-03-04T10:00:00Z"));
});

test("a time may be ISO, an epoch value, or seconds from the start", async () => {
  const messages = ["2024-04-03T10:00:00Z", 1712138400, 60].map((time) => message(1, { time }));
  const expected = messages.map(() => ({ observed_at: "2024-04-03T10:00:00Z" }));
  assertRows(await decode(messages, { start: "2024-04-03T09:59:00Z" }), "link_observations", expected);
});

test("a live message is checked against the fetch time, and a file may span any time", async () => {
  assert.deepEqual((await decode(message(1), { fetchedAt: "2024-04-03T08:59:59Z" })).reasons, ["future_time"]);
  const days = Array.from({ length: 28 }, (_, day) => message(day, { time: `${day + 1}/04/2024 10:00` }));
  assert.deepEqual((await decode(days)).reasons, []);
});

test("a list, lines and indented messages agree, however the bytes are cut", async () => {
  const messages = [message("Żuk {1}"), message('a "b" \\'), message(3, { extra: { nested: [{}] } })];
  const { rows } = await decode(messages);
  assert.equal(rows.link_observations.length, 3);
  const spellings = [
    JSON.stringify(messages, null, 2),
    messages.map((each) => JSON.stringify(each)).join("\r\n"),
    messages.map((each) => JSON.stringify(each, null, 1)).join("\n"),
  ];
  for (const text of spellings) {
    for (const size of [1, 7, 1000]) {
      const result = await decode(null, { format: "road-json", input: inPieces(bytesOf(text), size) });
      assert.deepEqual([result.rows, result.reasons], [rows, []]);
    }
  }
});

test("a line that is cut anywhere costs no other", async () => {
  const line = JSON.stringify(message(1));
  for (let length = 1; length < line.length; length++) {
    const { rows, rejects } = await decode([line, line.slice(0, length), line].join("\n"));
    assert.equal(rows.link_observations.length, 2);
    assert.deepEqual(
      rejects.map(({ content }) => content),
      [line.slice(0, length).trim()],
    );
  }
});

test("a long file comes in batches, and an endless item is refused", async () => {
  const line = `${sample("road-json/messages.jsonl").toString().split("\n")[0]}\n`;
  assert.deepEqual((await decode(line.repeat(20_001))).batchSizes, [...Array(10).fill(2000), 1]);
  await assertRefused(decode(`{"name": "${"x".repeat(2_200_000)}`, { format: "road-json" }), /million characters/);
});

test("messages in a code page need it named, and then survive any cut", async () => {
  const bytes = iconv.encode(JSON.stringify(message(1, { link: "東京駅" })), "shift_jis");
  await assertRefused(decode(bytes), /--encoding/);
  const result = await decode(null, { format: "road-json", encoding: "shift_jis", input: inPieces(bytes, 1) });
  assertRows(result, "link_observations", [{ link_id: "東京駅" }]);
});

test("in a file, a message far ahead of the others is rejected", async () => {
  const messages = [
    ...Array.from({ length: 20 }, (_, name) => message(name)),
    message("ahead", { time: "05/04/2024 10:00:00" }),
  ];
  const { rows, rejects } = await decode(messages.map((each) => JSON.stringify(each)).join("\n"));
  assert.deepEqual([rows.link_observations.length, rejects.map(({ reason }) => reason)], [20, ["future_time"]]);
});
