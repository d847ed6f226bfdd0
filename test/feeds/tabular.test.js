import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import iconv from "iconv-lite";
import { plainNumber } from "#dist/feeds/tabular/numbers.js";
import { Tokenizer } from "#dist/feeds/tabular/tokenizer.js";
import { assertRefused, assertRows, decode } from "#support/feeds.js";
import { inPieces, lines } from "#support/files.js";

const OPTIONS = { timezone: "Europe/Paris", start: "2024-05-13T00:00:00Z" };

const TABLES = {
  positions: [
    ["vehicle_id", "timestamp", "latitude", "longitude", "stop_name", "route_id"],
    ["007", "2024-05-13T14:05:00", "48.8512", "-2.35", "Hôtel de Ville", "12"],
    ["31", "2024-05-13T14:05:30", "48.86", "-2.3612", "Général Leclerc", ""],
  ],
  uxsim: [
    ["name", "dn", "orig", "dest", "t", "link", "x", "s", "v"],
    ["4", "5", "Orée", "W", "45", "AB", "12.5", "-1.0", "30.25"],
    ["4", "5", "Orée", "", "50", "trip_end", "-1.0", "-1.0", "-1.0"],
  ],
  sumo: [
    ["timestep_time", "vehicle_CO2", "vehicle_id", "vehicle_lane", "vehicle_speed", "vehicle_type", "vehicle_x"],
    ["0.00", "2624.72", "car", "AB_0", "1.50", "vélo", "-484.50"],
    ["0.50", "3443.57", "car", "AB_0", "2.00", "", "-482.50"],
  ],
  "cta-csv": [
    "ROUTE_NAME RUN_NUMBER DEST_STREET DEST_NAME NEXT_STATION_ID NEXT_STATION_NAME PREDICTION_TS ARRIVAL_TS IS_DELAYED LATITUDE LONGITUDE".split(
      " ",
    ),
    [
      "red",
      "801",
      "30001",
      "Café",
      "40001",
      "",
      "2024-05-13T14:05:00",
      "2024-05-13T14:07:00",
      "0",
      "41.9012",
      "-87.65",
    ],
  ],
};

const join = (rows, separator = ",") => lines(...rows.map((row) => row.join(separator)));
const inCells = (rows, change) => rows.map((row, index) => (index === 0 ? row : row.map(change)));
const inHeader = ([header, ...rows], change) => [header.map(change), ...rows];
const inQuotes = (rows) => rows.map((row) => row.map((cell) => `"${cell}"`));
const inDecimals = (rows, change) => inCells(rows, (cell) => (/^-?\d+\.\d+$/.test(cell) ? change(cell) : cell));
const withCommas = (rows) => inDecimals(rows, (cell) => cell.replace(".", ","));
const withDates = (rows, spelling) =>
  join(inQuotes(inCells(rows, (cell) => cell.replace(/^2024-05-13T14(.*)/, spelling))));

const FORMS = {
  "a byte-order mark": (rows) => `\ufeff${join(inQuotes(rows))}`,
  "UTF-16 and tabs": (rows) => iconv.encode(join(rows, "\t"), "utf-16le", { addBOM: true }),
  "big-endian UTF-16 without a mark": (rows) => iconv.encode(join(rows), "utf-16be"),
  "a legacy code page": (rows) => iconv.encode(join(rows), "windows-1252"),
  "decomposed accents": (rows) => join(rows).normalize("NFD"),
  CRLF: (rows) => join(rows).replaceAll("\n", "\r\n"),
  CR: (rows) => join(rows).replaceAll("\n", "\r"),
  "no final line end": (rows) => join(rows).trimEnd(),
  pipes: (rows) => join(rows, "|"),
  "a sep= line": (rows) => `sep=~\n${join(rows, "~")}`,
  "semicolons and decimal commas": (rows) => join(withCommas(rows), ";"),
  "quoted decimal commas": (rows) => join(inQuotes(withCommas(rows))),
  "spaces around quoted cells": (rows) => join(inQuotes(rows), " , "),
  "a header in capitals and words": (rows) =>
    join(inHeader(rows, (name) => ` ${name.toUpperCase().replaceAll("_", " ")} `)),
  "reversed columns": (rows) => join(rows.map((row) => row.toReversed())),
  "an extra column with line breaks": (rows) => join(rows.map((row) => ['"a, ""b""\nc"', ...row])),
  "an unnamed index column": (rows) => join(rows.map((row, index) => [index || "", ...row])),
  "an unnamed last column": (rows) => join(rows.map((row, index) => [...row, index || ""])),
  "a trailing separator": (rows) =>
    join(inCells(rows, (cell) => cell).map((row, index) => (index ? [...row, ""] : row))),
  "a title": (rows) => `Export of 13 May; by "depot 5\n\n,,\n${join(rows)}`,
  "empty rows": (rows) => `\n${join(rows).replaceAll("\n", "\n\n  \n,,,\n")}`,
  "a code fence": (rows) => `\`\`\`csv\n${join(rows)}\`\`\`\n`,
  "another file appended, with its columns reversed": ([header, ...rows]) =>
    `${join([header])}\ufeff${join([header, ...rows].map((row) => row.toReversed()))}`,
  "NULL with stray spaces": (rows) => join(inCells(rows, (cell) => cell || " NULL ")),
  "\\N for null": (rows) => join(inCells(rows, (cell) => cell || "\\N")),
  exponents: (rows) => join(inDecimals(rows, (cell) => Number(cell).toExponential())),
  "accountants' negatives": (rows) => join(inDecimals(rows, (cell) => cell.replace(/^-(.*)/, "($1)"))),
  "typographic minus signs": (rows) => join(inDecimals(rows, (cell) => cell.replace("-", "−"))),
  "whole numbers as floats": (rows) => join(inCells(rows, (cell) => (/^[1-9]\d*$/.test(cell) ? `${cell}.0` : cell))),
  "zeros kept by a formula": (rows) => join(inCells(rows, (cell) => (cell === "007" ? '="007"' : cell))),
  "day-first dates": (rows) => withDates(rows, "13/05/2024 14$1"),
  "month-first dates and PM": (rows) => withDates(rows, "5/13/24 2$1 PM"),
  "dates with dots": (rows) => withDates(rows, "13.05.2024 14$1"),
  "month names": (rows) => withDates(rows, "May 13, 2024 14$1"),
  offsets: (rows) => withDates(rows, "2024/05/13 07$1.000-0500"),
};

