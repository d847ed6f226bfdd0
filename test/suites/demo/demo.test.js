import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient } from "movelake/client";
import { MODEL_KINDS } from "#dist/ml/models/model.js";
import { startDemo } from "#support/demo.js";
import { tempFolder } from "#support/lake.js";
import { sqlRows } from "#support/movelake.js";

async function servingModels(url) {
  const client = createClient({ url });
  const of = (feed) => client.query({ models: { $: { feed, serving: true }, kind: true, trainedAt: true } });
  return (await Promise.all(["buses", "trains", "bikes", "roads"].map(of))).flatMap(({ models }) => models);
}

test("a demo that is interrupted again and again ends up whole, and is then reused", async (t) => {
  const lake = tempFolder();
  const start = () => startDemo(t, ["--lake", lake, "--days", "1"]);
  for (const moment of [/Movelake is at/, /Training the models/]) {
    const interrupted = await start();
    await interrupted.printed(moment);
    assert.equal(await interrupted.stop(), 0);
    assert.doesNotMatch(interrupted.output(), /error|incomplete/i);
  }

  const demo = await start();
  await demo.printed(/The demo is complete\.\n/);
  const models = await servingModels(demo.url);
  assert.deepEqual(new Set(models.map(({ kind }) => kind)), new Set(MODEL_KINDS));
  assert.equal(await demo.stop(), 0);

  const [found] = await sqlRows(
    lake,
    `SELECT count(*) - count(DISTINCT (vehicle_id, event_timestamp)) AS repeats,
            count(DISTINCT time_bucket(INTERVAL 1 MINUTE, event_timestamp)) >= 24 * 60 AS whole,
            (SELECT count(*) FROM rejects) AS rejects
     FROM vehicle_locations WHERE feed = 'buses'`,
  );
  assert.deepEqual(found, { repeats: 0, whole: true, rejects: 0 });

  const again = await start();
  await again.printed(/The demo is complete\.\n/);
  assert.deepEqual(await servingModels(again.url), models);
  assert.equal(await again.stop(), 0);
});
