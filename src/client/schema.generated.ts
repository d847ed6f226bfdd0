// Written by "npm run generate" from schema.graphql. Don't edit.
import type { Signatures } from "./signatures.js";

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

/** Questions about the past and the present. Quantities are SI unless the name gives the unit. Unknown is null. */
export interface Query {
  __typename: "Query";
  /** The fastest road links, in metres per second. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  fastestLinks: Array<RankedLink>;
  /** One feed. */
  feed: Feed;
  /** Every feed that is configured or has data in the lake, by id. */
  feeds: Array<Feed>;
  /** The emptiest road links, in vehicles. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  fewestVehicleLinks: Array<RankedLink>;
  /** The raw observations of road traffic. With `vehicleId`, its track. */
  linkObservations: LinkObservationPage;
  /** Vehicles and mean speed on each road link. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  linkWindows: Array<LinkWindow>;
  /** Links by the metres between the least and the greatest position reported on them. The links of the best `top` ranks, ties included, by rank and then by id. Only links with traffic in the range take part. */
  longestLinkSpans: Array<RankedLink>;
  /** Transit and road vehicles by the distance that they travelled in the range, ties included. GPS positions are joined by straight lines, leaving out jumps faster than 120 m/s. */
  longestTrips: Array<RankedVehicle>;
  /** When a feed was not recorded: spans without a good poll that last over a minute and three usual intervals, or that end the range in failures. In time order. */
  outages: Array<Outage>;
  /** A feed's attempts and failures. Windows of `size` start at `range.from` and every `slide` after it, are cut off at `range.to`, and come in time order. A window without data is left out. */
  pollWindows: Array<PollWindow>;
  /** What was refused, by reason, the most frequent first. */
  rejectCounts: Array<RejectCount>;
  /** The rows and payloads that were refused in a range. */
  rejects: RejectPage;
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

/** How to measure a link's speed, in metres per second. */
export type SpeedMeasure = "HIGHEST_INSTANT" | "MEAN";

/** Live data, over WebSocket with the graphql-ws protocol. */
export interface Subscription {
  __typename: "Subscription";
  /** Vehicles and mean speed per road link and window, as observations arrive. */
  linkWindows: Array<LinkWindow>;
  /** Reports per route and window, as they arrive. */
  routeReportCounts: Array<RouteReportCount>;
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

/** Includes `from`, excludes `to`. */
export interface TimeRange {
  /** The first instant. */
  from: string | globalThis.Date;
  /** The instant after the last. */
  to: string | globalThis.Date;
}

/** One report of a transit vehicle. */
export interface Vehicle {
  __typename: "Vehicle";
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

export interface Mutation {
  __typename: "Mutation";
}

/** The arguments of each field that has any, by type and field. */
export interface FieldArguments {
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
  Feed: {
    days: { type: "FeedDay" },
    lastError: { type: "PollFailure" },
    tables: { type: "TableSize" },
  },
  LinkObservationPage: {
    items: { type: "LinkObservation" },
  },
  Query: {
    fastestLinks: { type: "RankedLink", args: { by: "SpeedMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    feed: { type: "Feed", args: { feed: "ID!" } },
    feeds: { type: "Feed" },
    fewestVehicleLinks: { type: "RankedLink", args: { by: "VehicleMeasure!", feed: "ID!", range: "TimeRange!", top: "Int!" } },
    linkObservations: { type: "LinkObservationPage", args: { after: "String", feed: "ID!", first: "Int!", linkId: "ID", range: "TimeRange!", vehicleId: "ID" } },
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", linkId: "ID", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
    longestLinkSpans: { type: "RankedLink", args: { feed: "ID!", range: "TimeRange!", top: "Int!" } },
    longestTrips: { type: "RankedVehicle", args: { feed: "ID!", range: "TimeRange!", top: "Int!" } },
    outages: { type: "Outage", args: { feed: "ID!", range: "TimeRange!" } },
    pollWindows: { type: "PollWindow", args: { feed: "ID!", range: "TimeRange!", size: "Duration!", slide: "Duration" } },
    rejectCounts: { type: "RejectCount", args: { feed: "ID!", range: "TimeRange" } },
    rejects: { type: "RejectPage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", reason: "String" } },
    vehicleObservations: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", routeId: "ID", tripId: "ID" } },
    vehicleTrack: { type: "VehiclePage", args: { after: "String", feed: "ID!", first: "Int!", range: "TimeRange!", vehicleId: "ID!" } },
    vehicleWindows: { type: "VehicleWindow", args: { feed: "ID!", range: "TimeRange!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    vehicles: { type: "Vehicle", args: { at: "DateTime", feed: "ID!", maxAge: "Duration", routeId: "ID", within: "BoundingBox" } },
  },
  RejectPage: {
    items: { type: "Reject" },
  },
  Subscription: {
    linkWindows: { type: "LinkWindow", args: { feed: "ID!", lateness: "Duration", linkId: "ID", mode: "OutputMode!", size: "Duration!", slide: "Duration" } },
    routeReportCounts: { type: "RouteReportCount", args: { feed: "ID!", lateness: "Duration", mode: "OutputMode!", routeId: "ID", size: "Duration!", slide: "Duration" } },
    vehicles: { type: "Vehicle", args: { feed: "ID!", routeId: "ID", within: "BoundingBox" } },
  },
  VehiclePage: {
    items: { type: "Vehicle" },
  },
};
