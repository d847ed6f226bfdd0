import { newestBefore } from "../../analytics/newest.js";
import { LakeCache } from "../../analytics/timetable/lake-cache.js";
import { UserError } from "../../base/errors.js";
import { seededRandom } from "../../base/random.js";
import { DAY, HOUR, MINUTE } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stationStatus } from "../../lake/tables/bikes.js";
import { evenly, holdContest } from "../models/contest.js";
import type { ModelDefinition, NewPrediction, TrainingOptions } from "../models/definition.js";
import { zoneAtLongitude } from "../models/local-time.js";
import { importancesOf } from "../models/predictors.js";
import type { SavedModel } from "../models/saved.js";
import { madeBy, type ServingModel, servingModel } from "../models/serving.js";
import { trainingRange } from "../models/training-data.js";
import { around, FEATURES, featureRows, HISTORY_DAYS, instantsConsulted, MAX_DISTANCE, networkOf } from "./features.js";
import {
  type AvailabilityPredictor,
  bikesInAnHour,
  boosted,
  chanceOfNone,
  moreScores,
  type StationCase,
  unchanged,
} from "./predictor.js";
import { loadSnapshots, snapshotTimes, stationsAt } from "./snapshots.js";

interface Parameters extends AvailabilityPredictor {
  zone: string;
}

export interface StationForecast {
  stationId: string;
  observedAt: number;
  dueAt: number;
  isRenting: boolean;
  currentBikes: number;
  bikes: number;
  noBikeProbability: number;
  model: SavedModel;
}

/** How far from the full hour the snapshot that settles a forecast may lie. */
const TOLERANCE = 20 * MINUTE;
const MAX_SPAN = 42 * DAY;
const MAX_CASES = 250_000;
const MAX_STREAMED_SNAPSHOTS = 24;
const NEEDS = {
  cases: 500,
  what: "station samples that are followed by another an hour later",
  advice: "Record the feed's station status for at least twelve hours; two weeks let the model learn daily habits.",
};

/** One case per station and snapshot that has another about an hour later, thinned at random to a bounded number. */
export async function availabilityCases(
  lake: Lake,
  feed: string,
  options: TrainingOptions,
): Promise<{ zone: string; cases: StationCase[] }> {
  const { from, to } = await trainingRange(lake, stationStatus, feed, MAX_SPAN, options.range);
  const times = await snapshotTimes(lake, feed, [{ from: from - (HISTORY_DAYS + 1) * DAY, to }]);
  const start = Math.max(from, (times.at(-1)?.at ?? to) - MAX_SPAN);
  const instants = times.map(({ at }) => at).filter((at) => at >= start - (HISTORY_DAYS + 1) * DAY);
  const stations = await stationsAt(lake, feed, instants, to);
  const longitude = stations.find(({ place }) => place)?.place?.longitude ?? 0;
  const zone = options.timezone ?? zoneAtLongitude(longitude);
  const network = networkOf(zone, stations);
  const history = await loadSnapshots(lake, feed, network.ids, instants);

  const pairs = history.flatMap((now) => {
    const offBy = ({ at }: { at: number }): number => Math.abs(at - now.at - HOUR);
    const [later] = around(history, now.at + HOUR).sort((a, b) => offBy(a) - offBy(b));
    return now.at >= start && later && offBy(later) <= TOLERANCE ? [{ now, later }] : [];
  });
  const random = seededRandom(1);
  // Features are built for a whole snapshot at once, so a large system is thinned by snapshot too.
  const snapshotShare = Math.sqrt(Math.min(1, MAX_CASES / (pairs.length * stations.length)));
  const kept = pairs.filter(() => random() < snapshotShare);
  const share = MAX_CASES / (kept.length * stations.length);
  const cases = kept.flatMap(({ now, later }) =>
    featureRows(network, history, now, later.at).flatMap((row, station): StationCase[] => {
      const [current, actual] = [now.bikes[station]!, later.bikes[station]!];
      const staysOpen = now.closed[station] === 0 && later.closed[station] === 0;
      return row && !Number.isNaN(actual) && random() < share
        ? [{ at: now.at, knownAt: later.at, row, current, actual, staysOpen }]
        : [];
    }),
  );
  return { zone, cases };
}

