import { Field, Float, ID, Int, ObjectType, registerEnumType } from "type-graphql";
import { DateTime } from "./scalars.js";

export const ModelKind = {
  ARRIVAL_DELAY: "ARRIVAL_DELAY",
  DELAY_FLAG: "DELAY_FLAG",
  UTILISATION: "UTILISATION",
  STATION_AVAILABILITY: "STATION_AVAILABILITY",
  EMISSION: "EMISSION",
  HOTSPOTS: "HOTSPOTS",
} as const;
registerEnumType(ModelKind, {
  name: "ModelKind",
  description: "What a model predicts.",
  valuesConfig: {
    ARRIVAL_DELAY: { description: "Seconds late at a trip's later stops." },
    DELAY_FLAG: { description: "Whether a train will be flagged as delayed." },
    UTILISATION: { description: "A bike system's mean utilisation in the next hour." },
    STATION_AVAILABILITY: { description: "Bikes at one station in an hour." },
    EMISSION: { description: "One pollutant's rate." },
    HOTSPOTS: { description: "Clusters of vehicle positions." },
  },
});

@ObjectType({ description: "How far a model's predictions were from what happened, in the model's `unit`." })
export class ErrorScores {
  @Field(() => Int, { description: "How many cases were scored." })
  examples!: number;

  @Field(() => Float, { description: "Mean absolute error." })
  mae!: number;

  @Field(() => Float, { description: "Root mean squared error." })
  rmse!: number;

  @Field(() => Float, {
    nullable: true,
    description: "The share of the variance explained, at most 1. Null when the actual values don't vary.",
  })
  r2!: number | null;
}

@ObjectType({ description: "Test cases by what was predicted and what happened." })
export class ConfusionMatrix {
  @Field(() => Float, {
    description: "A chance at or above this counts as a yes. For a delay flag, the one with the best F1 in validation.",
  })
  threshold!: number;

  @Field(() => Int, { description: "Predicted, and it happened." })
  truePositives!: number;

  @Field(() => Int, { description: "Predicted, but it didn't happen." })
  falsePositives!: number;

  @Field(() => Int, { description: "Not predicted, but it happened." })
  falseNegatives!: number;

  @Field(() => Int, { description: "Not predicted, and it didn't happen." })
  trueNegatives!: number;
}

@ObjectType({ description: "How well chances foretold an event, on the test slice." })
export class ClassificationScores {
  @Field(() => Float, {
    nullable: true,
    description: "Area under the ROC curve: 0.5 is a guess, 1 perfect. Null unless both outcomes occur.",
  })
  rocAuc!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "Average precision: `baseRate` is a guess, 1 perfect. Null when the event never occurs.",
  })
  prAuc!: number | null;

  @Field(() => Float, {
    description: "Mean negative natural logarithm of the chance given to the outcome. Lower is better.",
  })
  logLoss!: number;

  @Field(() => Float, { description: "The share of cases with the event, 0 to 1." })
  baseRate!: number;

  @Field(() => ConfusionMatrix, { description: "Hits and misses at one threshold." })
  confusion!: ConfusionMatrix;
}

@ObjectType({ description: "A figure that only some kinds of model have, such as an interval's coverage." })
export class ModelMeasure {
  @Field(() => String, { description: "Its fixed name." })
  name!: string;

  @Field(() => String, { description: "What it is, with its unit." })
  description!: string;

  @Field(() => Float, { description: "Its value." })
  value!: number;
}

@ObjectType({
  description: "A model's scores. For hotspots, an error is a position's distance from the nearest centre.",
})
export class ModelScores {
  @Field(() => ErrorScores, { nullable: true, description: "On up to 50,000 of the cases that it learnt from." })
  train!: ErrorScores | null;

  @Field(() => ErrorScores, { nullable: true, description: "On the last fifth of the data in time." })
  test!: ErrorScores | null;

  @Field(() => ErrorScores, { nullable: true, description: "The baseline's, on the same test cases." })
  baseline!: ErrorScores | null;

  @Field(() => Float, {
    nullable: true,
    description: "What the serving model was chosen by: mean absolute error, or log loss for a flag.",
  })
  validationError!: number | null;

  @Field(() => ClassificationScores, {
    nullable: true,
    description: "For a kind that gives a chance: of the delay flag, of being late, or of finding no bike.",
  })
  classification!: ClassificationScores | null;

  @Field(() => ClassificationScores, { nullable: true, description: "The baseline's, for the same event." })
  baselineClassification!: ClassificationScores | null;

  @Field(() => [ModelMeasure], { description: "The kind's own figures." })
  measures!: ModelMeasure[];
}

@ObjectType({ description: "One of a model's inputs." })
export class FeatureImportance {
  @Field(() => String, { description: "The feature." })
  name!: string;

  @Field(() => Float, {
    description: "Its share, 0 to 1, of the trees' gain in training, or of a linear model's squared weights.",
  })
  importance!: number;
}

@ObjectType({ description: "One test case. Values are in the model's `unit`." })
export class TestPoint {
  @Field(() => DateTime, { description: "When the prediction would have been made." })
  at!: number;

