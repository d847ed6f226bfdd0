import { seededRandom } from "../../base/random.js";
import { type Ensemble, importanceOf, roundLeaf } from "./ensemble.js";
import { checkExamples, type Examples } from "./examples.js";
import { TreeGrower } from "./grow.js";
import { lossNamed } from "./losses.js";
import { NodeBinning } from "./node-binning.js";

const DEFAULTS = {
  trees: 100,
  maxDepth: 10,
  /** Per node and feature. */
  bins: 32,
  minLeafRows: 5,
  /** The share of the rows that each tree sees, drawn without replacement. */
  subsample: 0.8,
  seed: 1,
};

export type ForestOptions = Partial<typeof DEFAULTS> & {
  /** Default: the square root of the number of features. */
  featuresPerSplit?: number;
};

/** A regression forest. On targets of 0 and 1 its prediction is a probability. */
export function trainForest(examples: Examples, options: ForestOptions = {}): Ensemble {
  checkExamples(examples);
  const { features, targets } = examples;
  const settings = { ...DEFAULTS, featuresPerSplit: Math.round(Math.sqrt(features.length)), ...options };
  const random = seededRandom(settings.seed);
  const limits = { ...settings, maxLeaves: Number.POSITIVE_INFINITY, l2: 0 };
  const grower = new TreeGrower(new NodeBinning(examples, settings.bins, random), limits, random);

  // Each tree takes the same first step of boosting, from the mean, and the steps are averaged.
  const squared = lossNamed("squared");
  const base = squared.start(targets);
  const derivatives = new Float32Array(2 * targets.length);
  squared.derive(targets, new Float64Array(targets.length).fill(base), derivatives);
  const grown = Array.from({ length: settings.trees }, () => {
    const { tree, leaves, gains } = grower.grow(derivatives, settings.subsample);
    tree.leaves = leaves.map(({ gradient, hessian }) => roundLeaf(-gradient / hessian / settings.trees));
    return { tree, gains };
  });
  return { base, trees: grown.map(({ tree }) => tree), link: "identity", importance: importanceOf(features, grown) };
}
