import { HOUR } from "../../base/time.js";
import { type Rollup, readRollup } from "../../lake/derive/rollup.js";
import { sql } from "../../lake/sql.js";
import { linkObservations } from "../../lake/tables/road.js";
import { linkHours, linkInstants, linkVehicleHours } from "../../lake/tables/rollups.js";

export const linkInstantsRollup: Rollup = {
  table: linkInstants,
  source: linkObservations,
  grainMs: 1,
  partials: async (lake, feed, ranges) => sql`
    SELECT link_id, observed_at, sum(platoon_size) AS vehicles,
           sum(speed * platoon_size) AS speed_sum, sum(platoon_size) FILTER (speed IS NOT NULL) AS speed_weight,
           speed_sum / speed_weight AS mean_speed,
           min(position_meters) AS min_position_meters, max(position_meters) AS max_position_meters
    FROM ${await lake.scan(linkObservations, { feed, ranges })}
    WHERE link_id IS NOT NULL GROUP BY link_id, observed_at`,
};

export const linkHoursRollup: Rollup = {
  table: linkHours,
  source: linkObservations,
  grainMs: HOUR,
  partials: async (lake, feed, ranges) => sql`
    SELECT link_id, observed_at AS hour, vehicles AS min_vehicles, mean_speed AS max_mean_speed,
           speed_sum, speed_weight, min_position_meters, max_position_meters
    FROM ${await readRollup(lake, linkInstantsRollup, feed, ranges)}`,
  merge: {
    min_vehicles: "min",
    max_mean_speed: "max",
    speed_sum: "sum",
    speed_weight: "sum",
    min_position_meters: "min",
    max_position_meters: "max",
  },
};

export const linkVehicleHoursRollup: Rollup = {
  table: linkVehicleHours,
  source: linkObservations,
  grainMs: HOUR,
  partials: async (lake, feed, ranges) => sql`
    SELECT link_id, vehicle_id, observed_at AS hour, platoon_size
    FROM ${await lake.scan(linkObservations, { feed, ranges })} WHERE link_id IS NOT NULL`,
  merge: { platoon_size: "max" },
};