for (const [format, rows] of Object.entries(TABLES)) {
  test(`${format}, however it was saved, equals its clean twin`, async () => {
    const clean = await decode(join(rows), OPTIONS);
    assert.equal(clean.format, format);
    assert.equal(Object.values(clean.rows)[0].length, rows.length - 1);
    for (const [form, save] of Object.entries(FORMS)) {
      const saved = await decode(save(rows), OPTIONS).catch((error) => assert.fail(`${form}: ${error.message}`));
      assert.deepEqual({ form, rows: saved.rows, rejects: saved.rejects }, { form, rows: clean.rows, rejects: [] });
    }
  });
}

const log = (...rows) => lines("vehicle_id,timestamp,lat,lon,stop_name", ...rows);
const named = (name, encoding) => iconv.encode(log(`1,1715600000,1,1,${name}`, `2,1715600000,1,1,${name}`), encoding);
const stopName = async (bytes, options) => (await decode(bytes, options)).rows.vehicle_locations[0].stop_name;

test("a code page is found when only one makes words, or the zone speaks for one", async () => {
  assert.equal(await stopName(named("Łódź Żabieniec", "windows-1250")), "Łódź Żabieniec");
  assert.equal(await stopName(named("Straße Süd", "windows-1252")), "Straße Süd");
  assert.equal(await stopName(named("Plzeň", "windows-1250"), { timezone: "Europe/Prague" }), "Plzeň");
  assert.equal(await stopName(named("Арбат", "windows-1251"), { timezone: "Europe/Moscow" }), "Арбат");
});

test("an unclear code page asks for --encoding, which settles it", async () => {
  for (const [name, encoding] of [
    ["Plzeň", "windows-1250"],
    ["Арбат", "windows-1251"],
    ["表参道", "shift_jis"],
  ]) {
    await assertRefused(decode(named(name, encoding)), /^Line 2: .*--encoding/);
    assert.equal(await stopName(named(name, encoding), { encoding }), name);
  }
  assert.equal(await stopName(named("Plzeň", "utf-8"), { encoding: "windows-1250" }), "Plzeň");
  await assertRefused(decode(log(), { encoding: "klingon" }), /--encoding klingon is unknown/);
});

test("a stray byte in UTF-8 garbles nothing else, and costs at most its row", async () => {
  const withByte = (byte) =>
    Buffer.concat([Buffer.from(`${log("1,1715600000,1,1,Süd")}2,1715600000,1,1,Süd Caf`), Buffer.of(byte)]);
  assertRows(await decode(withByte(0xe9)), "vehicle_locations", [{ stop_name: "Süd" }, { stop_name: "Süd Café" }]);
  const garbled = await decode(withByte(0x81));
  assert.deepEqual([garbled.rows.vehicle_locations.length, garbled.reasons], [1, ["bad_encoding"]]);
});

test("03/04 asks for --date-order, unless a later date settles it", async () => {
  const [unclear, zone] = ["1,03/04/2024 10:00,1,1,", { timezone: "UTC" }];
  await assertRefused(decode(log(unclear), zone), /^Line 2: "03\/04\/2024".*--date-order/);
  const first = async (text, options) =>
    (await decode(text, { ...zone, ...options })).rows.vehicle_locations[0].event_timestamp;
  assert.equal(await first(log(unclear), { dateOrder: "mdy" }), Date.parse("2024-03-04T10:00Z"));
  assert.equal(await first(log(unclear, "1,13/04/2024 10:00,1,1,")), Date.parse("2024-04-03T10:00Z"));
  const mixed = log("1,13/03/2024 10:00,1,1,", "1,03/14/2024 10:00,1,1,");
  await assertRefused(decode(mixed, zone), /^Line 3: .*another order.*--date-order/);
});