export const stationAvailability: ModelDefinition = {
  kind: "STATION_AVAILABILITY",

  async train(lake, feed, options) {
    const { zone, cases } = await availabilityCases(lake, feed, options);
    const run = holdContest<StationCase, AvailabilityPredictor>({
      cases,
      baseline: unchanged,
      challengers: [boosted],
      predict: bikesInAnHour,
      features: ({ bikes }) => importancesOf(bikes, FEATURES),
      moreScores,
      unit: "bikes",
      needs: NEEDS,
    });
    return run.map((model) => ({ ...model, parameters: { ...model.parameters, zone } }));
  },

  stream: {
    input: stationStatus,
    async predict(lake, feed, range) {
      const model = await servingModel<Parameters>(lake, feed, "STATION_AVAILABILITY");
      const times = (await snapshotTimes(lake, feed, [range])).filter(({ at }) => at >= range.from);
      const made: NewPrediction[] = [];
      for (const { at } of evenly(times.toReversed(), MAX_STREAMED_SNAPSHOTS)) {
        for (const forecast of await forecastFrom(lake, model, at)) {
          const { stationId, dueAt, bikes, currentBikes, noBikeProbability: probability } = forecast;
          const values = { predicted: bikes, baseline: currentBikes, probability };
          made.push({ subject_id: stationId, as_of: at, due_at: dueAt, ...values, ...madeBy(model) });
        }
      }
      return made;
    },
    async outcomes(lake, feed, made, { from, to }) {
      const samples = await lake.scan(stationStatus, { feed, range: { from, to: to + HOUR + TOLERANCE } });
      return sql`
        WITH nearest AS (
          SELECT due_at, arg_min(observed_at, abs(epoch_ms(observed_at) - epoch_ms(due_at))) AS observed_at
          FROM (SELECT DISTINCT due_at FROM ${made}) JOIN (SELECT DISTINCT observed_at FROM ${samples})
            ON epoch_ms(observed_at) BETWEEN epoch_ms(due_at) - ${TOLERANCE} AND epoch_ms(due_at) + ${TOLERANCE}
          GROUP BY due_at
          -- Until the due time has passed, a nearer snapshot may still come.
          HAVING due_at <= (SELECT max(observed_at) FROM ${samples})
        )
        SELECT made.*, CASE WHEN is_installed IS FALSE THEN NULL WHEN is_renting IS FALSE THEN 0
                            ELSE bikes_available::DOUBLE END AS actual
        FROM ${made} made LEFT JOIN nearest USING (due_at)
        LEFT JOIN ${samples} later ON later.station_id = made.subject_id AND later.observed_at = nearest.observed_at`;
    },
  },
};

const cachedForecasts = new LakeCache<StationForecast[]>(16);

/** Each station's bikes an hour after the last snapshot at or before `at` (default: the newest), from what was known then. */
export async function predictAvailability(
  lake: Lake,
  feed: string,
  at?: number | null,
  stationId?: string | null,
): Promise<StationForecast[]> {
  const model = await servingModel<Parameters>(lake, feed, "STATION_AVAILABILITY");
  const observedAt = await newestBefore(lake, stationStatus, feed, (at ?? Number.POSITIVE_INFINITY) + 1);
  if (observedAt === undefined || (at ?? observedAt) - observedAt > MAX_DISTANCE) {
    const need = `A forecast needs a snapshot of the stations from the ${MAX_DISTANCE / MINUTE} minutes up to \`at\`.`;
    throw new UserError("NOT_ENOUGH_DATA", `${need} Leave \`at\` out to start from the newest.`);
  }
  const files = (await lake.snapshot(stationStatus)).files({ feed });
  const changedIn = files.reduce((newest, file) => Math.max(newest, file.changedIn), 0);
  const key = [feed, model.trainedAt, observedAt, changedIn];
  const forecasts = await cachedForecasts.get(lake, key, () => forecastFrom(lake, model, observedAt));
  return forecasts.filter((forecast) => forecast.stationId === (stationId ?? forecast.stationId));
}

async function forecastFrom(
  lake: Lake,
  model: ServingModel<Parameters>,
  observedAt: number,
): Promise<StationForecast[]> {
  const dueAt = observedAt + HOUR;
  const { feed, parameters } = model;
  const consulted = instantsConsulted(observedAt, dueAt, parameters.zone);
  const nearby = consulted.map((at) => ({ from: at - MAX_DISTANCE, to: Math.min(observedAt, at + MAX_DISTANCE + 1) }));
  const times = await snapshotTimes(lake, feed, nearby);
  const instants = [...new Set(consulted.flatMap((instant) => around(times, instant).map(({ at }) => at))), observedAt];
  const network = networkOf(parameters.zone, await stationsAt(lake, feed, instants, observedAt));
  const history = await loadSnapshots(lake, feed, network.ids, instants);
  const now = history.at(-1)!;
  return featureRows(network, history, now, dueAt).flatMap((row, station) => {
    if (!row) return [];
    const inputs = { row, current: now.bikes[station]! };
    const values = { bikes: bikesInAnHour(parameters, inputs), noBikeProbability: chanceOfNone(parameters, inputs) };
    return [
      {
        stationId: network.ids[station]!,
        observedAt,
        dueAt,
        isRenting: now.closed[station] === 0,
        currentBikes: inputs.current,
        ...values,
        model,
      },
    ];
  });
}
