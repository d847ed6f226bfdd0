import { type BoundingBox, isWithin } from "../../base/geo.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { freeVehicles } from "../../lake/tables/bikes.js";
import { newestBefore } from "../newest.js";
import type { Moment } from "./stations.js";

export interface FreeVehicle {
  id: string;
  observedAt: number;
  latitude: number | null;
  longitude: number | null;
  stationId: string | null;
  vehicleTypeId: string | null;
  isReserved: boolean | null;
  isDisabled: boolean | null;
  rangeMeters: number | null;
}

/** Only the newest snapshot counts: a vehicle that it lacks is being ridden, or has a new id. */
export async function freeVehiclesAt(
  lake: Lake,
  feed: string,
  { at, maxAgeMs }: Moment,
  within?: BoundingBox | null,
): Promise<FreeVehicle[]> {
  const newest = await newestBefore(lake, freeVehicles, feed, at + 1);
  if (newest === undefined || at - newest > (maxAgeMs ?? Number.POSITIVE_INFINITY)) return [];
  const vehicles = await lake.query<FreeVehicle>(sql`
    SELECT vehicle_id AS id, observed_at AS "observedAt", latitude, longitude, station_id AS "stationId",
           vehicle_type_id AS "vehicleTypeId", is_reserved AS "isReserved", is_disabled AS "isDisabled",
           range_meters AS "rangeMeters"
    FROM ${await lake.scan(freeVehicles, { feed, range: { from: newest, to: newest + 1 } })} ORDER BY id`);
  return vehicles.filter(({ latitude, longitude }) => !within || isWithin(within, latitude, longitude));
}
