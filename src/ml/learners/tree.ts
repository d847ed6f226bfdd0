import type { FeatureRow } from "./examples.js";

/** A decision tree as plain arrays with an entry per split, so that it is saved as JSON as it is. */
export interface Tree {
  feature: number[];
  /** A value up to the number goes left, or one among the listed categories. */
  test: (number | number[])[];
  /** 1 where a missing value goes left. */
  missingLeft: number[];
  /** Left and right, in pairs: the index of a split, or `~index` of a leaf. */
  children: number[];
  leaves: number[];
}

/** The value of the leaf that a row falls in. The row's features start at `offset`. */
export function leafValue(tree: Tree, values: FeatureRow, offset = 0): number {
  const { feature, test, missingLeft, children } = tree;
  let node = feature.length > 0 ? 0 : ~0;
  while (node >= 0) {
    // Training saw single precision, and a value right at a threshold must fall on the same side here.
    const value = Math.fround(values[offset + feature[node]!]!);
    const limit = test[node]!;
    let left: boolean;
    if (Number.isNaN(value)) left = missingLeft[node] === 1;
    else left = typeof limit === "number" ? value <= limit : limit.includes(value);
    node = children[2 * node + (left ? 0 : 1)]!;
  }
  return tree.leaves[~node]!;
}
