import type { Random } from "../../base/random.js";
import { type BinnedExamples, MISSING_BIN } from "./bins.js";
import { type Derivatives, Histograms, subtract } from "./histogram.js";
import { type Split, type Sums, splitCategories, splitNumbers } from "./split.js";
import type { Tree } from "./tree.js";

export interface TreeLimits {
  maxLeaves: number;
  maxDepth: number;
  minLeafRows: number;
  featuresPerSplit: number;
  l2: number;
}

export interface Leaf extends Sums {
  /** A view that holds until the next tree is grown. */
  rows: Int32Array;
}

export interface GrownTree {
  /** The caller fills in `tree.leaves`, in the order of `leaves`. */
  tree: Tree;
  leaves: Leaf[];
  /** The fall in loss at each split. */
  gains: number[];
}

interface Node extends Leaf {
  depth: number;
  /** Its place in `tree.children`; −1 for the root. */
  slot: number;
}

interface Candidate {
  node: Node;
  feature: number;
  split: Split;
  histogram: Float64Array;
}

// Below this share of a node's own strength, a gain is rounding error.
const MIN_RELATIVE_GAIN = 1e-10;

/** Grows trees on one set of examples, always splitting the leaf that gains most. */
export class TreeGrower {
  private readonly histograms: Histograms;
  private readonly order: Int32Array;
  private readonly scratch: Int32Array;
  private readonly featureOrder: number[];
  private readonly goesLeft = new Uint8Array(256);

  constructor(
    private readonly data: BinnedExamples,
    private readonly limits: TreeLimits,
    private readonly random: Random,
  ) {
    this.histograms = new Histograms(data);
    this.order = new Int32Array(data.rows);
    this.scratch = new Int32Array(data.rows);
    this.featureOrder = data.features.map((_, feature) => feature);
  }

  /** `subsample` is each row's chance of taking part. */
  grow(derivatives: Derivatives, subsample: number): GrownTree {
    const { histograms, limits } = this;
    const tree: Tree = { feature: [], test: [], missingLeft: [], children: [], leaves: [] };
    const [leaves, open, gains]: [Node[], Candidate[], number[]] = [[], [], []];
    const consider = (node: Node, histogram: Float64Array): void => {
      const candidate = this.canSplit(node) ? this.bestSplit(node, histogram) : undefined;
      if (candidate) open.push(candidate);
      else {
        leaves.push(node);
        histograms.release(histogram);
      }
    };

    const rows = this.drawRows(subsample);
    const whole = histograms.build(rows, derivatives);
    consider({ rows, ...totalOf(whole, histograms.stride), depth: 0, slot: -1 }, whole);
    while (open.length > 0 && leaves.length + open.length < limits.maxLeaves) {
      const candidate = this.takeNext(open);
      const [left, right] = this.divide(candidate, tree);
      gains.push(candidate.split.gain);
      if (leaves.length + open.length + 2 >= limits.maxLeaves || !(this.canSplit(left) || this.canSplit(right))) {
        leaves.push(left, right);
        histograms.release(candidate.histogram);
        continue;
      }
      const [smaller, larger] = left.rows.length <= right.rows.length ? [left, right] : [right, left];
      const built = histograms.build(smaller.rows, derivatives);
      consider(larger, subtract(candidate.histogram, built));
      consider(smaller, built);
    }
    for (const { node, histogram } of open) {
      leaves.push(node);
      histograms.release(histogram);
    }
    for (const [index, { slot }] of leaves.entries()) if (slot >= 0) tree.children[slot] = ~index;
    return { tree, leaves, gains };
  }

  private drawRows(subsample: number): Int32Array {
    const { order, random } = this;
    let count = 0;
    for (let row = 0; row < order.length; row++) if (subsample >= 1 || random() < subsample) order[count++] = row;
    return count > 0 ? order.subarray(0, count) : this.drawRows(1);
  }

  private canSplit({ rows, depth }: Node): boolean {
    return depth < this.limits.maxDepth && rows.length >= 2 * this.limits.minLeafRows;
  }

