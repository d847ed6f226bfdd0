import type { Random } from "../../base/random.js";
import type { Binning, Derivatives, Histogram } from "./histogram.js";
import type { Split, Sums } from "./split.js";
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
  l2: number;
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
  histogram: Histogram;
}

// Below this share of a node's own strength, a gain is rounding error.
const MIN_RELATIVE_GAIN = 1e-10;

/** Grows trees on one set of examples, always splitting the leaf that gains most. */
export class TreeGrower {
  readonly #binning: Binning;
  readonly #limits: TreeLimits;
  readonly #random: Random;
  readonly #order: Int32Array;
  readonly #features: number[];

  constructor(binning: Binning, limits: TreeLimits, random: Random) {
    this.#binning = binning;
    this.#limits = limits;
    this.#random = random;
    this.#order = new Int32Array(binning.rows);
    this.#features = Array.from({ length: binning.features }, (_, feature) => feature);
  }

  /** `subsample` is each row's chance of taking part. */
  grow(derivatives: Derivatives, subsample: number): GrownTree {
    const { maxLeaves } = this.#limits;
    const tree: Tree = { feature: [], test: [], missingLeft: [], children: [], leaves: [] };
    const [leaves, open, gains]: [Node[], Candidate[], number[]] = [[], [], []];
    const settle = (histogram: Histogram, ...nodes: Node[]): void => {
      leaves.push(...nodes);
      histogram.release();
    };
    const consider = (node: Node, histogram: Histogram): void => {
      const candidate = this.#canSplit(node) ? this.#bestSplit(node, histogram) : undefined;
      if (candidate) open.push(candidate);
      else settle(histogram, node);
    };

    const rows = this.#drawRows(subsample);
    consider(
      { rows, ...totalOf(rows, derivatives), l2: this.#limits.l2, depth: 0, slot: -1 },
      this.#binning.histogramOf(rows, derivatives),
    );
    while (open.length > 0 && leaves.length + open.length < maxLeaves) {
      const candidate = this.#takeNext(open);
      const [smaller, larger] = divide(candidate, tree).sort((a, b) => a.rows.length - b.rows.length);
      gains.push(candidate.split.gain);
      if (leaves.length + open.length + 2 >= maxLeaves || !this.#canSplit(larger)) {
        settle(candidate.histogram, smaller, larger);
        continue;
      }
      const histograms = candidate.histogram.ofChildren(smaller.rows, larger.rows);
      consider(larger, histograms[1]);
      consider(smaller, histograms[0]);
    }
    for (const { node, histogram } of open) settle(histogram, node);
    for (const [index, { slot }] of leaves.entries()) if (slot >= 0) tree.children[slot] = ~index;
    return { tree, leaves, gains };
  }

  #drawRows(subsample: number): Int32Array {
    const [order, random] = [this.#order, this.#random];
    let count = 0;
    for (let row = 0; row < order.length; row++) if (subsample >= 1 || random() < subsample) order[count++] = row;
    return count > 0 ? order.subarray(0, count) : this.#drawRows(1);
  }

  #canSplit({ rows, depth }: Node): boolean {
    return depth < this.#limits.maxDepth && rows.length >= 2 * this.#limits.minLeafRows;
  }

  /** Without a limit on leaves every split gets its turn, and going depth first keeps the fewest open. */
  #takeNext(open: Candidate[]): Candidate {
    if (!Number.isFinite(this.#limits.maxLeaves)) return open.pop()!;
    const best = open.reduce((most, { split }, at) => (split.gain > open[most]!.split.gain ? at : most), 0);
    return open.splice(best, 1)[0]!;
  }

  /** Draws features until enough of them can split the node, so that a constant one wastes no draw. */
  #bestSplit(node: Node, histogram: Histogram): Candidate | undefined {
    const order = this.#features;
    const { minLeafRows, l2, featuresPerSplit } = this.#limits;
    const rules = { total: node, rowsPerHessian: node.rows.length / node.hessian, minLeafRows, l2 };
    let best: Candidate | undefined;
    let gainToBeat = (MIN_RELATIVE_GAIN * node.gradient ** 2) / node.hessian;
    for (let at = 0, tried = 0; at < order.length && tried < featuresPerSplit; at++) {
      const drawn = featuresPerSplit < order.length ? at + Math.floor(this.#random() * (order.length - at)) : at;
      const feature = order[drawn]!;
      [order[drawn], order[at]] = [order[at]!, feature];
      const split = histogram.bestSplit(feature, rules);
      if (!split) continue;
      tried++;
      if (split.gain <= gainToBeat) continue;
      gainToBeat = split.gain;
      best = { node, feature, split, histogram };
    }
    return best;
  }
}

/** Records a split in the tree, and hands the node's rows to its two children. */
function divide({ node, feature, split, histogram }: Candidate, tree: Tree): [Node, Node] {
  const { lefts, test } = histogram.divide(feature, split);
  const index = tree.feature.push(feature) - 1;
  tree.test.push(test);
  tree.missingLeft.push(Number(split.missingLeft));
  tree.children.push(0, 0);
  if (node.slot >= 0) tree.children[node.slot] = index;
  const right = { gradient: node.gradient - split.left.gradient, hessian: node.hessian - split.left.hessian };
  return [
    { rows: node.rows.subarray(0, lefts), ...split.left, l2: split.l2, depth: node.depth + 1, slot: 2 * index },
    { rows: node.rows.subarray(lefts), ...right, l2: split.l2, depth: node.depth + 1, slot: 2 * index + 1 },
  ];
}

function totalOf(rows: Int32Array, derivatives: Derivatives): Sums {
  let [gradient, hessian] = [0, 0];
  for (let at = 0; at < rows.length; at++) {
    gradient += derivatives[rows[at]! << 1]!;
    hessian += derivatives[(rows[at]! << 1) | 1]!;
  }
  return { gradient, hessian };
}
