// Written by "npm run generate" from schema.graphql. Don't edit.
import type { Signatures } from "./signatures.js";

/** The weather that a forecast was given. */
export interface AssumedWeather {
  __typename: "AssumedWeather";
  /** Share of the sky under cloud, 0 to 100. */
  cloudCoverPercent: number | null;
  /** Rain and snow, as millimetres of water an hour. */
  precipitationMmPerHour: number | null;
  /** Air temperature, °C. */
  temperatureC: number | null;
  /** Wind speed, m/s. */
  windSpeedMps: number | null;
}

/** A station's bikes an hour after a snapshot. */
export interface AvailabilityPrediction {
  __typename: "AvailabilityPrediction";
  /** Bikes predicted: as likely too many as too few. */
  bikes: number;
  /** Bikes available in the snapshot. */
  currentBikes: number;
  /** The time that is predicted, an hour later. */
  dueAt: string;
  /** The chance, 0 to 1, that there will be none. */
  emptyProbability: number;
  /** The model that answered. It may be the baseline. */
  model: Model;
  /** The snapshot's time. */
  observedAt: string;
  /** The station. */
  stationId: string;
}

/** A stop on the distance axis of a time–distance chart. */
export interface AxisStop {
  __typename: "AxisStop";
  /** Metres along the route from the axis's first stop. */
  distanceMeters: number;
  /** The stop. */
  stopId: string;
  /** Its name in the timetable. */
  stopName: string | null;
}

/** An area, in WGS 84 degrees. When `west` exceeds `east`, it crosses the antimeridian. */
export interface BoundingBox {
  /** The greatest longitude. */
  east: number;
  /** The greatest latitude. */
  north: number;
  /** The least latitude. */
  south: number;
  /** The least longitude. */
  west: number;
}

/** All places within a distance of a point. */
export interface Circle {
  /** The centre's degrees north, WGS 84. */
  latitude: number;
  /** The centre's degrees east, WGS 84. */
  longitude: number;
  /** The greatest distance from the centre. */
  radiusMeters: number;
}

/** How well chances foretold an event, on the test slice. */
export interface ClassificationScores {
  __typename: "ClassificationScores";
  /** The share of cases with the event, 0 to 1. */
  baseRate: number;
  /** Hits and misses at one threshold. */
  confusion: ConfusionMatrix;
  /** Mean negative natural logarithm of the chance given to the outcome. Lower is better. */
  logLoss: number;
  /** Average precision: `baseRate` is a guess, 1 perfect. Null when the event never occurs. */
  prAuc: number | null;
  /** Area under the ROC curve: 0.5 is a guess, 1 perfect. Null unless both outcomes occur. */
  rocAuc: number | null;
}

/** Test cases by what was predicted and what happened. */
export interface ConfusionMatrix {
  __typename: "ConfusionMatrix";
  /** Not predicted, but it happened. */
  falseNegatives: number;
  /** Predicted, but it didn't happen. */
  falsePositives: number;
  /** A chance at or above this counts as a yes. For a delay flag, the one with the best F1 in validation. */
  threshold: number;
  /** Not predicted, and it didn't happen. */
  trueNegatives: number;
  /** Predicted, and it happened. */
  truePositives: number;
}

/** The chance that a train is flagged as delayed: as not having moved for long. */
export interface DelayFlagPrediction {
  __typename: "DelayFlagPrediction";
  /** The share of all reports that were flagged in training, 0 to 1. */
  baseRate: number;
  /** The model that answered. It may be the baseline. */
  model: Model;
  /** The chance, 0 to 1. */
  probability: number;
}

/** When a trip is expected at a stop. At its first stop, the times are those of its departure. */
export interface DelayPrediction {
  __typename: "DelayPrediction";
  /** The serving model's algorithm; `no-change` before any training; `timetable` for a trip without reports. */
  algorithm: string;
  /** The time of the report that it starts from. Null while no vehicle reports the trip. */
  asOf: string | null;
  /** The expected delay in seconds. Negative is early. */
  delaySeconds: number;
  /** The direction, 0 or 1, where the timetable gives it. */
  directionId: number | null;
  /** The destination shown to riders. */
  headsign: string | null;
  /** The upper end of that interval, in seconds. */
  highSeconds: number;
  /** Chance of arriving more than 300 s late, 0 to 1. */
  lateProbability: number;
  /** The delay should fall between this and `highSeconds` in 80% of cases. */
  lowSeconds: number;
  /** The serving model's version. Null before any training, when the interval is assumed, not measured. */
  modelVersion: number | null;
  /** `scheduledArrival` plus `delaySeconds`. */
  predictedArrival: string;
  /** The route. */
  routeId: string;
  /** The timetable's time. */
  scheduledArrival: string;
  /** The trip's service date, as `YYYY-MM-DD`. */
  serviceDate: string;
  /** The stop. */
  stopId: string;
  /** Its name in the timetable. */
  stopName: string | null;
  /** The call's `stop_sequence` in the timetable. */
  stopSequence: number;
  /** The trip. One that repeats at a headway has its start added: `id@HH:MM:SS`. */
  tripId: string;
  /** The vehicle. Null while none reports the trip. */
  vehicleId: string | null;
}

/** How far a model's predictions were from what happened, in the model's `unit`. */
export interface ErrorScores {
  __typename: "ErrorScores";
  /** How many cases were scored. */
  examples: number;
  /** Mean absolute error. */
  mae: number;
  /** The share of the variance explained, at most 1. Null when the actual values don't vary. */
  r2: number | null;
  /** Root mean squared error. */
  rmse: number;
}

/** All matches, counted by the values of a field. Those without a value are left out. */
export interface Facet {
  __typename: "Facet";
  /** By falling count, then by value. */
  buckets: Array<FacetBucket>;
  /** The field, as it was asked for. */
  field: string;
}

/** One value of a field, among the matches. */
export interface FacetBucket {
  __typename: "FacetBucket";
  /** How many matches have it. */
  count: number;
  /** The value, as a filter takes it. */
  value: string;
}

/** One of a model's inputs. */
export interface FeatureImportance {
  __typename: "FeatureImportance";
  /** Its share, 0 to 1, of the trees' gain in training, or of a linear model's squared weights. */
  importance: number;
  /** The feature. */
  name: string;
}

/** A named stream of data, recorded or imported. */
export interface Feed {
  __typename: "Feed";
  /** Seconds since the newest observation. */
  dataAgeSeconds: number | null;
  /** The days on which it has observations, in order. */
  days: Array<FeedDay>;
  /** Time of the oldest, which may be one stale report. */
  firstObservation: string | null;
  /** The formats that its data has come in. */
  formats: Array<string>;
  /** How its recording is going. */
  health: FeedHealth;
  /** What the `feed` argument of other fields takes. */
  id: string;
  /** The latest failure in its last day of polls. */
  lastError: PollFailure | null;
  /** When it was last polled, or sent something. */
  lastPollAt: string | null;
  /** Time of the newest accepted observation. */
  latestObservation: string | null;
  /** Its configured name, or else its id. */
  name: string;
  /** True when its data is made up by a simulation. */
  simulated: boolean;
  /** Its row counts and storage, for each table that it has rows in. */
  tables: Array<TableSize>;
  /** Its IANA time zone, where settings or data give one. */
  timezone: string | null;
  /** The feed that its settings name for weather. */
  weatherFeed: string | null;
}