test("1,234 asks for --decimal, unless the file's other numbers settle it", async () => {
  const run = (...cells) => lines("name;t;link;x", ...cells.map((x, second) => `1;${second};AB;${x}`));
  const first = async (text, options) =>
    (await decode(text, { start: 0, ...options })).rows.link_observations[0].position_meters;
  await assertRefused(first(run("1,234")), /^Line 2: "1,234" may be 1.234 or 1234.*--decimal/);
  assert.equal(await first(run("1,234"), { decimal: "," }), 1.234);
  assert.equal(await first(run("1,234"), { decimal: "." }), 1234);
  assert.equal(await first(run("1,234", "7,5")), 1.234);
  assert.equal(await first(run("1,234", "7.5")), 1234);
  assert.equal(await first(run("1.234", "7,5")), 1234);
  assert.equal(await first(run("1\u00a0234,5")), 1234.5);
});

test("times come in many spellings", async () => {
  const spellings = [
    "1715601930",
    "1715601930.0",
    "1.715.601.930",
    "１７１５６０１９３０",
    "1715601930000",
    "1715601930000000",
    "1715601930000000000",
    "1.71560193e+09",
    "20240513140530",
    "20240513 14:05:30",
    "20240513T120530Z",
    "2024-05-13 12:05:30 UTC",
    "2024-05-13 12:05:30+00",
    "13-May-2024 14:05:30",
    "Mon 13 May 2024 12:05:30 GMT",
    "2024-05-13T14:05:30+02:00[Europe/Paris]",
    "45425.587153",
  ];
  const result = await decode(log(...spellings.map((time) => `1,${time},1,1,`)), OPTIONS);
  assertRows(
    result,
    "vehicle_locations",
    spellings.map(() => ({ event_timestamp: "2024-05-13T12:05:30Z" })),
  );
});

test("a damaged row is rejected whole, with its line, and costs no other", async () => {
  const damaged = {
    "1,2024-02-30 10:00:00,1,1,": "bad_time",
    "1,2024-05-13 25:00:00,1,1,": "bad_time",
    "1,2024-05-13,1,1,": "bad_time",
    "1,1.7156E+09,1,1,": "bad_time",
    "1.23457E+11,1715600000,1,1,": "damaged_id",
    "1,1715600000,#VALUE!,1,": "bad_number",
    "1,1715600000,48,5,2,3,Mill": "bad_row",
    "1,1715600000,48.": "bad_row",
    '1,1715600000,1,1,"Mill': "bad_row",
    " NULL ,1715600000,1,1,": "missing_id",
  };
  for (const [row, reason] of Object.entries(damaged)) {
    const result = await decode(log('2,1715600000,1,1,"a\nb"', row, '3,1715600000,1,1,"c"'), OPTIONS);
    assertRows(result, "vehicle_locations", [{ stop_name: "a\nb" }, { stop_name: "c" }]);
    assert.deepEqual([result.reasons, result.rejects[0].content], [[reason], row]);
    assert.match(result.rejects[0].detail, /^Line 4: /);
  }
});

test("a long file gives the same rows wherever its chunks end, in batches of bounded size", async () => {
  const rows = Array.from({ length: 4500 }, (_, index) => `${index},1715600000,1.5,2.5,"Süd 🚌 ""${index}""\r\nGate"`);
  const text = log(...rows).replace(/(?<!\r)\n/g, "\r\n");
  const whole = await decode(text);
  assert.equal(whole.rows.vehicle_locations.at(-1).stop_name, 'Süd 🚌 "4499"\nGate');
  assert.ok(whole.batchSizes.length > 1);
  assert.deepEqual((await decode("", { input: inPieces(text, 1009) })).rows, whole.rows);
  const wide = iconv.encode(text, "utf-16le", { addBOM: true });
  assert.deepEqual((await decode("", { input: inPieces(wide, 1009) })).rows, whole.rows);
});

test("the tokenizer reads back any quoted table, in any pieces", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", "\r", " "), maxLength: 5 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 });
  const property = fc.property(
    table,
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom("\n", "\r\n", "\r"),
    (rows, size, end) => {
      const bytes = Buffer.from(rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`) + end).join(""));
      const tokenizer = new Tokenizer(",");
      const field = (_, at) =>
        tokenizer.buffer.toString("utf8", tokenizer.starts[at], tokenizer.ends[at]).replaceAll('""', '"');
      const read = [];
      for (let at = 0; at < bytes.length + size; at += size) {
        tokenizer.push(bytes.subarray(at, at + size), at >= bytes.length);
        while (tokenizer.next()) read.push(Array.from({ length: tokenizer.count }, field));
      }
      assert.deepEqual(read, rows);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("numbers read from bytes equal those that JavaScript reads", () => {
  const property = fc.property(fc.stringMatching(/^-?\d{1,10}(\.\d{1,12})?$/), (text) => {
    assert.equal(plainNumber(Buffer.from(text), 0, text.length, 0x2e) + 0, Number(text) + 0);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
