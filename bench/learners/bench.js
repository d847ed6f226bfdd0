import { regressionScores } from "#dist/ml/evaluation/regression.js";
import { trainBoosting } from "#dist/ml/learners/boosting.js";
import { predictAll } from "#dist/ml/learners/ensemble.js";
import { count, median, report, seconds, verdict } from "../support/measure.js";
import { compareAccuracy, reportError } from "./accuracy.js";
import { runPeer } from "./peer.js";
import { synthetic } from "./sets.js";

function runOurs(examples, test) {
  const before = process.cpuUsage();
  const model = trainBoosting(examples);
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, predictions: predictAll(model, test) };
}

/** Both sides use one thread, and are timed by their CPU time from examples in memory to a model. */
export async function compareSpeed({ scale, runs, peers }) {
  const [examples, test] = [synthetic(Math.round(1_000_000 * scale), 1), synthetic(50_000, 2)];
  const [ours, theirs] = [[], []];
  for (let run = 0; run < runs; run++) {
    ours.push(runOurs(examples, test));
    if (peers) theirs.push(await runPeer("boosting", {}, examples, test));
  }
  const work = `boosting, ${count(examples.targets.length)} rows × 20 features, 100 trees`;
  const [ourTime, theirTime] = [ours, theirs].map((all) => median(all.map((each) => each.seconds)));
  if (!peers) return report(work, seconds(ourTime));
  const ratio = ourTime / theirTime;
  report(work, seconds(ourTime), `LightGBM: ${seconds(theirTime)}`, ratio, verdict("within 3×", ratio <= 3));
  const errors = [ours, theirs].map(([{ predictions }]) => regressionScores(test.targets, predictions).rmse);
  reportError("the same, RMSE", ...errors, { learner: "boosting", limit: 1.03 });
}

export default async function (options) {
  await compareSpeed(options);
  if (options.peers) await compareAccuracy(options);
}
