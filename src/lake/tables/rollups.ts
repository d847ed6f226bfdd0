import { defineTable, optional, required } from "./table.js";

const hour = { hour: required("timestamp", "The start of the UTC hour.") };
const link = { link_id: required("string", "The road link.") };
const speeds = {
  speed_sum: optional("double", "The sum of speed (m/s) times platoon size, over the reports that have a speed."),
  speed_weight: optional("long", "The sum of those reports' platoon sizes."),
};
const span = {
  min_position_meters: optional("double", "The least position reported on the link."),
  max_position_meters: optional("double", "The greatest position reported on the link."),
};

export const linkInstants = defineTable({
  name: "link_instants",
  description: "Vehicles and mean speed per road link and reported instant.",
  kind: "derived",
  time: "observed_at",
  key: ["link_id", "observed_at"],
  columns: {
    ...link,
    observed_at: required("timestamp", "The instant."),
    vehicles: required("integer", "Vehicles on the link; a platoon counts as its size."),
    mean_speed: optional("double", "Their mean speed in m/s, weighted by platoon size."),
    ...speeds,
    ...span,
  },
});

export const linkHours = defineTable({
  name: "link_hours",
  description: "Speeds and extremes per road link and hour, from which links are ranked.",
  kind: "derived",
  time: "hour",
  key: ["link_id", "hour"],
  columns: {
    ...link,
    ...hour,
    min_vehicles: required("integer", "The fewest vehicles on the link at any reported instant."),
    max_mean_speed: optional("double", "The highest mean speed at any instant, m/s."),
    ...speeds,
    ...span,
  },
});

export const linkVehicleHours = defineTable({
  name: "link_vehicle_hours",
  description: "Which vehicles were on each road link in each hour, from which distinct vehicles are counted.",
  kind: "derived",
  time: "hour",
  key: ["link_id", "vehicle_id", "hour"],
  columns: {
    ...link,
    vehicle_id: required("string", "The vehicle or platoon."),
    ...hour,
    platoon_size: required("integer", "How many vehicles it stands for."),
  },
});

export const vehicleHours = defineTable({
  name: "vehicle_hours",
  description: "Reports per transit vehicle, route and hour.",
  kind: "derived",
  time: "hour",
  key: ["route_id", "vehicle_id", "hour"],
  columns: {
    route_id: optional("string", "The route, as the feed gives it."),
    vehicle_id: required("string", "The vehicle."),
    ...hour,
    reports: required("long", "Its distinct reports."),
  },
});
