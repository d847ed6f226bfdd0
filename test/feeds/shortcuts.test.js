import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { CsvCells } from "#dist/feeds/tabular/csv-cells.js";
import { StringCache } from "#dist/feeds/tabular/string-cache.js";
import { Tokenizer } from "#dist/feeds/tabular/tokenizer.js";

const spelled = (characters, maxLength) => fc.string({ unit: fc.constantFrom(...characters), maxLength, size: "max" });

test("the decimals that are read while splitting are those that Number reads", () => {
  const dialects = fc.constantFrom([",", "."], [";", "."], [";", ","], ["\t", ","], [",", ","]);
  const field = fc.oneof(
    spelled("0123456789", 12),
    spelled("0123456789.,", 12),
    spelled("019.,-/: e", 5),
    spelled("019.,", 5).map((text) => `"${text}"`),
  );
  let shortOnes = 0;
  fc.assert(
    fc.property(dialects, fc.array(field, { minLength: 1 }), ([delimiter, decimal], fields) => {
      const rows = new Tokenizer(delimiter);
      rows.push(Buffer.from(`${fields.join(delimiter)}\r\n`), true);
      const cells = new CsvCells(rows, () => [], [], { decimal });
      assert.ok(rows.next());
      const texts = fields.flatMap((text) => (text.startsWith('"') ? text : text.split(delimiter)));
      assert.equal(rows.count, texts.length);
      for (const [column, written] of texts.entries()) {
        const text = written.trimStart();
        const isShort = /^\d{1,9}$/.test(text.replace(decimal, ""));
        assert.equal(rows.decimals[column] >= 0, isShort, text);
        if (isShort) assert.equal(cells.number(column), Number(text.replace(decimal, ".")), text);
        shortOnes += Number(isShort);
      }
    }),
    { seed: 7, numRuns: 1000 },
  );
  assert.ok(shortOnes > 1000);
});

test("a cache of texts gives what converting each would, whatever shared its slot before", () => {
  const convert = (raw) => (raw === "a" ? null : `<${raw}>`);
  const cache = new StringCache(0, convert);
  // Few letters, so that texts recur, and differ only in their first byte or in their length.
  const text = fc.oneof(
    spelled("\0\x01a\x7f", 9),
    spelled("a\x80\xff", 9),
    fc.tuple(spelled("\0\x01\x40\x7f", 3), fc.constantFrom(4, 5, 6, 63)).map(([head, size]) => head + "a".repeat(size)),
  );
  for (const raw of fc.sample(text, { seed: 7, numRuns: 10_000 })) {
    const bytes = Buffer.from(`x${raw}y`, "latin1");
    const expected = /[\x80-\xff]/.test(raw) ? undefined : convert(raw);
    assert.equal(cache.get(bytes, 1, bytes.length - 1), expected);
  }
});
