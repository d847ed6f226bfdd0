import { ON_TIME } from "../../analytics/delays/punctuality.js";
import { type Ensemble, predict } from "../learners/ensemble.js";
import type { Outlook } from "./features.js";

/** A model of arrival delay, as plain JSON. */
export interface Forecaster {
  /** Whether the links' expected gain is added to the current delay. */
  usesLinks: boolean;
  /** What is left after that, in units of `horizonScale`. */
  correction: Ensemble | null;
  /** How large errors run for a case, in the same unit. Without it, they depend only on the horizon. */
  spread: Ensemble | null;
  /** Percentiles 1 to 99 of the error (actual − predicted), in units of `errorScale`. */
  errors: number[];
}

export interface Forecast {
  delaySeconds: number;
  lowSeconds: number;
  highSeconds: number;
  lateProbability: number;
}

export const PERCENTS: readonly number[] = Array.from({ length: 99 }, (_, at) => at + 1);
const MIN_SPREAD = 0.2;

/** Percentiles of a logistic distribution that has 80% of its mass within `halfWidth` of 0. */
export function assumedErrors(halfWidth: number): number[] {
  return PERCENTS.map((percent) => (halfWidth * Math.log(percent / (100 - percent))) / Math.log(9));
}

/** What serves before any training: no change, give or take 70 s at the stop and 160 s ten minutes before it. */
export const UNTRAINED: Forecaster = { usesLinks: false, correction: null, spread: null, errors: assumedErrors(6) };

/** Errors add up link by link, so they grow as the root of the time ahead. Some remain even at the stop. */
export function horizonScale({ aheadSeconds }: Outlook): number {
  return Math.sqrt(120 + aheadSeconds);
}

export function predictedDelay({ usesLinks, correction }: Forecaster, outlook: Outlook): number {
  if (!usesLinks) return outlook.currentDelay;
  const corrected = correction ? horizonScale(outlook) * predict(correction, outlook.row) : 0;
  return Math.max(outlook.leastDelay, outlook.currentDelay + outlook.expectedGain + corrected);
}

export function errorScale({ spread }: Forecaster, outlook: Outlook): number {
  return horizonScale(outlook) * (spread ? Math.max(MIN_SPREAD, predict(spread, outlook.row)) : 1);
}

/** The share of errors above a value. Beyond the first and last percentile it keeps falling off, and never is certain. */
function chanceAbove(errors: readonly number[], value: number): number {
  const tail = (errors[98]! - errors[0]!) / 8 || 1;
  const above = errors.findIndex((error) => error > value);
  if (above === 0) return 1 - 0.01 * Math.exp((value - errors[0]!) / tail);
  if (above < 0) return 0.01 * Math.exp((errors[98]! - value) / tail);
  return 1 - (above + (value - errors[above - 1]!) / (errors[above]! - errors[above - 1]!)) / 100;
}

/** A prediction with its 80% interval and its chance of being late, which come from one distribution and so agree. */
export function forecastAround(delaySeconds: number, errors: readonly number[], scale: number): Forecast {
  return {
    delaySeconds,
    lowSeconds: delaySeconds + scale * Math.min(0, errors[9]!),
    highSeconds: delaySeconds + scale * Math.max(0, errors[89]!),
    lateProbability: chanceAbove(errors, (ON_TIME.lateSeconds - delaySeconds) / scale),
  };
}

export function forecast(forecaster: Forecaster, outlook: Outlook, leastDelay = Number.NEGATIVE_INFINITY): Forecast {
  const delaySeconds = Math.max(leastDelay, predictedDelay(forecaster, outlook));
  return forecastAround(delaySeconds, forecaster.errors, errorScale(forecaster, outlook));
}
