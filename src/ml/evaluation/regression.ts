export interface RegressionScores {
  examples: number;
  mae: number;
  rmse: number;
  /** Null when the actual values don't vary. */
  r2: number | null;
}

/** There must be at least one example. */
export function regressionScores(actual: ArrayLike<number>, predicted: ArrayLike<number>): RegressionScores {
  const examples = actual.length;
  let [mean, absolute, squared, spread] = [0, 0, 0, 0];
  for (let at = 0; at < examples; at++) {
    const error = predicted[at]! - actual[at]!;
    absolute += Math.abs(error);
    squared += error * error;
    const deviation = actual[at]! - mean;
    mean += deviation / (at + 1);
    spread += deviation * (actual[at]! - mean);
  }
  const r2 = spread > 0 ? 1 - squared / spread : null;
  return { examples, mae: absolute / examples, rmse: Math.sqrt(squared / examples), r2 };
}

/** The share of the baseline's error that a model removes. Null when the baseline made none and the model did. */
export function skillOf(error: number, baselineError: number): number | null {
  if (error === baselineError) return 0;
  return baselineError > 0 ? 1 - error / baselineError : null;
}
