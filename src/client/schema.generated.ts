// Written by "npm run generate" from schema.graphql. Don't edit.
import type { Signatures } from "./signatures.js";

export interface BoundingBox {
  west: number;
  south: number;
  east: number;
  north: number;
}

export interface DelayPrediction {
  __typename: "DelayPrediction";
  stopId: string;
  stopSequence: number;
  scheduledArrival: string;
  delaySeconds: number;
  /** The delay should fall between these two in 80% of cases. */
  lowSeconds: number;
  highSeconds: number;
  /** Chance of arriving more than 300 s late. */
  lateProbability: number;
}

/** Emission rates multiplied by the length of the step that they were reported for. */
export interface EmissionTotals {
  __typename: "EmissionTotals";
  coGrams: number;
  co2Grams: number;
  hcGrams: number;
  noxGrams: number;
  pmxGrams: number;
}

export interface Facet {
  __typename: "Facet";
  field: string;
  /** By falling count, then by value. */
  buckets: Array<FacetBucket>;
}

export interface FacetBucket {
  __typename: "FacetBucket";
  value: string;
  count: number;
}

export interface Feed {
  __typename: "Feed";
  id: string;
  /** Time of the newest accepted observation. */
  latestObservation: string | null;
}

export interface LinkWindow {
  __typename: "LinkWindow";
  start: string;
  end: string;
  linkId: string;
  /** Distinct vehicles; a platoon counts as its size. */
  vehicles: number;
  meanSpeed: number | null;
}

export interface Model {
  __typename: "Model";
  kind: ModelKind;
  algorithm: string;
  /** Whether predictions of its kind now come from this model. */
  serving: boolean;
  /** 1 − the model's error / the baseline's error, on the last fifth of the data in time, none of which training saw. Error is mean absolute error, or log loss for a flag. The baseline is "no change" for forecasts, else the training mean. Arrival delay is scored on stops 5 to 15 scheduled minutes ahead. */
  skill: number | null;
}

export type ModelKind = "ARRIVAL_DELAY" | "DELAY_FLAG" | "UTILISATION" | "STATION_AVAILABILITY" | "EMISSION" | "HOTSPOTS";

/** A visit's delay is that of its arrival; at a trip's first stop, that of its departure. */
export interface Punctuality {
  __typename: "Punctuality";
  visits: number;
  onTimeShare: number | null;
  medianDelaySeconds: number | null;
}

export interface Query {
  __typename: "Query";
  /** Every feed that is configured or has data in the lake. */
  feeds: Array<Feed>;
  /** Each vehicle's last report at `at` (default: now), if it is no older than `maxAge` (default: 5m). */
  vehicles: Array<Vehicle>;
  /** All `…Windows` queries: windows of `size` start at `range.from` and every `slide` (default: `size`) after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  vehicleWindows: Array<VehicleWindow>;
  linkWindows: Array<LinkWindow>;
  utilisationWindows: Array<UtilisationWindow>;
  /** All link rankings: the links of the best `top` ranks, ties included (dense rank, values compared at six decimals), by rank and then by id. Only links with traffic in the range take part. */
  fewestVehicleLinks: Array<RankedLink>;
  fastestLinks: Array<RankedLink>;
  /** Links by the metres between the least and the greatest position reported on them. */
  longestLinkSpans: Array<RankedLink>;
  emissionTotals: EmissionTotals;
  /** Stop visits whose actual time lies in the range, against the timetable. */
  punctuality: Punctuality;
  /** A trip's remaining stops, predicted only from what was known at `at` (default: now). */
  predictDelay: Array<DelayPrediction>;
  /** The newest trained model of each kind and algorithm. */
  models: Array<Model>;
  /** Ignores case and accents, and completes the last word. Values of one filter are alternatives; all filters must hold. */
  search: SearchResult;
}

export interface RankedLink {
  __typename: "RankedLink";
  rank: number;
  linkId: string;
  value: number;
}

/** `kind` (stop, route, station, link, alert, vehicle, report), `feed` and `route` are always fields. */
export interface SearchFilter {
  field: string;
  values: ReadonlyArray<string>;
}

export interface SearchHit {
  __typename: "SearchHit";
  kind: string;
  feed: string;
  id: string;
  name: string;
}

export interface SearchResult {
  __typename: "SearchResult";
  total: number;
  hits: Array<SearchHit>;
  facets: Array<Facet>;
  /** Pass as `after` for the next page; null on the last. */
  nextCursor: string | null;
}

export type SpeedMeasure = "MEAN" | "HIGHEST_INSTANT";

export interface Subscription {
  __typename: "Subscription";
  /** The current vehicles first, then batches of those that changed. A slow client gets each vehicle's latest state, not a backlog. */
  vehicles: Array<Vehicle>;
}

/** Includes `from`, excludes `to`. */
export interface TimeRange {
  from: string | globalThis.Date;
  to: string | globalThis.Date;
}

