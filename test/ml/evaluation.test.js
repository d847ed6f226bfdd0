import assert from "node:assert/strict";
import { test } from "node:test";
import { bestThreshold, classificationScores } from "#dist/ml/evaluation/classification.js";
import { regressionScores, skillOf } from "#dist/ml/evaluation/regression.js";
import { sliceByTime } from "#dist/ml/evaluation/slices.js";

test("regression scores", () => {
  assert.deepEqual(regressionScores([0, 2, 4, 6], [1, 2, 4, 3]), {
    examples: 4,
    mae: 1,
    rmse: Math.sqrt(2.5),
    r2: 0.5,
  });
  assert.equal(regressionScores([3, 3], [3, 4]).r2, null);
  assert.deepEqual([skillOf(3, 4), skillOf(0, 0), skillOf(1, 0)], [0.25, 0, null]);
});

test("classification scores, with tied chances counting half", () => {
  const scores = classificationScores([1, 0, 1, 0], [0.8, 0.5, 0.5, 0.2]);
  assert.equal(scores.rocAuc, 0.875);
  assert.equal(scores.prAuc, (1 + 2 / 3) / 2);
  assert.ok(Math.abs(scores.logLoss + Math.log(0.8 * 0.5) / 2) < 1e-12);
  assert.deepEqual(scores.confusion, {
    threshold: 0.5,
    truePositives: 2,
    falsePositives: 1,
    falseNegatives: 0,
    trueNegatives: 1,
  });
});

test("always saying no to a rare flag scores as a guess", () => {
  const actual = Array.from({ length: 1000 }, (_, at) => Number(at < 3));
  const { rocAuc, prAuc, baseRate, confusion } = classificationScores(
    actual,
    actual.map(() => 0.003),
  );
  assert.deepEqual([rocAuc, Number(prAuc.toFixed(9)), baseRate, confusion.falseNegatives], [0.5, 0.003, 0.003, 3]);
  assert.equal(classificationScores([0, 0], [0.1, 0.2]).rocAuc, null);
});

test("the best threshold may lie far below one half", () => {
  assert.equal(bestThreshold([0, 0, 1, 1, 0], [0.01, 0.02, 0.08, 0.2, 0.03]), 0.08);
});

test("slices follow time, keep an instant together, and drop outcomes that reach into the next slice", () => {
  const examples = Array.from({ length: 300 }, (_, index) => ({
    at: (index * 7) % 100,
    knownAt: ((index * 7) % 100) + 5,
  }));
  const spans = Object.entries(sliceByTime(examples)).map(([name, slice]) => [
    name,
    slice[0].at,
    slice.at(-1).at,
    slice.length,
  ]);
  assert.deepEqual(spans, [
    ["train", 0, 54, 165],
    ["validation", 60, 74, 45],
    ["test", 80, 99, 60],
    ["beforeTest", 0, 74, 225],
  ]);
});
