import { type BoundingBox, isWithin } from "../../base/geo.js";
import { MINUTE } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import type { NewRow } from "../../lake/tables/table.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { mapPage, type Page, type PageRequest, pageOfRows, type RowFilter } from "../paging.js";
import { routeFinder } from "../timetable/trip-routes.js";

export const DEFAULT_MAX_AGE_MS = 5 * MINUTE;

export type VehicleRow = NewRow<typeof vehicleLocations>;

/** One report of a vehicle. */
export interface Vehicle {
  feed: string;
  id: string;
  routeId: string | null;
  tripId: string | null;
  observedAt: number;
  latitude: number | null;
  longitude: number | null;
  speed: number | null;
  heading: number | null;
  label: string | null;
  directionId: number | null;
  stopId: string | null;
  stopName: string | null;
  status: string | null;
  occupancy: string | null;
  destination: string | null;
  predictedArrival: number | null;
  flaggedDelayed: boolean | null;
  timeBorrowed: boolean;
}

export interface VehicleFilter {
  routeId?: string | null | undefined;
  within?: BoundingBox | null | undefined;
}

export function matchesFilter(vehicle: Vehicle, { routeId, within }: VehicleFilter): boolean {
  if (routeId !== null && routeId !== undefined && vehicle.routeId !== routeId) return false;
  return !within || isWithin(within, vehicle.latitude, vehicle.longitude);
}

/** Makes vehicles of rows. One that names no route takes its trip's, from the timetable that applies at `at`. */
export async function vehicleMaker(lake: Lake, feed: string, at: number): Promise<(row: VehicleRow) => Vehicle> {
  const routeOfTrip = await routeFinder(lake, feed, at);
  return (row) => ({
    feed,
    id: row.vehicle_id,
    routeId: row.route_id ?? routeOfTrip(row.trip_id ?? null),
    tripId: row.trip_id ?? null,
    observedAt: row.event_timestamp,
    latitude: row.latitude ?? null,
    longitude: row.longitude ?? null,
    speed: row.speed ?? null,
    heading: row.heading ?? null,
    label: row.vehicle_label ?? null,
    directionId: row.direction_id ?? null,
    stopId: row.stop_id ?? null,
    stopName: row.stop_name ?? null,
    status: row.current_status ?? null,
    occupancy: row.occupancy_status ?? null,
    destination: row.destination ?? null,
    predictedArrival: row.predicted_arrival ?? null,
    flaggedDelayed: row.is_delayed ?? null,
    timeBorrowed: row.time_borrowed ?? false,
  });
}

/** Each vehicle's last report at or before `at`, if it is no older than `maxAgeMs`. By id. */
export async function lastReports(lake: Lake, feed: string, at: number, maxAgeMs: number): Promise<VehicleRow[]> {
  const reports = await lake.scan(vehicleLocations, { feed, range: { from: at - maxAgeMs, to: at + 1 } });
  return lake.query<VehicleRow>(sql`
    FROM ${reports}
    SEMI JOIN (SELECT vehicle_id, max(event_timestamp) AS event_timestamp FROM ${reports} GROUP BY vehicle_id)
      USING (vehicle_id, event_timestamp)
    ORDER BY vehicle_id`);
}

/** The filter applies to each vehicle's last report: one that has left a route is no longer on it. */
export async function vehiclesAt(
  lake: Lake,
  feed: string,
  { at, maxAgeMs = DEFAULT_MAX_AGE_MS, ...filter }: VehicleFilter & { at: number; maxAgeMs?: number | undefined },
): Promise<Vehicle[]> {
  const [rows, vehicleOf] = await Promise.all([lastReports(lake, feed, at, maxAgeMs), vehicleMaker(lake, feed, at)]);
  return rows.map(vehicleOf).filter((vehicle) => matchesFilter(vehicle, filter));
}

export async function vehicleReports(lake: Lake, filter: RowFilter, request: PageRequest): Promise<Page<Vehicle>> {
  const page = await pageOfRows(lake, vehicleLocations, filter, request);
  return mapPage(page, await vehicleMaker(lake, filter.feed, page.items[0]?.event_timestamp ?? filter.range.from));
}