  /** Without a limit on leaves every split gets its turn, and going depth first keeps the fewest histograms. */
  private takeNext(open: Candidate[]): Candidate {
    if (!Number.isFinite(this.limits.maxLeaves)) return open.pop()!;
    const best = open.reduce((most, { split }, at) => (split.gain > open[most]!.split.gain ? at : most), 0);
    return open.splice(best, 1)[0]!;
  }

  /** Draws features until enough of them can split the node, so that a constant one wastes no draw. */
  private bestSplit(node: Node, histogram: Float64Array): Candidate | undefined {
    const { featureOrder: order, limits } = this;
    const { minLeafRows, l2, featuresPerSplit } = limits;
    const rules = { total: node, rowsPerHessian: node.rows.length / node.hessian, minLeafRows, l2 };
    let best: Candidate | undefined;
    let gainToBeat = (MIN_RELATIVE_GAIN * node.gradient ** 2) / node.hessian;
    for (let at = 0, tried = 0; at < order.length && tried < featuresPerSplit; at++) {
      const drawn = featuresPerSplit < order.length ? at + Math.floor(this.random() * (order.length - at)) : at;
      const feature = order[drawn]!;
      [order[drawn], order[at]] = [order[at]!, feature];
      const { categorical, count } = this.data.features[feature]!;
      const search = categorical ? splitCategories : splitNumbers;
      const split = search(histogram, feature * this.histograms.stride, count, rules);
      if (!split) continue;
      tried++;
      if (split.gain <= gainToBeat) continue;
      gainToBeat = split.gain;
      best = { node, feature, split, histogram };
    }
    return best;
  }

  /** Records a split in the tree, and moves the node's rows to its two children. */
  private divide({ node, feature, split }: Candidate, tree: Tree): [Node, Node] {
    const { bins, missingLeft, left } = split;
    const { edges } = this.data.features[feature]!;
    const goesLeft = this.goesLeft.fill(0);
    if (typeof bins === "number") goesLeft.fill(1, 0, bins + 1);
    else for (const bin of bins) goesLeft[bin] = 1;
    goesLeft[MISSING_BIN] = Number(missingLeft);

    const index = tree.feature.push(feature) - 1;
    // The last bin has no edge: such a split parts the known values from the missing ones.
    tree.test.push(
      typeof bins === "number" ? (edges[bins - 1] ?? Number.MAX_VALUE) : bins.map((bin) => edges[bin - 1]!),
    );
    tree.missingLeft.push(Number(missingLeft));
    tree.children.push(0, 0);
    if (node.slot >= 0) tree.children[node.slot] = index;

    const middle = partition(node.rows, this.data.quads[feature >> 2]!, (feature & 3) * 8, goesLeft, this.scratch);
    const right = { gradient: node.gradient - left.gradient, hessian: node.hessian - left.hessian };
    return [
      { rows: node.rows.subarray(0, middle), ...left, depth: node.depth + 1, slot: 2 * index },
      { rows: node.rows.subarray(middle), ...right, depth: node.depth + 1, slot: 2 * index + 1 },
    ];
  }
}

function totalOf(histogram: Float64Array, stride: number): Sums {
  const total = { gradient: 0, hessian: 0 };
  for (let at = 0; at < stride; at += 2) {
    total.gradient += histogram[at]!;
    total.hessian += histogram[at + 1]!;
  }
  return total;
}

/** Stable, so that rows stay in memory order. Each row is written to both sides, which avoids a branch. */
function partition(rows: Int32Array, quad: Int32Array, shift: number, goesLeft: Uint8Array, right: Int32Array): number {
  let lefts = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    rows[lefts] = row;
    right[(at - lefts) | 0] = row;
    lefts = (lefts + goesLeft[(quad[row]! >> shift) & 255]!) | 0;
  }
  rows.set(right.subarray(0, rows.length - lefts), lefts);
  return lefts;
}
