import assert from "node:assert/strict";
import { test } from "node:test";
import { seededRandom } from "#dist/base/random.js";
import { holdContest } from "#dist/ml/models/contest.js";
import { boosting, importancesOf, noChange, predictWith } from "#dist/ml/models/predictors.js";

const FEATURES = [{ name: "x" }];

function casesOf(count, changeOf) {
  const random = seededRandom(1);
  return Array.from({ length: count }, (_, at) => {
    const x = random();
    return { at, knownAt: at + 3, row: [x], current: 5, actual: 5 + changeOf(x, at) };
  });
}

const contest = (cases) =>
  holdContest({
    cases,
    baseline: noChange,
    challengers: [boosting(FEATURES, { trees: 40 })],
    predict: predictWith,
    features: (predictor) => importancesOf(predictor, FEATURES),
    unit: "bikes",
    needs: { cases: 100, what: "samples", advice: "Record for longer." },
  });

test("a model that beats the baseline is chosen, and scored on the last fifth", () => {
  const [baseline, model] = contest(casesOf(5000, (x) => 10 * x));
  assert.deepEqual([baseline.chosen, baseline.skill, model.chosen], [false, 0, true]);
  assert.ok(model.skill > 0.9);
  assert.equal(model.skill, 1 - model.scores.test.mae / baseline.scores.test.mae);
  assert.deepEqual([model.dataFrom, model.testFrom, model.dataTo], [0, 4000, 5002]);
  assert.deepEqual(
    [model.scores.train.examples, model.scores.test.examples, model.testPoints.length],
    [3997, 1000, 500],
  );
});

test("the test slice shapes neither the choice nor the model", () => {
  const [, steady] = contest(casesOf(1000, (x) => 10 * x));
  const [, upset] = contest(casesOf(1000, (x, at) => (at < 800 ? 10 * x : -1)));
  assert.deepEqual(upset.parameters, steady.parameters);
  assert.ok(upset.chosen && upset.skill < 0);
  assert.match(upset.note, /the baseline did better/);
});

test("the baseline serves, and says so, when nothing beats it", () => {
  const [baseline, model] = contest(casesOf(1000, (x, at) => (at < 600 ? 10 * x : 0)));
  assert.deepEqual([baseline.chosen, model.chosen], [true, false]);
  assert.match(baseline.note, /the baseline serves/);
});

test("too little data is told how much is needed", () => {
  const message = "Training needs at least 100 samples, and the feed has 99. Record for longer.";
  assert.throws(() => contest(casesOf(99, () => 0)), { code: "NOT_ENOUGH_DATA", message });
  const oneInstant = casesOf(200, () => 0).map((item) => ({ ...item, at: 0 }));
  assert.throws(() => contest(oneInstant), { code: "NOT_ENOUGH_DATA", message: /too short a time/ });
});
