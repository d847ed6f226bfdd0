import type { Point } from "../base/geo.js";
import type { TimeRange } from "../base/time.js";
import type { Match } from "./match.js";

/** In the order in which equally good hits come. */
export const KINDS = ["route", "stop", "station", "link", "alert", "vehicle", "report"] as const;
export type Kind = (typeof KINDS)[number];

/** The fields of filters and facets, each with its name in the indexes. */
export const FIELDS = {
  kind: "kind",
  feed: "feed",
  route: "route",
  destination: "destination",
  nextStation: "next_station",
  delayed: "delayed",
  date: "date",
} as const;
export type Field = keyof typeof FIELDS;

/** How well a document matches. Reports rank below all else: one train has thousands, which would bury a stop. */
export const RANKS = { wholeName: 0, nameStart: 1, inName: 2, elsewhere: 3, report: 4 } as const;

export interface Circle extends Point {
  radiusMeters: number;
}

export interface SearchDocument {
  kind: Kind;
  feed: string;
  id: string;
  name: string;
  description: string | null;
  latitude: number | null;
  longitude: number | null;
  time: number | null;
  route: string[];
  vehicle_id: string | null;
  destination: string | null;
  next_station: string | null;
  delayed: "true" | "false" | null;
  /** Unique within a lake. */
  sort_key: string;
}

/** A hit's place in the order: by rank, then by `meters`, then by sort key. */
export interface Place {
  rank: number;
  /** Whole metres from the centre of `near`. Zero without one, and for reports, which come newest first. */
  meters: number;
  sortKey: string;
}

export interface IndexQuery {
  match: Match | undefined;
  filters: readonly { field: Field; values: readonly string[] }[];
  range: TimeRange | undefined;
  near: Circle | undefined;
  facets: readonly Field[];
  facetLimit: number;
  limit: number;
  after: Place | undefined;
}

export interface Bucket {
  value: string;
  count: number;
}

/** `total` and `facets` are about all matches, wherever `after` is. */
export interface IndexAnswer {
  total: number;
  hits: { document: SearchDocument; place: Place }[];
  facets: Partial<Record<Field, Bucket[]>>;
}

/** Each method throws a `UserError` UNAVAILABLE while the index is out of reach. */
export interface SearchIndex {
  find(query: IndexQuery): Promise<IndexAnswer>;
  /** Resolves once `find` reflects all that the lake held at the call. Default: for every feed. */
  catchUp(feed?: string): Promise<void>;
  /** Throws away what the index holds, and fills it from the lake. */
  rebuild(): Promise<void>;
}
