import type { linkObservations } from "../../lake/tables/road.js";
import type { Row } from "../../lake/tables/table.js";

export interface LinkObservation {
  vehicleId: string;
  observedAt: number;
  linkId: string | null;
  state: string | null;
  platoonSize: number;
  position: number | null;
  spacing: number | null;
  speed: number | null;
  origin: string | null;
  destination: string | null;
  vehicleType: string | null;
  latitude: number | null;
  longitude: number | null;
}

export function linkObservationOf(row: Row<typeof linkObservations>): LinkObservation {
  return {
    vehicleId: row.vehicle_id,
    observedAt: row.observed_at,
    linkId: row.link_id,
    state: row.state,
    platoonSize: row.platoon_size,
    position: row.position_meters,
    spacing: row.spacing_meters,
    speed: row.speed,
    origin: row.origin,
    destination: row.destination,
    vehicleType: row.vehicle_type,
    latitude: row.latitude,
    longitude: row.longitude,
  };
}
