import type { BinnedExamples } from "./bins.js";
import { type Binning, type Derivatives, type Histogram, partition } from "./histogram.js";
import { splitCategories, splitNumbers } from "./split.js";

// Rows are taken a block at a time, so that their derivatives stay cached while each quad of features passes.
const BLOCK_ROWS = 4096;

/**
 * Bins that are the same at every node, for boosting. A child's sums are then its parent's less its sibling's, so
 * only the smaller child's rows are read. The pair of sums for a bin is at `feature × stride + 2 × bin`.
 */
export class FixedBinning implements Binning {
  readonly rows: number;
  readonly features: number;
  readonly #data: BinnedExamples;
  readonly #stride: number;
  readonly #scratch: Int32Array;
  /** Released sums are used again, so a whole ensemble allocates only as many as one tree has open leaves. */
  readonly #spare: Float64Array[] = [];
  readonly #pairs = new Float32Array(2 * BLOCK_ROWS);
  readonly #words = new Int32Array(BLOCK_ROWS);

  constructor(data: BinnedExamples) {
    this.rows = data.rows;
    this.features = data.features.length;
    this.#data = data;
    this.#stride = 2 * Math.max(1, ...data.features.map(({ count }) => count));
    this.#scratch = new Int32Array(data.rows);
  }

  histogramOf(rows: Int32Array, derivatives: Derivatives): Histogram {
    return this.#histogram(rows, derivatives, this.#sum(rows, derivatives));
  }

  #histogram(rows: Int32Array, derivatives: Derivatives, sums: Float64Array): Histogram {
    const { features, quads } = this.#data;
    return {
      bestSplit: (feature, rules) => {
        const { categorical, count } = features[feature]!;
        return (categorical ? splitCategories : splitNumbers)(sums, feature * this.#stride, count, rules);
      },
      divide: (feature, split) => {
        // The last bin has no edge: a split there parts the known values from the missing ones.
        const edgeOf = (bin: number): number => features[feature]!.edges[bin - 1] ?? Number.MAX_VALUE;
        const lefts = partition(rows, quads[feature >> 2]!, (feature & 3) * 8, split, this.#scratch);
        return { lefts, test: typeof split.bins === "number" ? edgeOf(split.bins) : split.bins.map(edgeOf) };
      },
      ofChildren: (smaller, larger) => {
        const part = this.#sum(smaller, derivatives);
        subtract(sums, part);
        return [this.#histogram(smaller, derivatives, part), this.#histogram(larger, derivatives, sums)];
      },
      release: () => void this.#spare.push(sums),
    };
  }

  #sum(rows: Int32Array, derivatives: Derivatives): Float64Array {
    const [{ quads }, stride] = [this.#data, this.#stride];
    const sums = this.#spare.pop()?.fill(0) ?? new Float64Array(quads.length * 4 * stride);
    for (let from = 0; from < rows.length; from += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rows.length - from);
      gatherPairs(derivatives, rows, from, count, this.#pairs);
      for (let quad = 0; quad < quads.length; quad++) {
        // A loop that only loads lets the processor wait for many cache misses at once.
        gatherWords(quads[quad]!, rows, from, count, this.#words);
        addQuad(sums, quad * 4 * stride, stride, this.#words, this.#pairs, count);
      }
    }
    return sums;
  }
}

function subtract(sums: Float64Array, part: Float64Array): void {
  for (let at = 0; at < sums.length; at++) sums[at]! -= part[at]!;
}

function gatherPairs(pairs: Float32Array, rows: Int32Array, from: number, count: number, into: Float32Array): void {
  for (let at = 0; at < count; at++) {
    const pair = rows[from + at]! << 1;
    into[at << 1] = pairs[pair]!;
    into[(at << 1) | 1] = pairs[pair | 1]!;
  }
}

function gatherWords(quad: Int32Array, rows: Int32Array, from: number, count: number, into: Int32Array): void {
  for (let at = 0; at < count; at++) into[at] = quad[rows[from + at]!]!;
}

function addQuad(
  sums: Float64Array,
  first: number,
  stride: number,
  words: Int32Array,
  pairs: Float32Array,
  count: number,
): void {
  // `| 0` spares the engine an overflow check on each index.
  const second = (first + stride) | 0;
  const third = (second + stride) | 0;
  const fourth = (third + stride) | 0;
  for (let at = 0; at < count; at++) {
    const word = words[at]!;
    const gradient = pairs[at << 1]!;
    const hessian = pairs[(at << 1) | 1]!;
    const a = (first + ((word << 1) & 510)) | 0;
    const b = (second + ((word >> 7) & 510)) | 0;
    const c = (third + ((word >> 15) & 510)) | 0;
    const d = (fourth + ((word >> 23) & 510)) | 0;
    sums[a]! += gradient;
    sums[a | 1]! += hessian;
    sums[b]! += gradient;
    sums[b | 1]! += hessian;
    sums[c]! += gradient;
    sums[c | 1]! += hessian;
    sums[d]! += gradient;
    sums[d | 1]! += hessian;
  }
}
