import type { Point } from "../../base/geo.js";
import { DAY, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { tripProgress } from "../../lake/tables/performed.js";
import { stops } from "../../lake/tables/timetable.js";
import { sliceByTime } from "../evaluation/slices.js";
import { selectQuantile } from "../learners/quantile.js";
import { holdContest } from "../models/contest.js";
import type { ModelDefinition } from "../models/definition.js";
import type { TrainedModel } from "../models/model.js";
import { trainingRange } from "../models/training-data.js";
import { weatherFeedFor } from "../utilisation/hours.js";
import { addAgencyDelays } from "./agency.js";
import { type ArrivalCase, loadCases } from "./cases.js";
import { boosting, linkHistory, noChange } from "./entrants.js";
import { BENCHMARK_SECONDS } from "./eta-benchmark.js";
import { FEATURES } from "./features.js";
import { type Forecaster, PERCENTS, predictedDelay } from "./forecaster.js";
import { isScored, measuresOf, secondsBeforeArrival } from "./measures.js";
import type { Parameters } from "./parameters.js";
import { arrivalStream } from "./stream.js";

const NEEDS = {
  cases: 2000,
  what: "pairs of a position and a later stop visit",
  advice: "Record or import a GTFS timetable, and about three hours of positions that name its trips.",
};

async function nearestWeatherFeed(lake: Lake, feed: string, range: TimeRange): Promise<string | null> {
  const [centre] = await lake.query<Point>(sql`
    SELECT median(latitude) AS latitude, median(longitude) AS longitude
    FROM ${await lake.scan(stops, { feed })} HAVING count(latitude + longitude) > 0`);
  return weatherFeedFor(lake, feed, centre, range);
}

export const arrivalDelay: ModelDefinition = {
  kind: "ARRIVAL_DELAY",
  stream: arrivalStream,

  async train(lake, feed, options): Promise<TrainedModel<Parameters>[]> {
    const range = await trainingRange(lake, tripProgress, feed, 28 * DAY, options.range);
    const weatherFeed = options.weatherFeed ?? (await nearestWeatherFeed(lake, feed, range));
    const cases = await loadCases(lake, feed, weatherFeed, range, options.maxReports);
    const { test, beforeTest } = sliceByTime(cases);
    await addAgencyDelays(
      lake,
      feed,
      test.filter((item) => secondsBeforeArrival(item) < BENCHMARK_SECONDS),
    );
    const trained = holdContest<ArrivalCase, Forecaster>({
      cases,
      baseline: noChange,
      challengers: [linkHistory, boosting],
      predict: predictedDelay,
      features: ({ correction }) =>
        correction ? FEATURES.map(({ name }, at) => ({ name, importance: correction.importance[at]! })) : [],
      isScored,
      moreScores: (forecaster, wholeTest) => ({ measures: measuresOf(forecaster, wholeTest) }),
      unit: "seconds",
      needs: NEEDS,
    });
    const actual = Float64Array.from(beforeTest, (item) => item.actual);
    const delays = PERCENTS.map((percent) => selectQuantile(actual, percent / 100));
    return trained.map((model) => ({ ...model, parameters: { forecaster: model.parameters, weatherFeed, delays } }));
  },
};
