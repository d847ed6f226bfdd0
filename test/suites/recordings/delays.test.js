import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { sql } from "#dist/lake/sql.js";
import { tripProgress } from "#dist/lake/tables/performed.js";
import { stopTimeUpdates } from "#dist/lake/tables/transit.js";
import { trainModels } from "#dist/ml/train.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { apiOn, movelake } from "#support/movelake.js";

const DATA = fileURLToPath(new URL("../../../../shared/data", import.meta.url));
const EVER = `feed: "f", range: { from: "2020-01-01T00:00:00Z", to: "2030-01-01T00:00:00Z" }`;

async function lakeOf(t, ...files) {
  const folder = tempFolder();
  for (const file of files) {
    const { code, stderr } = await movelake(["import", join(DATA, file), "--feed", "f", "--lake", folder]);
    assert.equal(code, 0, stderr);
  }
  return openTestLake(t, { folder });
}

for (const [name, files, leastSkill] of [
  ["WMATA", ["wmata/positions-gps-only.csv", "wmata/gtfs.zip"], 0.2],
  ["Caltrain", ["caltrain/gtfs.zip", "caltrain/positions.csv"], 0.3],
]) {
  test(`on ${name}, the 80% interval covers 72 to 88% of the test cases, and forecasts beat no change`, async (t) => {
    const trained = await trainModels(await lakeOf(t, ...files), "f", "ARRIVAL_DELAY");
    const measuresOf = ({ scores }) => Object.fromEntries(scores.measures.map((each) => [each.name, each.value]));
    for (const model of trained) {
      const { algorithm, serving, skill, scores } = model;
      t.diagnostic(JSON.stringify({ algorithm, serving, skill, ...scores.test, ...measuresOf(model) }));
    }
    const serving = trained.find((model) => model.serving);
    const { intervalCoverage, intervalCoverageAllStops, etaAccuracy, baselineEtaAccuracy } = measuresOf(serving);
    for (const share of [intervalCoverage, intervalCoverageAllStops]) {
      assert.ok(share >= 0.72 && share <= 0.88, `coverage ${share}`);
    }
    assert.ok(serving.skill >= leastSkill, `skill ${serving.skill}`);
    assert.ok(etaAccuracy > baselineEtaAccuracy);
  });
}

test("one snapshot of Halifax gives most vehicles a delay close to the agency's own", async (t) => {
  const files = ["gtfs.zip", "VehiclePositions.pb", "TripUpdates.pb"].map((file) => `gtfs-rt/halifax/${file}`);
  const lake = await lakeOf(t, ...files);
  const ask = await apiOn(lake);
  const { feeds, tripMatching } = await ask(`{ feeds { latestObservation } tripMatching(${EVER}) { matchRate } }`);
  const { vehicles } = await ask(
    `{ vehicles(feed: "f", at: "${feeds[0].latestObservation}") { tripId delaySeconds } }`,
  );
  const onTrips = vehicles.filter(({ tripId }) => tripId !== null);
  const measured = onTrips.filter(({ delaySeconds }) => delaySeconds !== null);
  const [{ trips, medianDifference }] = await lake.query(sql`
    SELECT count(*) AS trips, median(abs(delay_seconds - arrival_delay_seconds)) AS "medianDifference"
    FROM ${await lake.scan(tripProgress)} JOIN ${await lake.scan(stopTimeUpdates)}
      ON trip_id = trip_id_scheduled AND stop_sequence = next_stop_sequence
    WHERE arrival_delay_seconds IS NOT NULL`);
  t.diagnostic(
    JSON.stringify({ ...tripMatching, onTrips: onTrips.length, measured: measured.length, trips, medianDifference }),
  );
  assert.ok(tripMatching.matchRate > 0.95 && measured.length > 0.85 * onTrips.length);
  assert.ok(trips > 100 && medianDifference < 60);
});
