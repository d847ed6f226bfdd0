import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { JsonMessages } from "#dist/feeds/json-messages.js";
import { JsonPattern } from "#dist/feeds/json-pattern.js";

const NAMES = ["id", "speed", "absent"];
const lineOf = ([id, other, speed]) => `{"id": ${id}, "other":${other},"speed" : ${speed} }`;
const FIRST = lineOf(['"a"', "1", "2.5"]);

/** Pieces that are text are never matched against a pattern, so they show what the parser makes of a message. */
function read(pieces) {
  const messages = new JsonMessages(NAMES);
  const results = [];
  const drain = () => {
    while (messages.next()) {
      try {
        results.push([messages.item, ...messages.fields().slice(0, NAMES.length)]);
      } catch (error) {
        results.push([messages.item, error.message]);
      }
    }
  };
  for (const piece of pieces) {
    messages.write(piece);
    drain();
  }
  messages.end("");
  drain();
  return results;
}

test("a pattern matches its example's kin, and nothing that the parser would read otherwise", () => {
  const pattern = JsonPattern.of(FIRST, NAMES);
  const fieldsOf = (text) => {
    const bytes = Buffer.from(text);
    const end = pattern.match(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0);
    return end === bytes.length ? pattern.fields.slice(0, 3) : end;
  };
  assert.deepEqual(fieldsOf(lineOf(["-12", '"x"', "null"])), [-12, null, undefined]);
  assert.deepEqual(fieldsOf(lineOf(['" }"', "0", "0.30000000000000004"])), [" }", 0.30000000000000004, undefined]);
  for (const id of ["01", "1.", ".5", "-", "1e3", "1234567890123456", '"a\\n"', '"a\tb"', "true", "[]"]) {
    assert.equal(fieldsOf(lineOf([id, "1", "1"])), -1, id);
  }
  for (const example of ['{"id": {"a": 1}}', '{"i\\u0064": 1}', "[1]", "{}"]) {
    assert.equal(JsonPattern.of(example, NAMES), undefined, example);
  }
});

test("a long id that a data frame wrote with .0 keeps its digits", () => {
  const text = [FIRST, lineOf(["12345678901234567.0", "1", "1"])].join("\n");
  assert.equal(read([Buffer.from(text)])[1][1], "12345678901234567");
});

test("messages read the same with a pattern as without, however they are spelled, damaged or cut", () => {
  const spelled = (...characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 19 });
  const value = fc.oneof(
    fc.integer().map(String),
    fc.double({ min: -1e6, max: 1e6, noNaN: true }).map(String),
    spelled(..."0123456789", ".", "-"),
    spelled(..."ab {}", '"', "\\", "\n").map((text) => `"${text}"`),
    fc.constantFrom("null", "nul", "NaN", "-0", '{"id": 1}'),
  );
  const line = fc
    .tuple(fc.tuple(value, value, value), fc.nat(400))
    .map(([values, cut]) => lineOf(values).slice(0, cut));
  fc.assert(
    fc.property(
      fc.array(line, { minLength: 3 }),
      fc.constantFrom("\n", ",", "\r\n", ""),
      fc.nat(300),
      (lines, gap, at) => {
        const text = [FIRST, ...lines].join(gap);
        const pieces = [text.slice(0, at), text.slice(at)];
        assert.deepEqual(read(pieces.map((piece) => Buffer.from(piece))), read(pieces));
      },
    ),
    { seed: 7, numRuns: 1500 },
  );
});

test("a text that many messages have shared ends with the first that differs", () => {
  const others = ['"10:00:00"', '"10:00:0"', '"10:00:000"', '"10:00:05"', '""', "7", "null"];
  const ids = others.flatMap((other) => [...Array(100).fill('"10:00:00"'), other, '"10:00:00"', other]);
  const text = ids.map((id, at) => lineOf([id, '"x"', at])).join("\n");
  assert.deepEqual(
    read([Buffer.from(text)]).map(([, id, speed]) => [id, speed]),
    ids.map((id, at) => [JSON.parse(id), at]),
  );
});
