import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { sql } from "#dist/lake/sql.js";
import { lastSeen } from "#dist/lake/tables/last-seen.js";
import { lastSeenDerivation } from "#dist/search/documents/last-seen.js";
import { SOLR_FIELDS } from "#dist/search/solr/collection.js";
import { openTestLake, rowsOf } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";
import { SEARCH, searchContract } from "#support/search-contract.js";
import { addCity, addTrains, DAY, NOON, train } from "#support/search-data.js";

searchContract("Embedded", {});

it("gives the same answer before and after `last_seen` is derived", async (t) => {
  const lake = await openTestLake(t);
  await addCity(lake);
  const before = await (await apiOn(lake))(SEARCH);
  await runDerivation(lake, lastSeenDerivation);
  assert.equal(before.search.total, 25);
  assert.deepEqual(await (await apiOn(lake))(SEARCH), before);
});

it("keeps a row per vehicle and day in `last_seen`, for the last seven days only", async (t) => {
  const lake = await openTestLake(t);
  const daysAfterAdding = async (...days) => {
    await addTrains(
      lake,
      days.map((day) => train("1", NOON + day * DAY)),
    );
    await runDerivation(lake, lastSeenDerivation);
    return (await rowsOf(lake, lastSeen)).map(({ observed_at }) => (observed_at - NOON) / DAY);
  };
  assert.deepEqual(await daysAfterAdding(-30, 0, 0.25, 3), [0.25, 3]);
  assert.deepEqual(await daysAfterAdding(0.125, 3.25), [0.25, 3.25]);
  assert.deepEqual(await daysAfterAdding(9), [3.25, 9]);
});

it("holds no more memory for having followed many changes", async (t) => {
  const lake = await openTestLake(t);
  const ask = await apiOn(lake);
  const bytesHeld = [];
  for (let round = 1; round <= 6; round++) {
    await addTrains(lake, [train("1", NOON + round)]);
    assert.equal((await ask(SEARCH)).search.total, round + 1);
    const [{ bytes }] = await lake.query(sql`SELECT sum(memory_usage_bytes) AS bytes FROM duckdb_memory()`);
    bytesHeld.push(bytes);
  }
  assert.ok(bytesHeld.at(-1) < 3 * bytesHeld[0], bytesHeld.join());
});

it("has every field of Solr's schema in the manual", () => {
  const manual = readFileSync(new URL("../../docs/search.md", import.meta.url), "utf8");
  const rows = manual
    .slice(manual.indexOf("## Querying Solr directly"))
    .match(/^\|.*?\|/gm)
    .join();
  assert.deepEqual(
    Object.keys(SOLR_FIELDS).filter((field) => !rows.includes(`\`${field}\``)),
    [],
  );
});
