import { logLoss } from "#dist/ml/evaluation/classification.js";
import { regressionScores } from "#dist/ml/evaluation/regression.js";
import { sliceByTime } from "#dist/ml/evaluation/slices.js";
import { trainBoosting } from "#dist/ml/learners/boosting.js";
import { predictAll } from "#dist/ml/learners/ensemble.js";
import { trainForest } from "#dist/ml/learners/forest.js";
import { lossNamed } from "#dist/ml/learners/losses.js";
import { changesOf } from "#dist/ml/models/predictors.js";
import { report, verdict } from "../support/measure.js";
import { runPeer } from "./peer.js";
import { arrivals, ctaArrivals, dubaiHours, ecobiciHours, ecobiciStations, sumoEmissions } from "./sets.js";

const boosting = (options) => ({ learner: "boosting", train: trainBoosting, options, limit: 1.03 });
const forest = { learner: "forest", train: trainForest, options: {}, limit: 1.1 };

const COMPARISONS = [
  ["CTA arrivals", ctaArrivals, [boosting({ loss: "logistic", l2: 10 }), forest]],
  ["Dubai hours", dubaiHours, [boosting({}), forest]],
  ...["CO", "CO2", "HC", "NOx", "PMx"].map((name) => [
    `SUMO ${name}`,
    (data) => sumoEmissions(data, name),
    [boosting({}), forest],
  ]),
  ["Ecobici hours", ecobiciHours, [boosting({}), forest]],
  ["Ecobici stations", ecobiciStations, [boosting({ loss: "absolute" }), forest]],
  ...["wmata", "caltrain"].map((feed) => [
    `${feed} delays`,
    (data) => arrivals(data, feed),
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

export function reportError(work, ours, theirs, { learner, limit }) {
  const peer = `${learner === "forest" ? "scikit-learn" : "LightGBM"}: ${theirs.toPrecision(4)}`;
  const ratio = ours / theirs;
  report(work, ours.toPrecision(4), peer, `${ratio.toFixed(3)}×`, verdict(`at most ${limit}×`, ratio <= limit));
}

/** Our test error beside the peer's, on the same examples and settings. */
export async function compareAccuracy({ data }) {
  for (const [name, load, learners] of COMPARISONS) {
    const { features, cases } = await load(data);
    const slices = sliceByTime(cases);
    const [examples, test] = [slices.beforeTest, slices.test].map((slice) => changesOf(features, slice));
    for (const { learner, train, options, limit } of learners) {
      const [measure, ours] = errorOf(options, test.targets, predictAll(train(examples, options), test));
      const [, theirs] = errorOf(options, test.targets, (await runPeer(learner, options, examples, test)).predictions);
      reportError(`${learner} on ${name}, ${measure}`, ours, theirs, { learner, limit });
    }
  }
}
