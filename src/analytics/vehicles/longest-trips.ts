import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { raw, type Sql, sql } from "../../lake/sql.js";
import { linkObservations } from "../../lake/tables/road.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { metersBetween } from "../distance.js";
import { withinRowLimit } from "../windows.js";

// Faster than any train: such a step is a GPS jump, not travel.
const MAX_SPEED = 120;

export interface RankedVehicle {
  rank: number;
  vehicleId: string;
  distance: number;
  firstSeen: number;
  lastSeen: number;
}

/** Straight lines between a transit vehicle's successive known positions. */
function stepsByGps(reports: Sql): Sql {
  const meters = metersBetween(raw("last_latitude"), raw("last_longitude"), raw("latitude"), raw("longitude"));
  return sql`
    SELECT vehicle_id, at_time, CASE WHEN seconds > 0 AND ${meters} <= ${MAX_SPEED} * seconds THEN ${meters} END AS meters
    FROM (
      SELECT vehicle_id, event_timestamp AS at_time, latitude, longitude,
             lag(latitude) OVER along AS last_latitude, lag(longitude) OVER along AS last_longitude,
             epoch(event_timestamp) - epoch(lag(event_timestamp) OVER along) AS seconds
      FROM ${reports} WHERE latitude IS NOT NULL
      WINDOW along AS (PARTITION BY vehicle_id ORDER BY event_timestamp)
    )`;
}

/** A link's length isn't known, so a step from one link to another is its speed times its duration. */
function stepsOnLinks(observations: Sql): Sql {
  return sql`
    SELECT vehicle_id, observed_at AS at_time, coalesce(
      CASE WHEN link_id = lag(link_id) OVER along AND position_meters >= lag(position_meters) OVER along
           THEN position_meters - lag(position_meters) OVER along END,
      speed * (epoch(observed_at) - epoch(lag(observed_at) OVER along))) AS meters
    FROM ${observations} WHERE link_id IS NOT NULL OR state = 'junction'
    WINDOW along AS (PARTITION BY vehicle_id ORDER BY observed_at)`;
}

export async function longestTrips(
  lake: Lake,
  { feed, range, top, maxRows }: { feed: string; range: TimeRange; top: number; maxRows: number },
): Promise<RankedVehicle[]> {
  const rows = await lake.query<RankedVehicle>(sql`
    SELECT vehicle_id AS "vehicleId", sum(meters) AS distance, min(at_time) AS "firstSeen", max(at_time) AS "lastSeen",
           dense_rank() OVER (ORDER BY round(sum(meters), 6) DESC) AS rank
    FROM (
      (${stepsByGps(await lake.scan(vehicleLocations, { feed, range }))})
      UNION ALL
      (${stepsOnLinks(await lake.scan(linkObservations, { feed, range }))})
    )
    GROUP BY vehicle_id HAVING distance IS NOT NULL
    QUALIFY rank <= ${top} ORDER BY rank, vehicle_id LIMIT ${maxRows + 1}`);
  return withinRowLimit(rows, maxRows, "Lower `top`.");
}
