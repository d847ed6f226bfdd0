import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { seededRandom } from "#dist/base/random.js";
import { classificationScores } from "#dist/ml/evaluation/classification.js";
import { regressionScores } from "#dist/ml/evaluation/regression.js";
import { trainBoosting } from "#dist/ml/learners/boosting.js";
import { findCentres } from "#dist/ml/learners/clusters.js";
import { predict, predictAll } from "#dist/ml/learners/ensemble.js";
import { encoderOf, examplesOf, rowAt, vocabularyOf } from "#dist/ml/learners/examples.js";
import { trainForest } from "#dist/ml/learners/forest.js";
import { predictLogistic, trainLogistic } from "#dist/ml/learners/logistic.js";
import { selectQuantile } from "#dist/ml/learners/quantile.js";

const FEATURES = [
  { name: "a" },
  { name: "b" },
  { name: "noise" },
  { name: "kind", categorical: true },
  { name: "gappy" },
];

function draw(count, seed, targetOf) {
  const random = seededRandom(seed);
  const rowOf = () => [random(), random(), random(), Math.floor(random() * 12), random() < 0.3 ? Number.NaN : random()];
  const rows = Array.from({ length: count }, rowOf);
  return examplesOf(
    FEATURES,
    rows,
    (row) => row,
    (row) => targetOf(row, random),
  );
}

const curved = ([a, b]) => 10 * Math.sin(3 * a) + 8 * a * b;
const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);

for (const [name, train, leastR2] of [
  ["boosting", trainBoosting, 0.99],
  ["a forest", trainForest, 0.93],
]) {
  test(`${name} learns a curve, and credits the features that make it`, () => {
    const model = train(draw(3000, 1, curved));
    const unseen = draw(500, 2, curved);
    assert.ok(regressionScores(unseen.targets, predictAll(model, unseen)).r2 > leastR2);
    assert.ok(model.importance[0] + model.importance[1] > 0.95);
  });

  test(`${name} repeats itself for a seed, and survives JSON`, () => {
    const examples = draw(400, 1, ([a, , , kind, gappy]) => a + (kind % 3) + Number.isNaN(gappy));
    const [first, again, other] = [1, 1, 2].map((seed) => train(examples, { seed, trees: 10, subsample: 0.7 }));
    assert.deepEqual(first, again);
    assert.notDeepEqual(first, other);
    assert.deepEqual(predictAll(JSON.parse(JSON.stringify(first)), examples), predictAll(first, examples));
  });

  test(`${name} predicts the constant of one example, or of a constant target`, () => {
    for (const count of [1, 100]) assert.equal(predict(train(draw(count, 1, () => 7)), [0, 0, 0, 0, 0]), 7);
  });
}

test("one split takes a scattered set of categories, and an unseen one goes with the rest", () => {
  const examples = draw(3000, 1, ([, , , kind]) => ([1, 5, 10].includes(kind) ? 1 : 0));
  const model = trainBoosting(examples, { trees: 1, maxLeaves: 2, learningRate: 1 });
  // The leaves of such a split are shrunk by ten rows' worth, here about 1%.
  for (let kind = 0; kind < 12; kind++)
    near(predict(model, [0, 0, 0, kind, 0]), Number([1, 5, 10].includes(kind)), 0.02);
  assert.equal(predict(model, [0, 0, 0, 99, 0]), predict(model, [0, 0, 0, Number.NaN, 0]));
});

test("missing values go to the side that they resemble, or to one of their own", () => {
  for (const isHigh of [(x) => !(x > 0.5), (x) => !(x < 0.5), Number.isNaN]) {
    const model = trainBoosting(
      draw(2000, 1, (row) => Number(isHigh(row[4]))),
      { trees: 1, maxLeaves: 2, learningRate: 1 },
    );
    for (const x of [0.1, 0.9, 5, Number.NaN]) near(predict(model, [0, 0, 0, 0, x]), Number(isHigh(x)), 0.02);
  }
});

test("absolute loss ignores outliers, and quantile loss brackets its share", () => {
  const spiky = draw(3000, 1, ([a], random) => 10 * a + (random() < 0.1 ? 1000 : 0));
  near(predict(trainBoosting(spiky, { loss: "absolute", minLeafRows: 50 }), [0.5, 0.5, 0.5, 3, 0.5]), 5, 0.5);

  const spreading = ([a], random) => 20 * a * random();
  const unseen = draw(2000, 2, spreading);
  for (const quantile of [0.1, 0.9]) {
    const bounds = predictAll(trainBoosting(draw(4000, 1, spreading), { loss: { quantile }, maxLeaves: 4 }), unseen);
    near(unseen.targets.filter((target, at) => target <= bounds[at]).length / 2000, quantile, 0.03);
  }
});

test("validation stops boosting before it learns noise", () => {
  const noisy = ([a], random) => a + 3 * random();
  const [examples, validation, unseen] = [1, 2, 3].map((seed) => draw(1000, seed, noisy));
  const [stopped, full] = [{ validation }, {}].map((options) => trainBoosting(examples, { trees: 200, ...options }));
  assert.ok(stopped.trees.length < 50);
  const error = (model) => regressionScores(unseen.targets, predictAll(model, unseen)).rmse;
  assert.ok(error(stopped) < error(full));
});

test("both classifiers rank a rare flag and keep its base rate", () => {
  const flag = ([a, , , kind], random) => Number(random() < 0.1 * a ** 3 * (kind === 2 ? 5 : 1));
  const [examples, unseen] = [draw(10_000, 1, flag), draw(5000, 2, flag)];
  const linear = JSON.parse(JSON.stringify(trainLogistic(examples)));
  const boosted = trainBoosting(examples, { loss: "logistic", maxLeaves: 4, trees: 50, l2: 1 });
  for (const chances of [
    predictAll(boosted, unseen),
    unseen.targets.map((_, at) => predictLogistic(linear, rowAt(unseen, at))),
  ]) {
    const { rocAuc, baseRate } = classificationScores(unseen.targets, chances);
    assert.ok(rocAuc > 0.78, `ROC AUC ${rocAuc}`);
    near(chances.reduce((sum, chance) => sum + chance) / 5000, baseRate, 0.01);
  }
});

test("a target that is not a number is refused", () => {
  assert.throws(() => trainBoosting(draw(10, 1, () => Number.NaN)), /finite/);
});

test("a vocabulary keeps the commonest labels, and others are missing", () => {
  const encode = encoderOf(vocabularyOf(["b", "a", "b", null, "c"], 2));
  assert.deepEqual(["b", "a", "c", null].map(encode), [0, 1, Number.NaN, Number.NaN]);
});

test("selecting a quantile agrees with sorting", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1 }),
    fc.nat(100),
    (values, percent) => {
      const sorted = values.toSorted((a, b) => a - b);
      const position = (percent / 100) * (values.length - 1);
      const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      near(selectQuantile(Float64Array.from(values), percent / 100), low + (position % 1) * (high - low), 1e-9);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("k-means finds separate crowds, and no more centres than there are places", () => {
  const random = seededRandom(1);
  const points = Array.from({ length: 600 }, (_, at) => [(at % 3) * 1000 + random() * 20, random() * 20]);
  assert.deepEqual(
    findCentres(points, 3)
      .map(([x]) => Math.round(x / 100))
      .sort((a, b) => a - b),
    [0, 10, 20],
  );
  assert.deepEqual(
    findCentres(
      [
        [1, 2],
        [1, 2],
        [1, 2],
      ],
      2,
    ),
    [[1, 2]],
  );
});
