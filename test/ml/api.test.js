import assert from "node:assert/strict";
import { test } from "node:test";
import { graphql } from "graphql";
import { createTrainer, trainingJobs } from "#dist/app/training.js";
import { HOUR } from "#dist/base/time.js";
import { configOf } from "#dist/config/load.js";
import { emissions } from "#dist/lake/tables/road.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { listModels } from "#dist/ml/models/saved.js";
import { trainModels } from "#dist/ml/train.js";
import { apiSchema } from "#dist/resolvers/api.js";
import { createContext } from "#dist/resolvers/context.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { day, emissionSteps, recordBikes, START, trainReports } from "#support/model-data.js";
import { apiOn, movelake } from "#support/movelake.js";

async function roadLake(t, options) {
  const folder = tempFolder();
  const lake = await openTestLake(t, { folder, ...options });
  await appendRows(lake, emissions, "roads", emissionSteps(START, 600));
  return { lake, folder, settings: { lake: { location: folder }, logging: { level: "silent" } } };
}

test("the mutation trains in another process, and the API serves the result at once", async (t) => {
  const { lake, settings } = await roadLake(t);
  const ask = await apiOn(lake, settings);
  await assert.rejects(ask(`{ hotspots(feed: "roads") { id } }`), { code: "NOT_FOUND" });

  const source = `mutation { trainModel(feed: "roads", kind: HOTSPOTS, clusters: 2) { algorithm serving version } }`;
  const refused = await graphql({ schema: apiSchema(), source, contextValue: createContext(ask.services, false) });
  assert.match(refused.errors[0].message, /token/);
  const trained = { trainModel: [{ algorithm: "k-means", serving: true, version: 1 }] };
  assert.deepEqual(await Promise.all([ask(source), ask(source)]), [trained, trained]);
  const { hotspots } = await ask(`{ hotspots(feed: "roads") { id reports emissions { co2Grams } } }`);
  assert.deepEqual(
    hotspots.map(({ id, reports, emissions }) => [id, reports, emissions.co2Grams > 0]),
    [
      [2, 400, true],
      [1, 200, true],
    ],
  );

  await assert.rejects(ask(`mutation { trainModel(feed: "roads", kind: UTILISATION) { skill } }`), {
    code: "NOT_ENOUGH_DATA",
    message: /at least 48/,
  });
  await assert.rejects(ask(`mutation { trainModel(feed: "nope", kind: EMISSION) { skill } }`), {
    code: "UNKNOWN_FEED",
  });
});

