// Written by "npm run generate" from schema.graphql. Don't edit.
import type { Signatures } from "./signatures.js";

/** A service alert, as it was worded at the instant asked for. Its text is never markup. */
export interface Alert {
  __typename: "Alert";
  /** When it applies. Without any, for as long as it is listed. */
  activePeriods: Array<AlertPeriod>;
  /** GTFS Realtime's word for the cause, such as CONSTRUCTION. */
  cause: string | null;
  /** The full text. */
  description: string | null;
  /** GTFS Realtime's word for the effect, such as DETOUR. */
  effect: string | null;
  /** The headline. */
  header: string | null;
  /** The alert's id within its feed. */
  id: string;
  /** What it is about. */
  informedEntities: Array<InformedEntity>;
  /** Whether one of its periods holds the instant asked for, or it has none. */
  isActive: boolean;
  /** The routes that it names, itself or by trip, agency or mode. */
  routes: Array<Route>;
  /** INFO, WARNING or SEVERE. */
  severity: string | null;
  /** The stops and stations that it names. */
  stops: Array<Stop>;
  /** When this wording was first seen. */
  updatedAt: string;
  /** An HTTP or HTTPS page about it. */
  url: string | null;
}

/** A time in which an alert applies. */
export interface AlertPeriod {
  __typename: "AlertPeriod";
  /** Its first instant; null when it has no beginning. */
  from: string | null;
  /** The instant after its last; null until further notice. */
  to: string | null;
}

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
  /** Bikes that can be rented then: as likely too many as too few. */
  bikes: number;
  /** Bikes that could be rented in the snapshot: none, if it was closed. */
  currentBikes: number;
  /** The time that is predicted, an hour later. */
  dueAt: string;
  /** Whether it was open in the snapshot. */
  isRenting: boolean;
  /** The model that answered. It may be the baseline. */
  model: Model;
  /** The chance, 0 to 1, that none can be rented: the station is empty, or closed. */
  noBikeProbability: number;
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

/** A row or column of a correlation matrix. */
export type CorrelatedVariable = "CLOUD_COVER" | "HUMIDITY" | "PRECIPITATION" | "PRESSURE" | "TEMPERATURE" | "UTILISATION" | "WIND_SPEED";

