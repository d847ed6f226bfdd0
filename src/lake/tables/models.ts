import { defineTable, optional, required } from "./table.js";

const kind = required("string", "The kind of model, such as `DELAY_FLAG`.");
const target = optional("string", "The pollutant, for an emission model.");

export const models = defineTable({
  name: "models",
  description: "Every trained model and baseline. The chosen one of the newest run of a kind and target serves.",
  kind: "reference",
  time: "trained_at",
  key: ["kind", "target", "algorithm", "trained_at"],
  columns: {
    kind,
    target,
    algorithm: required("string", "Such as `gradient-boosting`, or a baseline such as `no-change`."),
    version: required("integer", "The training run: 1, 2, 3… within a feed and kind."),
    trained_at: required("timestamp", "When the run ended."),
    unit: required("string", "The unit of its predictions and errors."),
    is_baseline: required("boolean", "True for the obvious guess that the others must beat."),
    chosen: required("boolean", "True for the model of its run that did best on the validation slice."),
    note: required("string", "Why it was or wasn't chosen."),
    skill: optional("double", "1 − its error / the baseline's error, on the test slice."),
    data_from: required("timestamp", "The first example's time."),
    data_to: required("timestamp", "When the last example's outcome was known."),
    test_from: optional("timestamp", "Where the test slice begins."),
    features: required("string", "JSON: each feature's name and share of the importance."),
    scores: required("string", "JSON: MAE, RMSE and R² for training, test and baseline, and the kind's own figures."),
    test_points: required("string", "JSON: up to 500 test cases, with the actual, predicted and baseline value."),
    parameters: required("string", "JSON: the model itself."),
  },
});

export const predictions = defineTable({
  name: "predictions",
  description: "What the serving models predicted as data arrived, kept to be scored against what then happened.",
  kind: "journal",
  time: "as_of",
  key: ["kind", "target", "subject_id", "as_of", "due_at"],
  columns: {
    kind,
    target,
    subject_id: required("string", "What it is about: a vehicle, a station, a trip's stop, or `system`."),
    as_of: required("timestamp", "The time of the newest observation that the model was given."),
    due_at: required("timestamp", "The time that it is about."),
    predicted: required("double", "The prediction, in the model's unit."),
    baseline: required("double", "What the baseline predicted."),
    low: optional("double", "The lower end of its 80% interval."),
    high: optional("double", "The upper end of its 80% interval."),
    probability: optional("double", "The chance of the kind's event: being late, or finding no bike."),
    algorithm: required("string", "The algorithm of the model that made it."),
    model_version: required("integer", "That model's version."),
  },
});
