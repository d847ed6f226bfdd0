import { type BoostingOptions, trainBoosting } from "../learners/boosting.js";
import { type Ensemble, predict } from "../learners/ensemble.js";
import { type Examples, examplesOf, type Feature, type FeatureRow } from "../learners/examples.js";
import { type ForestOptions, trainForest } from "../learners/forest.js";
import { type LinearClassifier, predictLogistic, trainLogistic } from "../learners/logistic.js";
import type { Case, Entrant } from "./contest.js";
import type { FeatureImportance } from "./model.js";

export interface Inputs {
  row: FeatureRow;
  /** For a forecast, the value now. Models then learn the change from it. */
  current?: number;
}

export type RowCase = Case & Inputs;

/** A fitted model of one number, as plain JSON. */
export type Predictor =
  | { type: "constant"; value: number }
  | { type: "trees"; ensemble: Ensemble }
  | { type: "linear"; classifier: LinearClassifier };

export function predictWith(predictor: Predictor, { row, current = 0 }: Inputs): number {
  if (predictor.type === "constant") return current + predictor.value;
  return predictor.type === "trees"
    ? current + predict(predictor.ensemble, row)
    : predictLogistic(predictor.classifier, row);
}

export function importancesOf(predictor: Predictor, features: readonly Feature[]): FeatureImportance[] {
  if (predictor.type === "constant") return [];
  const { importance } = predictor.type === "trees" ? predictor.ensemble : predictor.classifier;
  return features.map(({ name }, at) => ({ name, importance: importance[at]! }));
}

export const noChange: Entrant<RowCase, Predictor> = {
  algorithm: "no-change",
  fit: () => ({ type: "constant", value: 0 }),
};

export const trainingMean = withoutValidation("training-mean", (cases) => {
  return { type: "constant", value: cases.reduce((sum, { actual }) => sum + actual, 0) / cases.length };
});

/** The validation slice settles the number of trees. */
export function boosting(
  features: readonly Feature[],
  options: BoostingOptions,
): Required<Entrant<RowCase, Predictor>> {
  const fit = (cases: readonly RowCase[], more: BoostingOptions): Predictor => {
    return { type: "trees", ensemble: trainBoosting(changesOf(features, cases), { ...options, ...more }) };
  };
  return {
    algorithm: "gradient-boosting",
    fit: (train, validation) => fit(train, { validation: changesOf(features, validation) }),
    refit: (fitted, { beforeTest }) =>
      fitted.type === "trees" ? fit(beforeTest, { trees: fitted.ensemble.trees.length }) : fitted,
  };
}

export function forest(features: readonly Feature[], options: ForestOptions): Entrant<RowCase, Predictor> {
  return withoutValidation("random-forest", (cases) => {
    return { type: "trees", ensemble: trainForest(changesOf(features, cases), options) };
  });
}

export function logisticRegression(features: readonly Feature[]): Entrant<RowCase, Predictor> {
  return withoutValidation("logistic-regression", (cases) => {
    return { type: "linear", classifier: trainLogistic(changesOf(features, cases)) };
  });
}

export function changesOf(features: readonly Feature[], cases: readonly RowCase[]): Examples {
  return examplesOf(
    features,
    cases,
    ({ row }) => row,
    ({ actual, current = 0 }) => actual - current,
  );
}

function withoutValidation(
  algorithm: string,
  fit: (cases: readonly RowCase[]) => Predictor,
): Entrant<RowCase, Predictor> {
  return { algorithm, fit, refit: (_, { beforeTest }) => fit(beforeTest) };
}
