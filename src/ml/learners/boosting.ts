import { seededRandom } from "../../base/random.js";
import { binExamples, MAX_BINS } from "./bins.js";
import { addTree, type Ensemble, importanceOf, roundLeaf } from "./ensemble.js";
import { checkExamples, type Examples } from "./examples.js";
import { FixedBinning } from "./fixed-binning.js";
import { type GrownTree, type Leaf, TreeGrower } from "./grow.js";
import { type Loss, type LossName, lossNamed } from "./losses.js";
import { selectQuantile } from "./quantile.js";

const DEFAULTS = {
  loss: "squared" as LossName,
  trees: 100,
  learningRate: 0.1,
  maxLeaves: 31,
  maxDepth: Number.POSITIVE_INFINITY,
  minLeafRows: 20,
  bins: MAX_BINS,
  /** Shrinks leaves with little evidence. A rare flag needs some. */
  l2: 0,
  /** The share of the features that each split may choose from. */
  featureShare: 1,
  /** The share of the rows that each tree sees. */
  subsample: 1,
  /** With `validation`: how many trees in a row may fail to improve on it. */
  patience: 20,
  seed: 1,
};

export type BoostingOptions = Partial<typeof DEFAULTS> & {
  /** Examples that decide when to stop. Only the trees up to their lowest loss are kept. */
  validation?: Examples;
};

export function trainBoosting(examples: Examples, options: BoostingOptions = {}): Ensemble {
  checkExamples(examples);
  const settings = { ...DEFAULTS, ...options };
  const { features, targets } = examples;
  const loss = lossNamed(settings.loss);
  const random = seededRandom(settings.seed);
  const featuresPerSplit = Math.max(1, Math.round(settings.featureShare * features.length));
  const binning = new FixedBinning(binExamples(examples, settings.bins, random));
  const grower = new TreeGrower(binning, { ...settings, featuresPerSplit }, random);

  const base = loss.start(targets);
  const scores = new Float64Array(targets.length).fill(base);
  const derivatives = new Float32Array(2 * targets.length);
  const residuals = new Float64Array(loss.leafQuantile === undefined ? 0 : targets.length);
  const stepOf = ({ rows, gradient, hessian, l2 }: Leaf): number => {
    if (loss.leafQuantile === undefined) return -gradient / (hessian + l2);
    for (let at = 0; at < rows.length; at++) residuals[at] = targets[rows[at]!]! - scores[rows[at]!]!;
    return rows.length === 0 ? 0 : selectQuantile(residuals.subarray(0, rows.length), loss.leafQuantile);
  };

  const grown: Omit<GrownTree, "leaves">[] = [];
  const watch = settings.validation?.targets.length ? watchValidation(settings.validation, loss, base) : undefined;
  while (grown.length < settings.trees) {
    loss.derive(targets, scores, derivatives);
    const { tree, leaves, gains } = grower.grow(derivatives, settings.subsample);
    if (leaves.length === 1 && settings.subsample >= 1 && settings.featureShare >= 1) break;
    tree.leaves = leaves.map((leaf) => roundLeaf(settings.learningRate * stepOf(leaf)));
    if (settings.subsample < 1) addTree(scores, tree, examples);
    else for (const [at, { rows }] of leaves.entries()) addToRows(scores, rows, tree.leaves[at]!);
    grown.push({ tree, gains });
    watch?.add(tree);
    if (watch && grown.length - watch.bestCount() >= settings.patience) break;
  }

  const kept = grown.slice(0, watch?.bestCount());
  const link = settings.loss === "logistic" ? "logistic" : "identity";
  return { base, trees: kept.map(({ tree }) => tree), link, importance: importanceOf(features, kept) };
}

function addToRows(scores: Float64Array, rows: Int32Array, step: number): void {
  for (let at = 0; at < rows.length; at++) scores[rows[at]!]! += step;
}

interface ValidationWatch {
  add(tree: GrownTree["tree"]): void;
  /** How many trees gave the lowest loss so far. */
  bestCount(): number;
}

function watchValidation(validation: Examples, loss: Loss, base: number): ValidationWatch {
  const scores = new Float64Array(validation.targets.length).fill(base);
  const total = (): number => validation.targets.reduce((sum, target, row) => sum + loss.of(target, scores[row]!), 0);
  let [count, bestCount, lowest] = [0, 0, total()];
  return {
    add(tree) {
      addTree(scores, tree, validation);
      count++;
      const now = total();
      if (now < lowest) [bestCount, lowest] = [count, now];
    },
    bestCount: () => bestCount,
  };
}
