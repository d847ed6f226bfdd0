import { WEATHER_FIELDS, type Weather } from "../weather/observations.js";

/** Wind direction is an angle, for which a linear correlation means nothing. */
const VARIABLES = [
  "UTILISATION",
  "TEMPERATURE",
  "WIND_SPEED",
  "PRECIPITATION",
  "CLOUD_COVER",
  "HUMIDITY",
  "PRESSURE",
] as const;

/** Two points always lie on a line. */
const MIN_PAIRS = 3;

export interface CorrelationMatrix {
  variables: (typeof VARIABLES)[number][];
  coefficients: (number | null)[][];
  pairs: number[][];
}

type Series = readonly (number | null)[];

/** Each value less their mean. Undefined when they differ by no more than the rounding of an average. */
function deviations(values: readonly number[]): number[] | undefined {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const centred = values.map((value) => value - mean);
  return centred.some((value) => Math.abs(value) > 1e-12 * Math.abs(mean)) ? centred : undefined;
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, index) => sum + value * b[index]!, 0);
}

/** Pearson's r over the places where both series have a value. */
function pearson(a: Series, b: Series): { coefficient: number | null; pairs: number } {
  const isPaired = (_: number | null, index: number): _ is number => a[index] !== null && b[index] !== null;
  const [xs, ys] = [a.filter(isPaired), b.filter(isPaired)];
  const [dx, dy] = [deviations(xs), deviations(ys)];
  if (xs.length < MIN_PAIRS || !dx || !dy) return { coefficient: null, pairs: xs.length };
  const r = dot(dx, dy) / Math.sqrt(dot(dx, dx) * dot(dy, dy));
  return { coefficient: Math.max(-1, Math.min(1, r)), pairs: xs.length };
}

/** Correlates windows' mean utilisation and their weather, each with each. */
export function correlationMatrix(windows: readonly { mean: number; weather: Weather }[]): CorrelationMatrix {
  const series = VARIABLES.map((variable) =>
    windows.map(({ mean, weather }) => (variable === "UTILISATION" ? mean : weather[WEATHER_FIELDS[variable]])),
  );
  const cells = series.map((a) => series.map((b) => pearson(a, b)));
  return {
    variables: [...VARIABLES],
    coefficients: cells.map((row) => row.map(({ coefficient }) => coefficient)),
    pairs: cells.map((row) => row.map(({ pairs }) => pairs)),
  };
}
