import LogisticRegression from "ml-logistic-regression";
import { Matrix } from "ml-matrix";
import { type Random, seededRandom } from "../../base/random.js";
import { sigmoid } from "./ensemble.js";
import { checkExamples, type Examples, type FeatureRow, rowAt } from "./examples.js";

/** A column of the linear model: a feature, or whether it is one category, standardised. */
interface Term {
  feature: number;
  category?: number;
  mean: number;
  scale: number;
}

/** Plain JSON. */
export interface LinearClassifier {
  intercept: number;
  terms: (Term & { weight: number })[];
  /** Each feature's share of the squared standardised weights. */
  importance: number[];
}

// The library takes time in proportion to rows × columns × steps, so all three are bounded.
const MAX_ROWS_PER_CLASS = 1000;
const MAX_CATEGORIES = 12;
const STEPS = 60;

/**
 * Logistic regression by ml-logistic-regression. It is trained on a bounded sample of each class, which keeps every
 * case of a rare flag; the intercept is then moved back to the true base rate. Few steps stand in for regularisation.
 */
export function trainLogistic(examples: Examples, seed = 1): LinearClassifier {
  checkExamples(examples);
  const random = seededRandom(seed);
  const rowsOf = (target: number): number[] =>
    [...examples.targets.keys()].filter((at) => examples.targets[at] === target);
  const [negatives, positives] = [rowsOf(0), rowsOf(1)];
  if (negatives.length === 0 || positives.length === 0) throw new Error("A classifier needs examples of both classes.");
  const [someNegatives, somePositives] = [sample(negatives, random), sample(positives, random)];
  const chosen = [...someNegatives, ...somePositives];
  const rows = chosen.map((at) => rowAt(examples, at));
  const terms = examples.features.flatMap(({ categorical }, feature) => termsOf(rows, feature, categorical));

  // The library has no intercept: a constant column gives it one.
  const design = new Matrix(rows.map((row) => [1, ...terms.map((term) => standardised(term, row))]));
  // Its gradient is a sum over rows, and a feature's columns add about one to the curvature.
  const learningRate = 4 / (rows.length * Math.sqrt(1 + examples.features.length));
  const regression = new LogisticRegression({ numSteps: STEPS, learningRate });
  regression.train(design, Matrix.columnVector(chosen.map((at) => examples.targets[at]!)));
  const [intercept, ...weights] = regression.classifiers[0]!.weights.to1DArray();

  const oversampling = somePositives.length / positives.length / (someNegatives.length / negatives.length);
  const squares = examples.features.map(() => 0);
  for (const [at, { feature }] of terms.entries()) squares[feature]! += weights[at]! ** 2;
  const total = squares.reduce((sum, square) => sum + square, 0);
  return {
    intercept: intercept! - Math.log(oversampling),
    terms: terms.map((term, at) => ({ ...term, weight: weights[at]! })),
    importance: squares.map((square) => (total > 0 ? square / total : 0)),
  };
}

export function predictLogistic({ intercept, terms }: LinearClassifier, row: FeatureRow): number {
  return sigmoid(terms.reduce((score, term) => score + term.weight * standardised(term, row), intercept));
}

/** A missing number counts as the mean. */
function standardised({ feature, category, mean, scale }: Term, row: FeatureRow): number {
  const value = category === undefined ? row[feature]! : Number(row[feature] === category);
  return Number.isFinite(value) ? (value - mean) / scale : 0;
}

function termsOf(rows: readonly FeatureRow[], feature: number, categorical = false): Term[] {
  const known = rows.map((row) => row[feature]!).filter(Number.isFinite);
  if (categorical) {
    const counts = new Map<number, number>();
    for (const code of known) counts.set(code, (counts.get(code) ?? 0) + 1);
    const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_CATEGORIES);
    return commonest.map(([category, count]) => ({ feature, category, mean: count / rows.length, scale: 0.5 }));
  }
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  const scale = Math.sqrt(known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length);
  return scale > 0 ? [{ feature, mean, scale }] : [];
}

function sample(rows: readonly number[], random: Random): number[] {
  return rows.filter(() => random() * rows.length < MAX_ROWS_PER_CLASS);
}
