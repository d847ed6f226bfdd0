import type { Random } from "../../base/random.js";
import type { Examples } from "./examples.js";

/** Bin 0 holds the missing values, and categories too rare for a bin of their own. */
export const MISSING_BIN = 0;
export const MAX_BINS = 255;
const MAX_SAMPLE = 100_000;
const MIN_BIN_ROWS = 3;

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
    const edges = categorical ? commonestCategories(runs) : numberEdges(runs, Math.min(maxBins, MAX_BINS));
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

/**
 * Bins of about equal weight. A value weighs by its count and by the gap below it: by count alone, a long tail would
 * share one bin. A value heavy enough to fill a bin gets its own, and the others share the rest.
 */
function numberEdges(runs: readonly Run[], maxBins: number): Float64Array {
  const rows = runs.reduce((sum, { count }) => sum + count, 0);
  const span = (runs.at(-1)?.value ?? 0) - (runs[0]?.value ?? 0);
  const weights = runs.map(
    ({ value, count }, at) => count / rows + (at > 0 ? (value - runs[at - 1]!.value) / span : 0),
  );
  const isHeavy = (weight: number): boolean => runs.length <= maxBins || weight >= 2 / maxBins;
  const light = weights.filter((weight) => !isHeavy(weight));
  let weightLeft = light.reduce((sum, weight) => sum + weight, 0);
  let binsLeft = maxBins - (runs.length - light.length);
  let [filled, count] = [0, 0];
  const edges: number[] = [];
  for (let at = 0; at + 1 < runs.length && edges.length + 1 < maxBins; at++) {
    count += runs[at]!.count;
    if (!isHeavy(weights[at]!)) filled += weights[at]!;
    const isFull = isHeavy(weights[at]!) || filled >= weightLeft / Math.max(1, binsLeft);
    if (!isFull || count < MIN_BIN_ROWS) continue;
    edges.push(between(runs[at]!.value, runs[at + 1]!.value));
    if (!isHeavy(weights[at]!)) binsLeft--;
    weightLeft -= filled;
    [filled, count] = [0, 0];
  }
  return Float64Array.from(edges);
}

/** A threshold between two values, with few digits where that is possible. */
export function between(low: number, high: number): number {
  const middle = (low + high) / 2;
  const short = Number(middle.toPrecision(6));
  return short > low && short < high ? short : middle;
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
