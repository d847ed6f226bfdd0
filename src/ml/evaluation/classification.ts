export interface ConfusionMatrix {
  /** A chance at or above this counts as a yes. */
  threshold: number;
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
  trueNegatives: number;
}

export interface ClassificationScores {
  /** Null unless both classes occur. */
  rocAuc: number | null;
  /** Average precision. Null without a positive. */
  prAuc: number | null;
  logLoss: number;
  baseRate: number;
  confusion: ConfusionMatrix;
}

type Numbers = ArrayLike<number>;

// One confident mistake must not make the mean infinite.
const LEAST_CHANCE = 1e-15;

export function logLoss(actual: Numbers, chances: Numbers): number {
  let sum = 0;
  for (let at = 0; at < actual.length; at++) {
    sum -= Math.log(Math.max(LEAST_CHANCE, actual[at] === 1 ? chances[at]! : 1 - chances[at]!));
  }
  return sum / actual.length;
}

/** `actual` holds 0 and 1. */
export function classificationScores(actual: Numbers, chances: Numbers, threshold = 0.5): ClassificationScores {
  const curve = curveOf(actual, chances);
  const { hits: positives, alarms: negatives } = curve.at(-1) ?? ORIGIN;
  let [roc, precision, before] = [0, 0, ORIGIN];
  for (const point of curve) {
    roc += ((point.alarms - before.alarms) * (point.hits + before.hits)) / 2;
    precision += ((point.hits - before.hits) * point.hits) / (point.hits + point.alarms);
    before = point;
  }
  const { hits, alarms } = curve.findLast((point) => point.threshold >= threshold) ?? ORIGIN;
  return {
    rocAuc: positives > 0 && negatives > 0 ? roc / positives / negatives : null,
    prAuc: positives > 0 ? precision / positives : null,
    logLoss: logLoss(actual, chances),
    baseRate: positives / actual.length,
    confusion: {
      threshold,
      truePositives: hits,
      falsePositives: alarms,
      falseNegatives: positives - hits,
      trueNegatives: negatives - alarms,
    },
  };
}

/** The threshold with the highest F1 score. A rare flag seldom reaches a chance of one half. */
export function bestThreshold(actual: Numbers, chances: Numbers): number {
  const curve = curveOf(actual, chances);
  const positives = curve.at(-1)?.hits ?? 0;
  if (positives === 0 || curve.length === 1) return 0.5;
  const f1 = ({ hits, alarms }: CurvePoint): number => (2 * hits) / (hits + alarms + positives);
  return curve.reduce((best, point) => (f1(point) > f1(best) ? point : best)).threshold;
}

interface CurvePoint {
  threshold: number;
  hits: number;
  alarms: number;
}

const ORIGIN: CurvePoint = { threshold: Number.POSITIVE_INFINITY, hits: 0, alarms: 0 };

/** The positives and negatives at or above each distinct chance, from the highest down. */
function curveOf(actual: Numbers, chances: Numbers): CurvePoint[] {
  const order = Int32Array.from({ length: actual.length }, (_, at) => at).sort((a, b) => chances[b]! - chances[a]!);
  const curve: CurvePoint[] = [];
  let hits = 0;
  for (const [rank, at] of order.entries()) {
    hits += actual[at]!;
    const endsTie = rank + 1 === order.length || chances[order[rank + 1]!] !== chances[at];
    if (endsTie) curve.push({ threshold: chances[at]!, hits, alarms: rank + 1 - hits });
  }
  return curve;
}
