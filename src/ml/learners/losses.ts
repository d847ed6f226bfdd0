import { sigmoid } from "./ensemble.js";
import type { Derivatives } from "./histogram.js";
import { selectQuantile } from "./quantile.js";

export type LossName = "squared" | "absolute" | "logistic" | { quantile: number };

export interface Loss {
  /** The best constant score. */
  start(targets: Float64Array): number;
  derive(targets: Float64Array, scores: Float64Array, into: Derivatives): void;
  of(target: number, score: number): number;
  /** Set where the loss has no curvature to take a Newton step on: a leaf is then this quantile of its residuals. */
  leafQuantile?: number;
}

export function meanOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

const squared: Loss = {
  start: meanOf,
  derive(targets, scores, into) {
    for (let row = 0; row < targets.length; row++) {
      into[2 * row] = scores[row]! - targets[row]!;
      into[2 * row + 1] = 1;
    }
  },
  of: (target, score) => (target - score) ** 2,
};

const logistic: Loss = {
  start(targets) {
    const rate = Math.min(1 - 1e-9, Math.max(1e-9, meanOf(targets)));
    return Math.log(rate / (1 - rate));
  },
  derive(targets, scores, into) {
    for (let row = 0; row < targets.length; row++) {
      const chance = sigmoid(scores[row]!);
      into[2 * row] = chance - targets[row]!;
      into[2 * row + 1] = Math.max(1e-12, chance * (1 - chance));
    }
  },
  of: (target, score) => Math.max(score, 0) + Math.log1p(Math.exp(-Math.abs(score))) - target * score,
};

function pinball(level: number): Loss {
  if (!(level > 0 && level < 1)) throw new RangeError(`A quantile lies between 0 and 1, not at ${level}.`);
  return {
    start: (targets) => selectQuantile(targets.slice(), level),
    derive(targets, scores, into) {
      for (let row = 0; row < targets.length; row++) {
        const excess = scores[row]! - targets[row]!;
        into[2 * row] = excess > 0 ? 1 - level : excess < 0 ? -level : 0;
        into[2 * row + 1] = 1;
      }
    },
    of: (target, score) => (target > score ? level * (target - score) : (1 - level) * (score - target)),
    leafQuantile: level,
  };
}

export function lossNamed(name: LossName): Loss {
  if (typeof name === "object") return pinball(name.quantile);
  return name === "absolute" ? pinball(0.5) : { squared, logistic }[name];
}
