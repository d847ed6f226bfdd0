import type { ColumnValues } from "./columns.js";

/** Text, or a timestamp in epoch milliseconds. */
type Bound = string | number;

/** Only text and timestamps that are worth it have bounds. */
export interface ColumnStatistics {
  nulls: number;
  min?: Bound | undefined;
  max?: Bound | undefined;
}

/** JavaScript orders text by UTF-16 and Parquet by UTF-8, which differ only from the surrogates up. */
const BEYOND_SURROGATES = /[\ud800-\uffff]/;

function isBefore(a: Bound, b: Bound): boolean {
  if (typeof a === "number" || typeof b === "number") return a < b;
  return BEYOND_SURROGATES.test(a) || BEYOND_SURROGATES.test(b) ? Buffer.from(a).compare(Buffer.from(b)) < 0 : a < b;
}

function boundsOf(values: readonly Bound[]): Pick<ColumnStatistics, "min" | "max"> {
  let [min, max] = [values[0], values[0]];
  for (const value of values) {
    if (isBefore(value, min!)) min = value;
    else if (isBefore(max!, value)) max = value;
  }
  // Half of a surrogate pair is stored as U+FFFD.
  const stored = (value: Bound | undefined): Bound | undefined =>
    typeof value === "string" ? Buffer.from(value).toString() : value;
  return { min: stored(min), max: stored(max) };
}

export function statisticsOf({ type, isBounded, length, known, values, distinct }: ColumnValues): ColumnStatistics {
  const nulls = length - known;
  if (!isBounded) return { nulls };
  if (type === "string") return { nulls, ...boundsOf(distinct as string[]) };
  if (type !== "timestamp" || known === 0) return { nulls };
  let [min, max] = [values[0]!, values[0]!];
  for (let at = 1; at < known; at++) {
    if (values[at]! < min) min = values[at]!;
    else if (values[at]! > max) max = values[at]!;
  }
  return { nulls, min: Math.round(min), max: Math.round(max) };
}

export function mergeStatistics(a: ColumnStatistics, b: ColumnStatistics): ColumnStatistics {
  return { nulls: a.nulls + b.nulls, ...boundsOf([a.min, a.max, b.min, b.max].filter((each) => each !== undefined)) };
}