/** A day on which a feed has observations. */
export interface FeedDay {
  __typename: "FeedDay";
  /** The UTC date, as `YYYY-MM-DD`. */
  date: string;
  /** How many observations, of every kind. */
  rows: number;
}

/** How a feed's recording is going. */
export type FeedHealth = "ARCHIVE" | "FAILING" | "IDLE" | "OK" | "STALE";

/** The gaps between consecutive vehicles of one route and direction at a stop. A gap across a call that may have been made unseen, or across a break of over two hours in the timetable, is left out. */
export interface Headways {
  __typename: "Headways";
  /** The share of gaps under a quarter of the scheduled one, 0 to 1. */
  bunchedShare: number | null;
  /** `meanWaitSeconds` minus `scheduledWaitSeconds`. */
  excessWaitSeconds: number | null;
  /** Gaps measured. Without any, the other fields are null. */
  headways: number;
  /** The mean gap, in seconds. */
  meanHeadwaySeconds: number | null;
  /** Seconds that a rider who comes at random waits on average: Σh² / 2Σh. */
  meanWaitSeconds: number | null;
  /** The timetable's mean gap before the same visits, in seconds. */
  scheduledHeadwaySeconds: number | null;
  /** The same by the timetable. */
  scheduledWaitSeconds: number | null;
}

/** A cluster of vehicle positions: those that are nearer to its centre than to any other. */
export interface Hotspot {
  __typename: "Hotspot";
  /** Its number within its model, from west to east. */
  id: number;
  /** Its centre, in degrees north. Null when the data is on a simulation's own plane. */
  latitude: number | null;
  /** Its centre, in degrees east. */
  longitude: number | null;
  /** Root mean square distance of its positions from the centre. Null when it has none. */
  radiusMeters: number | null;
  /** Its positions. */
  reports: number;
  /** Its share of all positions, 0 to 1. */
  share: number;
  /** Distinct vehicles. */
  vehicles: number;
  /** Its centre, in metres east on a simulation's own plane. Null when the data is geographic. */
  x: number | null;
  /** Its centre, in metres north on that plane. */
  y: number | null;
}

/** The headways that ended in one hour of the day. */
export interface HourHeadways {
  __typename: "HourHeadways";
  /** The share of gaps under a quarter of the scheduled one, 0 to 1. */
  bunchedShare: number | null;
  /** `meanWaitSeconds` minus `scheduledWaitSeconds`. */
  excessWaitSeconds: number | null;
  /** Gaps measured. Without any, the other fields are null. */
  headways: number;
  /** The hour of the day in the agency's zone, 0 to 23. */
  hour: number;
  /** The mean gap, in seconds. */
  meanHeadwaySeconds: number | null;
  /** Seconds that a rider who comes at random waits on average: Σh² / 2Σh. */
  meanWaitSeconds: number | null;
  /** The timetable's mean gap before the same visits, in seconds. */
  scheduledHeadwaySeconds: number | null;
  /** The same by the timetable. */
  scheduledWaitSeconds: number | null;
}

