import { newestBefore } from "../../analytics/newest.js";
import { UserError } from "../../base/errors.js";
import { DAY, HOUR, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import { predictions } from "../../lake/tables/models.js";
import { holdContest } from "../models/contest.js";
import type { ModelDefinition, NewPrediction, TrainingOptions } from "../models/definition.js";
import { zoneAtLongitude } from "../models/local-time.js";
import {
  forest,
  type Inputs,
  importancesOf,
  noChange,
  type Predictor,
  predictWith,
  type RowCase,
} from "../models/predictors.js";
import type { SavedModel } from "../models/saved.js";
import { madeBy, servingModel } from "../models/serving.js";
import { trainingRange } from "../models/training-data.js";
import { FEATURES, inputsFor, LOOKBACK } from "./features.js";
import { type Conditions, centreOf, hourlyUtilisation, weatherByHour, weatherFeedFor } from "./hours.js";

interface Setting {
  zone: string;
  weatherFeed: string | null;
}

interface Parameters extends Setting {
  predictor: Predictor;
}

export interface WhatIf {
  /** An instant in the hour to predict. Default: the hour after the newest sample's. */
  time?: number | null | undefined;
  /** Each value that is given takes the place of the recorded one. */
  weather?: { [Name in keyof Conditions]?: number | null | undefined } | null | undefined;
}

export interface UtilisationForecast {
  start: number;
  end: number;
  mean: number;
  /** The mean of the last hour with samples before `start`, and how many hours lie between their starts. */
  lastKnownMean: number;
  hoursAhead: number;
  weather: Conditions;
  model: SavedModel;
}

const WEEK = 7 * DAY;
const NO_WEATHER: Conditions = {
  temperatureC: null,
  windSpeedMps: null,
  precipitationMmPerHour: null,
  cloudCoverPercent: null,
};
const NEEDS = {
  cases: 48,
  what: "whole hours of utilisation that follow another",
  advice: "Record the feed's station status, and the station information with its capacities, for over two days.",
};

const hourOf = (instant: number): number => Math.floor(instant / HOUR) * HOUR;

function meanOf(predictor: Predictor, inputs: Inputs): number {
  return Math.max(0, predictWith(predictor, inputs));
}

async function loadSeries(lake: Lake, feed: string, range: TimeRange): Promise<Map<number, number>> {
  const hours = await lake.query<{ start: number; mean: number }>(
    sql`FROM (${await hourlyUtilisation(lake, feed, range)}) ORDER BY start`,
  );
  return new Map(hours.map(({ start, mean }) => [start, mean]));
}

export async function utilisationCases(
  lake: Lake,
  feed: string,
  options: TrainingOptions,
): Promise<Setting & { cases: RowCase[] }> {
  const range = await trainingRange(lake, stationStatus, feed, 365 * DAY, options.range);
  const series = await loadSeries(lake, feed, { from: hourOf(range.from) - LOOKBACK, to: range.to });
  // The newest hour may be unfinished.
  const starts = [...series.keys()].filter((start) => start >= range.from).slice(0, -1);
  const span = { from: starts[0] ?? 0, to: (starts.at(-1) ?? 0) + HOUR };
  const centre = await centreOf(lake, feed);
  const zone = options.timezone ?? zoneAtLongitude(centre?.longitude ?? 0);
  const weatherFeed = options.weatherFeed ?? (await weatherFeedFor(lake, feed, centre, span));
  const weather = await weatherByHour(lake, weatherFeed, span);
  const cases = starts.flatMap((start) => {
    const inputs = inputsFor(series, start, zone, weather.get(start));
    return inputs ? [{ at: start, knownAt: start + HOUR - 1, actual: series.get(start)!, ...inputs }] : [];
  });
  return { zone, weatherFeed, cases };
}

export const utilisation: ModelDefinition = {
  kind: "UTILISATION",

  async train(lake, feed, options) {
    const { cases, ...setting } = await utilisationCases(lake, feed, options);
    const run = holdContest<RowCase, Predictor>({
      cases,
      baseline: noChange,
      challengers: [forest(FEATURES, {})],
      predict: meanOf,
      features: (predictor) => importancesOf(predictor, FEATURES),
      unit: "%",
      needs: NEEDS,
    });
    return run.map((model) => ({ ...model, parameters: { ...setting, predictor: model.parameters } }));
  },

  stream: {
    input: stationStatus,
    async predict(lake, feed, { from, to }) {
      const model = await servingModel<Parameters>(lake, feed, "UTILISATION");
      const { predictor, zone, weatherFeed } = model.parameters;
      // An hour is predicted once it has begun, since only then is the hour before it complete.
      const hours = { from: hourOf(Math.max(from, to - WEEK)), to };
      const kept = await lake.query<{ start: number }>(sql`
        SELECT due_at AS start FROM ${await lake.scan(predictions, { feed, range: hours, equals: { kind: model.kind } })}`);
      if (kept.length >= Math.ceil((to - hours.from) / HOUR)) return [];
      const series = await loadSeries(lake, feed, { from: hours.from - LOOKBACK, to });
      const weather = await weatherByHour(lake, weatherFeed, hours);
      return [...series.keys()].flatMap((start): NewPrediction[] => {
        const inputs = start >= hours.from ? inputsFor(series, start, zone, weather.get(start)) : undefined;
        if (!inputs) return [];
        const values = { predicted: meanOf(predictor, inputs), baseline: inputs.current };
        return [{ subject_id: "system", as_of: start, due_at: start, ...values, ...madeBy(model) }];
      });
    },
    outcomes: async (lake, feed, made, { from, to }) => sql`
      SELECT made.*, mean AS actual FROM ${made} made LEFT JOIN (
        FROM (${await hourlyUtilisation(lake, feed, { from, to: to + 2 * HOUR })}) QUALIFY start < max(start) OVER ()
      ) ON start = epoch_ms(made.due_at)`,
  },
};

/** An hour beyond the next is reached an hour at a time, each forecast standing in for a measurement. */
export async function predictUtilisation(lake: Lake, feed: string, whatIf: WhatIf = {}): Promise<UtilisationForecast> {
  const model = await servingModel<Parameters>(lake, feed, "UTILISATION");
  const { predictor, zone, weatherFeed } = model.parameters;
  const asked = whatIf.time === null || whatIf.time === undefined ? undefined : hourOf(whatIf.time);
  const newest = await newestBefore(lake, stationStatus, feed, asked);
  const measured =
    newest === undefined
      ? new Map<number, number>()
      : await loadSeries(lake, feed, { from: hourOf(newest) - LOOKBACK, to: newest + 1 });
  const [lastStart, lastKnownMean] = [...measured].at(-1) ?? [];
  if (lastStart === undefined || lastKnownMean === undefined) {
    throw new UserError(
      "NOT_ENOUGH_DATA",
      "A forecast needs utilisation from before its hour. Ask for a later `time`.",
    );
  }
  const start = asked ?? hourOf(newest!) + HOUR;

  // Moving the known hours on by whole weeks keeps their weekdays, and bounds the number of steps.
  const shift = Math.floor((start - lastStart - HOUR) / WEEK) * WEEK;
  const series = new Map([...measured].map(([hour, mean]) => [hour + shift, mean]));
  const first = lastStart + shift + HOUR;
  const recorded = await weatherByHour(lake, weatherFeed, { from: first, to: start + 1 });
  const given = Object.fromEntries(
    Object.entries(whatIf.weather ?? {}).filter(([, value]) => typeof value === "number"),
  );
  let weather = NO_WEATHER;
  for (let hour = first; hour <= start; hour += HOUR) {
    weather = { ...(recorded.get(hour) ?? weather), ...given };
    series.set(hour, meanOf(predictor, inputsFor(series, hour, zone, weather)!));
  }
  const hoursAhead = (start - lastStart) / HOUR;
  return { start, end: start + HOUR, mean: series.get(start)!, lastKnownMean, hoursAhead, weather, model };
}
