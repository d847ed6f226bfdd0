import { EARTH_RADIUS_METERS, type Point } from "../../base/geo.js";
import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, type Sql, sql } from "../../lake/sql.js";
import { freeVehicles } from "../../lake/tables/bikes.js";
import { emissions, linkObservations } from "../../lake/tables/road.js";
import type { Table } from "../../lake/tables/table.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import type { PlanePoint } from "../learners/clusters.js";
import { sampleOf } from "../models/training-data.js";

/** The tables that hold positions. A feed's hotspots come from the first that has any. */
export const POSITION_TABLES: readonly Table[] = [emissions, linkObservations, vehicleLocations, freeVehicles];

/** Where positions are read, and the plane in metres that they are put on. */
export interface Plane {
  table: string;
  /** The plane's (0, 0) on the globe. Null when the data has only a simulation's own x and y. */
  origin: Point | null;
  /** A position further than this from the origin is a faulty fix, and is left out. */
  reachMeters?: number;
}

const SAMPLE_ROWS = 10_000;
const METERS_PER_DEGREE = (EARTH_RADIUS_METERS * Math.PI) / 180;

// k-means would spend a whole cluster on one fix in another country.
const REACH_FACTOR = 5;
const MIN_REACH_METERS = 10_000;

/** Undefined when the table has no position in the range. The median keeps a stray position from moving the origin. */
export async function planeOf(lake: Lake, table: Table, feed: string, range: TimeRange): Promise<Plane | undefined> {
  const [found] = await lake.query<{ latitude: number | null; longitude: number; planar: number }>(sql`
    SELECT round(median(latitude), 2) AS latitude, round(quantile_disc(longitude, 0.5), 2) AS longitude,
           ${"x" in table.columns ? sql`count(x + y)` : sql`0`} AS planar
    FROM (
      FROM ${await lake.scan(table, { feed, range })}
      ORDER BY latitude IS NULL, hash(vehicle_id, ${identifier(table.time)}) LIMIT ${SAMPLE_ROWS}
    )`);
  const { latitude, longitude, planar } = found!;
  if (latitude === null) return planar > 0 ? { table: table.name, origin: null } : undefined;
  const plane = { table: table.name, origin: { latitude, longitude } };
  const [usual] = await lake.query<{ meters: number }>(sql`
    SELECT quantile_disc(sqrt(east ** 2 + north ** 2), 0.95) AS meters
    FROM (${sampleOf(table, await positionsOn(lake, plane, feed, range), SAMPLE_ROWS)})`);
  return { ...plane, reachMeters: Math.max(MIN_REACH_METERS, REACH_FACTOR * usual!.meters) };
}

/** The plane's rows that have a position, with `east` and `north` in metres, in parentheses. */
export async function positionsOn(
  lake: Lake,
  { table: name, origin, reachMeters = Number.MAX_VALUE }: Plane,
  feed: string,
  range: TimeRange,
): Promise<Sql> {
  const table = POSITION_TABLES.find((each) => each.name === name)!;
  // An equirectangular projection is true to a fraction of a percent across a city.
  const coordinates = origin
    ? sql`((longitude - ${origin.longitude} + 540) % 360 - 180) * ${metersPerDegreeEast(origin)} AS east,
          (latitude - ${origin.latitude}) * ${METERS_PER_DEGREE} AS north`
    : sql`x AS east, y AS north`;
  return sql`(SELECT *, ${coordinates} FROM ${await lake.scan(table, { feed, range })}
              WHERE sqrt(east ** 2 + north ** 2) <= ${reachMeters})`;
}

export function onGlobe(origin: Point, [east, north]: PlanePoint): Point {
  const longitude = origin.longitude + east / metersPerDegreeEast(origin);
  return { latitude: origin.latitude + north / METERS_PER_DEGREE, longitude: ((longitude + 540) % 360) - 180 };
}

function metersPerDegreeEast({ latitude }: Point): number {
  return METERS_PER_DEGREE * Math.cos((latitude * Math.PI) / 180);
}