/** The punctuality in one hour of the day, over all the days of the range. */
export interface HourPunctuality {
  __typename: "HourPunctuality";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The hour of the day in the agency's zone, 0 to 23. */
  hour: number;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** A road vehicle, or a platoon, at one instant. */
export interface LinkObservation {
  __typename: "LinkObservation";
  /** The node where its trip ends. */
  destination: string | null;
  /** Degrees north, where the simulation is geographic. */
  latitude: number | null;
  /** The link that it is on; null when `state` is set. */
  linkId: string | null;
  /** Degrees east, where the simulation is geographic. */
  longitude: number | null;
  /** The instant. */
  observedAt: string;
  /** The node where its trip began. */
  origin: string | null;
  /** How many vehicles it stands for. */
  platoonSize: number;
  /** Metres from the start of the link. */
  position: number | null;
  /** Metres to the vehicle ahead. */
  spacing: number | null;
  /** Metres per second. */
  speed: number | null;
  /** Why it is on no link: `waiting_at_origin_node`, `trip_end`, `trip_aborted` or `junction`. */
  state: string | null;
  /** The vehicle or platoon. */
  vehicleId: string;
  /** The simulator's vehicle type. */
  vehicleType: string | null;
}

/** A page of road observations, by time and then by vehicle. */
export interface LinkObservationPage {
  __typename: "LinkObservationPage";
  /** The observations. */
  items: Array<LinkObservation>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

/** Traffic on one road link in one window. */
export interface LinkWindow {
  __typename: "LinkWindow";
  /** The instant after its last. */
  end: string;
  /** The link. */
  linkId: string;
  /** Mean of the speed reports in m/s, weighted by platoon size. */
  meanSpeed: number | null;
  /** The window's first instant. */
  start: string;
  /** Distinct vehicles; a platoon counts as its size. */
  vehicles: number;
}

/** A scheduled trip that no vehicle reported. It may have run untracked. */
export interface MissedTrip {
  __typename: "MissedTrip";
  /** Whether the agency's trip updates announced it as cancelled. */
  cancelled: boolean;
  /** The direction, 0 or 1, where the timetable gives it. */
  directionId: number | null;
  /** The destination shown to riders. */
  headsign: string | null;
  /** The route. */
  routeId: string;
  /** Its last arrival. */
  scheduledEnd: string;
  /** Its first departure. */
  scheduledStart: string;
  /** The trip's service date, as `YYYY-MM-DD`. */
  serviceDate: string;
  /** The trip. One that repeats at a headway has its start added: `id@HH:MM:SS`. */
  tripId: string;
}

/** The timetable's trips against those that were seen. */
export interface MissedTrips {
  __typename: "MissedTrips";
  /** Scheduled trips that were seen, or that ran while the feed was being recorded. */
  expected: number;
  /** Those of them that were never seen. */
  missed: number;
  /** `missed` over `expected`, 0 to 1. */
  missedShare: number | null;
  /** The first missed trips, by scheduled start. */
  trips: Array<MissedTrip>;
  /** Unseen trips that are left out because recording was down. Counted up to a day from the feed's data. */
  unwatched: number;
}

/** A trained model or a baseline, as stored in the lake. */
export interface Model {
  __typename: "Model";
  /** Such as `gradient-boosting`, or a baseline: `no-change`, `training-mean`. */
  algorithm: string;
  /** Whether it was the one of its run to serve. It does until the next run. */
  chosen: boolean;
  /** The time of the first case. */
  dataFrom: string;
  /** When the last case's outcome was known. */
  dataTo: string;
  /** Its inputs, the most important first. A baseline has none. */
  features: Array<FeatureImportance>;
  /** The feed that it learnt from. */
  feed: string;
  /** Whether it is the obvious guess that the others must beat. */
  isBaseline: boolean;
  /** What it predicts. */
  kind: ModelKind;
  /** A sentence on why it was or wasn't chosen. */
  note: string;
  /** Its errors, beside the baseline's. */
  scores: ModelScores;
  /** Whether predictions of its kind now come from this model. */
  serving: boolean;
  /** 1 − the model's error / the baseline's error, on the last fifth of the data in time, none of which training saw. Error is mean absolute error, or log loss for a flag. The baseline is "no change" for forecasts, else the training mean. Arrival delay is scored on stops 5 to 15 scheduled minutes ahead. */
  skill: number | null;
  /** For an emission model, the pollutant. */
  target: string | null;
  /** Where the test slice begins. */
  testFrom: string | null;
  /** Up to 500 test cases, evenly spread and in time order. */
  testPoints: Array<TestPoint>;
  /** When that run ended. */
  trainedAt: string;
  /** The unit of its predictions and errors. */
  unit: string;
  /** Its training run: 1, 2, 3… within a feed and kind. */
  version: number;
}

/** What a model predicts. */
export type ModelKind = "ARRIVAL_DELAY" | "DELAY_FLAG" | "EMISSION" | "HOTSPOTS" | "STATION_AVAILABILITY" | "UTILISATION";

/** A figure that only some kinds of model have, such as an interval's coverage. */
export interface ModelMeasure {
  __typename: "ModelMeasure";
  /** What it is, with its unit. */
  description: string;
  /** Its fixed name. */
  name: string;
  /** Its value. */
  value: number;
}

/** A model's scores. For hotspots, an error is a position's distance from the nearest centre. */
export interface ModelScores {
  __typename: "ModelScores";
  /** The baseline's, on the same test cases. */
  baseline: ErrorScores | null;
  /** The baseline's, for the same event. */
  baselineClassification: ClassificationScores | null;
  /** For a kind that gives a chance: of the delay flag, of being late, or of finding no bike. */
  classification: ClassificationScores | null;
  /** The kind's own figures. */
  measures: Array<ModelMeasure>;
  /** On the last fifth of the data in time. */
  test: ErrorScores | null;
  /** On up to 50,000 of the cases that it learnt from. */
  train: ErrorScores | null;
  /** What the serving model was chosen by: mean absolute error, or log loss for a flag. */
  validationError: number | null;
}

/** Changes. Over HTTP they need the write token. */
export interface Mutation {
  __typename: "Mutation";
  /** Trains a new version of a kind, and answers with its models and its baseline. That can take a few minutes, and goes on if the caller hangs up. */
  trainModel: Array<Model>;
}

/** A span in which a source had no good poll: from the last one before to the first after. */
export interface Outage {
  __typename: "Outage";
  /** The instant after its last. */
  end: string;
  /** Attempts that failed. 0 means that nothing was polling. */
  failures: number;
  /** What the last of them said. */
  lastError: string | null;
  /** Which of the feed's sources. */
  source: string;
  /** The window's first instant. */
  start: string;
}

/** What a subscription to windows sends. */
export type OutputMode = "APPEND" | "COMPLETE" | "UPDATE";

/** An attempt that failed. */
export interface PollFailure {
  __typename: "PollFailure";
  /** When it ended. */
  at: string;
  /** What went wrong. */
  message: string;
  /** `timeout`, `network_error`, `http_error`, `provider_error` or `undecodable`. */
  outcome: string;
  /** Which of the feed's sources was asked. */
  source: string;
}

/** A feed's polls and other deliveries in one window. */
export interface PollWindow {
  __typename: "PollWindow";
  /** Attempts, retries included. */
  attempts: number;
  /** The instant after its last. */
  end: string;
  /** Attempts that brought nothing usable. */
  failures: number;
  /** The mean time that an attempt took, in seconds. */
  meanDurationSeconds: number | null;
  /** Rows decoded, repeats included. */
  rows: number;
  /** The window's first instant. */
  start: string;
}

/** What a serving model predicted as data arrived. Values are in the model's `unit`. */
export interface Prediction {
  __typename: "Prediction";
  /** What then happened. Null until that is known. */
  actual: number | null;
  /** The algorithm of the model that made it. */
  algorithm: string;
  /** The model was given what had been observed by then. */
  asOf: string;
  /** What the baseline predicted. */
  baseline: number;
  /** The time that it is about. */
  dueAt: string;
  /** The upper end of its 80% interval. */
  high: number | null;
  /** The lower end of its 80% interval. */
  low: number | null;
  /** That model's version. */
  modelVersion: number;
  /** The prediction. */
  predicted: number;
  /** The chance, 0 to 1, of being late or of finding no bike. */
  probability: number | null;
  /** What it is about: a vehicle, a station, a trip's stop, or `system`. */
  subjectId: string;
  /** For an emission model, the pollutant. */
  target: string | null;
}

/** Predictions made as data arrived, against what then happened. Errors are in the model's `unit`. */
export interface PredictionScores {
  __typename: "PredictionScores";
  /** For a flag, the baseline's log loss. */
  baselineLogLoss: number | null;
  /** The baseline's mean absolute error. */
  baselineMae: number | null;
  /** The share, 0 to 1, of outcomes within their 80% interval. */
  intervalCoverage: number | null;
  /** For a flag, the log loss. */
  logLoss: number | null;
  /** Mean absolute error. */
  mae: number | null;
  /** How many were kept. */
  predictions: number;
  /** Root mean squared error. */
  rmse: number | null;
  /** How many of them have a known outcome. The other fields are about these. */
  scored: number;
  /** 1 − the error / the baseline's error: mean absolute error, or log loss for a flag. */
  skill: number | null;
  /** For an emission model, the pollutant. */
  target: string | null;
}

/** A visit's delay is that of its arrival; at a trip's first stop, that of its departure. */
export interface Punctuality {
  __typename: "Punctuality";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** The punctuality in one window. */
export interface PunctualityWindow {
  __typename: "PunctualityWindow";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The instant after its last. */
  end: string;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** The window's first instant. */
  start: string;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** Questions about the past and the present. Quantities are SI unless the name gives the unit. Unknown is null. */
export interface Query {
  __typename: "Query";
  /** The fastest road links, in metres per second. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  fastestLinks: Array<RankedLink>;
  /** Stop-to-stop links by falling mean speed. The links of the best `top` ranks, ties included. Those under 50 m take no part. */
  fastestStopLinks: Array<StopLink>;
  /** One feed. */
  feed: Feed;
  /** Every feed that is configured or has data in the lake, by id. */
  feeds: Array<Feed>;
  /** The emptiest road links, in vehicles. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  fewestVehicleLinks: Array<RankedLink>;
  /** The gaps between vehicles that ended in the range, with bunching and excess wait. */
  headways: Headways;
  /** `headways` for each local hour of the day, in order. */
  headwaysByHour: Array<HourHeadways>;
  /** `headways` for each route, by id. */
  headwaysByRoute: Array<RouteHeadways>;
  /** `headways` for each route, direction and stop, in the order of travel. */
  headwaysByStop: Array<StopHeadways>;
  /** The clusters of the serving HOTSPOTS model, largest first. */
  hotspots: Array<Hotspot>;
  /** The raw observations of road traffic. With `vehicleId`, its track. */
  linkObservations: LinkObservationPage;
  /** Vehicles and mean speed on each road link. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  linkWindows: Array<LinkWindow>;
  /** Links by the metres between the least and the greatest position reported on them. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  longestLinkSpans: Array<RankedLink>;
  /** Transit and road vehicles by the distance that they travelled in the range, ties included. GPS positions are joined by straight lines, leaving out jumps faster than 120 m/s. */
  longestTrips: Array<RankedVehicle>;
  /** The trips due to start in the range, and to have ended by now, that no vehicle reported. Times when polling was down are left out, and so are trips that repeat at a headway without exact times. */
  missedTrips: MissedTrips;
  /** Every version of a kind's models, newest first, up to 1,000. */
  modelHistory: Array<Model>;
  /** The newest trained model of each kind and algorithm. */
  models: Array<Model>;
  /** When a feed was not recorded: spans without a good poll that last over a minute and three usual intervals, or that end the range in failures. In time order. */
  outages: Array<Outage>;
  /** A feed's attempts and failures. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  pollWindows: Array<PollWindow>;
  /** Each open station's bikes in an hour, by station id. */
  predictAvailability: Array<AvailabilityPrediction>;
  /** A trip's remaining stops, predicted only from what was known at `at` (default: now). Empty once the trip has ended, and until an hour before it starts. */
  predictDelay: Array<DelayPrediction>;
  /** The chance that a train is flagged as delayed. What is left out, or new to the model, counts as unknown. */
  predictDelayFlag: DelayFlagPrediction;
  /** A bike system's mean utilisation in an hour, from the samples before that hour and its weather. */
  predictUtilisation: UtilisationPrediction;
  /** How the predictions with `asOf` in the range turned out: one item, or one per pollutant, or none. */
  predictionScores: Array<PredictionScores>;
  /** Predictions made as data arrived, with `asOf` in the range, newest first. */
  predictions: Array<Prediction>;
  /** Stop visits whose actual time lies in the range, against the timetable. */
  punctuality: Punctuality;
  /** `punctuality` for each local hour of the day with visits, in order. */
  punctualityByHour: Array<HourPunctuality>;
  /** `punctuality` for each route with visits, by id. */
  punctualityByRoute: Array<RoutePunctuality>;
  /** `punctuality` for each route and local hour with visits, in that order. */
  punctualityByRouteAndHour: Array<RouteHourPunctuality>;
  /** `punctuality` for each stop with visits, by id. */
  punctualityByStop: Array<StopPunctuality>;
  /** Punctuality over time. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  punctualityWindows: Array<PunctualityWindow>;
  /** What was refused, by reason, the most frequent first. */
  rejectCounts: Array<RejectCount>;
  /** The rows and payloads that were refused in a range. */
  rejects: RejectPage;
  /** Finds stops, routes, stations, links, alerts, vehicles and single reports. Ignores case and accents, completes the last word, and forgives one typo when nothing else matches. Values of one filter are alternatives; all filters must hold. */
  search: SearchResult;
  /** Stop-to-stop links by rising mean speed. The links of the best `top` ranks, ties included. Those under 50 m take no part. */
  slowestStopLinks: Array<StopLink>;
  /** The stop visits whose actual time lies in the range. */
  stopVisits: StopVisitPage;
  /** A route's trips as lines of distance over time, a chart per direction. */
  timeDistance: Array<TimeDistance>;
  /** How many of the trips that positions name were found in the timetable. */
  tripMatching: TripMatching;
  /** The next vehicles at a stop, soonest first. */
  upcomingArrivals: Array<DelayPrediction>;
  /** The raw reports of transit vehicles. */
  vehicleObservations: VehiclePage;
  /** One transit vehicle's reports, in time order. */
  vehicleTrack: VehiclePage;
  /** Counts of reports, vehicles and routes. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  vehicleWindows: Array<VehicleWindow>;
  /** Each vehicle's last report at `at`, if it is no older than `maxAge`. By id. */
  vehicles: Array<Vehicle>;
}

/** A road link's place in a ranking. */
export interface RankedLink {
  __typename: "RankedLink";
  /** The link. */
  linkId: string;
  /** 1 for the best. Links whose values agree to six decimals share a rank. */
  rank: number;
  /** What it is ranked by: vehicles, metres per second, or metres. */
  value: number;
}

/** A vehicle's place in a ranking by distance. */
export interface RankedVehicle {
  __typename: "RankedVehicle";
  /** Metres travelled in the range. */
  distance: number;
  /** Its first report in the range that has a position. */
  firstSeen: string;
  /** Its last such report. */
  lastSeen: string;
  /** 1 for the farthest. Vehicles that tie share a rank. */
  rank: number;
  /** The vehicle or platoon. */
  vehicleId: string;
}

/** A row or payload that was refused. */
export interface Reject {
  __typename: "Reject";
  /** What was wrong with it. */
  detail: string;
  /** Its first 2,000 characters; null when it isn't text. The `rejects` table has it whole. */
  excerpt: string | null;
  /** A short code, such as `bad_time`. */
  reason: string;
  /** When it was fetched or imported. */
  rejectedAt: string;
  /** The file or source that it came from. */
  source: string | null;
}

/** The rows and payloads that were refused for one reason. */
export interface RejectCount {
  __typename: "RejectCount";
  /** How many. One that recurs counts once a day. */
  count: number;
  /** What was wrong with the latest. */
  example: string;
  /** When the latest was refused. */
  latest: string;
  /** A short code, such as `bad_time`. */
  reason: string;
}

/** A page of rejects, oldest first. */
export interface RejectPage {
  __typename: "RejectPage";
  /** The rejects. */
  items: Array<Reject>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

/** The headways of one route, over all its stops. */
export interface RouteHeadways {
  __typename: "RouteHeadways";
  /** The share of gaps under a quarter of the scheduled one, 0 to 1. */
  bunchedShare: number | null;
  /** `meanWaitSeconds` minus `scheduledWaitSeconds`. */
  excessWaitSeconds: number | null;
  /** Gaps measured. Without any, the other fields are null. */
  headways: number;
  /** The mean gap, in seconds. */
  meanHeadwaySeconds: number | null;
  /** Seconds that a rider who comes at random waits on average: Σh² / 2Σh. */
  meanWaitSeconds: number | null;
  /** The route. */
  routeId: string;
  /** The timetable's mean gap before the same visits, in seconds. */
  scheduledHeadwaySeconds: number | null;
  /** The same by the timetable. */
  scheduledWaitSeconds: number | null;
}

/** The punctuality of one route in one hour of the day. */
export interface RouteHourPunctuality {
  __typename: "RouteHourPunctuality";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The hour of the day in the agency's zone, 0 to 23. */
  hour: number;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** The route. */
  routeId: string;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** The punctuality of one route. */
export interface RoutePunctuality {
  __typename: "RoutePunctuality";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** The route. */
  routeId: string;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** One route's reports in one window. */
export interface RouteReportCount {
  __typename: "RouteReportCount";
  /** The instant after its last. */
  end: string;
  /** Distinct reports. */
  reports: number;
  /** The route; null for reports that name none. */
  routeId: string | null;
  /** The window's first instant. */
  start: string;
  /** Distinct vehicles. */
  vehicles: number;
}

/** Keeps the documents that have one of the values in a field. */
export interface SearchFilter {
  /** `kind` (stop, route, station, link, alert, vehicle, report), `feed`, `route` (its id), `destination`, `nextStation`, `delayed` (true, false) or `date` (`YYYY-MM-DD`, in UTC). */
  field: string;
  /** Alternatives, spelt exactly as facets give them. None matches nothing. */
  values: ReadonlyArray<string>;
}

/** A document that matches. */
export interface SearchHit {
  __typename: "SearchHit";
  /** CTA's flag for a train that has not moved for long. */
  delayed: boolean | null;
  /** A stop's description, a route's headsigns, a station's address, an alert's text, or a vehicle's way. */
  description: string | null;
  /** Where the vehicle's run ends. */
  destination: string | null;
  /** From the centre of `near`; null without it. */
  distanceMeters: number | null;
  /** The feed that it belongs to. */
  feed: string;
  /** Unique within its feed and kind. A report's is its vehicle's, `@` and its time. */
  id: string;
  /** One of: stop, route, station, link, alert, vehicle, report. */
  kind: string;
  /** Degrees north. For a link, of the last vehicle seen on it. */
  latitude: number | null;
  /** Degrees east. */
  longitude: number | null;
  /** What people call it; an alert's headline. Without one, its id. */
  name: string;
  /** The stop or station that the vehicle is at or heading for. */
  nextStation: string | null;
  /** The routes that it is, runs on, is served by or is about. */
  routeIds: Array<string>;
  /** When a report was made, a vehicle or link was last seen, or an alert got its wording. */
  time: string | null;
  /** The vehicle, of a vehicle or a report. */
  vehicleId: string | null;
}

/** One page of hits, with counts of all matches. */
export interface SearchResult {
  __typename: "SearchResult";
  /** True when nothing matched as typed, and these match with one typo forgiven. */
  approximate: boolean;
  /** One for each of `facets`, in that order. */
  facets: Array<Facet>;
  /** Matches in names first. Single reports come last, the newest first. */
  hits: Array<SearchHit>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
  /** How many documents match, on all pages together. */
  total: number;
}

/** How to measure a link's speed, in metres per second. */
export type SpeedMeasure = "HIGHEST_INSTANT" | "MEAN";

/** The headways of one route and direction at one stop. */
export interface StopHeadways {
  __typename: "StopHeadways";
  /** The share of gaps under a quarter of the scheduled one, 0 to 1. */
  bunchedShare: number | null;
  /** The direction, 0 or 1, where the timetable gives it. */
  directionId: number | null;
  /** `meanWaitSeconds` minus `scheduledWaitSeconds`. */
  excessWaitSeconds: number | null;
  /** Gaps measured. Without any, the other fields are null. */
  headways: number;
  /** The mean gap, in seconds. */
  meanHeadwaySeconds: number | null;
  /** Seconds that a rider who comes at random waits on average: Σh² / 2Σh. */
  meanWaitSeconds: number | null;
  /** The route. */
  routeId: string;
  /** The timetable's mean gap before the same visits, in seconds. */
  scheduledHeadwaySeconds: number | null;
  /** The same by the timetable. */
  scheduledWaitSeconds: number | null;
  /** The stop. */
  stopId: string;
  /** Its name in the timetable. */
  stopName: string | null;
}

/** The way from one stop to the next, timed from arrival to arrival, so the wait at the first counts. */
export interface StopLink {
  __typename: "StopLink";
  /** The stop where it starts. */
  fromStopId: string;
  /** That stop's name. */
  fromStopName: string | null;
  /** Metres along the route between the two points of timing. */
  lengthMeters: number;
  /** All its metres over all its seconds, in metres per second. */
  meanSpeed: number;
  /** The median time over it, in seconds. */
  medianSeconds: number;
  /** How many times it was timed. */
  passages: number;
  /** 1 for the first. Links that tie share a rank. */
  rank: number;
  /** The routes that were seen on it. */
  routeIds: Array<string>;
  /** The mean time that the timetable allows, in seconds. */
  scheduledSeconds: number;
  /** The stop where it ends. */
  toStopId: string;
  /** That stop's name. */
  toStopName: string | null;
}

/** The punctuality at one stop. */
export interface StopPunctuality {
  __typename: "StopPunctuality";
  /** The share that was earlier, 0 to 1. */
  earlyShare: number | null;
  /** The share that was later, 0 to 1. */
  lateShare: number | null;
  /** The mean delay in seconds. Negative is early. */
  meanDelaySeconds: number | null;
  /** The median delay, in seconds. */
  medianDelaySeconds: number | null;
  /** The share from `earlySeconds` early to `lateSeconds` late, both included. 0 to 1. */
  onTimeShare: number | null;
  /** The 10th percentile of the delay, in seconds. */
  p10DelaySeconds: number | null;
  /** The 25th percentile of the delay, in seconds. */
  p25DelaySeconds: number | null;
  /** The 75th percentile of the delay, in seconds. */
  p75DelaySeconds: number | null;
  /** The 90th percentile of the delay, in seconds. */
  p90DelaySeconds: number | null;
  /** The 95th percentile of the delay, in seconds. */
  p95DelaySeconds: number | null;
  /** The stop. */
  stopId: string;
  /** Its name in the timetable. */
  stopName: string | null;
  /** Stop visits. Without any, the other fields are null. */
  visits: number;
}

/** A vehicle's call at a stop, worked out from its positions. */
export interface StopVisit {
  __typename: "StopVisit";
  /** Interpolated between two reports. Null at a trip's first stop. */
  actualArrival: string | null;
  /** Interpolated too. Null at a trip's last stop, and when it wasn't seen. */
  actualDeparture: string | null;
  /** Seconds late on arrival; at a trip's first stop, on departure. Negative is early. */
  delaySeconds: number;
  /** The direction, 0 or 1, where the timetable gives it. */
  directionId: number | null;
  /** The time of the report that settled the visit. */
  knownAt: string;
  /** The route. */
  routeId: string;
  /** The timetable's arrival. */
  scheduledArrival: string;
  /** The timetable's departure. */
  scheduledDeparture: string;
  /** The trip's service date, as `YYYY-MM-DD`. */
  serviceDate: string;
  /** The stop. */
  stopId: string;
  /** Its name in the timetable. */
  stopName: string | null;
  /** The call's `stop_sequence` in the timetable. */
  stopSequence: number;
  /** The trip. One that repeats at a headway has its start added: `id@HH:MM:SS`. */
  tripId: string;
  /** The vehicle. */
  vehicleId: string;
}

/** A page of stop visits, by actual time and then by trip. */
export interface StopVisitPage {
  __typename: "StopVisitPage";
  /** The visits. */
  items: Array<StopVisit>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

/** Live data, over WebSocket with the graphql-ws protocol. */
export interface Subscription {
  __typename: "Subscription";
  /** Vehicles and mean speed per road link and window, as observations arrive. */
  linkWindows: Array<LinkWindow>;
  /** A trip's remaining stops now, and the whole list again whenever it changes. */
  predictDelay: Array<DelayPrediction>;
  /** Reports per route and window, as they arrive. */
  routeReportCounts: Array<RouteReportCount>;
  /** The next vehicles at a stop now, and the whole list again whenever it changes. */
  upcomingArrivals: Array<DelayPrediction>;
  /** The current vehicles first, then batches of those that changed. A slow client gets each vehicle's latest state, not a backlog. */
  vehicles: Array<Vehicle>;
}

/** A feed's share of one table. */
export interface TableSize {
  __typename: "TableSize";
  /** Their size in bytes. */
  bytes: number;
  /** How many Parquet files. */
  files: number;
  /** The table, as the data dictionary names it. */
  name: string;
  /** How many rows. A Float, since it can pass 2³¹. */
  rows: number;
}

/** One test case. Values are in the model's `unit`. */
export interface TestPoint {
  __typename: "TestPoint";
  /** What happened. */
  actual: number;
  /** When the prediction would have been made. */
  at: string;
  /** What the baseline predicted. */
  baseline: number;
  /** What the model predicted. */
  predicted: number;
}

/** What a time–distance chart of one direction of a route needs. */
export interface TimeDistance {
  __typename: "TimeDistance";
  /** The direction, 0 or 1, where the timetable gives it. */
  directionId: number | null;
  /** The stops of the variant that holds the most calls, in order. */
  stops: Array<AxisStop>;
  /** The trips, by scheduled start. */
  trips: Array<TripLine>;
}

/** Includes `from`, excludes `to`. */
export interface TimeRange {
  /** The first instant. */
  from: string | globalThis.Date;
  /** The instant after the last. */
  to: string | globalThis.Date;
}

/** One trip on a time–distance chart. */
export interface TripLine {
  __typename: "TripLine";
  /** Its visits to the axis's stops, in time order. */
  points: Array<TripPoint>;
  /** The trip's service date, as `YYYY-MM-DD`. */
  serviceDate: string;
  /** The trip. One that repeats at a headway has its start added: `id@HH:MM:SS`. */
  tripId: string;
  /** The last vehicle that worked it. */
  vehicleId: string;
}

/** How well a feed's positions fit its timetable. Only matched trips have delays. */
export interface TripMatching {
  __typename: "TripMatching";
  /** `matchedTrips` over `trips`, 0 to 1. */
  matchRate: number | null;
  /** Those that the timetable has at about that time. */
  matchedTrips: number;
  /** Matched trips that the calendar doesn't list for the day. Many mean an expired timetable. */
  outsideCalendar: number;
  /** The share of the matched trips' reports that lay on their paths, 0 to 1. */
  placedShare: number | null;
  /** Position reports in the range. */
  reports: number;
  /** Those of them that name a trip. */
  reportsWithTrip: number;
  /** Distinct trip ids among them. */
  trips: number;
  /** Up to 20 of the ids that were not matched. */
  unmatchedTripIds: Array<string>;
}

/** One stop visit on a time–distance chart. */
export interface TripPoint {
  __typename: "TripPoint";
  /** The departure, where it was seen. */
  actualDeparture: string | null;
  /** The arrival; at a trip's first stop, the departure. */
  actualTime: string;
  /** Seconds between the two. Negative is early. */
  delaySeconds: number;
  /** That stop's place on the axis, in metres. */
  distanceMeters: number;
  /** What the timetable has for `actualTime`. */
  scheduledTime: string;
  /** The stop. */
  stopId: string;
}

/** A bike system's mean utilisation in one hour of the clock. */
export interface UtilisationPrediction {
  __typename: "UtilisationPrediction";
  /** The instant after its last. */
  end: string;
  /** From the start of that hour to `start`. The model's scores are for 1. */
  hoursAhead: number;
  /** The mean of the last hour with samples before `start`: the baseline's answer. */
  lastKnownMean: number;
  /** The predicted mean of 100 × available bikes / capacity. */
  mean: number;
  /** The model that answered. It may be the baseline. */
  model: Model;
  /** The window's first instant. */
  start: string;
  /** The weather that was assumed. */
  weather: AssumedWeather;
}

/** One report of a transit vehicle. */
export interface Vehicle {
  __typename: "Vehicle";
  /** Seconds behind its trip's timetable; negative is early. It is the last delay measured in the five minutes up to `observedAt`, so on live data it trails the position by a few reports. Null without one. */
  delaySeconds: number | null;
  /** Where it is bound, where the feed reports it. */
  destination: string | null;
  /** Its direction of travel, in the feed's own numbering. */
  directionId: number | null;
  /** CTA's flag for a train that has not moved for long. */
  flaggedDelayed: boolean | null;
  /** Degrees clockwise from north. */
  heading: number | null;
  /** The vehicle's id within its feed. */
  id: string;
  /** The number that riders see on it. */
  label: string | null;
  /** Degrees north, WGS 84. */
  latitude: number | null;
  /** Degrees east, WGS 84. */
  longitude: number | null;
  /** When it was observed. */
  observedAt: string;
  /** How full it is, in GTFS Realtime's words. */
  occupancy: string | null;
  /** When the provider expects it at `stopId`. */
  predictedArrival: string | null;
  /** Its route, as reported; else that of its trip in the timetable. */
  routeId: string | null;
  /** Metres per second, as reported. */
  speed: number | null;
  /** INCOMING_AT, STOPPED_AT or IN_TRANSIT_TO that stop. */
  status: string | null;
  /** The stop or station that it is at or heading for. */
  stopId: string | null;
  /** That stop's name, where the feed reports it. */
  stopName: string | null;
  /** True when the report had no time of its own, and took its payload's. */
  timeBorrowed: boolean;
  /** Its trip, as reported. */
  tripId: string | null;
}

/** How to count a link's vehicles. A platoon counts as its size. */
export type VehicleMeasure = "DISTINCT" | "LOWEST_INSTANT";

/** A page of reports, by time and then by vehicle. */
export interface VehiclePage {
  __typename: "VehiclePage";
  /** The reports. */
  items: Array<Vehicle>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

/** Transit activity in one window. */
export interface VehicleWindow {
  __typename: "VehicleWindow";
  /** The instant after its last. */
  end: string;
  /** Distinct reports: one that recurs over several polls counts once. */
  reports: number;
  /** Distinct routes, as reported. */
  routes: number;
  /** The window's first instant. */
  start: string;
  /** Distinct vehicles. */
  vehicles: number;
}

/** Weather to suppose. A value that is left out is the recorded one. */
export interface WeatherScenario {
  /** Share of the sky under cloud, 0 to 100. */
  cloudCoverPercent?: number | null | undefined;
  /** Rain and snow, as millimetres of water an hour. */
  precipitationMmPerHour?: number | null | undefined;
  /** Air temperature, °C. */
  temperatureC?: number | null | undefined;
  /** Wind speed, m/s. */
  windSpeedMps?: number | null | undefined;
}

/** The arguments of each field that has any, by type and field. */
export interface FieldArguments {
  Mutation: {
    trainModel: {
      /** How many hotspots to find, from 1 to 50. Default: 5. */
      clusters?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The kind of model. */
      kind: ModelKind;
      /** The data to learn from. Default: the newest. */
      range?: TimeRange | null | undefined;
    };
  };
  Query: {
    fastestLinks: {
      /** Which speed. */
      by?: SpeedMeasure | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    fastestStopLinks: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Links with fewer passages take no part. */
      minPassages?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route's vehicles. */
      routeId?: string | null | undefined;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    feed: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
    };
    fewestVehicleLinks: {
      /** What to count. */
      by?: VehicleMeasure | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    headways: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    headwaysByHour: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    headwaysByRoute: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    headwaysByStop: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    hotspots: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The positions to count. The centres stay as they are. Default: those that the model learnt from. */
      range?: TimeRange | null | undefined;
    };
    linkObservations: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** Only this link. */
      linkId?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this vehicle. */
      vehicleId?: string | null | undefined;
    };
    linkWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only this link. */
      linkId?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
    };
    longestLinkSpans: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    longestTrips: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    missedTrips: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most trips to list. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
    };
    modelHistory: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The kind of model. */
      kind: ModelKind;
    };
    models: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only this kind. */
      kind?: ModelKind | null | undefined;
      /** Only those that serve, or only those that don't. */
      serving?: boolean | null | undefined;
    };
    outages: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
    };
    pollWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
    };
    predictAvailability: {
      /** Start from the last snapshot by then, and use nothing later. Default: the newest snapshot. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only this station. */
      stationId?: string | null | undefined;
    };
    predictDelay: {
      /** Only what was known at this instant is used. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The trip's id, as `Vehicle.tripId` or `DelayPrediction.tripId` gives it. */
      tripId: string;
    };
    predictDelayFlag: {
      /** The time. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** The name of its destination. */
      destination?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The station that it is heading for. */
      nextStationId?: string | null | undefined;
      /** The train's route. */
      routeId?: string | null | undefined;
      /** Its run number, which is its vehicle id. */
      run?: string | null | undefined;
    };
    predictUtilisation: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** An instant in the hour to predict. Default: the hour after the newest sample's. */
      time?: string | globalThis.Date | null | undefined;
      /** What if the weather were this? */
      weather?: WeatherScenario | null | undefined;
    };
    predictionScores: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The kind of model. */
      kind: ModelKind;
      /** The time that the question is about. */
      range: TimeRange;
    };
    predictions: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. */
      first?: number | undefined;
      /** The kind of model. */
      kind: ModelKind;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only those about this. */
      subjectId?: string | null | undefined;
      /** Only this pollutant. */
      target?: string | null | undefined;
    };
    punctuality: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    punctualityByHour: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    punctualityByRoute: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    punctualityByRouteAndHour: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    punctualityByStop: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    punctualityWindows: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A visit up to this many seconds early is on time. */
      earlySeconds?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A visit up to this many seconds late is on time. */
      lateSeconds?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
    };
    rejectCounts: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** When it was refused. Default: at any time. */
      range?: TimeRange | null | undefined;
    };
    rejects: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only those with this code. */
      reason?: string | null | undefined;
    };
    search: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** The most buckets in each facet, from 1 to 10,000. */
      facetLimit?: number | undefined;
      /** The fields to count matches by: any that a filter takes. */
      facets?: ReadonlyArray<string> | null | undefined;
      /** All must hold. */
      filters?: ReadonlyArray<SearchFilter> | null | undefined;
      /** The most hits on the page, from 0 to 10,000. */
      first?: number | undefined;
      /** Only documents whose position is in this circle. Of those that match equally, the nearest is first. */
      near?: Circle | null | undefined;
      /** Only documents whose `time` is in this range. Stops, routes and stations have none. */
      range?: TimeRange | null | undefined;
      /** Words that must all match. It has no syntax: punctuation only parts words. Default: match all. */
      text?: string | null | undefined;
    };
    slowestStopLinks: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Links with fewer passages take no part. */
      minPassages?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route's vehicles. */
      routeId?: string | null | undefined;
      /** How many ranks. Those that tie share one. */
      top?: number | undefined;
    };
    stopVisits: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** Only this stop. */
      stopId?: string | null | undefined;
      /** Only this trip. */
      tripId?: string | null | undefined;
    };
    timeDistance: {
      /** Only this direction. */
      directionId?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** The route. */
      routeId: string;
    };
    tripMatching: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
    };
    upcomingArrivals: {
      /** Only what was known at this instant is used. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most arrivals to list. */
      first?: number | undefined;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** A stop, or a station for all its stops. */
      stopId: string;
      /** How far ahead to look, up to 24h. Default: 1h. */
      within?: string | null | undefined;
    };
    vehicleObservations: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only reports that name this route. */
      routeId?: string | null | undefined;
      /** Only reports of this trip. */
      tripId?: string | null | undefined;
    };
    vehicleTrack: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** The vehicle. */
      vehicleId: string;
    };
    vehicleWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only reports that name this route. */
      routeId?: string | null | undefined;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
    };
    vehicles: {
      /** Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Default: 5m. */
      maxAge?: string | null | undefined;
      /** Only vehicles on this route. */
      routeId?: string | null | undefined;
      /** Only vehicles in this area. */
      within?: BoundingBox | null | undefined;
    };
  };
  Subscription: {
    linkWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A window closes when the feed's own clock is this far past its end. Later reports reach only the lake. Default: the feed's `lateness` setting, or 1m. */
      lateness?: string | null | undefined;
      /** Only this link. */
      linkId?: string | null | undefined;
      /** Which rows to send. */
      mode?: OutputMode | undefined;
      /** Each window's length. */
      size: string;
      /** Windows start at whole multiples of this since 1970, in UTC. Default: `size`. */
      slide?: string | null | undefined;
    };
    predictDelay: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The trip's id, as `Vehicle.tripId` or `DelayPrediction.tripId` gives it. */
      tripId: string;
    };
    routeReportCounts: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** A window closes when the feed's own clock is this far past its end. Later reports reach only the lake. Default: the feed's `lateness` setting, or 1m. */
      lateness?: string | null | undefined;
      /** Which rows to send. */
      mode?: OutputMode | undefined;
      /** Only reports that name this route. */
      routeId?: string | null | undefined;
      /** Each window's length. */
      size: string;
      /** Windows start at whole multiples of this since 1970, in UTC. Default: `size`. */
      slide?: string | null | undefined;
    };
    upcomingArrivals: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most arrivals to list. */
      first?: number | undefined;
      /** Only this route. */
      routeId?: string | null | undefined;
      /** A stop, or a station for all its stops. */
      stopId: string;
      /** How far ahead to look, up to 24h. Default: 1h. */
      within?: string | null | undefined;
    };
    vehicles: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only vehicles on this route. */
      routeId?: string | null | undefined;
      /** Only vehicles in this area. */
      within?: BoundingBox | null | undefined;
    };
  };
}

