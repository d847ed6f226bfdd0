import assert from "node:assert/strict";
import { test } from "node:test";
import { tableNamed } from "#dist/lake/tables/registry.js";
import { assertRows, decode, samples } from "#support/feeds.js";

for (const { name, format, bytes, context, rows, rejects } of samples()) {
  test(`${name} is detected, and gives its expected rows`, async () => {
    const result = await decode(bytes, context);
    assert.equal(result.format, format);
    assert.deepEqual(Object.keys(result.rows).sort(), Object.keys(rows).sort());
    for (const [table, expected] of Object.entries(rows)) {
      assertRows(result, table, expected);
      const keys = result.rows[table].map((row) => JSON.stringify(tableNamed(table).key.map((column) => row[column])));
      assert.equal(new Set(keys).size, keys.length, "The lake would drop one of two distinct rows.");
    }
    assert.deepEqual(result.reasons, rejects);
  });
}
