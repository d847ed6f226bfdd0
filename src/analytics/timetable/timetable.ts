import type { Point } from "../../base/geo.js";
import { createSerializer } from "../../base/lifecycle.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import type { Table } from "../../lake/tables/table.js";
import { frequencies, serviceDates, shapes, stops, stopTimes, trips } from "../../lake/tables/timetable.js";
import { LakeCache } from "./lake-cache.js";
import { layPattern, type Pattern, type PatternStop } from "./pattern.js";
import type { Trip } from "./run.js";
import { scanVersion } from "./versions.js";

const MAX_CACHED_TRIPS = 100_000;
// Calls and shape points take far more room as rows than once they are laid out, so they are read in parts.
const TRIPS_AT_ONCE = 5000;
const SHAPES_AT_ONCE = 200;

interface TripRow extends Omit<Trip, "pattern" | "stopSequences" | "arrivalSeconds" | "departureSeconds"> {
  shapeId: string | null;
}

interface Call extends PatternStop {
  tripId: string;
  stopSequence: number;
  arrivalSeconds: number;
  departureSeconds: number;
}

/** One version of a timetable. It reads trips as they are asked for, and keeps them: a version never changes. */
export class Timetable {
  /** Null for an id that the version lacks, or whose trip has fewer than two usable calls. */
  readonly #trips = new Map<string, Trip | null>();
  readonly #patterns = new Map<string, Pattern>();
  readonly #services = new LakeCache<Set<string>>(16);
  readonly #oneAtATime = createSerializer();

  constructor(
    readonly lake: Lake,
    readonly feed: string,
    readonly timetableId: string,
  ) {}

  servicesOn(serviceDate: string): Promise<ReadonlySet<string>> {
    return this.#services.get(this.lake, [serviceDate], async () => {
      const rows = await this.lake.query<{ service_id: string }>(
        sql`SELECT service_id FROM ${await this.#scan(serviceDates)} WHERE service_date = ${serviceDate}::DATE`,
      );
      return new Set(rows.map((row) => row.service_id));
    });
  }

  /** Those of the trips that the version has, by id. */
  trips(tripIds: readonly string[]): Promise<ReadonlyMap<string, Trip>> {
    return this.#oneAtATime(async () => {
      if (this.#trips.size > MAX_CACHED_TRIPS) this.#trips.clear();
      const unread = [...new Set(tripIds)].filter((id) => !this.#trips.has(id));
      for (let at = 0; at < unread.length; at += TRIPS_AT_ONCE) await this.#read(unread.slice(at, at + TRIPS_AT_ONCE));
      return new Map(tripIds.flatMap((id) => (this.#trips.get(id) ? [[id, this.#trips.get(id)!]] : [])));
    });
  }

  async #read(tripIds: readonly string[]): Promise<void> {
    const rows = await this.lake.query<TripRow>(sql`
      SELECT trip_id AS "tripId", route_id AS "routeId", service_id AS "serviceId", direction_id AS "directionId",
             trip_headsign AS headsign, shape_id AS "shapeId",
             trip_id IN (SELECT trip_id FROM ${await this.#scan(frequencies)}) AS repeats
      FROM ${await this.#scan(trips)} WHERE trip_id IN (SELECT unnest(${tripIds}))`);
    const calls = await this.#readCalls(rows.map((row) => row.tripId));
    const usable = rows.filter((row) => (calls.get(row.tripId)?.length ?? 0) >= 2);
    const patternKey = ({ tripId, shapeId }: TripRow): string =>
      JSON.stringify([shapeId, ...calls.get(tripId)!.map((call) => call.stopId)]);

    const unlaid = [...new Map(usable.map((row) => [patternKey(row), row]))].filter(
      ([key]) => !this.#patterns.has(key),
    );
    for (let first = 0; first < unlaid.length; first += SHAPES_AT_ONCE) {
      const some = unlaid.slice(first, first + SHAPES_AT_ONCE);
      const points = await this.#readShapes(some.flatMap(([, row]) => row.shapeId ?? []));
      for (const [key, row] of some)
        this.#patterns.set(key, layPattern(calls.get(row.tripId)!, points.get(row.shapeId) ?? []));
    }

    for (const id of tripIds) this.#trips.set(id, null);
    for (const row of usable) {
      const own = calls.get(row.tripId)!;
      this.#trips.set(row.tripId, {
        ...row,
        pattern: this.#patterns.get(patternKey(row))!,
        stopSequences: own.map((call) => call.stopSequence),
        arrivalSeconds: own.map((call) => call.arrivalSeconds),
        departureSeconds: own.map((call) => call.departureSeconds),
      });
    }
  }

  async #readCalls(tripIds: readonly string[]): Promise<Map<string, Call[]>> {
    if (tripIds.length === 0) return new Map();
    return this.#grouped<Call, "tripId">(
      "tripId",
      sql`
        SELECT trip_id AS "tripId", stop_sequence AS "stopSequence", stop_id AS "stopId", latitude, longitude,
               coalesce(arrival_seconds, departure_seconds) AS "arrivalSeconds",
               coalesce(departure_seconds, arrival_seconds) AS "departureSeconds"
        FROM ${await this.#scan(stopTimes)} JOIN (
          SELECT DISTINCT ON (stop_id) stop_id, latitude, longitude FROM ${await this.#scan(stops)}
          WHERE latitude IS NOT NULL AND longitude IS NOT NULL
        ) USING (stop_id)
        WHERE trip_id IN (SELECT unnest(${tripIds})) AND coalesce(arrival_seconds, departure_seconds) IS NOT NULL
        ORDER BY trip_id, stop_sequence`,
    );
  }

  async #readShapes(shapeIds: readonly string[]): Promise<Map<string | null, Point[]>> {
    if (shapeIds.length === 0) return new Map();
    return this.#grouped<Point & { shape_id: string }, "shape_id">(
      "shape_id",
      sql`
        SELECT shape_id, latitude, longitude FROM ${await this.#scan(shapes)}
        WHERE shape_id IN (SELECT unnest(${shapeIds})) ORDER BY shape_id, shape_pt_sequence`,
    );
  }

  async #grouped<T, K extends keyof T>(key: K, query: Sql): Promise<Map<T[K], T[]>> {
    const groups = new Map<T[K], T[]>();
    for await (const rows of this.lake.stream<T>(query)) {
      for (const row of rows) groups.get(row[key])?.push(row) ?? groups.set(row[key], [row]);
    }
    return groups;
  }

  #scan(table: Table): Promise<Sql> {
    return scanVersion(this.lake, table, this.feed, this.timetableId);
  }
}

const cache = new LakeCache<Timetable>(16);

export function openTimetable(lake: Lake, feed: string, timetableId: string): Promise<Timetable> {
  return cache.get(lake, [feed, timetableId], async () => new Timetable(lake, feed, timetableId));
}
