import { UserError } from "../../base/errors.js";
import { bestThreshold, classificationScores, logLoss } from "../evaluation/classification.js";
import { regressionScores, skillOf } from "../evaluation/regression.js";
import { type Slices, sliceByTime, type Timed } from "../evaluation/slices.js";
import type { FeatureImportance, ModelScores, TestPoint, TrainedModel } from "./model.js";

/** A prediction that could have been made, and what then happened. */
export interface Case extends Timed {
  actual: number;
}

/** One way to make a model. `P` is its parameters, as plain JSON. */
export interface Entrant<C extends Case, P> {
  algorithm: string;
  fit(train: readonly C[], validation: readonly C[]): P;
  /** Trains again on all that preceded the test, with what `fit` settled. Without it, `fitted` is kept. */
  refit?(fitted: P, slices: Omit<Slices<C>, "test">): P;
}

export interface Contest<C extends Case, P> {
  cases: readonly C[];
  /** The obvious guess. It serves unless a challenger beats it on the validation slice. */
  baseline: Entrant<C, P>;
  challengers: readonly Entrant<C, P>[];
  /** The same function that serving calls. For a flag, it gives the chance. */
  predict(parameters: P, item: C): number;
  features(parameters: P): FeatureImportance[];
  /** A flag is judged by log loss, anything else by mean absolute error. */
  isFlag?: boolean;
  /** Limits the cases that are scored. All cases are still learnt from. */
  isScored?(item: C): boolean;
  /** Figures of the kind's own. It is given the whole test slice, whatever `isScored` says. */
  moreScores?(parameters: P, test: readonly C[]): Partial<ModelScores>;
  unit: string;
  target?: string;
  /** Makes "Training needs at least `cases` `what`… `advice`". */
  needs: { cases: number; what: string; advice: string };
}

const MAX_TEST_POINTS = 500;
const MAX_SCORED_TRAINING_CASES = 50_000;

/** Trains the baseline and each challenger, chooses one on the validation slice, and only then scores the test. */
export function holdContest<C extends Case, P>(contest: Contest<C, P>): TrainedModel<P>[] {
  const { test: wholeTest, ...known } = slicesFor(contest);
  const scored = (cases: C[]): C[] => cases.filter((item) => contest.isScored?.(item) ?? true);
  const [validation, test] = [scored(known.validation), scored(wholeTest)];
  const actual = (cases: readonly C[]): Float64Array => Float64Array.from(cases, (item) => item.actual);
  const predicted = (parameters: P, cases: readonly C[]): Float64Array =>
    Float64Array.from(cases, (item) => contest.predict(parameters, item));
  const errorOf = (cases: readonly C[], values: Float64Array): number =>
    contest.isFlag ? logLoss(actual(cases), values) : regressionScores(actual(cases), values).mae;

  const entries = [contest.baseline, ...contest.challengers].map((entrant) => {
    const fitted = entrant.fit(known.train, known.validation);
    const onValidation = predicted(fitted, validation);
    const parameters = entrant.refit?.(fitted, known) ?? fitted;
    const validationError = errorOf(validation, onValidation);
    return { entrant, parameters, onValidation, validationError, onTest: predicted(parameters, test) };
  });
  const baseline = entries[0]!;
  const winner = entries.reduce((best, entry) => (entry.validationError < best.validationError ? entry : best));
  const classification = ({ onValidation, onTest }: typeof baseline): ModelScores["classification"] =>
    contest.isFlag ? classificationScores(actual(test), onTest, bestThreshold(actual(validation), onValidation)) : null;

  return entries.map((entry) => {
    const { entrant, parameters, onTest } = entry;
    const learnt = evenly(scored(entrant.refit ? known.beforeTest : known.train), MAX_SCORED_TRAINING_CASES);
    const points = test.map(({ at, actual }, index): TestPoint => {
      return { at, actual, predicted: onTest[index]!, baseline: baseline.onTest[index]! };
    });
    const skill = skillOf(errorOf(test, onTest), errorOf(test, baseline.onTest));
    return {
      target: contest.target ?? null,
      algorithm: entrant.algorithm,
      unit: contest.unit,
      isBaseline: entry === baseline,
      chosen: entry === winner,
      note: noteOn(entry === winner, entry === baseline, winner.entrant.algorithm, skill),
      skill,
      dataFrom: known.train[0]!.at,
      dataTo: wholeTest.reduce((latest, { knownAt }) => Math.max(latest, knownAt), Number.NEGATIVE_INFINITY),
      testFrom: wholeTest[0]!.at,
      features: contest.features(parameters).toSorted((a, b) => b.importance - a.importance),
      scores: {
        train: regressionScores(actual(learnt), predicted(parameters, learnt)),
        test: regressionScores(actual(test), onTest),
        baseline: regressionScores(actual(test), baseline.onTest),
        validationError: entry.validationError,
        classification: classification(entry),
        baselineClassification: classification(baseline),
        measures: [],
        ...contest.moreScores?.(parameters, wholeTest),
      },
      testPoints: evenly(points, MAX_TEST_POINTS),
      parameters,
    };
  });
}

/** At most `limit` items, at equal steps. */
export function evenly<T>(items: readonly T[], limit: number): T[] {
  const count = Math.min(items.length, limit);
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]!);
}

export function notEnoughData(needs: Contest<Case, unknown>["needs"], found: number): UserError {
  const [needed, present] = [needs.cases, found].map((count) => count.toLocaleString("en"));
  const message = `Training needs at least ${needed} ${needs.what}, and the feed has ${present}. ${needs.advice}`;
  return new UserError("NOT_ENOUGH_DATA", message);
}

function slicesFor<C extends Case, P>({ cases, needs, isScored = () => true }: Contest<C, P>): Slices<C> {
  if (cases.length < needs.cases) throw notEnoughData(needs, cases.length);
  const slices = sliceByTime(cases);
  if ([slices.train, slices.validation, slices.test].every((slice) => slice.some(isScored))) return slices;
  throw new UserError(
    "NOT_ENOUGH_DATA",
    `The feed's ${cases.length.toLocaleString("en")} ${needs.what} cover too short a time to be split into ` +
      `training, validation and test. ${needs.advice}`,
  );
}

function noteOn(chosen: boolean, isBaseline: boolean, winner: string, skill: number | null): string {
  if (!chosen)
    return `Not chosen: ${winner} did ${isBaseline ? "better" : "at least as well"} on the validation slice.`;
  if (isBaseline) return "No trained model beat this baseline on the validation slice, so the baseline serves.";
  const caveat = skill === null || skill < 0 ? " On the test slice, however, the baseline did better." : "";
  return `Chosen for the lowest error on the validation slice.${caveat}`;
}
