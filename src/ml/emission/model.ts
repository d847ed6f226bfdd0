import { DAY, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { emissions } from "../../lake/tables/road.js";
import type { Feature } from "../learners/examples.js";
import { holdContest, notEnoughData } from "../models/contest.js";
import type { ModelDefinition, NewPrediction } from "../models/definition.js";
import {
  boosting,
  type Inputs,
  importancesOf,
  type Predictor,
  predictWith,
  type RowCase,
  trainingMean,
} from "../models/predictors.js";
import type { SavedModel } from "../models/saved.js";
import { madeBy, type ServingModel, servingModel, servingModels } from "../models/serving.js";
import { sampleOf, trainingRange } from "../models/training-data.js";

export const POLLUTANTS = ["CO", "CO2", "HC", "NOX", "PMX"] as const;
export type Pollutant = (typeof POLLUTANTS)[number];

const MEASUREMENTS = ["speed", "fuelMgPerSecond", "electricityWhPerSecond", "noiseDb"] as const;
export const FEATURES: Feature[] = MEASUREMENTS.map((name) => ({ name }));

/** What is measured of a vehicle. A value that is left out counts as missing. */
export type VehicleState = { [Name in (typeof MEASUREMENTS)[number]]?: number | null | undefined };

export interface EmissionPrediction {
  pollutant: Pollutant;
  mgPerSecond: number;
  model: SavedModel;
}

interface Parameters {
  predictor: Predictor;
  trainingMean: number;
}

const MAX_CASES = 150_000;
const MAX_STREAMED = 10_000;
const NEEDS = {
  cases: 500,
  what: "emission rows with a pollutant's rate",
  advice: "Import or record SUMO's emission output into this feed.",
};

function inputsOf(state: VehicleState): Inputs {
  return { row: MEASUREMENTS.map((name) => state[name] ?? Number.NaN) };
}

/** A sum of trees can dip below zero, which a rate cannot. */
function rateOf(predictor: Predictor, inputs: Inputs): number {
  return Math.max(0, predictWith(predictor, inputs));
}

type Step = VehicleState & { vehicleId: string; at: number } & Record<Pollutant, number | null>;

async function loadSteps(lake: Lake, feed: string, range: TimeRange, limit: number): Promise<Step[]> {
  return lake.query<Step>(sql`
    SELECT vehicle_id AS "vehicleId", observed_at AS "at", speed, fuel_mg_s AS "fuelMgPerSecond",
           electricity_wh_s AS "electricityWhPerSecond", noise_db AS "noiseDb",
           co_mg_s AS "CO", co2_mg_s AS "CO2", hc_mg_s AS "HC", nox_mg_s AS "NOX", pmx_mg_s AS "PMX"
    FROM (${sampleOf(emissions, await lake.scan(emissions, { feed, range }), limit)})`);
}

export const emission: ModelDefinition = {
  kind: "EMISSION",

  async train(lake, feed, options) {
    const range = await trainingRange(lake, emissions, feed, 90 * DAY, options.range);
    const steps = await loadSteps(lake, feed, range, MAX_CASES);
    const stepsWith = (pollutant: Pollutant): Step[] => steps.filter((step) => step[pollutant] !== null);
    const counts = POLLUTANTS.map((pollutant) => stepsWith(pollutant).length);
    if (Math.max(...counts) < NEEDS.cases) throw notEnoughData(NEEDS, Math.max(...counts));

    return POLLUTANTS.filter((_, at) => counts[at]! >= NEEDS.cases).flatMap((target) => {
      const run = holdContest<RowCase, Predictor>({
        cases: stepsWith(target).map((step) => ({
          at: step.at,
          knownAt: step.at,
          actual: step[target]!,
          ...inputsOf(step),
        })),
        baseline: trainingMean,
        challengers: [boosting(FEATURES, { trees: 150, learningRate: 0.15 })],
        predict: rateOf,
        features: (predictor) => importancesOf(predictor, FEATURES),
        unit: "mg/s",
        target,
        needs: NEEDS,
      });
      const mean = rateOf(run[0]!.parameters, { row: [] });
      return run.map((model) => ({ ...model, parameters: { predictor: model.parameters, trainingMean: mean } }));
    });
  },

  stream: {
    input: emissions,
    async predict(lake, feed, range) {
      const steps = await loadSteps(lake, feed, range, MAX_STREAMED);
      return (await servingModels<Parameters>(lake, feed, "EMISSION")).flatMap((model) =>
        steps.map(
          (step): NewPrediction => ({
            target: model.target,
            subject_id: step.vehicleId,
            as_of: step.at,
            due_at: step.at,
            predicted: rateOf(model.parameters.predictor, inputsOf(step)),
            baseline: model.parameters.trainingMean,
            ...madeBy(model),
          }),
        ),
      );
    },
    outcomes: async (lake, feed, made, range) => sql`
      SELECT made.*, CASE made.target WHEN 'CO' THEN co_mg_s WHEN 'CO2' THEN co2_mg_s WHEN 'HC' THEN hc_mg_s
                                      WHEN 'NOX' THEN nox_mg_s WHEN 'PMX' THEN pmx_mg_s END AS actual
      FROM ${made} made LEFT JOIN ${await lake.scan(emissions, { feed, range })} step
        ON step.vehicle_id = made.subject_id AND step.observed_at = made.due_at`,
  },
};

/** The rate of one pollutant, or of each that has a model. */
export async function predictEmissions(
  lake: Lake,
  feed: string,
  state: VehicleState,
  pollutant?: Pollutant | null,
): Promise<EmissionPrediction[]> {
  const all = pollutant ? [] : await servingModels<Parameters>(lake, feed, "EMISSION");
  const models: ServingModel<Parameters>[] =
    all.length > 0 ? all : [await servingModel<Parameters>(lake, feed, "EMISSION", pollutant ?? undefined)];
  return models.map((model) => ({
    pollutant: model.target as Pollutant,
    mgPerSecond: rateOf(model.parameters.predictor, inputsOf(state)),
    model,
  }));
}
