import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Run, scheduledTime } from "../../analytics/timetable/run.js";
import { stopNames } from "../../analytics/timetable/stop-names.js";
import { HOUR, MINUTE, SECOND } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import { tripProgress } from "../../lake/tables/performed.js";
import { withConditions } from "./conditions.js";
import { outlooksOf } from "./features.js";
import { assumedErrors, type Forecast, forecast, forecastAround, UNTRAINED } from "./forecaster.js";
import { loadMoments, type Moment } from "./moments.js";
import { arrivalModel } from "./parameters.js";

/** A run's last report counts for this long. */
const HEARD_WITHIN_MS = 2 * HOUR;
/** After this long a silence, a vehicle is taken to have passed the stops that it was expected at. */
const SILENT_MS = 10 * MINUTE;
const UNTRAINED_DELAYS = assumedErrors(240);

export interface DelayPrediction extends Forecast {
  serviceDate: string;
  tripId: string;
  routeId: string;
  directionId: number | null;
  headsign: string | null;
  vehicleId: string | null;
  stopId: string;
  stopName: string | null;
  stopSequence: number;
  scheduledArrival: number;
  predictedArrival: number;
  asOf: number | null;
  algorithm: string;
  modelVersion: number | null;
}

/** The last report up to an instant of each run that meets a condition on `trip_progress`, oldest first. */
export async function latestMoments(lake: Lake, feed: string, at: number, condition: Sql): Promise<Moment[]> {
  const progress = await lake.scan(tripProgress, { feed, range: { from: at - HEARD_WITHIN_MS, to: at + 1 } });
  return loadMoments(
    lake,
    feed,
    sql`(
      FROM ${progress} WHERE ${condition}
      QUALIFY row_number() OVER (PARTITION BY service_date, trip_id_performed ORDER BY event_timestamp DESC) = 1)`,
  );
}

type Source = Pick<DelayPrediction, "vehicleId" | "asOf" | "algorithm" | "modelVersion">;

/** The stops still ahead at an instant: of reported runs by the serving model, and of `unseen` ones by the timetable. */
export async function predictStops(
  lake: Lake,
  feed: string,
  at: number,
  moments: readonly Moment[],
  unseen: readonly Run[],
): Promise<DelayPrediction[]> {
  const [model, names] = await Promise.all([arrivalModel(lake, feed), stopNames(lake, feed, at)]);
  const { forecaster = UNTRAINED, weatherFeed = null, delays = UNTRAINED_DELAYS } = model?.parameters ?? {};
  const modelVersion = model?.version ?? null;
  const describe = (run: Run, stopIndex: number, source: Source, expected: Forecast): DelayPrediction => {
    const { routeId, directionId, headsign, pattern, stopSequences } = run.trip;
    const stopId = pattern.stopIds[stopIndex]!;
    const delaySeconds = Math.round(expected.delaySeconds);
    return {
      ...source,
      serviceDate: run.serviceDate,
      tripId: run.tripIdPerformed,
      routeId,
      directionId,
      headsign,
      stopId,
      stopName: names.get(stopId) ?? null,
      stopSequence: stopSequences[stopIndex]!,
      scheduledArrival: scheduledTime(run, stopIndex),
      predictedArrival: scheduledTime(run, stopIndex) + delaySeconds * SECOND,
      delaySeconds,
      lowSeconds: Math.floor(expected.lowSeconds),
      highSeconds: Math.ceil(expected.highSeconds),
      lateProbability: Number(expected.lateProbability.toFixed(3)),
    };
  };

  const predictions: DelayPrediction[] = [];
  for await (const [moment, conditions] of withConditions(lake, feed, weatherFeed, moments)) {
    const source = {
      vehicleId: moment.vehicleId,
      asOf: moment.at,
      algorithm: model?.algorithm ?? "no-change",
      modelVersion,
    };
    let notBefore = Number.NEGATIVE_INFINITY;
    for (const outlook of outlooksOf(moment, conditions)) {
      // Each stop is predicted on its own, which could otherwise put it before the stop that precedes it.
      const scheduledAt = scheduledTime(moment.run, outlook.stopIndex);
      const expected = forecast(forecaster, outlook, (notBefore - scheduledAt) / SECOND);
      const prediction = describe(moment.run, outlook.stopIndex, source, expected);
      notBefore = prediction.predictedArrival;
      if (at - moment.at <= SILENT_MS || prediction.predictedArrival >= at) predictions.push(prediction);
    }
    await yieldToOthers();
  }
  const byTimetable = { vehicleId: null, asOf: null, algorithm: "timetable", modelVersion };
  for (const run of unseen) {
    const stops = run.trip.stopSequences.map((_, index) =>
      describe(run, index, byTimetable, forecastAround(0, delays, 1)),
    );
    predictions.push(...stops.filter(({ scheduledArrival }) => scheduledArrival >= at));
  }
  return predictions;
}
