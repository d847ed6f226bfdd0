export interface Feature {
  name: string;
  /** Its values are codes 0, 1, 2… without an order; see `vocabularyOf`. */
  categorical?: boolean;
}

/** One example's features, in the order of their declaration. NaN is a missing value. */
export type FeatureRow = ArrayLike<number>;

export interface Examples {
  features: readonly Feature[];
  /** Row after row. */
  values: Float32Array;
  /** One per row, and finite. 0 or 1 for a flag. */
  targets: Float64Array;
}

export function examplesOf<T>(
  features: readonly Feature[],
  items: readonly T[],
  rowOf: (item: T) => FeatureRow,
  targetOf: (item: T) => number,
): Examples {
  const values = new Float32Array(items.length * features.length);
  items.forEach((item, at) => {
    const row = rowOf(item);
    if (row.length !== features.length) throw new Error(`Expected ${features.length} features, got ${row.length}.`);
    values.set(row, at * features.length);
  });
  return { features, values, targets: Float64Array.from(items, targetOf) };
}

export function rowAt({ features, values }: Examples, row: number): Float32Array {
  return values.subarray(row * features.length, (row + 1) * features.length);
}

export function checkExamples({ features, values, targets }: Examples): void {
  if (targets.length === 0) throw new Error("There are no examples to learn from.");
  if (values.length !== targets.length * features.length) throw new Error("Each example needs one value per feature.");
  if (!targets.every(Number.isFinite)) throw new Error("Every target must be a finite number.");
}

/** The commonest labels first, ties by label. A label's place is its code, so the list is saved with the model. */
export function vocabularyOf(labels: Iterable<string | null | undefined>, limit = 255): string[] {
  const counts = new Map<string, number>();
  for (const label of labels)
    if (label !== null && label !== undefined) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts]
    .sort(([a, countA], [b, countB]) => countB - countA || (a < b ? -1 : 1))
    .slice(0, limit)
    .map(([label]) => label);
}

/** Gives a label's code, and NaN (missing) for one that the vocabulary lacks. */
export function encoderOf(vocabulary: readonly string[]): (label: string | null | undefined) => number {
  const codes = new Map<string | null | undefined, number>(vocabulary.map((label, code) => [label, code]));
  return (label) => codes.get(label) ?? Number.NaN;
}
