import type { Random } from "../../base/random.js";
import { type BinnedExamples, between, binExamples, MAX_BINS, MISSING_BIN } from "./bins.js";
import type { Examples } from "./examples.js";
import { type Binning, type Derivatives, type Histogram, partition } from "./histogram.js";
import { type Split, splitCategories, splitNumbers } from "./split.js";

/**
 * Bins of equal width over each node's own values, for forests. Their deep trees split one feature many times, and
 * 32 fixed bins would cap them at 32 levels of it. A node reads only the few features that it draws.
 */
export class NodeBinning implements Binning {
  readonly rows: number;
  readonly features: number;
  readonly #bins: number;
  readonly #columns: Float32Array[];
  /** Categories have no order to refine, and keep the fixed bins. */
  readonly #fixed: BinnedExamples;
  /** By row: its bin in the feature that was last looked at. */
  readonly #binOf: Int32Array;
  readonly #scratch: Int32Array;
  readonly #sums = new Float64Array(2 * (MAX_BINS + 1));

  constructor(examples: Examples, bins: number, random: Random) {
    const { features, values, targets } = examples;
    this.rows = targets.length;
    this.features = features.length;
    this.#bins = Math.min(bins, MAX_BINS);
    this.#columns = features.map((_, at) =>
      new Float32Array(this.rows).map((_, row) => values[row * features.length + at]!),
    );
    this.#fixed = binExamples(examples, bins, random);
    this.#binOf = new Int32Array(this.rows);
    this.#scratch = new Int32Array(this.rows);
  }

  histogramOf(rows: Int32Array, derivatives: Derivatives): Histogram {
    return {
      bestSplit: (feature, rules) => {
        const count = this.#bin(rows, feature);
        addRows(this.#sums.fill(0, 0, 2 * count), rows, this.#binOf, derivatives);
        return (this.#fixed.features[feature]!.categorical ? splitCategories : splitNumbers)(
          this.#sums,
          0,
          count,
          rules,
        );
      },
      divide: (feature, split) => this.#divide(rows, feature, split),
      ofChildren: (smaller, larger) => [this.histogramOf(smaller, derivatives), this.histogramOf(larger, derivatives)],
      release: () => undefined,
    };
  }

  /** Fills in the rows' bins, and gives the number of bins. */
  #bin(rows: Int32Array, feature: number): number {
    const { categorical, count } = this.#fixed.features[feature]!;
    if (!categorical) return binEvenly(rows, this.#columns[feature]!, this.#bins, this.#binOf);
    const [words, shift] = [this.#fixed.quads[feature >> 2]!, (feature & 3) * 8];
    for (const row of rows) this.#binOf[row] = (words[row]! >> shift) & 255;
    return count;
  }

  #divide(rows: Int32Array, feature: number, split: Split): ReturnType<Histogram["divide"]> {
    this.#bin(rows, feature);
    const lefts = partition(rows, this.#binOf, 0, split, this.#scratch);
    const { edges } = this.#fixed.features[feature]!;
    if (typeof split.bins !== "number") return { lefts, test: split.bins.map((bin) => edges[bin - 1]!) };
    const [, highestLeft] = extentOf(rows.subarray(0, lefts), this.#columns[feature]!);
    const [lowestRight] = extentOf(rows.subarray(lefts), this.#columns[feature]!);
    // With no known value on the right, the split parts the known values from the missing ones.
    return { lefts, test: Number.isFinite(lowestRight) ? between(highestLeft, lowestRight) : Number.MAX_VALUE };
  }
}

function extentOf(rows: Int32Array, column: Float32Array): [low: number, high: number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < rows.length; at++) {
    const value = column[rows[at]!]!;
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

function binEvenly(rows: Int32Array, column: Float32Array, bins: number, binOf: Int32Array): number {
  const [low, high] = extentOf(rows, column);
  const binsPerUnit = high > low ? (bins - 0.001) / (high - low) : 0;
  for (let at = 0; at < rows.length; at++) {
    const value = column[rows[at]!]!;
    binOf[rows[at]!] = Number.isFinite(value) ? 1 + (value - low) * binsPerUnit : MISSING_BIN;
  }
  return bins + 1;
}

function addRows(sums: Float64Array, rows: Int32Array, binOf: Int32Array, derivatives: Derivatives): void {
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    const pair = binOf[row]! << 1;
    sums[pair]! += derivatives[row << 1]!;
    sums[pair | 1]! += derivatives[(row << 1) | 1]!;
  }
}
