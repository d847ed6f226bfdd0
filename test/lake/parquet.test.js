import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { seededRandom } from "#dist/base/random.js";
import { DAY } from "#dist/base/time.js";
import { ParquetBuilder } from "#dist/lake/parquet/parquet-builder.js";
import { sql } from "#dist/lake/sql.js";
import { optional, required } from "#dist/lake/tables/table.js";
import { openTestLake, tempFolder } from "#support/lake.js";

const T = Date.parse("2024-03-01T00:00:00Z");
const VALUES = {
  string: (n) => (n === 0 ? "" : `Łódź\0${n}`),
  integer: (n) => n - 40_000,
  long: (n) => (n - 3) * 2 ** 33,
  float: (n) => n / 4,
  double: (n) => n / 3 - 1,
  boolean: (n) => n % 2 === 0,
  timestamp: (n) => (n - 3) * 10_000_001,
  date: (n) => new Date(((n % 400) - 3) * DAY).toISOString().slice(0, 10),
  binary: (n) => Uint8Array.of(n, n >> 8, 0),
};
const table = {
  name: "every_type",
  time: "at",
  key: ["string", "at"],
  columns: {
    at: required("timestamp", ""),
    ...Object.fromEntries(Object.keys(VALUES).map((type) => [type, optional(type, "")])),
  },
};
const NULLS = Object.fromEntries(Object.keys(VALUES).map((type) => [type, null]));

/** Adds the rows in pieces of random sizes. Resolves to the file's facts and its path. */
async function build(rows, random = seededRandom(1)) {
  const builder = new ParquetBuilder(table);
  for (let from = 0, to = 0; from < rows.length; from = to) {
    to = Math.min(rows.length, from + 1 + Math.floor(random() ** 3 * 3000));
    builder.add(rows, from, to);
  }
  const file = await builder.finish();
  const path = join(tempFolder(), "built.parquet");
  writeFileSync(path, Buffer.concat(file.parts));
  assert.equal(file.bytes, Buffer.concat(file.parts).length);
  return { ...file, path };
}

test("DuckDB reads back what was added, at every edge of a run, a dictionary and a row group", async (t) => {
  const lake = await openTestLake(t);
  const random = seededRandom(7);
  const cases = [1, 7, 8, 9, 511, 513, 2100].flatMap((count) =>
    [1, 2, 256, 257, count].flatMap((distinct) => [0, 0.3, 1].map((nullShare) => ({ count, distinct, nullShare }))),
  );
  // These are encoded on the other thread. The first has as many texts as a dictionary can hold.
  cases.push({ count: 65_537, distinct: 65_537, nullShare: 0 }, { count: 65_536, distinct: 20_000, nullShare: 0.1 });
  for (const { count, distinct, nullShare } of cases) {
    const rows = Array.from({ length: count }, (_, at) => {
      const row = { at: T + at };
      for (const type in VALUES) row[type] = random() < nullShare ? null : VALUES[type](at % distinct);
      return row;
    });
    const { path } = await build(rows, random);
    const read = await lake.query(sql`FROM read_parquet(${path})`);
    const differs = rows.findIndex((row, at) => JSON.stringify(row) !== JSON.stringify(read[at]));
    assert.deepEqual(
      [read.length, read[differs]],
      [count, rows[differs]],
      JSON.stringify({ count, distinct, nullShare }),
    );
  }
});

test("a value of the wrong type is unknown, and a required one is refused", async (t) => {
  const lake = await openTestLake(t);
  const wrong = { string: 5, integer: "5", long: Infinity, double: NaN, boolean: 1, date: "soon", binary: "text" };
  const { path } = await build([{ at: T, ...wrong }]);
  assert.deepEqual(await lake.query(sql`FROM read_parquet(${path})`), [{ at: T, ...NULLS }]);
  await assert.rejects(build([{ at: T }, { at: "noon" }]), /every_type.at needs a value/);
});

test("bounds are in the order of UTF-8, so that no reader skips a row group that holds its text", async (t) => {
  const lake = await openTestLake(t);
  const texts = ["\uff21", "🚌".repeat(40), "a".repeat(100), "\ud83d"];
  const { path, statistics } = await build(texts.map((string, at) => ({ at: T - at, string })));
  assert.deepEqual(statistics.get("string"), { nulls: 0, min: texts[2], max: texts[1] });
  assert.deepEqual(statistics.get("at"), { nulls: 0, min: T - 3, max: T });
  for (const [at, text] of [...texts.slice(0, 3), "\ufffd"].entries()) {
    const found = await lake.query(sql`SELECT "at" FROM read_parquet(${path}) WHERE string = ${text}`);
    assert.deepEqual(found, [{ at: T - at }]);
  }
  const { statistics: halves } = await build(["\ud83d", "\ue000"].map((string) => ({ at: T, string })));
  assert.deepEqual(halves.get("string"), { nulls: 0, min: "\ue000", max: "\ufffd" });
});

test("a page of several zstd frames is read whole", async (t) => {
  const lake = await openTestLake(t);
  const string = Array.from({ length: 900_000 }, (_, at) => at).join(" ");
  const [row] = await lake.query(sql`FROM read_parquet(${(await build([{ at: T, string }])).path})`);
  assert.ok(string.length > 5e6 && row.string === string);
});

test("what a file is said to hold counts long texts, and the room that a full row group leaves behind", () => {
  const heldAfter = (rows) => {
    const builder = new ParquetBuilder(table);
    builder.add(rows, 0, rows.length);
    return builder.heldBytes;
  };
  for (const count of [10, 600]) {
    const rows = Array.from({ length: count }, (_, at) => ({
      at: T,
      string: String(at).padEnd(10_000),
      binary: new Uint8Array(10_000),
    }));
    assert.ok(heldAfter(rows) >= count * 20_000, `${count} rows`);
  }
  assert.ok(heldAfter(Array(65_536).fill({ at: T, double: 1 })) >= 2 * 65_536 * 8);
});
