import type { BinnedExamples } from "./bins.js";

/** The first and second derivative of the loss for each row, in pairs. */
export type Derivatives = Float32Array;

// Rows are taken a block at a time, so that their derivatives stay cached while each quad of features passes.
const BLOCK_ROWS = 4096;

/**
 * Sums of derivatives by feature and bin. A histogram holds the pair for a bin at `feature × stride + 2 × bin`.
 * Released histograms are used again, so a whole ensemble allocates only as many as one tree has open leaves.
 */
export class Histograms {
  readonly stride: number;
  private readonly spare: Float64Array[] = [];
  private readonly block = new Float32Array(2 * BLOCK_ROWS);
  private readonly words = new Int32Array(BLOCK_ROWS);

  constructor(private readonly data: BinnedExamples) {
    this.stride = 2 * Math.max(1, ...data.features.map(({ count }) => count));
  }

  build(rows: Int32Array, derivatives: Derivatives): Float64Array {
    const { block, words, stride, data } = this;
    const histogram = this.spare.pop()?.fill(0) ?? new Float64Array(data.quads.length * 4 * stride);
    for (let from = 0; from < rows.length; from += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rows.length - from);
      gatherPairs(derivatives, rows, from, count, block);
      for (let quad = 0; quad < data.quads.length; quad++) {
        // A loop that only loads lets the processor wait for many cache misses at once.
        gatherWords(data.quads[quad]!, rows, from, count, words);
        addQuad(histogram, quad * 4 * stride, stride, words, block, count);
      }
    }
    return histogram;
  }

  release(histogram: Float64Array): void {
    this.spare.push(histogram);
  }
}

/** Turns a parent's histogram into that of its other child. */
export function subtract(parent: Float64Array, child: Float64Array): Float64Array {
  for (let at = 0; at < parent.length; at++) parent[at]! -= child[at]!;
  return parent;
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
