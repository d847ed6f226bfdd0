import { position, provenance } from "./shared-columns.js";
import { defineTable, optional, required } from "./table.js";

export const stations = defineTable({
  name: "stations",
  description: "Details of bike stations, a row when they change. A sample takes the newest at or before its time.",
  kind: "reference",
  time: "observed_at",
  key: ["station_id", "observed_at"],
  onlyChanges: {
    identity: ["station_id"],
    ignore: ["observed_at", "fetched_at"],
    lookbackMs: Number.POSITIVE_INFINITY,
  },
  columns: {
    station_id: required("string", "The station. Operators reuse ids."),
    observed_at: required("timestamp", "The `last_updated` of the first payload with these details."),
    name: optional("string", "Its name."),
    short_name: optional("string", "Its number or code."),
    address: optional("string", "Its street address."),
    ...position,
    capacity: optional("integer", "Its docks. May be zero, and may be exceeded."),
    is_virtual: optional("boolean", "True for a parking zone without docks."),
    fetched_at: provenance.fetched_at,
  },
});

export const stationStatus = defineTable({
  name: "station_status",
  description: "One sample per bike station and snapshot.",
  kind: "observations",
  time: "observed_at",
  key: ["station_id", "observed_at"],
  columns: {
    station_id: required("string", "The station."),
    observed_at: required("timestamp", "The snapshot's `last_updated`."),
    bikes_available: optional("integer", "Vehicles that can be rented."),
    bikes_disabled: optional("integer", "Vehicles out of order."),
    docks_available: optional("integer", "Free docks."),
    docks_disabled: optional("integer", "Docks out of order."),
    is_installed: optional("boolean", "Whether the station is on the street."),
    is_renting: optional("boolean", "Whether it lends vehicles. A closed station is not an empty one."),
    is_returning: optional("boolean", "Whether it takes vehicles back."),
    last_reported: optional("timestamp", "When the station last spoke to its operator. Null when absent or absurd."),
    fetched_at: provenance.fetched_at,
  },
});

export const freeVehicles = defineTable({
  name: "free_vehicles",
  description: "One sample per free-floating bike or scooter and snapshot.",
  kind: "observations",
  time: "observed_at",
  key: ["vehicle_id", "observed_at"],
  columns: {
    vehicle_id: required("string", "The vehicle. Operators change ids after each ride."),
    observed_at: required("timestamp", "The snapshot's `last_updated`."),
    ...position,
    station_id: optional("string", "The station that it stands at."),
    vehicle_type_id: optional("string", "The operator's vehicle type."),
    is_reserved: optional("boolean", "Whether someone has reserved it."),
    is_disabled: optional("boolean", "Whether it is out of order."),
    range_meters: optional("double", "How far its charge will carry it."),
    fetched_at: provenance.fetched_at,
  },
});

export const bikeSystems = defineTable({
  name: "bike_systems",
  description: "What a bike system says of itself, a row when it changes.",
  kind: "reference",
  time: "observed_at",
  key: ["system_id", "observed_at"],
  onlyChanges: { identity: ["system_id"], ignore: ["observed_at"], lookbackMs: Number.POSITIVE_INFINITY },
  columns: {
    system_id: required("string", "The system."),
    observed_at: required("timestamp", "The `last_updated` of the first payload with these details."),
    name: optional("string", "Its name."),
    timezone: optional("string", "Its IANA zone."),
  },
});