  @Field(() => Float, { description: "What happened." })
  actual!: number;

  @Field(() => Float, { description: "What the model predicted." })
  predicted!: number;

  @Field(() => Float, { description: "What the baseline predicted." })
  baseline!: number;
}

@ObjectType({ description: "A trained model or a baseline, as stored in the lake." })
export class Model {
  @Field(() => ID, { description: "The feed that it learnt from." })
  feed!: string;

  @Field(() => ModelKind, { description: "What it predicts." })
  kind!: keyof typeof ModelKind;

  @Field(() => String, { nullable: true, description: "For an emission model, the pollutant." })
  target!: string | null;

  @Field(() => String, { description: "Such as `gradient-boosting`, or a baseline: `no-change`, `training-mean`." })
  algorithm!: string;

  @Field(() => Int, { description: "Its training run: 1, 2, 3… within a feed and kind." })
  version!: number;

  @Field(() => DateTime, { description: "When that run ended." })
  trainedAt!: number;

  @Field(() => Boolean, { description: "Whether predictions of its kind now come from this model." })
  serving!: boolean;

  @Field(() => Boolean, { description: "Whether it was the one of its run to serve. It does until the next run." })
  chosen!: boolean;

  @Field(() => Boolean, { description: "Whether it is the obvious guess that the others must beat." })
  isBaseline!: boolean;

  @Field(() => String, { description: "A sentence on why it was or wasn't chosen." })
  note!: string;

  @Field(() => Float, {
    nullable: true,
    description:
      "1 − the model's error / the baseline's error, on the last fifth of the data in time, none of which training saw. " +
      'Error is mean absolute error, or log loss for a flag. The baseline is "no change" for forecasts, else the ' +
      "training mean. Arrival delay is scored on stops 5 to 15 scheduled minutes ahead.",
  })
  skill!: number | null;

  @Field(() => String, { description: "The unit of its predictions and errors." })
  unit!: string;

  @Field(() => DateTime, { description: "The time of the first case." })
  dataFrom!: number;

  @Field(() => DateTime, { description: "When the last case's outcome was known." })
  dataTo!: number;

  @Field(() => DateTime, { nullable: true, description: "Where the test slice begins." })
  testFrom!: number | null;

  @Field(() => [FeatureImportance], { description: "Its inputs, the most important first. A baseline has none." })
  features!: FeatureImportance[];

  @Field(() => ModelScores, { description: "Its errors, beside the baseline's." })
  scores!: ModelScores;
}

@ObjectType({ description: "What a serving model predicted as data arrived. Values are in the model's `unit`." })
export class Prediction {
  @Field(() => String, { nullable: true, description: "For an emission model, the pollutant." })
  target!: string | null;

  @Field(() => ID, { description: "What it is about: a vehicle, a station, a trip's stop, or `system`." })
  subjectId!: string;

  @Field(() => DateTime, { description: "The model was given what had been observed by then." })
  asOf!: number;

  @Field(() => DateTime, { description: "The time that it is about." })
  dueAt!: number;

  @Field(() => Float, { description: "The prediction." })
  predicted!: number;

  @Field(() => Float, { description: "What the baseline predicted." })
  baseline!: number;

  @Field(() => Float, { nullable: true, description: "The lower end of its 80% interval." })
  low!: number | null;

  @Field(() => Float, { nullable: true, description: "The upper end of its 80% interval." })
  high!: number | null;

  @Field(() => Float, { nullable: true, description: "The chance, 0 to 1, of being late or of finding no bike." })
  probability!: number | null;

  @Field(() => Float, { nullable: true, description: "What then happened. Null until that is known." })
  actual!: number | null;

  @Field(() => String, { description: "The algorithm of the model that made it." })
  algorithm!: string;

  @Field(() => Int, { description: "That model's version." })
  modelVersion!: number;
}

@ObjectType({
  description: "Predictions made as data arrived, against what then happened. Errors are in the model's `unit`.",
})
export class PredictionScores {
  @Field(() => String, { nullable: true, description: "For an emission model, the pollutant." })
  target!: string | null;

  @Field(() => Int, { description: "How many were kept." })
  predictions!: number;

  @Field(() => Int, { description: "How many of them have a known outcome. The other fields are about these." })
  scored!: number;

  @Field(() => Float, { nullable: true, description: "Mean absolute error." })
  mae!: number | null;

  @Field(() => Float, { nullable: true, description: "Root mean squared error." })
  rmse!: number | null;

  @Field(() => Float, { nullable: true, description: "The baseline's mean absolute error." })
  baselineMae!: number | null;

  @Field(() => Float, { nullable: true, description: "For a flag, the log loss." })
  logLoss!: number | null;

  @Field(() => Float, { nullable: true, description: "For a flag, the baseline's log loss." })
  baselineLogLoss!: number | null;

  @Field(() => Float, { nullable: true, description: "The share, 0 to 1, of outcomes within their 80% interval." })
  intervalCoverage!: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "1 − the error / the baseline's error: mean absolute error, or log loss for a flag.",
  })
  skill!: number | null;
}
