import { MISSING_BIN } from "./bins.js";
import type { Split, SplitRules } from "./split.js";

/** The first and second derivative of the loss for each row, in pairs. */
export type Derivatives = Float32Array;

/** The sums of one node's derivatives, by feature and bin. */
export interface Histogram {
  bestSplit(feature: number, rules: SplitRules): Split | undefined;
  /** Moves the rows that go left to the front of the node's. Gives their number, and the test for the tree. */
  divide(feature: number, split: Split): { lefts: number; test: number | number[] };
  /** The histograms of the node's two children. This one is spent. */
  ofChildren(smaller: Int32Array, larger: Int32Array): [Histogram, Histogram];
  release(): void;
}

/** A way of putting examples into bins. */
export interface Binning {
  readonly rows: number;
  readonly features: number;
  histogramOf(rows: Int32Array, derivatives: Derivatives): Histogram;
}

const goesLeft = new Uint8Array(256);

/**
 * Orders rows by the side that their bin, one byte of `words`, goes to, and gives the number on the left.
 * It is stable, so rows stay in memory order. Each row is written to both sides, which avoids a branch.
 */
export function partition(
  rows: Int32Array,
  words: Int32Array,
  shift: number,
  split: Split,
  scratch: Int32Array,
): number {
  goesLeft.fill(0);
  if (typeof split.bins === "number") goesLeft.fill(1, 0, split.bins + 1);
  else for (const bin of split.bins) goesLeft[bin] = 1;
  goesLeft[MISSING_BIN] = Number(split.missingLeft);
  let lefts = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    rows[lefts] = row;
    scratch[(at - lefts) | 0] = row;
    lefts = (lefts + goesLeft[(words[row]! >> shift) & 255]!) | 0;
  }
  rows.set(scratch.subarray(0, rows.length - lefts), lefts);
  return lefts;
}
