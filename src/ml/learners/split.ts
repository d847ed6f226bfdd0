import { MISSING_BIN } from "./bins.js";

export interface Sums {
  gradient: number;
  hessian: number;
}

/** What a split must respect, at one node. */
export interface SplitRules {
  total: Sums;
  /** Histograms keep no counts. A bin's rows are taken to be its hessian times this, exact for all but a flag. */
  rowsPerHessian: number;
  minLeafRows: number;
  l2: number;
}

export interface Split {
  gain: number;
  left: Sums;
  /** For a number, the last bin that goes left. For a category, all that do. */
  bins: number | number[];
  missingLeft: boolean;
  /** What to add to the hessian of a leaf that comes straight from this split. */
  l2: number;
}

const MIN_HESSIAN = 1e-3;
// Choosing among subsets of categories overfits easily, so their means are shrunk, rare ones are left together,
// and only subsets that differ by a good many rows are compared.
const CATEGORY_PRIOR = 10;
const MIN_CATEGORY_ROWS = 10;
const MAX_LEFT_CATEGORIES = 32;
const MIN_GROUP_ROWS = 100;
const FEW_CATEGORIES = 4;

function leastHessian({ minLeafRows, rowsPerHessian }: SplitRules): number {
  return Math.max(MIN_HESSIAN, (minLeafRows - 0.5) / rowsPerHessian);
}

function strength(gradient: number, hessian: number, l2: number): number {
  return (gradient * gradient) / (hessian + l2);
}

/** The best threshold among the `count` bins that start at `first`, with missing values tried on either side. */
export function splitNumbers(sums: Float64Array, first: number, count: number, rules: SplitRules): Split | undefined {
  const { total, l2 } = rules;
  const least = leastHessian(rules);
  const hasMissing = sums[first + 2 * MISSING_BIN + 1]! * rules.rowsPerHessian > 1e-6;
  let [best, bestBin, bestGradient, bestHessian, bestSide] = [-1, 0, 0, 0, 0];
  for (let side = 0; side < (hasMissing ? 2 : 1); side++) {
    let gradient = side * sums[first]!;
    let hessian = side * sums[first + 1]!;
    for (let bin = 1; bin < count; bin++) {
      const added = sums[first + 2 * bin + 1]!;
      if (added === 0) continue;
      gradient += sums[first + 2 * bin]!;
      hessian += added;
      if (hessian < least) continue;
      if (total.hessian - hessian < least) break;
      const score = strength(gradient, hessian, l2) + strength(total.gradient - gradient, total.hessian - hessian, l2);
      if (score <= best) continue;
      best = score;
      bestBin = bin;
      bestGradient = gradient;
      bestHessian = hessian;
      bestSide = side;
    }
  }
  if (best < 0) return undefined;
  return {
    gain: best - strength(total.gradient, total.hessian, l2),
    left: { gradient: bestGradient, hessian: bestHessian },
    l2,
    bins: middleOfGap(sums, first, count, bestBin),
    // A value that training never saw missing follows the majority.
    missingLeft: hasMissing ? bestSide === 1 : 2 * bestHessian >= total.hessian,
  };
}

/** Empty bins after `bin` could go either way: they are shared between the two sides. */
function middleOfGap(sums: Float64Array, first: number, count: number, bin: number): number {
  let next = bin + 1;
  while (next < count && sums[first + 2 * next + 1] === 0) next++;
  return next === count ? count - 1 : (bin + next - 1) >> 1;
}

/** The best run from either end of the categories, ordered by their mean gradient. Missing and rare ones go right. */
export function splitCategories(
  sums: Float64Array,
  first: number,
  count: number,
  rules: SplitRules,
): Split | undefined {
  const { total, rowsPerHessian } = rules;
  const least = leastHessian(rules);
  const isFew = count - 1 <= FEW_CATEGORIES;
  const prior = isFew ? 0 : CATEGORY_PRIOR;
  const l2 = rules.l2 + prior;
  const group = isFew ? 0 : MIN_GROUP_ROWS / rowsPerHessian;
  const ranked: (Sums & { bin: number; mean: number })[] = [];
  for (let bin = 1; bin < count; bin++) {
    const [gradient, hessian] = [sums[first + 2 * bin]!, sums[first + 2 * bin + 1]!];
    if (hessian * rowsPerHessian < (isFew ? 1 : MIN_CATEGORY_ROWS) - 0.5) continue;
    ranked.push({ bin, gradient, hessian, mean: gradient / (hessian + prior) });
  }
  ranked.sort((a, b) => a.mean - b.mean);

  let best: { score: number; left: Sums; order: typeof ranked; taken: number } | undefined;
  for (const order of [ranked, ranked.toReversed()]) {
    let [gradient, hessian, lastTried] = [0, 0, 0];
    for (let at = 0; at < Math.min(Math.ceil(order.length / 2), MAX_LEFT_CATEGORIES); at++) {
      gradient += order[at]!.gradient;
      hessian += order[at]!.hessian;
      if (hessian < least || hessian - lastTried < group || total.hessian - hessian < Math.max(least, group)) continue;
      lastTried = hessian;
      const score = strength(gradient, hessian, l2) + strength(total.gradient - gradient, total.hessian - hessian, l2);
      if (!best || score > best.score) best = { score, left: { gradient, hessian }, order, taken: at + 1 };
    }
  }
  if (!best) return undefined;
  const gain = best.score - strength(total.gradient, total.hessian, rules.l2);
  return { gain, left: best.left, bins: best.order.slice(0, best.taken).map(({ bin }) => bin), missingLeft: false, l2 };
}
