import type { Examples, Feature, FeatureRow } from "./examples.js";
import type { GrownTree } from "./grow.js";
import { leafValue, type Tree } from "./tree.js";

/** Boosted trees or a forest: `base` plus one leaf of each tree. Plain JSON. */
export interface Ensemble {
  base: number;
  trees: Tree[];
  /** `logistic` turns the sum into a probability. */
  link: "identity" | "logistic";
  /** Each feature's share of the fall in loss, in the order of the features. All zero when nothing was split. */
  importance: number[];
}

export function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}

export function predict({ base, trees, link }: Ensemble, row: FeatureRow): number {
  let score = base;
  for (const tree of trees) score += leafValue(tree, row);
  return link === "logistic" ? sigmoid(score) : score;
}

export function predictAll({ base, trees, link }: Ensemble, examples: Examples): Float64Array {
  const scores = new Float64Array(examples.targets.length).fill(base);
  for (const tree of trees) addTree(scores, tree, examples);
  return link === "logistic" ? scores.map(sigmoid) : scores;
}

export function addTree(scores: Float64Array, tree: Tree, { values, features }: Examples): void {
  for (let row = 0; row < scores.length; row++) scores[row]! += leafValue(tree, values, row * features.length);
}

/** Six digits are more than any leaf knows, and halve the saved model. */
export function roundLeaf(value: number): number {
  return Number(value.toPrecision(6));
}

export function importanceOf(features: readonly Feature[], grown: readonly Omit<GrownTree, "leaves">[]): number[] {
  const sums = features.map(() => 0);
  for (const { tree, gains } of grown) for (const [at, gain] of gains.entries()) sums[tree.feature[at]!]! += gain;
  const total = sums.reduce((sum, gain) => sum + gain, 0);
  return sums.map((gain) => (total > 0 ? gain / total : 0));
}
