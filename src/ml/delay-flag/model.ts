import { DAY, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { sliceByTime } from "../evaluation/slices.js";
import { encoderOf, type Feature, vocabularyOf } from "../learners/examples.js";
import { holdContest, notEnoughData } from "../models/contest.js";
import type { ModelDefinition } from "../models/definition.js";
import { localTime } from "../models/local-time.js";
import {
  boosting,
  type Inputs,
  importancesOf,
  logisticRegression,
  type Predictor,
  predictWith,
  type RowCase,
  trainingMean,
} from "../models/predictors.js";
import type { SavedModel } from "../models/saved.js";
import { madeBy, servingModel } from "../models/serving.js";
import { sampleOf, trainingRange } from "../models/training-data.js";

const LABELS = ["routeId", "run", "destination", "nextStationId"] as const;

/** What is known of a train. A label that is left out, or that training never saw, counts as missing. */
export type Train = { at: number } & { [Label in (typeof LABELS)[number]]?: string | null | undefined };

interface Encoding {
  zone: string;
  /** In the order of `LABELS`. */
  vocabularies: string[][];
}

interface Parameters extends Encoding {
  predictor: Predictor;
  baseRate: number;
}

export interface DelayFlagPrediction {
  probability: number;
  baseRate: number;
  model: SavedModel;
}

export const FEATURES: Feature[] = [
  ...LABELS.map((name) => ({ name, categorical: true })),
  { name: "localHour" },
  { name: "weekday" },
  { name: "weekend" },
];

const MAX_CASES = 300_000;
const MAX_STREAMED = 20_000;
const MIN_OF_EACH_CLASS = 10;
const advice = "Record a feed that flags delayed trains, such as CTA's, for longer. About 1 report in 300 is flagged.";
const NEEDS = { cases: 1000, what: "reports that say whether the vehicle is delayed", advice };

function inputsBuilder({ zone, vocabularies }: Encoding): (train: Train) => Inputs {
  const encoders = vocabularies.map(encoderOf);
  return (train) => {
    const { hour, weekday, weekend } = localTime(train.at, zone);
    return { row: [...LABELS.map((label, at) => encoders[at]!(train[label])), hour, weekday, weekend] };
  };
}

type Report = Train & { run: string; knownAt: number; actual: number };

async function loadReports(lake: Lake, feed: string, range: TimeRange, limit: number): Promise<Report[]> {
  const flagged = sql`(
    SELECT vehicle_id, event_timestamp, route_id, destination, stop_id, is_delayed
    FROM ${await lake.scan(vehicleLocations, { feed, range })} WHERE is_delayed IS NOT NULL)`;
  return lake.query<Report>(sql`
    SELECT event_timestamp AS "at", event_timestamp AS "knownAt", route_id AS "routeId", vehicle_id AS run, destination,
           stop_id AS "nextStationId", is_delayed::INTEGER AS actual
    FROM (${sampleOf(vehicleLocations, flagged, limit)})`);
}

function checkClasses(train: readonly Report[]): void {
  const flagged = train.filter(({ actual }) => actual === 1).length;
  const [kind, found] = 2 * flagged < train.length ? ["flagged", flagged] : ["unflagged", train.length - flagged];
  if (found >= MIN_OF_EACH_CLASS) return;
  const what = `${kind} reports in the earliest 64% of the data, which it learns from`;
  throw notEnoughData({ cases: MIN_OF_EACH_CLASS, what, advice }, found);
}

export const delayFlag: ModelDefinition = {
  kind: "DELAY_FLAG",

  async train(lake, feed, options) {
    const range = await trainingRange(lake, vehicleLocations, feed, 90 * DAY, options.range);
    const reports = await loadReports(lake, feed, range, MAX_CASES);
    if (reports.length < NEEDS.cases) throw notEnoughData(NEEDS, reports.length);
    const { train, beforeTest } = sliceByTime(reports);
    checkClasses(train);
    const encoding: Encoding = {
      zone: options.timezone ?? "UTC",
      vocabularies: LABELS.map((label) => vocabularyOf(beforeTest.map((report) => report[label]))),
    };
    const inputsOf = inputsBuilder(encoding);
    const run = holdContest<RowCase, Predictor>({
      cases: reports.map((report) => ({
        at: report.at,
        knownAt: report.at,
        actual: report.actual,
        ...inputsOf(report),
      })),
      baseline: trainingMean,
      challengers: [
        logisticRegression(FEATURES),
        // Flags are rare and come in runs from one train, so the trees are small and their leaves strongly shrunk.
        boosting(FEATURES, {
          loss: "logistic",
          trees: 300,
          learningRate: 0.05,
          maxLeaves: 8,
          minLeafRows: 100,
          l2: 10,
        }),
      ],
      predict: predictWith,
      features: (predictor) => importancesOf(predictor, FEATURES),
      isFlag: true,
      unit: "probability",
      needs: NEEDS,
    });
    const baseRate = predictWith(run[0]!.parameters, { row: [] });
    return run.map((model) => ({ ...model, parameters: { ...encoding, baseRate, predictor: model.parameters } }));
  },

  stream: {
    input: vehicleLocations,
    async predict(lake, feed, range) {
      const reports = await loadReports(lake, feed, range, MAX_STREAMED);
      return (await predictDelayFlags(lake, feed, reports)).map(({ probability, baseRate, model }, index) => {
        const { run, at } = reports[index]!;
        return { subject_id: run, as_of: at, due_at: at, predicted: probability, baseline: baseRate, ...madeBy(model) };
      });
    },
    outcomes: async (lake, feed, made, range) => sql`
      SELECT made.*, report.is_delayed::DOUBLE AS actual
      FROM ${made} made LEFT JOIN ${await lake.scan(vehicleLocations, { feed, range })} report
        ON report.vehicle_id = made.subject_id AND report.event_timestamp = made.due_at`,
  },
};

export async function predictDelayFlags(
  lake: Lake,
  feed: string,
  trains: readonly Train[],
): Promise<DelayFlagPrediction[]> {
  const model = await servingModel<Parameters>(lake, feed, "DELAY_FLAG");
  const { predictor, baseRate } = model.parameters;
  const inputsOf = inputsBuilder(model.parameters);
  return trains.map((train) => ({ probability: predictWith(predictor, inputsOf(train)), baseRate, model }));
}
