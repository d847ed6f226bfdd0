import assert from "node:assert/strict";
import { createReadStream, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { createGunzip } from "node:zlib";
import { buildSchema, findBreakingChanges } from "graphql";
import { extract } from "tar-stream";
import { bringUpToDate } from "#dist/app/derivations.js";
import { FileLog } from "#dist/ingest/log/file-log.js";
import { startSink } from "#dist/ingest/sink/sink.js";
import { TABLES } from "#dist/lake/tables/registry.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { findBadFiles } from "#dist/lake/upkeep/verify.js";
import { apiSchema } from "#dist/resolvers/api.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "number" ? Number(each.toPrecision(9)) : each)));

async function unpack(archive) {
  const folder = tempFolder();
  for await (const entry of createReadStream(archive).pipe(createGunzip()).pipe(extract())) {
    const [path, parts] = [join(folder, entry.header.name), []];
    for await (const part of entry) parts.push(part);
    mkdirSync(dirname(path), { recursive: true });
    if (entry.header.type === "file") writeFileSync(path, Buffer.concat(parts));
  }
  return join(folder, "lake");
}

test("the served schema has no breaking change from the released one", () => {
  const released = buildSchema(readFileSync(fixture("released-schema.graphql"), "utf8"));
  assert.deepEqual(findBreakingChanges(released, apiSchema()), []);
});

// The demo made this lake: half an hour of its five feeds, a model of each kind, and a log that is not yet stored.
test("a lake of format version 1 opens whole, answers as it did, and goes on recording", async (t) => {
  const folder = await unpack(fixture("lake-v1.tar.gz"));
  const lake = await openTestLake(t, { folder, create: false, clock: () => Date.parse("2026-12-20T06:00:00Z") });
  for (const table of TABLES) assert.deepEqual((await findBadFiles(lake, table)).bad, []);
  const ask = await apiOn(lake);
  for (const { query, answer } of JSON.parse(readFileSync(fixture("lake-v1.answers.json"), "utf8"))) {
    assert.deepEqual(rounded(await ask(query)), rounded(answer), query);
  }

  const before = (await rowsOf(lake, vehicleLocations)).length;
  await (await startSink(lake, new FileLog(join(folder, "_log")), ask.services.config))();
  await bringUpToDate(lake, ask.services.config);
  await runUpkeep(lake, { thorough: true });
  const after = await rowsOf(lake, vehicleLocations);
  assert.deepEqual([after.length, after.some((row) => row.vehicle_id === "only-in-the-log")], [before + 1, true]);
});
