import { position, provenance } from "./shared-columns.js";
import { defineTable, optional, required } from "./table.js";

const planar = {
  x: optional("double", "Metres east in the simulation's own plane."),
  y: optional("double", "Metres north in the simulation's own plane."),
};

export const linkObservations = defineTable({
  name: "link_observations",
  description: "One row per road vehicle, or platoon, and instant.",
  kind: "observations",
  time: "observed_at",
  // A simulator reports a vehicle on its last link and as `trip_end` at the same instant.
  key: ["vehicle_id", "observed_at", "state"],
  columns: {
    vehicle_id: required("string", "The vehicle or platoon."),
    observed_at: required("timestamp", "The instant."),
    link_id: optional("string", "The road link. Null when `state` is set."),
    state: optional(
      "string",
      "Why it is on no link: `waiting_at_origin_node`, `trip_end`, `trip_aborted`, `junction`.",
    ),
    platoon_size: required("integer", "How many vehicles the row stands for."),
    position_meters: optional("double", "Metres from the start of the link."),
    spacing_meters: optional("double", "Metres to the vehicle ahead."),
    speed: optional("double", "Metres per second."),
    origin: optional("string", "The node where its trip began."),
    destination: optional("string", "The node where its trip ends."),
    vehicle_type: optional("string", "The simulator's vehicle type."),
    ...planar,
    ...position,
    fetched_at: provenance.fetched_at,
  },
});

export const emissions = defineTable({
  name: "emissions",
  description: "One row per vehicle and simulation step. A rate times `step_seconds` is an amount.",
  kind: "observations",
  time: "observed_at",
  key: ["vehicle_id", "observed_at"],
  columns: {
    vehicle_id: required("string", "The vehicle."),
    observed_at: required("timestamp", "The step's instant."),
    step_seconds: required("double", "The length of the step that the rates hold for."),
    link_id: optional("string", "The road link. Null inside a junction."),
    lane_id: optional("string", "The lane."),
    vehicle_type: optional("string", "The simulator's vehicle type."),
    emission_class: optional("string", "The emission model's class, such as `HBEFA3/PC_G_EU4`."),
    co_mg_s: optional("double", "Carbon monoxide, mg/s."),
    co2_mg_s: optional("double", "Carbon dioxide, mg/s."),
    hc_mg_s: optional("double", "Hydrocarbons, mg/s."),
    nox_mg_s: optional("double", "Nitrogen oxides, mg/s."),
    pmx_mg_s: optional("double", "Particulate matter, mg/s."),
    fuel_mg_s: optional("double", "Fuel, mg/s. Output in ml/s (SUMO before 1.14) is converted by the fuel's density."),
    electricity_wh_s: optional("double", "Electricity, Wh/s."),
    noise_db: optional("double", "Noise, dB."),
    speed: optional("double", "Metres per second."),
    ...planar,
    ...position,
  },
});
