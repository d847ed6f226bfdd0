import { scheduledTime } from "../../analytics/timetable/run.js";
import { DAY, MINUTE } from "../../base/time.js";
import { sql } from "../../lake/sql.js";
import { stopVisits, tripProgress } from "../../lake/tables/performed.js";
import { evenly } from "../models/contest.js";
import type { NewPrediction, StreamPredictions } from "../models/definition.js";
import { madeBy } from "../models/serving.js";
import { sampleMoments } from "./cases.js";
import { withConditions } from "./conditions.js";
import { outlooksOf } from "./features.js";
import { forecast } from "./forecaster.js";
import { isScored } from "./measures.js";
import { arrivalModel } from "./parameters.js";

// Every stop of every report would be a hundred times the size of the recording; a sample scores the model as well.
const MOMENTS_PER_MINUTE = 40;
const MAX_MOMENTS = 5000;
const MAX_RUNS = 500;
const MAX_PERIODS = 8;
const STOPS_PER_MOMENT = 3;

/** A prediction's subject is `<trip>/<stop sequence>`, and it is due at the scheduled time. */
export const arrivalStream: StreamPredictions = {
  input: tripProgress,

  async predict(lake, feed, range) {
    const model = await arrivalModel(lake, feed);
    if (!model) return [];
    const { forecaster, weatherFeed } = model.parameters;
    const count = Math.min(MAX_MOMENTS, Math.ceil((range.to - range.from) / MINUTE) * MOMENTS_PER_MINUTE);
    const made: NewPrediction[] = [];
    for await (const moments of sampleMoments(lake, feed, range, {
      moments: count,
      runs: MAX_RUNS,
      periods: MAX_PERIODS,
    })) {
      for await (const [moment, conditions] of withConditions(lake, feed, weatherFeed, moments)) {
        const { run, at } = moment;
        for (const outlook of evenly(outlooksOf(moment, conditions).filter(isScored), STOPS_PER_MOMENT)) {
          const { delaySeconds, lowSeconds, highSeconds, lateProbability } = forecast(forecaster, outlook);
          made.push({
            subject_id: `${run.tripIdPerformed}/${run.trip.stopSequences[outlook.stopIndex]}`,
            as_of: at,
            due_at: scheduledTime(run, outlook.stopIndex),
            predicted: delaySeconds,
            baseline: outlook.currentDelay,
            low: lowSeconds,
            high: highSeconds,
            probability: lateProbability,
            ...madeBy(model),
          });
        }
      }
    }
    return made;
  },

  outcomes: async (lake, feed, made, { from, to }) => sql`
    SELECT made.*, visit.delay_seconds::DOUBLE AS actual
    FROM ${made} made LEFT JOIN ${await lake.scan(stopVisits, { feed, range: { from, to: to + DAY } })} visit
      ON made.subject_id = visit.trip_id_performed || '/' || visit.scheduled_stop_sequence
      AND made.due_at = if(visit.trip_stop_sequence = 1, visit.schedule_departure_time, visit.schedule_arrival_time)`,
};