export const SIGNATURES: Signatures = {
  AvailabilityPrediction: {
    model: { type: "Model" },
  },
  ClassificationScores: {
    confusion: { type: "ConfusionMatrix" },
  },
  DelayFlagPrediction: {
    model: { type: "Model" },
  },
  Facet: {
    buckets: { type: "FacetBucket" },
  },
  Feed: {
    days: { type: "FeedDay" },
    lastError: { type: "PollFailure" },
    tables: { type: "TableSize" },
  },
  LinkObservationPage: {
    items: { type: "LinkObservation" },
  },
  MissedTrips: {
    trips: { type: "MissedTrip" },
  },
  Model: {
    features: { type: "FeatureImportance" },
    scores: { type: "ModelScores" },
    testPoints: { type: "TestPoint" },
  },
  ModelScores: {
    baseline: { type: "ErrorScores" },
    baselineClassification: { type: "ClassificationScores" },
    classification: { type: "ClassificationScores" },
    measures: { type: "ModelMeasure" },
    test: { type: "ErrorScores" },
    train: { type: "ErrorScores" },
  },
  Mutation: {
    trainModel: { type: "Model", args: { clusters: "Int", feed: "ID!", kind: "ModelKind!", range: "TimeRange" } },
  },
  Query: {
    fastestLinks: { type: "RankedLink", args: { by: "SpeedMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    fastestStopLinks: { type: "StopLink", args: { feed: "ID!", minPassages: "Int!", range: "TimeRange!", routeId: "ID", top: "Int!" } },
    feed: { type: "Feed", args: { feed: "ID!" } },
    feeds: { type: "Feed" },
    fewestVehicleLinks: { type: "RankedLink", args: { by: "VehicleMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    headways: { type: "Headways", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    headwaysByHour: { type: "HourHeadways", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    headwaysByRoute: { type: "RouteHeadways", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    headwaysByStop: { type: "StopHeadways", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    hotspots: { type: "Hotspot", args: { feed: "ID!", range: "TimeRange" } },
    linkObservations: { type: "LinkObservationPage", args: { after: "String", feed: "ID!", first: "Int!", linkId: "ID", range: "TimeRange!", vehicleId: "ID" } },
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", linkId: "ID", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
    longestLinkSpans: { type: "RankedLink", args: { feed: "ID!", range: "TimeRange!", top: "Int!" } },
    longestTrips: { type: "RankedVehicle", args: { feed: "ID!", range: "TimeRange!", top: "Int!" } },
    missedTrips: { type: "MissedTrips", args: { feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID" } },
    modelHistory: { type: "Model", args: { feed: "ID!", kind: "ModelKind!" } },
    models: { type: "Model", args: { feed: "ID!", kind: "ModelKind", serving: "Boolean" } },
    outages: { type: "Outage", args: { feed: "ID!", range: "TimeRange!" } },
    pollWindows: { type: "PollWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
    predictAvailability: { type: "AvailabilityPrediction", args: { at: "DateTime", feed: "ID!", stationId: "ID" } },
    predictDelay: { type: "DelayPrediction", args: { at: "DateTime", feed: "ID!", tripId: "ID!" } },
    predictDelayFlag: { type: "DelayFlagPrediction", args: { at: "DateTime", destination: "String", feed: "ID!", nextStationId: "ID", routeId: "ID", run: "ID" } },
    predictUtilisation: { type: "UtilisationPrediction", args: { feed: "ID!", time: "DateTime", weather: "WeatherScenario" } },
    predictionScores: { type: "PredictionScores", args: { feed: "ID!", kind: "ModelKind!", range: "TimeRange!" } },
    predictions: { type: "Prediction", args: { feed: "ID!", first: "Int!", kind: "ModelKind!", range: "TimeRange!", subjectId: "ID", target: "String" } },
    punctuality: { type: "Punctuality", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    punctualityByHour: { type: "HourPunctuality", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    punctualityByRoute: { type: "RoutePunctuality", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    punctualityByRouteAndHour: { type: "RouteHourPunctuality", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    punctualityByStop: { type: "StopPunctuality", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID" } },
    punctualityWindows: { type: "PunctualityWindow", args: { directionId: "Int", earlySeconds: "Int!", feed: "ID!", lateSeconds: "Int!", range: "TimeRange!", routeId: "ID", size: "Duration!", slide: "Duration", stopId: "ID" } },
    rejectCounts: { type: "RejectCount", args: { feed: "ID!", range: "TimeRange" } },
    rejects: { type: "RejectPage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", reason: "String" } },
    search: { type: "SearchResult", args: { after: "String", facetLimit: "Int!", facets: "[String!]", filters: "[SearchFilter!]", first: "Int!", near: "Circle", range: "TimeRange", text: "String" } },
    slowestStopLinks: { type: "StopLink", args: { feed: "ID!", minPassages: "Int!", range: "TimeRange!", routeId: "ID", top: "Int!" } },
    stopVisits: { type: "StopVisitPage", args: { after: "String", directionId: "Int", feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID", tripId: "ID" } },
    timeDistance: { type: "TimeDistance", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID!" } },
    tripMatching: { type: "TripMatching", args: { feed: "ID!", range: "TimeRange!" } },
    upcomingArrivals: { type: "DelayPrediction", args: { at: "DateTime", feed: "ID!", first: "Int!", routeId: "ID", stopId: "ID!", within: "Duration" } },
    vehicleObservations: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID", tripId: "ID" } },
    vehicleTrack: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", vehicleId: "ID!" } },
    vehicleWindows: { type: "VehicleWindow", args: { feed: "ID!", range: "TimeRange!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    vehicles: { type: "Vehicle", args: { at: "DateTime", feed: "ID!", maxAge: "Duration", routeId: "ID", within: "BoundingBox" } },
  },
  RejectPage: {
    items: { type: "Reject" },
  },
  SearchResult: {
    facets: { type: "Facet" },
    hits: { type: "SearchHit" },
  },
  StopVisitPage: {
    items: { type: "StopVisit" },
  },
  Subscription: {
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", lateness: "Duration", linkId: "ID", mode: "OutputMode!", size: "Duration!", slide: "Duration" } },
    predictDelay: { type: "DelayPrediction", args: { feed: "ID!", tripId: "ID!" } },
    routeReportCounts: { type: "RouteReportCount", args: { feed: "ID!", lateness: "Duration", mode: "OutputMode!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    upcomingArrivals: { type: "DelayPrediction", args: { feed: "ID!", first: "Int!", routeId: "ID", stopId: "ID!", within: "Duration" } },
    vehicles: { type: "Vehicle", args: { feed: "ID!", routeId: "ID", within: "BoundingBox" } },
  },
  TimeDistance: {
    stops: { type: "AxisStop" },
    trips: { type: "TripLine" },
  },
  TripLine: {
    points: { type: "TripPoint" },
  },
  UtilisationPrediction: {
    model: { type: "Model" },
    weather: { type: "AssumedWeather" },
  },
  VehiclePage: {
    items: { type: "Vehicle" },
  },
};
