import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import { routeStops, routes, stops } from "../../lake/tables/timetable.js";
import { LakeCache } from "../timetable/lake-cache.js";
import { scanVersion } from "../timetable/versions.js";

// A timetable version never changes, so its routes and stops are read once and then walked in memory.

export interface RouteDetails {
  id: string;
  shortName: string | null;
  longName: string | null;
  routeType: number | null;
  color: string | null;
  agencyId: string | null;
}

export interface VariantDetails {
  id: string;
  routeId: string;
  directionId: number | null;
  headsign: string | null;
  shapeId: string | null;
  trips: number | null;
  stopIds: string[];
  stopDistances: (number | null)[];
}

export interface StopDetails {
  id: string;
  name: string | null;
  code: string | null;
  description: string | null;
  latitude: number | null;
  longitude: number | null;
  parentId: string | null;
  locationType: number | null;
  validFrom: string | null;
}

export interface RouteList {
  routes: ReadonlyMap<string, RouteDetails>;
  /** By route, the most used first. */
  variants: ReadonlyMap<string, readonly VariantDetails[]>;
  routeIdsByStop: ReadonlyMap<string, ReadonlySet<string>>;
  routesByLowerCaseId: ReadonlyMap<string, readonly RouteDetails[]>;
}

export interface StopList {
  /** Each stop's rows, the oldest first. Only Warsaw's list has more than one. */
  stops: ReadonlyMap<string, readonly StopDetails[]>;
  byParent: ReadonlyMap<string | null, readonly StopDetails[]>;
}

export const NO_ROUTES: RouteList = {
  routes: new Map(),
  variants: new Map(),
  routeIdsByStop: new Map(),
  routesByLowerCaseId: new Map(),
};
export const NO_STOPS: StopList = { stops: new Map(), byParent: new Map() };

const routeLists = new LakeCache<RouteList>(16);
const stopLists = new LakeCache<StopList>(16);

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

export function routeList(lake: Lake, feed: string, timetableId: string): Promise<RouteList> {
  return routeLists.get(lake, [feed, timetableId], async () => {
    const details = await lake.query<RouteDetails>(sql`
      SELECT route_id AS id, route_short_name AS "shortName", route_long_name AS "longName", route_type AS "routeType",
             route_color AS color, agency_id AS "agencyId"
      FROM ${await scanVersion(lake, routes, feed, timetableId)}`);
    const variants = await lake.query<VariantDetails>(
      variantsOf(await scanVersion(lake, routeStops, feed, timetableId)),
    );
    const routeIdsByStop = new Map<string, Set<string>>();
    for (const { routeId, stopIds } of variants) {
      for (const id of stopIds) routeIdsByStop.set(id, (routeIdsByStop.get(id) ?? new Set<string>()).add(routeId));
    }
    return {
      routes: new Map(details.map((route) => [route.id, route])),
      variants: groupBy(variants, ({ routeId }) => routeId),
      routeIdsByStop,
      routesByLowerCaseId: groupBy(details, ({ id }) => id.toLowerCase()),
    };
  });
}

function variantsOf(calls: Sql): Sql {
  return sql`
    SELECT variant_id AS id, route_id AS "routeId", any_value(direction_id) AS "directionId",
           any_value(headsign) AS headsign, any_value(shape_id) AS "shapeId", any_value(calls.trips) AS trips,
           list(stop_id ORDER BY stop_sequence) AS "stopIds",
           list(distance_meters ORDER BY stop_sequence) AS "stopDistances"
    FROM ${calls} calls GROUP BY route_id, variant_id ORDER BY trips DESC NULLS LAST, count(*) DESC, id`;
}

export function stopList(lake: Lake, feed: string, timetableId: string): Promise<StopList> {
  return stopLists.get(lake, [feed, timetableId], async () => {
    const rows = await lake.query<StopDetails>(sql`
      SELECT stop_id AS id, stop_name AS name, stop_code AS code, stop_desc AS description, latitude, longitude,
             parent_station AS "parentId", location_type AS "locationType", valid_from AS "validFrom"
      FROM ${await scanVersion(lake, stops, feed, timetableId)} ORDER BY id, valid_from NULLS FIRST`);
    return { stops: groupBy(rows, ({ id }) => id), byParent: groupBy(rows, ({ parentId }) => parentId) };
  });
}
