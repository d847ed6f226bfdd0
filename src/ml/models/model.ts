import type { ClassificationScores } from "../evaluation/classification.js";
import type { RegressionScores } from "../evaluation/regression.js";

export { commandName, MODEL_KINDS, type ModelKind } from "../../config/models.js";

/** A figure that only some kinds have, such as an interval's coverage. */
export interface Measure {
  /** In camelCase. Part of the API: it doesn't change once released. */
  name: string;
  /** A phrase for people, with the unit. */
  description: string;
  value: number;
}

export interface FeatureImportance {
  name: string;
  importance: number;
}

export interface TestPoint {
  at: number;
  actual: number;
  predicted: number;
  baseline: number;
}

export interface ModelScores {
  train: RegressionScores | null;
  test: RegressionScores | null;
  /** The baseline's, on the same test cases. */
  baseline: RegressionScores | null;
  /** The error by which the serving model was chosen. */
  validationError: number | null;
  classification: ClassificationScores | null;
  baselineClassification: ClassificationScores | null;
  measures: Measure[];
}

/** All that is said of a model, without the model itself. */
export interface ModelReport {
  /** What is predicted, for a kind with several models side by side: the pollutant. */
  target: string | null;
  algorithm: string;
  /** Of the predicted values and their errors. */
  unit: string;
  isBaseline: boolean;
  /** Exactly one model of a training run is chosen, per target. */
  chosen: boolean;
  /** Why it was or wasn't chosen. */
  note: string;
  skill: number | null;
  /** The first and the last instant that the training run read, and where its test slice began. */
  dataFrom: number;
  dataTo: number;
  testFrom: number | null;
  features: FeatureImportance[];
  scores: ModelScores;
}

export interface TrainedModel<Parameters = unknown> extends ModelReport {
  testPoints: TestPoint[];
  /** Plain JSON: all that serving needs. */
  parameters: Parameters;
}
