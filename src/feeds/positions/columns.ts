import type { Layout } from "../tabular/layout.js";

const COLUMNS = {
  vehicle_id: [
    "vehicle_ref",
    "vehicle_number",
    "vehicle_no",
    "vehicle",
    "vid",
    "veh_id",
    "veh",
    "bus_id",
    "train_id",
    "tram_id",
    "fleet_number",
    "unit_id",
    "device_id",
  ],
  trip_id: ["trip_id_performed", "trip_id_scheduled", "trip"],
  vehicle_label: ["label"],
  /** In a flattened feed, the entity's id. In a database's dump it counts rows, so it is the last resort. */
  id: [],
  event_timestamp: [
    "vehicle_timestamp",
    "vehicle_time",
    "position_timestamp",
    "location_timestamp",
    "gps_timestamp",
    "gps_time",
    "event_time",
    "observed_at",
    "recorded_at_time",
    "report_time",
    "reported_at",
  ],
  /** The report's time; but the feed's, beside a column that is plainly the vehicle's. */
  timestamp: [
    "datetime",
    "time",
    "ts",
    "tst",
    "tmstmp",
    "epoch",
    "unix_time",
    "recorded_at",
    "updated_at",
    "last_updated",
  ],
  /** As `timestamp`, but its name gives its zone. */
  timestamp_utc: ["datetime_utc", "time_utc", "utc_timestamp", "utc_time", "utc"],
  /** Goes with a time of day. */
  date: [],
  published_at: ["feed_timestamp", "header_timestamp", "feed_header_timestamp", "feed_time", "response_timestamp"],
  fetched_at: [
    "fetch_timestamp",
    "fetch_time",
    "polled_at",
    "poll_time",
    "received_at",
    "retrieved_at",
    "collected_at",
    "created_at",
  ],
  latitude: ["lat", "latitude_deg", "lat_deg"],
  longitude: ["lon", "lng", "long", "longitude_deg", "lon_deg"],
  speed: ["speed_mps", "speed_ms"],
  speed_kmh: ["speed_kph", "speed_kmph"],
  speed_mph: [],
  heading: ["bearing", "hdg", "course"],
  route_id: ["route", "line_id", "line_ref", "line", "lines", "rt", "route_short_name"],
  service_date: ["trip_start_date", "start_date", "trip_date"],
  trip_start_time: ["start_time"],
  direction_id: [],
  schedule_relationship: [],
  block_id: ["block", "brigade"],
  stop_id: ["next_stop_id", "current_stop_id"],
  stop_name: ["next_stop_name"],
  scheduled_stop_sequence: ["current_stop_sequence", "stop_sequence"],
  current_status: [],
  occupancy_status: ["occupancy"],
  destination: ["trip_headsign", "headsign"],
} as const;

export type PositionColumn = keyof typeof COLUMNS;

export const POSITION_LOG: Layout<PositionColumn> = {
  what: "a position log",
  columns: COLUMNS,
  prefixes:
    /^(entity|vehicle|position|location|trip|gps|coordinates|coords|geometry|properties|attributes|data|payload)/,
  required: [
    ["latitude"],
    ["longitude"],
    ["timestamp", "timestamp_utc", "event_timestamp", "published_at", "fetched_at", "date"],
    ["vehicle_id", "trip_id", "vehicle_label", "id"],
  ],
  decimals: ["latitude", "longitude", "speed", "speed_kmh", "speed_mph", "heading"],
};
