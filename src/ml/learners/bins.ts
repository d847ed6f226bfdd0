import type { Random } from "../../base/random.js";
import type { Examples } from "./examples.js";

/** Bin 0 holds the missing values, and categories too rare for a bin of their own. */
export const MISSING_BIN = 0;
export const MAX_BINS = 255;
const MAX_SAMPLE = 100_000;

export interface FeatureBins {
  categorical: boolean;
  /** Bin `i + 1` holds the values up to `edges[i]`, and one more bin the rest; or else the category `edges[i]`. */
  edges: Float64Array;
  /** The missing bin included. */
  count: number;
}

export interface BinnedExamples {
  rows: number;
  features: FeatureBins[];
  /**
   * Columns of four features, a byte each. One read then feeds four histograms, which together
   * fit the processor's first-level cache; a whole row's histograms would not.
   */
  quads: Int32Array[];
}

export function binExamples(examples: Examples, maxBins: number, random: Random): BinnedExamples {
  const { values, targets, features: declared } = examples;
  const [rows, width] = [targets.length, declared.length];
  const sampled = Int32Array.from({ length: Math.min(rows, MAX_SAMPLE) }, (_, at) =>
    rows > MAX_SAMPLE ? Math.floor(random() * rows) : at,
  );
  const quads = Array.from({ length: Math.ceil(width / 4) }, () => new Int32Array(rows));
  const features = declared.map(({ categorical = false }, feature) => {
    const sample = new Float32Array(sampled.length);
    for (let at = 0; at < sample.length; at++) sample[at] = values[sampled[at]! * width + feature]!;
    const runs = runsOf(sample.sort());
    const edges = categorical ? commonestCategories(runs) : quantileEdges(runs, Math.min(maxBins, MAX_BINS));
    const pack = categorical ? packCategories : packNumbers;
    pack(values.subarray(feature), width, edges, quads[feature >> 2]!, (feature & 3) * 8);
    return { categorical, edges, count: edges.length + (categorical ? 1 : 2) };
  });
  return { rows, features, quads };
}

interface Run {
  value: number;
  count: number;
}

function runsOf(sorted: Float32Array): Run[] {
  const runs: Run[] = [];
  for (const value of sorted) {
    const last = runs[runs.length - 1];
    if (last?.value === value) last.count++;
    else if (Number.isFinite(value)) runs.push({ value, count: 1 });
  }
  return runs;
}

function commonestCategories(runs: Run[]): Float64Array {
  const codes = runs.filter(({ value }) => Number.isInteger(value) && value >= 0).sort((a, b) => b.count - a.count);
  return Float64Array.from(codes.slice(0, MAX_BINS), ({ value }) => value);
}

/** Bins of about equal counts. A value common enough to fill a bin gets its own, and the others share the rest. */
function quantileEdges(runs: readonly Run[], maxBins: number): Float64Array {
  const total = runs.reduce((sum, { count }) => sum + count, 0);
  const isCommon = ({ count }: Run): boolean => runs.length <= maxBins || count >= total / maxBins;
  const common = runs.filter(isCommon);
  let rowsLeft = total - common.reduce((sum, { count }) => sum + count, 0);
  let binsLeft = maxBins - common.length;
  let filled = 0;
  const edges: number[] = [];
  for (let at = 0; at + 1 < runs.length && edges.length + 1 < maxBins; at++) {
    const [run, next] = [runs[at]!, runs[at + 1]!];
    if (!isCommon(run)) {
      filled += run.count;
      if (filled < rowsLeft / Math.max(1, binsLeft) / (isCommon(next) ? 2 : 1)) continue;
      rowsLeft -= filled;
      binsLeft--;
    }
    filled = 0;
    const middle = (run.value + next.value) / 2;
    const short = Number(middle.toPrecision(6));
    edges.push(short > run.value && short < next.value ? short : middle);
  }
  return Float64Array.from(edges);
}

function packNumbers(values: Float32Array, width: number, edges: Float64Array, quad: Int32Array, shift: number): void {
  // Padding to a power of two allows a binary search without branches, which no processor could predict.
  const padded = new Float64Array(256).fill(Number.POSITIVE_INFINITY);
  padded.set(edges);
  for (let row = 0; row < quad.length; row++) {
    const value = values[row * width]!;
    if (Number.isNaN(value)) continue;
    let below = 0;
    for (let step = 128; step > 0; step >>= 1) below += step & -(padded[below + step - 1]! < value);
    quad[row]! |= (below + 1) << shift;
  }
}

function packCategories(
  values: Float32Array,
  width: number,
  codes: Float64Array,
  quad: Int32Array,
  shift: number,
): void {
  const bins = new Map(Array.from(codes, (code, at) => [code, at + 1]));
  for (let row = 0; row < quad.length; row++) quad[row]! |= (bins.get(values[row * width]!) ?? MISSING_BIN) << shift;
}
