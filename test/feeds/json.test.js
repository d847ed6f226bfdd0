import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import iconv from "iconv-lite";
import { parseJson } from "#dist/feeds/json.js";
import { assertRefused, assertRows, decode, sample, samples } from "#support/feeds.js";

const jsonSamples = samples().filter(({ name }) => name.endsWith(".json"));
const JSON_FORMATS = [...new Set(jsonSamples.map(({ format }) => format)), "road-json"];

const TWINS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => iconv.encode(text, "utf-16le", { addBOM: true }),
  "big-endian UTF-16 without a mark": (text) => iconv.encode(text, "utf-16be"),
  "CRLF and blank lines": (text) => `\r\n\r\n${text.replaceAll("\n", "\r\n")}\r\n`,
};

for (const [change, rewrite] of Object.entries(TWINS)) {
  test(`a reply with ${change} reads like its clean twin`, async () => {
    for (const { name, format, bytes, context } of samples()) {
      if (!JSON_FORMATS.includes(format)) continue;
      const [clean, twin] = [await decode(bytes, context), await decode(rewrite(bytes.toString()), context)];
      assert.deepEqual([twin.format, twin.rows, twin.reasons], [clean.format, clean.rows, clean.reasons], name);
    }
  });
}

test("detection depends neither on the order of keys nor on the first 64 KiB being whole", async () => {
  const reorder = (order) => (_, value) =>
    value?.constructor === Object ? Object.fromEntries(order(Object.entries(value))) : value;
  const lengthen = (_, value) =>
    Array.isArray(value) && value[0]?.constructor === Object && !value[0].key && !value[0].text
      ? Array(400).fill(value[0])
      : value;
  for (const { name, format, bytes, context } of jsonSamples) {
    for (const order of [(entries) => entries.reverse(), (entries) => entries.sort(([a], [b]) => (a < b ? -1 : 1))]) {
      const reordered = JSON.parse(JSON.stringify(parseJson(bytes.toString()), reorder(order)));
      assert.equal((await decode(reordered, context)).format, format, name);
      const head = JSON.stringify(reordered, format === "cta" || format === "gtfs-rt" ? null : lengthen, 8);
      assert.equal((await decode(head, context)).format, format, name);
    }
  }
});

test("a legacy code page is the provider's own, is guessed when there is no doubt, or is asked for", async () => {
  const stops = await decode(iconv.encode(sample("warsaw-stops/stops.json").toString(), "windows-1250"));
  assert.equal(stops.rows.stops[0].stop_name, "Łąkowa");
  const station = (name, encoding) =>
    iconv.encode(JSON.stringify({ last_updated: 1.7e9, data: { stations: [{ station_id: "1", name }] } }), encoding);
  assertRows(await decode(station("Größte Straße", "windows-1252")), "stations", [{ name: "Größte Straße" }]);
  await assertRefused(decode(station("Estación Añil", "windows-1252")), /"Añil" in windows-1252 and "Ańil"/);
  const russian = station("Невский проспект", "windows-1251");
  await assertRefused(decode(russian), /--encoding/);
  assertRows(await decode(russian, { encoding: "windows-1251" }), "stations", [{ name: "Невский проспект" }]);
  await assertRefused(decode(russian, { encoding: "klingon" }), /klingon is unknown/);
});

test("one letter in a code page doesn't garble the names in UTF-8", async () => {
  const bytes = Buffer.from(sample("gbfs/station-information-1.json").toString().replace("Pop-up", "Łódź"));
  bytes[bytes.indexOf("Depot") + 1] = 0xe9;
  assertRows(await decode(bytes), "stations", [{ name: "Plaza de la Estación" }, { name: "Dépot" }, { name: "Łódź" }]);
});

test("integers beyond 2^53 stay exact, and text that looks like one is left alone", () => {
  assert.deepEqual(
    parseJson(
      '{"a": 9007199254740993, "b": [-12345678901234567890], "c": "x\\\\", "d": ": 9007199254740993", "e": 0.12345678901234567}',
    ),
    {
      a: "9007199254740993",
      b: ["-12345678901234567890"],
      c: "x\\",
      d: ": 9007199254740993",
      e: 0.12345678901234566,
    },
  );
  assert.deepEqual(parseJson("[9007199254740993.0, 12.00000000000000]"), ["9007199254740993", 12]);
  assert.deepEqual(parseJson('[NaN, -Infinity, "NaN", -1]'), [null, null, "NaN", -1]);
});

test("other JSON parses as it always does", () => {
  const isSafe = (text) => !/(?<![.\d])\d{16}/.test(text);
  fc.assert(
    fc.property(fc.json().filter(isSafe), (text) => assert.deepEqual(parseJson(text), JSON.parse(text))),
    { seed: 3, numRuns: 500 },
  );
});

test("deep nesting is refused by name", async () => {
  const deep = `{"result": ${"[".repeat(100_000)}${"]".repeat(100_000)}}`;
  await assertRefused(decode(deep, { format: "warsaw-positions" }), /nested more than 100 levels/);
  assert.equal(parseJson(`"${"[".repeat(200)}"`).length, 200);
});

test("a body that is not JSON says what it is", async () => {
  for (const format of JSON_FORMATS) {
    const page = "<!DOCTYPE html><html><head><title>502 Bad Gateway</title></head></html>";
    await assertRefused(decode(page, { format }), /web page titled "502 Bad Gateway"/);
    await assertRefused(decode("Service is\ndown", { format }), /it says "Service is down"/);
  }
  await assertRefused(decode('{"result": [{"Lines": "1", "VehicleNumber": "1'), /cut short/);
  await assertRefused(decode('{"result": [],\n}'), /malformed at line 2/);
  await assertRefused(decode(" ", { format: "gbfs" }), /empty/);
  await assertRefused(decode({ message: "Forbidden" }, { format: "gbfs" }), /not a GBFS file.*Forbidden/);
});

test("a recording with a reply on each line keeps its good replies", async () => {
  const reply = (Time) => JSON.stringify({ result: [{ VehicleNumber: "1", Lines: "2", Time }] });
  const busy = '{"result": "Busy"}';
  const result = await decode([reply("2024-05-06 12:00:00"), busy, reply("2024-05-07 12:00:00"), '{"resu'].join("\n"));
  assert.equal(result.rows.vehicle_locations.length, 2);
  assert.deepEqual(result.reasons, ["bad_reply", "bad_reply"]);
  await assertRefused(decode(`${busy}\n${busy}`), /Busy/);
});