/** How the means of windows vary together. Rows and columns are in the order of `variables`. */
export interface CorrelationMatrix {
  __typename: "CorrelationMatrix";
  /** Pearson's r, from -1 to 1. Null with fewer than three pairs, or when a variable never changes. */
  coefficients: Array<Array<number | null> | null>;
  /** For each coefficient, the windows in which both variables are known. */
  pairs: Array<Array<number>>;
  /** What is correlated; utilisation comes first. */
  variables: Array<CorrelatedVariable>;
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

/** Emissions in one square of a grid. It includes its west and south edges. */
export interface EmissionCell {
  __typename: "EmissionCell";
  /** Carbon dioxide, in grams. */
  co2Grams: number;
  /** Carbon monoxide, in grams. */
  coGrams: number;
  /** The greatest longitude, or x. */
  east: number;
  /** Fuel burnt, in grams. Null when the steps don't report it. */
  fuelGrams: number | null;
  /** Hydrocarbons, in grams. */
  hcGrams: number;
  /** True when the edges are WGS 84 degrees, and false when they are metres in the simulation's own plane. */
  isGeographic: boolean;
  /** The greatest latitude, or y. */
  north: number;
  /** Nitrogen oxides, in grams. */
  noxGrams: number;
  /** Particulate matter, in grams. */
  pmxGrams: number;
  /** The least latitude, or y. */
  south: number;
  /** The lengths of all vehicles' steps, added up, in seconds. */
  vehicleSeconds: number;
  /** The least longitude, or x. */
  west: number;
}

/** A vehicle's predicted rate of one pollutant. */
export interface EmissionPrediction {
  __typename: "EmissionPrediction";
  /** Its rate, mg/s. */
  mgPerSecond: number;
  /** The model that answered. It may be the baseline. */
  model: Model;
  /** The pollutant. */
  pollutant: Pollutant;
}

/** Emission rates multiplied by the length of the step that they were reported for. */
export interface EmissionTotals {
  __typename: "EmissionTotals";
  /** Carbon dioxide, in grams. */
  co2Grams: number;
  /** Carbon monoxide, in grams. */
  coGrams: number;
  /** Fuel burnt, in grams. Null when the steps don't report it. */
  fuelGrams: number | null;
  /** Hydrocarbons, in grams. */
  hcGrams: number;
  /** Nitrogen oxides, in grams. */
  noxGrams: number;
  /** Particulate matter, in grams. */
  pmxGrams: number;
  /** The lengths of all vehicles' steps, added up, in seconds. */
  vehicleSeconds: number;
}

/** Emissions in one window. */
export interface EmissionWindow {
  __typename: "EmissionWindow";
  /** Carbon dioxide, in grams. */
  co2Grams: number;
  /** Carbon monoxide, in grams. */
  coGrams: number;
  /** The instant after its last. */
  end: string;
  /** Fuel burnt, in grams. Null when the steps don't report it. */
  fuelGrams: number | null;
  /** Hydrocarbons, in grams. */
  hcGrams: number;
  /** Nitrogen oxides, in grams. */
  noxGrams: number;
  /** Particulate matter, in grams. */
  pmxGrams: number;
  /** The window's first instant. */
  start: string;
  /** The lengths of all vehicles' steps, added up, in seconds. */
  vehicleSeconds: number;
  /** The vehicle type. Null when the types are added together, or the steps name none. */
  vehicleType: string | null;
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

/** A free-floating bike or scooter in one snapshot. */
export interface FreeVehicle {
  __typename: "FreeVehicle";
  /** The vehicle. Operators change ids after each ride. */
  id: string;
  /** Whether it is out of order. */
  isDisabled: boolean | null;
  /** Whether someone has reserved it. */
  isReserved: boolean | null;
  /** Degrees north, WGS 84. */
  latitude: number | null;
  /** Degrees east, WGS 84. */
  longitude: number | null;
  /** The snapshot's `last_updated`. */
  observedAt: string;
  /** Metres that its charge will carry it. */
  rangeMeters: number | null;
  /** The station that it stands at. */
  stationId: string | null;
  /** The operator's vehicle type. */
  vehicleTypeId: string | null;
}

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

/** How a variable's values are spread. */
export interface Histogram {
  __typename: "Histogram";
  /** Bins of equal width, the lowest first, with the empty ones kept. */
  bins: Array<HistogramBin>;
  /** The values counted. Unknown ones are left out. */
  count: number;
  /** Their arithmetic mean, in the variable's unit. */
  mean: number | null;
}

/** The values from `from` up to, but without, `to`. The last bin holds the greatest value. */
export interface HistogramBin {
  __typename: "HistogramBin";
  /** The values in the bin. */
  count: number;
  /** The lower edge, in the variable's unit. */
  from: number;
  /** The upper edge, in the variable's unit. */
  to: number;
}

/** A cluster of vehicle positions: those that are nearer to its centre than to any other. */
export interface Hotspot {
  __typename: "Hotspot";
  /** What was emitted there. Null unless the feed has emissions there. */
  emissions: EmissionTotals | null;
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

/** Something that an alert is about, as the feed gives it. All fields that are set must hold. */
export interface InformedEntity {
  __typename: "InformedEntity";
  /** An operator. */
  agencyId: string | null;
  /** A route. */
  routeId: string | null;
  /** A GTFS mode. */
  routeType: number | null;
  /** A stop or station. */
  stopId: string | null;
  /** A trip. */
  tripId: string | null;
}

/** Emissions on one road link. */
export interface LinkEmissions {
  __typename: "LinkEmissions";
  /** Carbon dioxide, in grams. */
  co2Grams: number;
  /** Carbon monoxide, in grams. */
  coGrams: number;
  /** Fuel burnt, in grams. Null when the steps don't report it. */
  fuelGrams: number | null;
  /** Hydrocarbons, in grams. */
  hcGrams: number;
  /** The link. */
  linkId: string;
  /** Nitrogen oxides, in grams. */
  noxGrams: number;
  /** Particulate matter, in grams. */
  pmxGrams: number;
  /** The lengths of all vehicles' steps, added up, in seconds. */
  vehicleSeconds: number;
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

/** The weather of a window. Each value is the mean of the observations; forecasts don't count. The wind's direction is that of the sum of its unit vectors, calms aside, so 350° and 10° give 0°. A window without an observation takes the last one before it, if it ends within an hour of that; otherwise every value is null. */
export interface MeanWeather {
  __typename: "MeanWeather";
  /** The share of the sky under cloud, 0 to 100. */
  cloudCoverPercent: number | null;
  /** Relative humidity, 0 to 100. */
  humidityPercent: number | null;
  /** The observations inside the window. */
  observations: number;
  /** The rate of rain and snow, in millimetres of water per hour. */
  precipitationMmPerHour: number | null;
  /** Air pressure at sea level, hPa. */
  pressureHpa: number | null;
  /** Air temperature, °C. */
  temperatureC: number | null;
  /** Where the wind comes from, in degrees clockwise from north. */
  windDirectionDegrees: number | null;
  /** Wind speed, metres per second. */
  windSpeedMps: number | null;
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

/** A bike station near a point. */
export interface NearbyStation {
  __typename: "NearbyStation";
  /** Metres from the point, in a straight line. */
  distance: number;
  /** The station. */
  station: Station;
}

/** A transit stop near a point. */
export interface NearbyStop {
  __typename: "NearbyStop";
  /** Metres from the point, in a straight line. */
  distance: number;
  /** The stop. */
  stop: Stop;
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

/** What a road vehicle emits or burns. */
export type Pollutant = "CO" | "CO2" | "FUEL" | "HC" | "NOX" | "PMX";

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
  /** The service alerts that the feed listed at `at`. By id. */
  alerts: Array<Alert>;
  /** What road vehicles emitted in the range, junctions included. */
  emissionTotals: EmissionTotals;
  /** Emissions over time. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  emissionWindows: Array<EmissionWindow>;
  /** Emissions in each square of a fixed grid that has any. Steps without a position are left out. */
  emissionsByCell: Array<EmissionCell>;
  /** Emissions of each road link. Junctions are not links. */
  emissionsByLink: Array<LinkEmissions>;
  /** Emissions of each type of vehicle. */
  emissionsByVehicleType: Array<VehicleTypeEmissions>;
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
  /** The free-floating vehicles of the newest snapshot at `at`. By id. */
  freeVehicles: Array<FreeVehicle>;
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
  /** The bike stations nearest to a point, the nearest first. */
  nearestStations: Array<NearbyStation>;
  /** The stops and stations nearest to a point, the nearest first. */
  nearestStops: Array<NearbyStop>;
  /** When a feed was not recorded: spans without a good poll that last over a minute and three usual intervals, or that end the range in failures. In time order. */
  outages: Array<Outage>;
  /** A feed's attempts and failures. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  pollWindows: Array<PollWindow>;
  /** Each installed station's bikes in an hour, by station id. */
  predictAvailability: Array<AvailabilityPrediction>;
  /** A trip's remaining stops, predicted only from what was known at `at` (default: now). Empty once the trip has ended, and until an hour before it starts. */
  predictDelay: Array<DelayPrediction>;
  /** The chance that a train is flagged as delayed. What is left out, or new to the model, counts as unknown. */
  predictDelayFlag: DelayFlagPrediction;
  /** A vehicle's emission rates. Give every measurement that the feed has: one left out is only guessed. */
  predictEmission: Array<EmissionPrediction>;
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
  /** One of `routes`; null when there is none with the id. */
  route: Route | null;
  /** Counts of vehicles or trains, and of delay flags, with a row for each route. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  routeWindows: Array<RouteWindow>;
  /** The timetable's routes, and those that reports named in the last recorded week. By name: 2 before 10. */
  routes: Array<Route>;
  /** Finds stops, routes, stations, links, alerts, vehicles and single reports. Ignores case and accents, completes the last word, and forgives one typo when nothing else matches. Values of one filter are alternatives; all filters must hold. */
  search: SearchResult;
  /** What a client needs to know of this server. */
  server: ServerInfo;
  /** Stop-to-stop links by rising mean speed. The links of the best `top` ranks, ties included. Those under 50 m take no part. */
  slowestStopLinks: Array<StopLink>;
  /** One bike station; null when the feed has none with the id. */
  station: Station | null;
  /** The share of time that each bike station was empty, full or closed. By id. */
  stationAvailability: Array<StationAvailability>;
  /** One bike station's states, in time order. */
  stationHistory: StationStatusPage;
  /** Bike stations with their last known state at `at`. By id. */
  stations: Array<Station>;
  /** One stop; null when the timetable has none with the id. */
  stop: Stop | null;
  /** The stop visits whose actual time lies in the range. */
  stopVisits: StopVisitPage;
  /** The timetable's stops and stations, without entrances. By id. */
  stops: Array<Stop>;
  /** A route's trips as lines of distance over time, a chart per direction. */
  timeDistance: Array<TimeDistance>;
  /** How many of the trips that positions name were found in the timetable. */
  tripMatching: TripMatching;
  /** The next vehicles at a stop, soonest first. */
  upcomingArrivals: Array<DelayPrediction>;
  /** Correlations between utilisation and the weather, over the windows that `utilisationWindows` gives. */
  utilisationCorrelations: CorrelationMatrix;
  /** The spread of utilisation, in percent, over the samples in the range. */
  utilisationHistogram: Histogram;
  /** How full bike stations were, with the weather. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  utilisationWindows: Array<UtilisationWindow>;
  /** The raw reports of transit vehicles. */
  vehicleObservations: VehiclePage;
  /** One transit vehicle's reports, in time order. */
  vehicleTrack: VehiclePage;
  /** Counts of reports, vehicles and routes. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  vehicleWindows: Array<VehicleWindow>;
  /** Each vehicle's last report at `at`, if it is no older than `maxAge`. By id. */
  vehicles: Array<Vehicle>;
  /** The last observation at `at`, if it is no older than `maxAge`. `feed` is a weather feed, or one whose `weather` setting names one. */
  weather: WeatherObservation | null;
  /** The spread of one variable over the observations in the range. `feed` is a weather feed, or one whose `weather` setting names one. */
  weatherHistogram: Histogram;
  /** Observed weather. `feed` is a weather feed, or one whose `weather` setting names one. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  weatherWindows: Array<WeatherWindow>;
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

/** A transit line. */
export interface Route {
  __typename: "Route";
  /** Its operator. */
  agencyId: string | null;
  /** The alerts that name it or one of its trips, or its whole agency or mode. */
  alerts: Array<Alert>;
  /** Its colour, as six hexadecimal digits without `#`. */
  color: string | null;
  /** The route's id within its feed. */
  id: string;
  /** False for a route known only from reports or alerts, which has only an id. */
  inTimetable: boolean;
  /** Its full name. */
  longName: string | null;
  /** Its GTFS mode: 0 tram, 1 metro, 2 rail, 3 bus, 4 ferry… */
  routeType: number | null;
  /** Its number or letter. */
  shortName: string | null;
  /** The stops of all its variants, each once. */
  stops: Array<Stop>;
  /** Its patterns of stops: the most used first, then the longest. */
  variants: Array<RouteVariant>;
  /** The vehicles whose last report, at most 5m old, is on it. By id. */
  vehicles: Array<Vehicle>;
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

/** One pattern of stops that a route's trips follow. */
export interface RouteVariant {
  __typename: "RouteVariant";
  /** The same path as [longitude, latitude] pairs, as in a GeoJSON line. For many routes, use `polyline`. */
  coordinates: Array<Array<number>>;
  /** Its direction of travel, 0 or 1. */
  directionId: number | null;
  /** The destination most often shown, or else its last stop's name. */
  headsign: string | null;
  /** The variant's id within its route. */
  id: string;
  /** Its path as an encoded polyline (Google's format, five decimals): its shape, or else straight lines between its stops. Null when under two points are known. */
  polyline: string | null;
  /** For each of `stops`, the metres from the first, where the source gives them, as Warsaw does. */
  stopDistances: Array<number | null>;
  /** The ids of `stops`, which suit an answer about a whole network. */
  stopIds: Array<string>;
  /** Its stops in order. A loop lists a stop each time that it passes. */
  stops: Array<Stop>;
  /** How many of the timetable's trips follow it. */
  trips: number | null;
}

/** One route's vehicles and delay flags in one window. */
export interface RouteWindow {
  __typename: "RouteWindow";
  /** The instant after its last. */
  end: string;
  /** Reports flagged as delayed, which at CTA means not moving for long. Null when none has the flag. */
  flaggedReports: number | null;
  /** Of the reports that say yes or no, the share flagged, 0 to 1. */
  flaggedShare: number | null;
  /** Distinct vehicles that were flagged at least once. */
  flaggedVehicles: number | null;
  /** Distinct reports. */
  reports: number;
  /** The route, as reported; else that of the trip in the timetable. */
  routeId: string | null;
  /** The window's first instant. */
  start: string;
  /** Distinct vehicles or trains. */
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

/** A server's version, clock and settings for clients. */
export interface ServerInfo {
  __typename: "ServerInfo";
  /** The `server.baseMap` setting: the URL of a MapLibre style, or of raster tiles with `{z}/{x}/{y}`. */
  baseMap: string | null;
  /** The most rows in one list of an answer. */
  maxRows: number;
  /** The most windows in one question. */
  maxWindows: number;
  /** The time by the server's clock. */
  now: string;
  /** Movelake's version. */
  version: string;
}

/** How to measure a link's speed, in metres per second. */
export type SpeedMeasure = "HIGHEST_INSTANT" | "MEAN";

/** A bike station, with its details at the instant asked for, or else the earliest known. */
export interface Station {
  __typename: "Station";
  /** Its street address. */
  address: string | null;
  /** Its docks. May be zero, and may be exceeded. */
  capacity: number | null;
  /** The station's id within its feed. Operators reuse ids. */
  id: string;
  /** True for a parking zone without docks. */
  isVirtual: boolean | null;
  /** Degrees north, WGS 84. */
  latitude: number | null;
  /** Degrees east, WGS 84. */
  longitude: number | null;
  /** Its name. */
  name: string | null;
  /** Its number or code. */
  shortName: string | null;
  /** Its last known state. Null when the snapshots have left it out for an hour, or it is over `maxAge` old. */
  status: StationStatus | null;
}

/** How much of the time a station was of no use. Each sample holds until the next. */
export interface StationAvailability {
  __typename: "StationAvailability";
  /** Of the observed time, the share not installed or not renting, 0 to 1. */
  closedShare: number;
  /** Of the time that it was renting, the share with no bike, 0 to 1. */
  emptyShare: number | null;
  /** Of the time that it was taking bikes back, the share with no free dock, 0 to 1. */
  fullShare: number | null;
  /** Its name at the end of the range. */
  name: string | null;
  /** Seconds of the range in which its state is known. */
  observedSeconds: number;
  /** The station. */
  stationId: string;
}

/** What a rider finds at a bike station. */
export type StationState = "AVAILABLE" | "CLOSED" | "EMPTY" | "FULL";

/** A bike station in one snapshot. */
export interface StationStatus {
  __typename: "StationStatus";
  /** Vehicles that can be rented. */
  bikesAvailable: number | null;
  /** Vehicles out of order. */
  bikesDisabled: number | null;
  /** Free docks. */
  docksAvailable: number | null;
  /** Docks out of order. */
  docksDisabled: number | null;
  /** Whether it is on the street. */
  isInstalled: boolean | null;
  /** Whether it lends vehicles. */
  isRenting: boolean | null;
  /** Whether it takes vehicles back. */
  isReturning: boolean | null;
  /** When it last spoke to its operator. */
  lastReported: string | null;
  /** The snapshot's `last_updated`. */
  observedAt: string;
  /** In a word. Null when it gave no count of bikes. */
  state: StationState | null;
  /** 100 × available bikes / capacity. Null when it is closed, or of unknown or zero capacity. */
  utilisation: number | null;
}

/** A page of one station's states, in time order. */
export interface StationStatusPage {
  __typename: "StationStatusPage";
  /** One for each snapshot. */
  items: Array<StationStatus>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

/** A transit stop or station. One that the timetable lacks has only an id. */
export interface Stop {
  __typename: "Stop";
  /** The alerts that name it or its station. */
  alerts: Array<Alert>;
  /** The number on its sign. */
  code: string | null;
  /** More about it; in Warsaw, the direction that it serves. */
  description: string | null;
  /** The stop's id within its feed. In Warsaw, the group followed by the post. */
  id: string;
  /** Degrees north, WGS 84. */
  latitude: number | null;
  /** Its GTFS kind: 0 or null a stop, 1 a station, 2 an entrance… */
  locationType: number | null;
  /** Degrees east, WGS 84. */
  longitude: number | null;
  /** Its name. */
  name: string | null;
  /** The station that it belongs to; in Warsaw, its group. */
  parentId: string | null;
  /** The routes that call at it; at a station, at any of its platforms. */
  routes: Array<Route>;
}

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
  /** The current bike stations first, then batches of those whose counts, flags or details changed. A slow client gets each station's latest state, not a backlog. */
  stations: Array<Station>;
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

/** Statistics of 100 × available bikes / capacity, with one sample per station and snapshot. A sample's time is the snapshot's `last_updated`. Stations that are not installed, not renting, or of unknown or zero capacity are left out. */
export interface UtilisationWindow {
  __typename: "UtilisationWindow";
  /** The instant after its last. */
  end: string;
  /** The greatest, in percent. Over 100 where bikes outnumber docks. */
  max: number;
  /** Their mean, in percent. */
  mean: number;
  /** The least, in percent. */
  min: number;
  /** The samples that count. */
  samples: number;
  /** The window's first instant. */
  start: string;
  /** The sample standard deviation, in points. Null for one sample. */
  stdDev: number | null;
  /** The weather in the window. Its values are null when there is none. */
  weather: MeanWeather;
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
  /** The route of `routeId`, at the time of the reports. */
  route: Route | null;
  /** Its route, as reported; else that of its trip in the timetable. */
  routeId: string | null;
  /** Metres per second, as reported. */
  speed: number | null;
  /** INCOMING_AT, STOPPED_AT or IN_TRANSIT_TO that stop. */
  status: string | null;
  /** The stop of `stopId`, at the time of the reports. */
  stop: Stop | null;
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

/** Emissions of one type of vehicle. */
export interface VehicleTypeEmissions {
  __typename: "VehicleTypeEmissions";
  /** Carbon dioxide, in grams. */
  co2Grams: number;
  /** Carbon monoxide, in grams. */
  coGrams: number;
  /** Fuel burnt, in grams. Null when the steps don't report it. */
  fuelGrams: number | null;
  /** Hydrocarbons, in grams. */
  hcGrams: number;
  /** Nitrogen oxides, in grams. */
  noxGrams: number;
  /** Particulate matter, in grams. */
  pmxGrams: number;
  /** The lengths of all vehicles' steps, added up, in seconds. */
  vehicleSeconds: number;
  /** The simulator's vehicle type; null for steps that name none. */
  vehicleType: string | null;
  /** Distinct vehicles of the type. */
  vehicles: number;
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

/** The weather as a provider observed it at one instant. */
export interface WeatherObservation {
  __typename: "WeatherObservation";
  /** The share of the sky under cloud, 0 to 100. */
  cloudCoverPercent: number | null;
  /** Relative humidity, 0 to 100. */
  humidityPercent: number | null;
  /** The instant that the values describe. */
  observedAt: string;
  /** The rate of rain and snow, in millimetres of water per hour. */
  precipitationMmPerHour: number | null;
  /** Air pressure at sea level, hPa. */
  pressureHpa: number | null;
  /** `openweather`, `meteosource` or `open-meteo`. */
  provider: string;
  /** The provider's words for the conditions. */
  summary: string | null;
  /** Air temperature, °C. */
  temperatureC: number | null;
  /** Where the wind comes from, in degrees clockwise from north. */
  windDirectionDegrees: number | null;
  /** Wind speed, metres per second. */
  windSpeedMps: number | null;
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

/** One measure of the weather. */
export type WeatherVariable = "CLOUD_COVER" | "HUMIDITY" | "PRECIPITATION" | "PRESSURE" | "TEMPERATURE" | "WIND_DIRECTION" | "WIND_SPEED";

/** The weather in one window. Each value is the mean of the observations; forecasts don't count. The wind's direction is that of the sum of its unit vectors, calms aside, so 350° and 10° give 0°. */
export interface WeatherWindow {
  __typename: "WeatherWindow";
  /** The share of the sky under cloud, 0 to 100. */
  cloudCoverPercent: number | null;
  /** The instant after its last. */
  end: string;
  /** Relative humidity, 0 to 100. */
  humidityPercent: number | null;
  /** The highest rate of rain and snow, millimetres per hour. */
  maxPrecipitationMmPerHour: number | null;
  /** The highest temperature, °C. */
  maxTemperatureC: number | null;
  /** The highest wind speed, metres per second. */
  maxWindSpeedMps: number | null;
  /** The lowest temperature, °C. */
  minTemperatureC: number | null;
  /** The observations inside the window. */
  observations: number;
  /** The rate of rain and snow, in millimetres of water per hour. */
  precipitationMmPerHour: number | null;
  /** Air pressure at sea level, hPa. */
  pressureHpa: number | null;
  /** The window's first instant. */
  start: string;
  /** Air temperature, °C. */
  temperatureC: number | null;
  /** Where the wind comes from, in degrees clockwise from north. */
  windDirectionDegrees: number | null;
  /** Wind speed, metres per second. */
  windSpeedMps: number | null;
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
    alerts: {
      /** False adds listed alerts whose periods are over or to come. */
      activeOnly?: boolean | undefined;
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only those about this route. */
      routeId?: string | null | undefined;
      /** Only those about this stop. */
      stopId?: string | null | undefined;
    };
    emissionTotals: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only what was emitted on this link. */
      linkId?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only vehicles of this type. */
      vehicleType?: string | null | undefined;
    };
    emissionWindows: {
      /** Give a row for each window and type. */
      byVehicleType?: boolean | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only what was emitted on this link. */
      linkId?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
      /** Only vehicles of this type. */
      vehicleType?: string | null | undefined;
    };
    emissionsByCell: {
      /** What to order by, the greatest first. */
      by?: Pollutant | undefined;
      /** The side of a square, in metres. */
      cellMeters?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. Default: all. */
      first?: number | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only vehicles of this type. */
      vehicleType?: string | null | undefined;
    };
    emissionsByLink: {
      /** What to order by, the greatest first. */
      by?: Pollutant | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. Default: all. */
      first?: number | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only vehicles of this type. */
      vehicleType?: string | null | undefined;
    };
    emissionsByVehicleType: {
      /** What to order by, the greatest first. */
      by?: Pollutant | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. Default: all. */
      first?: number | null | undefined;
      /** Only what was emitted on this link. */
      linkId?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
    };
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
    freeVehicles: {
      /** Only snapshots up to this instant count. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Ignore snapshots that are older than this at `at`. Default: any age. */
      maxAge?: string | null | undefined;
      /** Only vehicles in this area. */
      within?: BoundingBox | null | undefined;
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
    nearestStations: {
      /** Only snapshots up to this instant count. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. */
      first?: number | undefined;
      /** The point's degrees north, WGS 84. */
      latitude: number;
      /** The point's degrees east, WGS 84. */
      longitude: number;
      /** Ignore snapshots that are older than this at `at`. Default: any age. */
      maxAge?: string | null | undefined;
      /** Only those within this many metres, in a straight line. */
      maxDistance?: number | null | undefined;
      /** Only stations that are renting, with at least this many bikes. */
      minBikes?: number | null | undefined;
      /** Only stations that take bikes back, with this many free docks. */
      minDocks?: number | null | undefined;
    };
    nearestStops: {
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most to return. */
      first?: number | undefined;
      /** The point's degrees north, WGS 84. */
      latitude: number;
      /** The point's degrees east, WGS 84. */
      longitude: number;
      /** Only those within this many metres, in a straight line. */
      maxDistance?: number | null | undefined;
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
    predictEmission: {
      /** Electricity use, Wh/s. */
      electricityWhPerSecond?: number | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Fuel use, mg/s. */
      fuelMgPerSecond?: number | null | undefined;
      /** Noise, dB. */
      noiseDb?: number | null | undefined;
      /** Only this pollutant. Default: each that has a model. */
      pollutant?: Pollutant | null | undefined;
      /** Metres per second. */
      speed?: number | null | undefined;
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
    route: {
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The route. */
      id: string;
    };
    routeWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this route, in any letter case. */
      routeId?: string | null | undefined;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
    };
    routes: {
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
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
    station: {
      /** Only snapshots up to this instant count. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The station. */
      id: string;
      /** Ignore snapshots that are older than this at `at`. Default: any age. */
      maxAge?: string | null | undefined;
    };
    stationAvailability: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Time between two samples that are further apart than this doesn't count. Default: three times the feed's usual interval, but from 15m to 3h. */
      maxGap?: string | null | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** Only this station. */
      stationId?: string | null | undefined;
    };
    stationHistory: {
      /** The `nextCursor` of the page before. */
      after?: string | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The most items on the page. */
      first?: number | undefined;
      /** The time that the question is about. */
      range: TimeRange;
      /** The station. */
      stationId: string;
    };
    stations: {
      /** Only snapshots up to this instant count. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Ignore snapshots that are older than this at `at`. Default: any age. */
      maxAge?: string | null | undefined;
      /** Only these stations. */
      stationIds?: ReadonlyArray<string> | null | undefined;
      /** Only stations in this area. */
      within?: BoundingBox | null | undefined;
    };
    stop: {
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The stop. */
      id: string;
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
    stops: {
      /** Picks the timetable version, and the vehicles and alerts, here and in all nested fields. Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only stops in this area. */
      within?: BoundingBox | null | undefined;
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
    utilisationCorrelations: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
      /** Only this station. */
      stationId?: string | null | undefined;
      /** The feed that holds the weather. Default: the one in the feed's `weather` setting, else the feed itself. */
      weatherFeed?: string | null | undefined;
    };
    utilisationHistogram: {
      /** Instead of `bins`: each bin's width, in the variable's unit. The edges are its whole multiples. */
      binWidth?: number | null | undefined;
      /** How many bins span the least value to the greatest. */
      bins?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Count the means of windows of this length instead. */
      size?: string | null | undefined;
      /** Only this station. */
      stationId?: string | null | undefined;
    };
    utilisationWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
      /** Only this station. */
      stationId?: string | null | undefined;
      /** The feed that holds the weather. Default: the one in the feed's `weather` setting, else the feed itself. */
      weatherFeed?: string | null | undefined;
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
    weather: {
      /** Default: now. */
      at?: string | globalThis.Date | null | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Default: 3h. */
      maxAge?: string | null | undefined;
    };
    weatherHistogram: {
      /** Instead of `bins`: each bin's width, in the variable's unit. The edges are its whole multiples. */
      binWidth?: number | null | undefined;
      /** How many bins span the least value to the greatest. */
      bins?: number | undefined;
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** What to count. */
      variable: WeatherVariable;
    };
    weatherWindows: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** The time that the question is about. */
      range: TimeRange;
      /** Each window's length. The first starts at `range.from`. */
      size: string;
      /** From one window's start to the next. Default: `size`. */
      slide?: string | null | undefined;
    };
  };
  Route: {
    alerts: {
      /** False adds listed alerts whose periods are over or to come. */
      activeOnly?: boolean | undefined;
    };
  };
  Stop: {
    alerts: {
      /** False adds listed alerts whose periods are over or to come. */
      activeOnly?: boolean | undefined;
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
    stations: {
      /** A feed's id, as `feeds` lists it. */
      feed: string;
      /** Only these stations. */
      stationIds?: ReadonlyArray<string> | null | undefined;
      /** Only stations in this area. */
      within?: BoundingBox | null | undefined;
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
  Alert: {
    activePeriods: { type: "AlertPeriod" },
    informedEntities: { type: "InformedEntity" },
    routes: { type: "Route" },
    stops: { type: "Stop" },
  },
  AvailabilityPrediction: {
    model: { type: "Model" },
  },
  ClassificationScores: {
    confusion: { type: "ConfusionMatrix" },
  },
  DelayFlagPrediction: {
    model: { type: "Model" },
  },
  EmissionPrediction: {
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
  Histogram: {
    bins: { type: "HistogramBin" },
  },
  Hotspot: {
    emissions: { type: "EmissionTotals" },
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
  NearbyStation: {
    station: { type: "Station" },
  },
  NearbyStop: {
    stop: { type: "Stop" },
  },
  Query: {
    alerts: { type: "Alert", args: { activeOnly: "Boolean!", at: "DateTime", feed: "ID!", routeId: "ID", stopId: "ID" } },
    emissionTotals: { type: "EmissionTotals", args: { feed: "ID!", linkId: "ID", range: "TimeRange!", vehicleType: "String" } },
    emissionWindows: { type: "EmissionWindow", args: { byVehicleType: "Boolean!", feed: "ID!", linkId: "ID", range: "TimeRange!", size: "Duration!", slide: "Duration", vehicleType: "String" } },
    emissionsByCell: { type: "EmissionCell", args: { by: "Pollutant!", cellMeters: "Float!", feed: "ID!", first: "Int", range: "TimeRange!", vehicleType: "String" } },
    emissionsByLink: { type: "LinkEmissions", args: { by: "Pollutant!", feed: "ID!", first: "Int", range: "TimeRange!", vehicleType: "String" } },
    emissionsByVehicleType: { type: "VehicleTypeEmissions", args: { by: "Pollutant!", feed: "ID!", first: "Int", linkId: "ID", range: "TimeRange!" } },
    fastestLinks: { type: "RankedLink", args: { by: "SpeedMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    fastestStopLinks: { type: "StopLink", args: { feed: "ID!", minPassages: "Int!", range: "TimeRange!", routeId: "ID", top: "Int!" } },
    feed: { type: "Feed", args: { feed: "ID!" } },
    feeds: { type: "Feed" },
    fewestVehicleLinks: { type: "RankedLink", args: { by: "VehicleMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    freeVehicles: { type: "FreeVehicle", args: { at: "DateTime", feed: "ID!", maxAge: "Duration", within: "BoundingBox" } },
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
    nearestStations: { type: "NearbyStation", args: { at: "DateTime", feed: "ID!", first: "Int!", latitude: "Float!", longitude: "Float!", maxAge: "Duration", maxDistance: "Float", minBikes: "Int", minDocks: "Int" } },
    nearestStops: { type: "NearbyStop", args: { at: "DateTime", feed: "ID!", first: "Int!", latitude: "Float!", longitude: "Float!", maxDistance: "Float" } },
    outages: { type: "Outage", args: { feed: "ID!", range: "TimeRange!" } },
    pollWindows: { type: "PollWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
    predictAvailability: { type: "AvailabilityPrediction", args: { at: "DateTime", feed: "ID!", stationId: "ID" } },
    predictDelay: { type: "DelayPrediction", args: { at: "DateTime", feed: "ID!", tripId: "ID!" } },
    predictDelayFlag: { type: "DelayFlagPrediction", args: { at: "DateTime", destination: "String", feed: "ID!", nextStationId: "ID", routeId: "ID", run: "ID" } },
    predictEmission: { type: "EmissionPrediction", args: { electricityWhPerSecond: "Float", feed: "ID!", fuelMgPerSecond: "Float", noiseDb: "Float", pollutant: "Pollutant", speed: "Float" } },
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
    route: { type: "Route", args: { at: "DateTime", feed: "ID!", id: "ID!" } },
    routeWindows: { type: "RouteWindow", args: { feed: "ID!", range: "TimeRange!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    routes: { type: "Route", args: { at: "DateTime", feed: "ID!" } },
    search: { type: "SearchResult", args: { after: "String", facetLimit: "Int!", facets: "[String!]", filters: "[SearchFilter!]", first: "Int!", near: "Circle", range: "TimeRange", text: "String" } },
    server: { type: "ServerInfo" },
    slowestStopLinks: { type: "StopLink", args: { feed: "ID!", minPassages: "Int!", range: "TimeRange!", routeId: "ID", top: "Int!" } },
    station: { type: "Station", args: { at: "DateTime", feed: "ID!", id: "ID!", maxAge: "Duration" } },
    stationAvailability: { type: "StationAvailability", args: { feed: "ID!", maxGap: "Duration", range: "TimeRange!", stationId: "ID" } },
    stationHistory: { type: "StationStatusPage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", stationId: "ID!" } },
    stations: { type: "Station", args: { at: "DateTime", feed: "ID!", maxAge: "Duration", stationIds: "[ID!]", within: "BoundingBox" } },
    stop: { type: "Stop", args: { at: "DateTime", feed: "ID!", id: "ID!" } },
    stopVisits: { type: "StopVisitPage", args: { after: "String", directionId: "Int", feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID", stopId: "ID", tripId: "ID" } },
    stops: { type: "Stop", args: { at: "DateTime", feed: "ID!", within: "BoundingBox" } },
    timeDistance: { type: "TimeDistance", args: { directionId: "Int", feed: "ID!", range: "TimeRange!", routeId: "ID!" } },
    tripMatching: { type: "TripMatching", args: { feed: "ID!", range: "TimeRange!" } },
    upcomingArrivals: { type: "DelayPrediction", args: { at: "DateTime", feed: "ID!", first: "Int!", routeId: "ID", stopId: "ID!", within: "Duration" } },
    utilisationCorrelations: { type: "CorrelationMatrix", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration", stationId: "ID", weatherFeed: "ID" } },
    utilisationHistogram: { type: "Histogram", args: { binWidth: "Float", bins: "Int!", feed: "ID!", range: "TimeRange!", size: "Duration", stationId: "ID" } },
    utilisationWindows: { type: "UtilisationWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration", stationId: "ID", weatherFeed: "ID" } },
    vehicleObservations: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID", tripId: "ID" } },
    vehicleTrack: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", vehicleId: "ID!" } },
    vehicleWindows: { type: "VehicleWindow", args: { feed: "ID!", range: "TimeRange!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    vehicles: { type: "Vehicle", args: { at: "DateTime", feed: "ID!", maxAge: "Duration", routeId: "ID", within: "BoundingBox" } },
    weather: { type: "WeatherObservation", args: { at: "DateTime", feed: "ID!", maxAge: "Duration" } },
    weatherHistogram: { type: "Histogram", args: { binWidth: "Float", bins: "Int!", feed: "ID!", range: "TimeRange!", variable: "WeatherVariable!" } },
    weatherWindows: { type: "WeatherWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
  },
  RejectPage: {
    items: { type: "Reject" },
  },
  Route: {
    alerts: { type: "Alert", args: { activeOnly: "Boolean!" } },
    stops: { type: "Stop" },
    variants: { type: "RouteVariant" },
    vehicles: { type: "Vehicle" },
  },
  RouteVariant: {
    stops: { type: "Stop" },
  },
  SearchResult: {
    facets: { type: "Facet" },
    hits: { type: "SearchHit" },
  },
  Station: {
    status: { type: "StationStatus" },
  },
  StationStatusPage: {
    items: { type: "StationStatus" },
  },
  Stop: {
    alerts: { type: "Alert", args: { activeOnly: "Boolean!" } },
    routes: { type: "Route" },
  },
  StopVisitPage: {
    items: { type: "StopVisit" },
  },
  Subscription: {
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", lateness: "Duration", linkId: "ID", mode: "OutputMode!", size: "Duration!", slide: "Duration" } },
    predictDelay: { type: "DelayPrediction", args: { feed: "ID!", tripId: "ID!" } },
    routeReportCounts: { type: "RouteReportCount", args: { feed: "ID!", lateness: "Duration", mode: "OutputMode!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    stations: { type: "Station", args: { feed: "ID!", stationIds: "[ID!]", within: "BoundingBox" } },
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
  UtilisationWindow: {
    weather: { type: "MeanWeather" },
  },
  Vehicle: {
    route: { type: "Route" },
    stop: { type: "Stop" },
  },
  VehiclePage: {
    items: { type: "Vehicle" },
  },
};
