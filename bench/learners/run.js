// Our learners beside LightGBM and scikit-learn, on the same examples and settings. Build first, then:
//   node bench/learners/run.js [--data DIR] [accuracy] [speed]
import { parseArgs } from "node:util";
import { logLoss } from "#dist/ml/evaluation/classification.js";
import { regressionScores } from "#dist/ml/evaluation/regression.js";
import { sliceByTime } from "#dist/ml/evaluation/slices.js";
import { trainBoosting } from "#dist/ml/learners/boosting.js";
import { predictAll } from "#dist/ml/learners/ensemble.js";
import { trainForest } from "#dist/ml/learners/forest.js";
import { lossNamed } from "#dist/ml/learners/losses.js";
import { changesOf } from "#dist/ml/models/predictors.js";
import { runPeer } from "./peer.js";
import { arrivals, ctaArrivals, dubaiHours, ecobiciHours, ecobiciStations, sumoEmissions, synthetic } from "./sets.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string", default: "../shared/data" } },
});
const { data } = values;

const boosting = (options) => ({ learner: "boosting", train: trainBoosting, options, limit: 1.03 });
const forest = { learner: "forest", train: trainForest, options: {}, limit: 1.1 };

const COMPARISONS = [
  ["CTA arrivals", () => ctaArrivals(data), [boosting({ loss: "logistic", l2: 10 }), forest]],
  ["Dubai hours", () => dubaiHours(data), [boosting({}), forest]],
  ...["CO", "CO2", "HC", "NOx", "PMx"].map((name) => [
    `SUMO ${name}`,
    () => sumoEmissions(data, name),
    [boosting({}), forest],
  ]),
  ["Ecobici hours", () => ecobiciHours(data), [boosting({}), forest]],
  ["Ecobici stations", () => ecobiciStations(data), [boosting({ loss: "absolute" }), forest]],
  ...["wmata", "caltrain"].map((feed) => [
    `${feed} delays`,
    () => arrivals(data, feed),
    [boosting({ loss: "absolute" }), boosting({ loss: { quantile: 0.9 } }), forest],
  ]),
];

/** The error that a loss aims at. */
function errorOf({ loss = "squared" }, actual, predicted) {
  if (loss === "logistic") return ["log loss", logLoss(actual, predicted)];
  if (loss === "squared") return ["RMSE", regressionScores(actual, predicted).rmse];
  if (loss === "absolute") return ["MAE", regressionScores(actual, predicted).mae];
  const { of } = lossNamed(loss);
  return [
    `pinball ${loss.quantile}`,
    actual.reduce((sum, value, at) => sum + of(value, predicted[at]), 0) / actual.length,
  ];
}

function report(cells, ours, theirs, limit) {
  const ratio = ours / theirs;
  const figures = [
    ours.toPrecision(4),
    theirs.toPrecision(4),
    ratio.toFixed(3),
    `${limit}: ${ratio <= limit ? "met" : "MISSED"}`,
  ];
  console.log(`| ${[...cells, ...figures].join(" | ")} |`);
}

async function compareAccuracy() {
  for (const [name, load, learners] of COMPARISONS) {
    const { features, cases } = await load();
    const slices = sliceByTime(cases);
    const [examples, test] = [slices.beforeTest, slices.test].map((slice) => changesOf(features, slice));
    for (const { learner, train, options, limit } of learners) {
      const [measure, ours] = errorOf(options, test.targets, predictAll(train(examples, options), test));
      const [, theirs] = errorOf(options, test.targets, runPeer(learner, options, examples, test).predictions);
      report([name, learner, measure], ours, theirs, limit);
    }
  }
}

function compareSpeed() {
  const [examples, test] = [synthetic(1_000_000, 1), synthetic(50_000, 2)];
  const runs = Array.from({ length: 3 }, () => {
    const before = process.cpuUsage();
    const model = trainBoosting(examples);
    const { user, system } = process.cpuUsage(before);
    return [
      { seconds: (user + system) / 1e6, predictions: predictAll(model, test) },
      runPeer("boosting", {}, examples, test),
    ];
  });
  const medians = [0, 1].map((side) => runs.map((run) => run[side].seconds).sort((a, b) => a - b)[1]);
  const cells = ["1,000,000 × 20, made up", "boosting"];
  report([...cells, "CPU seconds, median of 3"], ...medians, 3);
  report(
    [...cells, "RMSE"],
    ...runs[0].map(({ predictions }) => regressionScores(test.targets, predictions).rmse),
    1.03,
  );
}

console.log("| Data | Learner | Measure | Ours | Peer | Ratio | Limit |\n| --- | --- | --- | --- | --- | --- | --- |");
if (positionals.length === 0 || positionals.includes("accuracy")) await compareAccuracy();
if (positionals.length === 0 || positionals.includes("speed")) compareSpeed();
