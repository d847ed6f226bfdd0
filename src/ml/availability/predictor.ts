import { classificationScores } from "../evaluation/classification.js";
import { regressionScores, skillOf } from "../evaluation/regression.js";
import { trainBoosting } from "../learners/boosting.js";
import { type Ensemble, predict } from "../learners/ensemble.js";
import { type Examples, examplesOf } from "../learners/examples.js";
import type { Entrant } from "../models/contest.js";
import type { Measure, ModelScores } from "../models/model.js";
import { boosting, type Inputs, type Predictor, predictWith, type RowCase } from "../models/predictors.js";
import { FEATURES } from "./features.js";

export interface StationCase extends RowCase {
  current: number;
  staysOpen: boolean;
}

export interface AvailabilityPredictor {
  bikes: Predictor;
  /** How often a station had no bike to rent an hour after it had 0, 1, 2… The last entry stands for any more. */
  noneRates: number[];
  /** Improves on `noneRates`. The baseline has none. */
  none?: Ensemble;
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
const NONE_OPTIONS = {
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

export function chanceOfNone({ none, noneRates }: AvailabilityPredictor, inputs: Inputs): number {
  return none ? predict(none, inputs.row) : noneRates[levelOf(inputs)]!;
}

export const unchanged: Entrant<RowCase, AvailabilityPredictor> = {
  algorithm: "no-change",
  fit: (train) => ({ bikes: { type: "constant", value: 0 }, noneRates: noneRatesOf(train) }),
  refit: (fitted, { beforeTest }) => ({ ...fitted, noneRates: noneRatesOf(beforeTest) }),
};

export const boosted: Entrant<RowCase, AvailabilityPredictor> = {
  algorithm: bikesBoosting.algorithm,
  fit: (train, validation) => ({
    bikes: bikesBoosting.fit(train, validation),
    noneRates: noneRatesOf(train),
    none: trainBoosting(noneExamples(train), { ...NONE_OPTIONS, validation: noneExamples(validation) }),
  }),
  refit: (fitted, slices) => ({
    ...fitted,
    bikes: bikesBoosting.refit(fitted.bikes, slices),
    noneRates: noneRatesOf(slices.beforeTest),
  }),
};

/**
 * The chance of none is judged as a flag, beside the plain rates by the number of bikes now. A nightly closure is easy
 * to foresee and "no change" misses it, so the skill is also given without the hours that a station is closed in.
 */
export function moreScores(predictor: AvailabilityPredictor, test: readonly StationCase[]): Partial<ModelScores> {
  const actual = test.map((item) => Number(item.actual === 0));
  const open = test.filter(({ staysOpen }) => staysOpen);
  const errorWhileOpen = (guess: (item: StationCase) => number): number =>
    regressionScores(
      open.map((item) => item.actual),
      open.map(guess),
    ).mae;
  const mae = errorWhileOpen((item) => bikesInAnHour(predictor, item));
  const skill = skillOf(
    mae,
    errorWhileOpen(({ current }) => current),
  );
  const measures = [
    { name: "skillWhileOpen", description: "Skill on stations that are open at both ends of the hour", value: skill },
    { name: "maeWhileOpen", description: "Mean absolute error on those stations, in bikes", value: mae },
  ];
  return {
    classification: classificationScores(
      actual,
      test.map((item) => chanceOfNone(predictor, item)),
    ),
    baselineClassification: classificationScores(
      actual,
      test.map((item) => predictor.noneRates[levelOf(item)]!),
    ),
    measures: measures.filter((measure): measure is Measure => Number.isFinite(measure.value)),
  };
}

function levelOf({ current = 0 }: Inputs): number {
  return Math.max(0, Math.min(current, RATE_LEVELS - 1));
}

function noneRatesOf(cases: readonly RowCase[]): number[] {
  return Array.from({ length: RATE_LEVELS }, (_, level) => {
    const alike = cases.filter((item) => levelOf(item) === level);
    // One imagined case, leaning to no change, keeps a rate from being exactly 0 or 1.
    return (alike.filter(({ actual }) => actual === 0).length + (level === 0 ? 0.9 : 0.1)) / (alike.length + 1);
  });
}

function noneExamples(cases: readonly RowCase[]): Examples {
  return examplesOf(
    FEATURES,
    cases,
    ({ row }) => row,
    ({ actual }) => Number(actual === 0),
  );
}
