import assert from "node:assert/strict";
import { test } from "node:test";
import { UserError } from "#dist/base/errors.js";
import { seededRandom } from "#dist/base/random.js";
import { FORMATS } from "#dist/feeds/registry.js";
import { binarySeeds } from "#support/feed-seeds.js";
import { bytesOf, decode, protobufOf, samples } from "#support/feeds.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const VALUES = [
  null,
  true,
  "",
  " ",
  "null",
  "__proto__",
  "constructor",
  "\ud800",
  "9999-99-99 99:99:99",
  -1,
  0,
  0.5,
  2 ** 31,
  1e308,
  -1e308,
  "1e999",
  [],
  [[]],
  [null],
  {},
  { toString: 1 },
];
const SCRAPS = [
  '"',
  "\\",
  "{",
  "[",
  "}",
  ",",
  ";",
  "\n",
  "\0",
  "<",
  "&",
  "-",
  "1e999",
  "9".repeat(25),
  "NaN",
  "\ufeff",
];

const seeds = [
  ...samples(),
  ...samples()
    .filter(({ format }) => format === "gtfs-rt")
    .map((each) => ({ ...each, name: `${each.name}.pb`, bytes: protobufOf(JSON.parse(each.bytes)) })),
  ...(await binarySeeds()),
];

function mutator(random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const noise = (length) => Buffer.from(Array.from({ length }, () => below(256)));
  const splice = (bytes, removed, added) => {
    const at = below(bytes.length);
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  };
  const edits = [
    (bytes) => splice(bytes, 1, noise(1)),
    (bytes) => splice(bytes, below(20), noise(0)),
    (bytes) => splice(bytes, below(3), Buffer.from(pick(SCRAPS))),
    (bytes) => splice(bytes, 0, bytes.subarray(below(bytes.length)).subarray(0, below(80))),
    (bytes) => bytes.subarray(0, below(bytes.length)),
  ];
  const swapValues = (bytes) =>
    bytesOf(JSON.stringify(JSON.parse(bytes), (_, value) => (random() < 0.04 ? structuredClone(pick(VALUES)) : value)));
  const swapNumbers = (bytes) =>
    Buffer.from(
      bytes
        .toString("latin1")
        .replace(/\d[\d.]*/g, (number) =>
          random() < 0.04 ? JSON.stringify(pick(VALUES)).replaceAll('"', "") : number,
        ),
      "latin1",
    );
  return {
    pick,
    mutate({ name, bytes, repack }) {
      const choice = random();
      if (choice < 0.05) return noise(below(200));
      // Damage to the syntax rarely gets past the parser, so half the runs keep it and damage the values.
      if (choice < 0.55 && repack) return repack(swapNumbers);
      if (choice < 0.55) return name.endsWith(".json") ? swapValues(bytes) : swapNumbers(Buffer.from(bytes));
      let mutated = bytes;
      for (let count = 1 + below(3); count > 0; count--) mutated = pick(edits)(mutated);
      return mutated;
    },
  };
}

for (const format of FORMATS) {
  test(`${format.name} turns any bytes into rows that fit, rejects or a clear refusal`, async () => {
    const random = seededRandom(SEED);
    const { pick, mutate } = mutator(random);
    const own = seeds.filter((seed) => seed.format === format.name);
    assert.notEqual(own.length, 0, `Add a sample to test/fixtures/feeds/${format.name}.`);
    let decoded = 0;
    for (let run = 0; run < RUNS; run++) {
      const seed = pick(random() < 0.9 ? own : seeds);
      const bytes = mutate(seed);
      const fetchedAt = random() < 0.3 ? Date.parse("2024-05-06T10:00:00Z") : undefined;
      try {
        format.fault?.({ status: 200, body: bytes, fetchedAt: 0 });
        await decode(bytes, { ...seed.context, fetchedAt, format: run % 4 === 0 ? undefined : format.name });
        decoded++;
      } catch (error) {
        if (error instanceof UserError) continue;
        throw new Error(`Run ${run}, from ${seed.name}: ${Buffer.from(bytes).toString("base64")}`, { cause: error });
      }
    }
    assert.ok(decoded > 0 && decoded < RUNS, `${decoded} of ${RUNS} runs were decoded.`);
  });
}
