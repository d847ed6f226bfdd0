/** An example's place in time. */
export interface Timed {
  /** When the prediction would have been made. */
  at: number;
  /** When its outcome became known: `at` itself, unless it is a forecast. */
  knownAt: number;
}

export interface Slices<T> {
  /** What candidates learn from. */
  train: T[];
  /** What stops their training and chooses among them. */
  validation: T[];
  /** The last fifth in time. Only ever scored. */
  test: T[];
  /** All that was known when the test began, for training a chosen model again. */
  beforeTest: T[];
}

const HELD_OUT_SHARE = 0.2;

/**
 * Splits examples by time: the last fifth of them is the test, and the last fifth of the rest the validation.
 * Examples of one instant stay together, and one whose outcome came only after the next slice began is dropped.
 */
export function sliceByTime<T extends Timed>(examples: readonly T[]): Slices<T> {
  const [beforeTest, test] = holdOut(examples.toSorted((a, b) => a.at - b.at));
  const [train, validation] = holdOut(beforeTest);
  return { train, validation, test, beforeTest };
}

function holdOut<T extends Timed>(sorted: readonly T[]): [earlier: T[], later: T[]] {
  const start = sorted[Math.floor(sorted.length * (1 - HELD_OUT_SHARE))]?.at ?? 0;
  return [sorted.filter(({ at, knownAt }) => at < start && knownAt < start), sorted.filter(({ at }) => at >= start)];
}
