import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR, MINUTE } from "#dist/base/time.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { stationStatus } from "#dist/lake/tables/bikes.js";
import { emissions } from "#dist/lake/tables/road.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { predictAvailability } from "#dist/ml/availability/model.js";
import { predictDelayFlags } from "#dist/ml/delay-flag/model.js";
import { predictEmissions } from "#dist/ml/emission/model.js";
import { describeHotspots } from "#dist/ml/hotspots/describe.js";
import { listModels, loadTestPoints } from "#dist/ml/models/saved.js";
import { MODEL_DEFINITIONS } from "#dist/ml/registry.js";
import { keptPredictions, PREDICTION_DERIVATIONS, scorePredictions } from "#dist/ml/stream.js";
import { trainModels } from "#dist/ml/train.js";
import { predictUtilisation } from "#dist/ml/utilisation/model.js";
import { openTestLake } from "#support/lake.js";
import { day, emissionSteps, recordBikes, START, trainReports } from "#support/model-data.js";

const range = { from: START, to: day(60) };
const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);
const withoutModel = ({ model: _, ...rest }) => rest;

async function predictOnStream(lake) {
  for (const derivation of PREDICTION_DERIVATIONS) await runDerivation(lake, derivation);
}

test("every kind tells an empty feed how much it needs", async (t) => {
  const lake = await openTestLake(t);
  for (const { kind } of MODEL_DEFINITIONS) {
    await assert.rejects(trainModels(lake, "empty", kind), { code: "NOT_ENOUGH_DATA", message: /\d/ }, kind);
  }
  await assert.rejects(predictEmissions(lake, "empty", {}), {
    code: "NOT_FOUND",
    message: /movelake train emission --feed empty/,
  });
});

test("delay flag: both classifiers beat the base rate, and new reports are predicted and scored", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(lake, vehicleLocations, "trains", trainReports(START, 4000));
  const run = await trainModels(lake, "trains", "DELAY_FLAG");
  assert.deepEqual(
    run.map(({ algorithm }) => algorithm),
    ["training-mean", "logistic-regression", "gradient-boosting"],
  );
  for (const { skill, scores, features } of run.slice(1)) {
    assert.ok(skill > 0.3 && scores.classification.rocAuc > 0.85 && scores.classification.confusion.truePositives > 0);
    assert.equal(features[0].name, "nextStationId");
  }
  const trains = ["stuck", "station-1", "never seen"].map((nextStationId) => ({ at: day(3), nextStationId }));
  const [stuck, ...others] = await predictDelayFlags(lake, "trains", trains);
  assert.ok(stuck.probability > 0.25 && others.every(({ probability }) => probability < 0.1));

  await appendRows(lake, vehicleLocations, "trains", trainReports(day(3), 1000));
  await predictOnStream(lake);
  const [scores] = await scorePredictions(lake, { feed: "trains", kind: "DELAY_FLAG", range });
  assert.deepEqual([scores.predictions, scores.scored], [1000, 1000]);
  assert.ok(scores.skill > 0.3 && scores.logLoss < scores.baselineLogLoss);
});

test("delay flag: a feed that never flags is told so", async (t) => {
  const lake = await openTestLake(t);
  await appendRows(
    lake,
    vehicleLocations,
    "trains",
    trainReports(START, 1500).map((row) => ({ ...row, is_delayed: false })),
  );
  await assert.rejects(trainModels(lake, "trains", "DELAY_FLAG"), { message: /at least 10 flagged reports.* has 0/ });
});

