import type { Layout } from "../tabular/layout.js";

/** `gps_timestamp`, `gps_time`, `gps_ts`, `timestamp_gps` and so on. */
function timesOf(...owners: string[]): string[] {
  const words = ["timestamp", "time", "datetime", "ts", "epoch"];
  return owners.flatMap((owner) => words.flatMap((word) => [`${owner}_${word}`, `${word}_${owner}`]));
}

/** Each name, and then each with a word that only tells how the time is spelled, such as `timestamp_ms`. */
function inAnySpelling(...names: string[]): string[] {
  const spellings = ["unix", "epoch", "s", "ms", "iso"];
  return [...names, ...spellings.flatMap((spelling) => names.map((name) => `${name}_${spelling}`))];
}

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
    "vehicle_num",
    "vehicle_code",
    "veh_no",
    "bus_number",
    "bus_no",
    "train_number",
    "bus",
  ],
  trip_id: ["trip_id_performed", "trip_id_scheduled", "trip", "dated_vehicle_journey_ref"],
  vehicle_label: ["label"],
  /** In a flattened feed, the entity's id. In a database's dump it counts rows, so it is the last resort. */
  id: [],
  event_timestamp: inAnySpelling(
    "event_timestamp",
    ...timesOf("vehicle", "veh", "position", "location", "gps"),
    "event_time",
    "observed_at",
    "recorded_at_time",
    ...timesOf("report", "reported"),
    "reported_at",
  ),
  /** The report's time; but the feed's, beside a column that is plainly the vehicle's. */
  timestamp: [
    ...inAnySpelling("timestamp", "datetime", "time", "ts"),
    "tst",
    "tmstmp",
    "epoch",
    ...timesOf("unix", "local"),
    "recorded_at",
    "updated_at",
    "last_updated",
    "last_update",
  ],
  /** As `timestamp`, but its name gives its zone. */
  timestamp_utc: ["datetime_utc", "time_utc", "utc_timestamp", "utc_time", "ts_utc", "utc"],
  /** Goes with a time of day. */
  date: [],
  published_at: inAnySpelling("published_at", ...timesOf("feed", "header", "feed_header", "response")),
  fetched_at: [
    ...timesOf("fetch", "poll", "received", "collection", "snapshot", "scrape"),
    ..."polled received retrieved collected captured scraped logged ingested created"
      .split(" ")
      .map((verb) => `${verb}_at`),
  ],
  latitude: ["lat", "latitude_deg", "lat_deg"],
  longitude: ["lon", "lng", "long", "longitude_deg", "lon_deg"],
  speed: ["speed_mps", "speed_ms"],
  speed_kmh: ["speed_kph", "speed_kmph", "speed_km_hr"],
  speed_mph: [],
  heading: ["bearing", "hdg", "course", "bearing_deg", "heading_deg"],
  route_id: [
    "route",
    "line_id",
    "line_ref",
    "line",
    "lines",
    "rt",
    "route_short_name",
    "route_number",
    "route_no",
    "route_tag",
    "line_number",
    "line_name",
    "published_line_name",
    "route_name",
  ],
  service_date: ["trip_start_date", "start_date", "trip_date"],
  trip_start_time: ["start_time"],
  direction_id: ["direction_num"],
  schedule_relationship: [],
  block_id: ["block", "block_number", "block_ref", "brigade"],
  stop_id: ["next_stop_id", "current_stop_id"],
  stop_name: ["next_stop_name", "next_stop_point_name"],
  scheduled_stop_sequence: ["current_stop_sequence", "stop_sequence", "current_stop_seq", "stop_seq"],
  current_status: ["stop_status"],
  occupancy_status: ["occupancy"],
  destination: ["trip_headsign", "headsign", "destination_name"],
} as const;

export type PositionColumn = keyof typeof COLUMNS;

export const POSITION_LOG: Layout<PositionColumn> = {
  what: "a position log",
  columns: COLUMNS,
  prefixes:
    /^(entity|vehicle|veh|bus|train|monitoredvehiclejourney|inferred|position|location|trip|gps|coordinates|coords|geometry|properties|attributes|data|payload)/,
  required: [
    ["latitude"],
    ["longitude"],
    ["timestamp", "timestamp_utc", "event_timestamp", "published_at", "fetched_at", "date"],
    ["vehicle_id", "trip_id", "vehicle_label", "id"],
  ],
  decimals: ["latitude", "longitude", "speed", "speed_kmh", "speed_mph", "heading"],
};