/** Statistics of 100 × available bikes / capacity, with one sample per station and snapshot. A sample's time is the snapshot's `last_updated`. Stations that are not installed, not renting, or of unknown or zero capacity are left out. `stdDev` is the sample standard deviation. */
export interface UtilisationWindow {
  __typename: "UtilisationWindow";
  start: string;
  end: string;
  samples: number;
  mean: number;
  min: number;
  max: number;
  stdDev: number | null;
}

export interface Vehicle {
  __typename: "Vehicle";
  id: string;
  routeId: string | null;
  tripId: string | null;
  observedAt: string;
  latitude: number | null;
  longitude: number | null;
  speed: number | null;
}

export type VehicleMeasure = "DISTINCT" | "LOWEST_INSTANT";

export interface VehicleWindow {
  __typename: "VehicleWindow";
  start: string;
  end: string;
  /** Distinct reports: one that recurs over several polls counts once. */
  reports: number;
  vehicles: number;
  routes: number;
}

export interface Mutation {
  __typename: "Mutation";
}

/** The arguments of each field that has any, by type and field. */
export interface FieldArguments {
  Query: {
    vehicles: {
      feed: string;
      routeId?: string | null | undefined;
      within?: BoundingBox | null | undefined;
      at?: string | globalThis.Date | null | undefined;
      maxAge?: string | null | undefined;
    };
    vehicleWindows: {
      feed: string;
      range: TimeRange;
      size: string;
      slide?: string | null | undefined;
      routeId?: string | null | undefined;
    };
    linkWindows: {
      feed: string;
      range: TimeRange;
      size: string;
      slide?: string | null | undefined;
      linkId?: string | null | undefined;
    };
    utilisationWindows: {
      feed: string;
      range: TimeRange;
      size: string;
      slide?: string | null | undefined;
      stationId?: string | null | undefined;
    };
    fewestVehicleLinks: {
      feed: string;
      range: TimeRange;
      by?: VehicleMeasure | undefined;
      top?: number | undefined;
    };
    fastestLinks: {
      feed: string;
      range: TimeRange;
      by?: SpeedMeasure | undefined;
      top?: number | undefined;
    };
    longestLinkSpans: {
      feed: string;
      range: TimeRange;
      top?: number | undefined;
    };
    emissionTotals: {
      feed: string;
      range: TimeRange;
      linkId?: string | null | undefined;
    };
    punctuality: {
      feed: string;
      range: TimeRange;
      routeId?: string | null | undefined;
      stopId?: string | null | undefined;
      earlySeconds?: number | undefined;
      lateSeconds?: number | undefined;
    };
    predictDelay: {
      feed: string;
      tripId: string;
      at?: string | globalThis.Date | null | undefined;
    };
    models: {
      feed: string;
      kind?: ModelKind | null | undefined;
      serving?: boolean | null | undefined;
    };
    search: {
      text?: string | null | undefined;
      filters?: ReadonlyArray<SearchFilter> | null | undefined;
      facets?: ReadonlyArray<string> | null | undefined;
      first?: number | undefined;
      after?: string | null | undefined;
    };
  };
  Subscription: {
    vehicles: {
      feed: string;
      routeId?: string | null | undefined;
      within?: BoundingBox | null | undefined;
    };
  };
}

export const SIGNATURES: Signatures = {
  Facet: {
    buckets: { type: "FacetBucket" },
  },
  Query: {
    feeds: { type: "Feed" },
    vehicles: { type: "Vehicle", args: { feed: "ID!", routeId: "ID", within: "BoundingBox", at: "DateTime", maxAge: "Duration" } },
    vehicleWindows: { type: "VehicleWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration", routeId: "ID" } },
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration", linkId: "ID" } },
    utilisationWindows: { type: "UtilisationWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration", stationId: "ID" } },
    fewestVehicleLinks: { type: "RankedLink", args: { feed: "ID!", range: "TimeRange!", by: "VehicleMeasure!", top: "Int!" } },
    fastestLinks: { type: "RankedLink", args: { feed: "ID!", range: "TimeRange!", by: "SpeedMeasure!", top: "Int!" } },
    longestLinkSpans: { type: "RankedLink", args: { feed: "ID!", range: "TimeRange!", top: "Int!" } },
    emissionTotals: { type: "EmissionTotals", args: { feed: "ID!", range: "TimeRange!", linkId: "ID" } },
    punctuality: { type: "Punctuality", args: { feed: "ID!", range: "TimeRange!", routeId: "ID", stopId: "ID", earlySeconds: "Int!", lateSeconds: "Int!" } },
    predictDelay: { type: "DelayPrediction", args: { feed: "ID!", tripId: "ID!", at: "DateTime" } },
    models: { type: "Model", args: { feed: "ID!", kind: "ModelKind", serving: "Boolean" } },
    search: { type: "SearchResult", args: { text: "String", filters: "[SearchFilter!]", facets: "[String!]", first: "Int!", after: "String" } },
  },
  SearchResult: {
    hits: { type: "SearchHit" },
    facets: { type: "Facet" },
  },
  Subscription: {
    vehicles: { type: "Vehicle", args: { feed: "ID!", routeId: "ID", within: "BoundingBox" } },
  },
};