test("emission: one serving model per pollutant, replaced by each new version", async (t) => {
  const lake = await openTestLake(t, { clock: () => day(1) });
  await appendRows(lake, emissions, "roads", emissionSteps(START, 1000));
  await trainModels(lake, "roads", "EMISSION");
  const rates = await predictEmissions(lake, "roads", { speed: 8, fuelMgPerSecond: 1000, noiseDb: 63 });
  assert.deepEqual(
    rates.map(({ pollutant }) => pollutant),
    ["CO", "CO2"],
  );
  near(rates[0].mgPerSecond, 80, 3);
  near(rates[1].mgPerSecond, 3100, 60);
  await assert.rejects(predictEmissions(lake, "roads", {}, "NOX"), { code: "NOT_FOUND", message: /for NOX/ });

  await appendRows(lake, emissions, "roads", emissionSteps(START + HOUR, 100));
  await predictOnStream(lake);
  const scores = await scorePredictions(lake, { feed: "roads", kind: "EMISSION", range });
  assert.deepEqual(
    scores.map(({ target, scored, skill }) => [target, scored, skill > 0.9]),
    [
      ["CO", 100, true],
      ["CO2", 100, true],
    ],
  );

  await trainModels(lake, "roads", "EMISSION");
  const serving = await listModels(lake, "roads", { serving: true });
  assert.deepEqual(
    serving.map(({ target, version }) => [target, version]),
    [
      ["CO", 2],
      ["CO2", 2],
    ],
  );
  assert.equal((await predictEmissions(lake, "roads", {}, "CO"))[0].model.version, 2);
  assert.equal((await listModels(lake, "roads")).length, 4);
  assert.equal((await listModels(lake, "roads", { allVersions: true })).length, 8);
  assert.equal((await loadTestPoints(lake, serving[0])).length, serving[0].scores.test.examples);
});

test("hotspots on a simulation's plane add up to all rows and all emissions", async (t) => {
  const lake = await openTestLake(t);
  const steps = emissionSteps(START, 900);
  await appendRows(lake, emissions, "roads", steps);
  const [model] = await trainModels(lake, "roads", "HOTSPOTS", { clusters: 2 });
  assert.ok(model.skill > 0.9);
  const [east, west] = await describeHotspots(lake, "roads");
  assert.deepEqual([east.reports, east.vehicles, west.reports, west.latitude], [600, 6, 300, null]);
  near(east.x, 1010, 2);
  near(
    east.emissions.co2Grams + west.emissions.co2Grams,
    steps.reduce((sum, step) => sum + step.co2_mg_s / 2000, 0),
    1e-6,
  );
  assert.deepEqual(
    (await describeHotspots(lake, "roads", { from: START, to: START + 1 })).map(({ reports }) => reports),
    [1, 0],
  );
  await assert.rejects(trainModels(lake, "roads", "HOTSPOTS", { clusters: 0 }), { code: "BAD_ARGUMENT" });
});

test("hotspots of one snapshot are found in metres, across the antimeridian and despite a stray fix", async (t) => {
  const lake = await openTestLake(t);
  // At 70° north, 0.02° of longitude are nearer than 0.01° of latitude.
  const reports = Array.from({ length: 40 }, (_, at) => {
    return {
      vehicle_id: `${at}`,
      event_timestamp: START,
      latitude: at < 24 ? 70 : 70.01,
      longitude: at % 2 ? 179.99 : -179.99,
    };
  });
  await appendRows(lake, vehicleLocations, "buses", [
    ...reports,
    { vehicle_id: "lost", event_timestamp: START },
    { vehicle_id: "stray", event_timestamp: START, latitude: 1, longitude: 170 },
  ]);
  const [model] = await trainModels(lake, "buses", "HOTSPOTS", { clusters: 2 });
  assert.equal(model.skill, null);
  const [south, north] = await describeHotspots(lake, "buses");
  assert.deepEqual([south.reports, north.reports, south.emissions], [24, 16, null]);
  near(north.latitude, 70.01, 1e-6);
  near(Math.abs(north.longitude), 180, 1e-6);
  near(north.radiusMeters, 380, 2);
});

