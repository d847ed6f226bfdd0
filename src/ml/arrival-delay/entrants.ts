import { DAY } from "../../base/time.js";
import { type BoostingOptions, trainBoosting } from "../learners/boosting.js";
import { type Examples, examplesOf } from "../learners/examples.js";
import { selectQuantile } from "../learners/quantile.js";
import { type Entrant, evenly } from "../models/contest.js";
import type { ArrivalCase } from "./cases.js";
import { FEATURES, type FeatureName } from "./features.js";
import { errorScale, type Forecaster, horizonScale, PERCENTS, predictedDelay } from "./forecaster.js";

/** Over a shorter recording, trees would use these only to tell one stretch of it from another. */
const DAYS_NEEDED: Partial<Record<FeatureName, number>> = {
  linkEvidence: 1,
  gainOnEarlierDays: 1,
  localHour: 2,
  weekday: 14,
  precipitationMm: 2,
  temperatureC: 7,
  windSpeedMps: 7,
};
const MAX_SPREAD_CASES = 40_000;
const TRIPS_PER_LEAF = 15;
const MIN_TRIPS_IN_LEAF = 2;

function examplesFrom(cases: readonly ArrivalCase[], targetOf: (item: ArrivalCase) => number): Examples {
  return examplesOf(FEATURES, cases, ({ row }) => row, targetOf);
}

/** Like `examplesFrom`, with the features that the cases' span is too short for made missing. */
function lessonsFrom(cases: readonly ArrivalCase[], targetOf: (item: ArrivalCase) => number): Examples {
  const examples = examplesFrom(cases, targetOf);
  const days = (cases.at(-1)!.at - cases[0]!.at) / DAY;
  for (const [column, { name }] of FEATURES.entries()) {
    if (days >= (DAYS_NEEDED[name] ?? 0)) continue;
    for (let at = column; at < examples.values.length; at += FEATURES.length) examples.values[at] = Number.NaN;
  }
  return examples;
}

/** A trip's cases all share its luck, so the trees are sized by the number of trips and not of cases. */
function treeSize(cases: readonly ArrivalCase[]): BoostingOptions {
  const trips = new Set(cases.map(({ runKey }) => runKey)).size;
  const maxLeaves = Math.max(4, Math.min(31, Math.round(trips / TRIPS_PER_LEAF)));
  return {
    maxLeaves,
    minLeafRows: Math.max(20, Math.round((MIN_TRIPS_IN_LEAF * cases.length) / trips)),
    featureShare: 0.4,
    bins: 32,
  };
}

/** Learns where errors run large from the training cases, and their distribution from cases that it hasn't seen. */
function withInterval(point: Forecaster, train: readonly ArrivalCase[], unseen: readonly ArrivalCase[]): Forecaster {
  const errorOf = (item: ArrivalCase): number => item.actual - predictedDelay(point, item);
  const sample = evenly(train, MAX_SPREAD_CASES);
  const sizes = lessonsFrom(sample, (item) => Math.abs(errorOf(item)) / horizonScale(item));
  const spread = trainBoosting(sizes, { ...treeSize(sample), loss: { quantile: 0.8 }, trees: 25 });
  const scaled = Float64Array.from(unseen, (item) => errorOf(item) / errorScale({ ...point, spread }, item));
  return { ...point, spread, errors: PERCENTS.map((percent) => selectQuantile(scaled, percent / 100)) };
}

const BARE: Forecaster = { usesLinks: false, correction: null, spread: null, errors: [] };

export const noChange: Entrant<ArrivalCase, Forecaster> = {
  algorithm: "no-change",
  fit: (train, validation) => withInterval(BARE, train, validation),
};

export const linkHistory: Entrant<ArrivalCase, Forecaster> = {
  algorithm: "link-history",
  fit: (train, validation) => withInterval({ ...BARE, usesLinks: true }, train, validation),
};

const unexplained = (item: ArrivalCase): number =>
  (item.actual - item.currentDelay - item.expectedGain) / horizonScale(item);

function trainCorrection(cases: readonly ArrivalCase[], options: BoostingOptions): Forecaster["correction"] {
  const settings = { ...treeSize(cases), loss: "absolute", learningRate: 0.08, ...options } as const;
  return trainBoosting(lessonsFrom(cases, unexplained), settings);
}

export const boosting: Entrant<ArrivalCase, Forecaster> = {
  algorithm: "gradient-boosting",
  fit(train, validation) {
    const correction = trainCorrection(train, { trees: 200, validation: examplesFrom(validation, unexplained) });
    return withInterval({ ...BARE, usesLinks: true, correction }, train, validation);
  },
  // The interval stays as the validation slice set it: the refitted trees have seen those cases.
  refit: (fitted, { beforeTest }) => {
    return { ...fitted, correction: trainCorrection(beforeTest, { trees: fitted.correction!.trees.length }) };
  },
};
