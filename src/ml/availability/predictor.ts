import { classificationScores } from "../evaluation/classification.js";
import { trainBoosting } from "../learners/boosting.js";
import { type Ensemble, predict } from "../learners/ensemble.js";
import { type Examples, examplesOf } from "../learners/examples.js";
import type { Entrant } from "../models/contest.js";
import type { ModelScores } from "../models/model.js";
import { boosting, type Inputs, type Predictor, predictWith, type RowCase } from "../models/predictors.js";
import { FEATURES } from "./features.js";

export interface AvailabilityPredictor {
  bikes: Predictor;
  /** How often a station was empty an hour after it had 0, 1, 2… bikes. The last entry stands for any more. */
  emptyRates: number[];
  /** Improves on `emptyRates`. The baseline has none. */
  empty?: Ensemble;
}

const RATE_LEVELS = 11;
const bikesBoosting = boosting(FEATURES, {
  loss: "absolute",
  trees: 200,
  learningRate: 0.12,
  maxLeaves: 63,
  minLeafRows: 20,
  featureShare: 0.5,
  bins: 63,
});
const EMPTY_OPTIONS = {
  loss: "logistic",
  trees: 120,
  learningRate: 0.12,
  minLeafRows: 20,
  l2: 5,
  featureShare: 0.5,
  bins: 63,
} as const;

/** The median of a count is a whole number, and never negative. */
export function bikesInAnHour({ bikes }: AvailabilityPredictor, inputs: Inputs): number {
  return Math.max(0, Math.round(predictWith(bikes, inputs)));
}

export function chanceOfNone({ empty, emptyRates }: AvailabilityPredictor, inputs: Inputs): number {
  return empty ? predict(empty, inputs.row) : emptyRates[levelOf(inputs)]!;
}

export const unchanged: Entrant<RowCase, AvailabilityPredictor> = {
  algorithm: "no-change",
  fit: (train) => ({ bikes: { type: "constant", value: 0 }, emptyRates: emptyRatesOf(train) }),
  refit: (fitted, { beforeTest }) => ({ ...fitted, emptyRates: emptyRatesOf(beforeTest) }),
};

export const boosted: Entrant<RowCase, AvailabilityPredictor> = {
  algorithm: bikesBoosting.algorithm,
  fit: (train, validation) => ({
    bikes: bikesBoosting.fit(train, validation),
    emptyRates: emptyRatesOf(train),
    empty: trainBoosting(emptiness(train), { ...EMPTY_OPTIONS, validation: emptiness(validation) }),
  }),
  refit: (fitted, slices) => ({
    ...fitted,
    bikes: bikesBoosting.refit(fitted.bikes, slices),
    emptyRates: emptyRatesOf(slices.beforeTest),
  }),
};

/** The chance of none is judged as a flag, beside the plain rates by the number of bikes now. */
export function scoreEmptiness(predictor: AvailabilityPredictor, test: readonly RowCase[]): Partial<ModelScores> {
  const actual = test.map((item) => Number(item.actual === 0));
  return {
    classification: classificationScores(
      actual,
      test.map((item) => chanceOfNone(predictor, item)),
    ),
    baselineClassification: classificationScores(
      actual,
      test.map((item) => predictor.emptyRates[levelOf(item)]!),
    ),
  };
}

function levelOf({ current = 0 }: Inputs): number {
  return Math.max(0, Math.min(current, RATE_LEVELS - 1));
}

function emptyRatesOf(cases: readonly RowCase[]): number[] {
  return Array.from({ length: RATE_LEVELS }, (_, level) => {
    const alike = cases.filter((item) => levelOf(item) === level);
    // One imagined case, leaning to no change, keeps a rate from being exactly 0 or 1.
    return (alike.filter(({ actual }) => actual === 0).length + (level === 0 ? 0.9 : 0.1)) / (alike.length + 1);
  });
}

function emptiness(cases: readonly RowCase[]): Examples {
  return examplesOf(
    FEATURES,
    cases,
    ({ row }) => row,
    ({ actual }) => Number(actual === 0),
  );
}