test("utilisation: the forest learns the nearby weather, and answers what if", async (t) => {
  const lake = await openTestLake(t);
  await recordBikes(lake, START, day(14));
  const [, forest] = await trainModels(lake, "bikes", "UTILISATION");
  assert.ok(forest.serving && forest.skill > 0.2);

  const next = await predictUtilisation(lake, "bikes");
  assert.deepEqual([next.start, next.hoursAhead], [day(14), 1]);
  for (const time of [day(14), day(15) + 12.5 * HOUR, day(5000)]) {
    const meanIf = async (precipitationMmPerHour) =>
      (await predictUtilisation(lake, "bikes", { time, weather: { precipitationMmPerHour } })).mean;
    assert.ok((await meanIf(3)) > (await meanIf(0)) + 2);
  }
  await assert.rejects(predictUtilisation(lake, "bikes", { time: START }), { code: "NOT_ENOUGH_DATA" });

  const whatIf = { time: day(14), weather: { precipitationMmPerHour: 0 } };
  const before = await predictUtilisation(lake, "bikes", whatIf);
  await recordBikes(lake, day(14), day(15));
  assert.deepEqual(await predictUtilisation(lake, "bikes", whatIf), before);
  await predictOnStream(lake);
  const kept = await keptPredictions(lake, { feed: "bikes", kind: "UTILISATION", range }, 2);
  assert.deepEqual(
    kept.map(({ dueAt, actual }) => [dueAt, actual === null]),
    [
      [day(15) - HOUR, true],
      [day(15) - 2 * HOUR, false],
    ],
  );
  assert.equal(kept[1].predicted, (await predictUtilisation(lake, "bikes", { time: kept[1].dueAt })).mean);
});

test("station availability", async (t) => {
  const lake = await openTestLake(t);
  const now = day(8) + 7 * HOUR + 20 * MINUTE;
  await recordBikes(lake, START, now + 20 * MINUTE, 20 * MINUTE);
  const [, model] = await trainModels(lake, "bikes", "STATION_AVAILABILITY");
  const forecasts = await predictAvailability(lake, "bikes");

  await t.test("foresees the morning rush", () => {
    assert.ok(model.serving && model.skill > 0.2);
    const [{ stationId, dueAt, currentBikes, bikes, noBikeProbability }, , filling] = forecasts;
    assert.deepEqual([stationId, dueAt, currentBikes], ["a", now + HOUR, 12]);
    assert.ok(
      bikes < 4 && noBikeProbability > 0.5 && filling.noBikeProbability < 0.1,
      `${bikes}, ${noBikeProbability}`,
    );
    assert.ok(model.scores.classification.logLoss < model.scores.baselineClassification.logLoss);
  });

  await t.test("serves the very numbers that it was tested on", async () => {
    const points = await loadTestPoints(lake, model);
    for (const at of [points[0].at, points[100].at, points.at(-1).at]) {
      const tested = points.filter((point) => point.at === at).map(({ predicted }) => predicted);
      assert.deepEqual(
        (await predictAvailability(lake, "bikes", at)).map(({ bikes }) => bikes),
        tested,
      );
    }
  });

  await t.test("answers the same once later data has come", async () => {
    await recordBikes(lake, now + 20 * MINUTE, day(8) + 12 * HOUR, 20 * MINUTE);
    assert.deepEqual((await predictAvailability(lake, "bikes", now)).map(withoutModel), forecasts.map(withoutModel));
  });

  await t.test("keeps its predictions once, and scores those that are due", async () => {
    await predictOnStream(lake);
    await appendRows(lake, stationStatus, "bikes", [
      { station_id: "e", observed_at: day(8) + 11 * HOUR, bikes_available: 5, is_renting: false },
    ]);
    await predictOnStream(lake);
    const [scores] = await scorePredictions(lake, { feed: "bikes", kind: "STATION_AVAILABILITY", range });
    assert.deepEqual([scores.predictions, scores.scored], [9 * 4 + 1, 7 * 4]);
  });

  await t.test("counts no bikes at a closed station, and refuses stale data", async () => {
    const [{ isRenting, currentBikes }] = await predictAvailability(lake, "bikes", day(8) + 11 * HOUR, "e");
    assert.deepEqual([isRenting, currentBikes], [false, 0]);
    await assert.rejects(predictAvailability(lake, "bikes", now + DAY), { code: "NOT_ENOUGH_DATA" });
  });
});