test("each kind answers its query, and bad arguments are named", async (t) => {
  const { lake } = await roadLake(t);
  await appendRows(lake, vehicleLocations, "trains", trainReports(START, 1500));
  await recordBikes(lake, START, day(6));
  for (const [feed, kind] of [
    ["roads", "EMISSION"],
    ["trains", "DELAY_FLAG"],
    ["bikes", "UTILISATION"],
    ["bikes", "STATION_AVAILABILITY"],
  ]) {
    await trainModels(lake, feed, kind);
  }
  const ask = await apiOn(lake);
  const range = `range: { from: "2025-01-01T00:00:00Z", to: "2026-01-01T00:00:00Z" }`;
  const answer = await ask(`{
    models(feed: "trains", serving: false) { isBaseline testPoints { actual } scores { classification { confusion { trueNegatives } } } }
    modelHistory(feed: "roads", kind: EMISSION) { target }
    predictDelayFlag(feed: "trains", nextStationId: "stuck") { probability baseRate model { serving } }
    predictEmission(feed: "roads", pollutant: CO2, fuelMgPerSecond: 1000) { pollutant mgPerSecond }
    predictUtilisation(feed: "bikes", weather: { temperatureC: 30, precipitationMmPerHour: null }) { start weather { temperatureC precipitationMmPerHour } }
    predictAvailability(feed: "bikes", stationId: "a") { dueAt currentBikes bikes }
    predictions(feed: "roads", kind: HOTSPOTS, ${range}) { actual }
    predictionScores(feed: "roads", kind: EMISSION, ${range}) { skill }
  }`);
  assert.deepEqual(
    answer.models.map(({ isBaseline, testPoints }) => [isBaseline, testPoints.length]),
    [
      [false, 300],
      [true, 300],
    ],
  );
  assert.deepEqual(
    answer.modelHistory.map(({ target }) => target),
    ["CO", "CO", "CO2", "CO2"],
  );
  assert.ok(answer.predictDelayFlag.probability > 3 * answer.predictDelayFlag.baseRate);
  assert.ok(Math.abs(answer.predictEmission[0].mgPerSecond - 3100) < 150);
  assert.equal(answer.predictUtilisation.weather.temperatureC, 30);
  assert.notEqual(answer.predictUtilisation.weather.precipitationMmPerHour, null);
  assert.deepEqual(answer.predictAvailability, [{ dueAt: "2025-03-09T00:00:00.000Z", currentBikes: 12, bikes: 12 }]);
  assert.deepEqual([answer.predictions, answer.predictionScores], [[], []]);

  for (const [query, message] of [
    [`predictUtilisation(feed: "bikes", weather: { temperatureC: 297 }) { mean }`, /temperatureC/],
    [`predictEmission(feed: "roads") { mgPerSecond }`, /Give `speed`/],
    [`predictEmission(feed: "roads", pollutant: FUEL, speed: 1) { mgPerSecond }`, /Fuel/],
  ]) {
    await assert.rejects(ask(`{ ${query} }`), { code: "BAD_ARGUMENT", message });
  }
});

test("`movelake train` reports its scores, and tells a failure from wrong usage", async (t) => {
  const { folder } = await roadLake(t);
  const train = (...words) => movelake(["train", ...words, "--lake", folder]);
  const done = await train("emission", "--feed", "roads");
  assert.equal(done.code, 0);
  assert.match(done.stdout, /CO2 gradient-boosting +yes +0\.9/);

  const early = await train("emission", "--feed", "roads", "--to", "2025-03-03T00:01:00Z");
  assert.equal(early.code, 1);
  assert.match(early.stderr, /at least 500 .* has 120/);
  assert.equal((await train("rainfall", "--feed", "roads")).code, 2);
});

test("a schedule trains when the newest version is due, and waits for data that isn't there yet", async (t) => {
  let ahead = 0;
  const { lake, settings } = await roadLake(t, { clock: () => Date.now() + ahead });
  const models = [
    { feed: "roads", kind: "hotspots", every: "6h", clusters: 3 },
    { feed: "roads", kind: "delay-flag" },
  ];
  const [hotspots, flags] = trainingJobs(lake, configOf({ ...settings, models }));
  const { signal } = new AbortController();
  await flags.run(signal);
  const versions = [];
  for (ahead of [0, 5 * HOUR, 6 * HOUR]) {
    await hotspots.run(signal);
    versions.push((await listModels(lake, "roads")).map(({ version, scores }) => [version, scores.measures[0].value]));
  }
  assert.deepEqual(versions, [[[1, 3]], [[1, 3]], [[2, 3]]]);
});

test("stopping ends a training in progress, and stores nothing", async (t) => {
  const { lake, settings } = await roadLake(t);
  const stopping = new AbortController();
  const training = createTrainer(configOf(settings), stopping.signal)("roads", "EMISSION", {});
  setImmediate(() => stopping.abort());
  await assert.rejects(training, { code: "UNAVAILABLE", message: /stopping/ });
  assert.deepEqual(await listModels(lake, "roads"), []);
});

test("a schedule's mistakes are named", () => {
  assert.throws(() => configOf({ models: [{ feed: "a", kind: "rainfall" }] }), /one of: arrival-delay/);
  assert.throws(
    () => configOf({ models: ["emission", "emission"].map((kind) => ({ feed: "a", kind })) }),
    /a second time/,
  );
});
