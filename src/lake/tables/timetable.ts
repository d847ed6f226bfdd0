import { position } from "./shared-columns.js";
import { defineTable, optional, required } from "./table.js";

const version = {
  timetable_id: required("string", "The version of the timetable: a hash of its content."),
  recorded_at: required("timestamp", "When this version was first recorded."),
};
const versioned = { kind: "reference", time: "recorded_at" } as const;

export const timetables = defineTable({
  name: "timetables",
  description: "One row each time a feed's timetable, stop list or route list changes. It is written after its parts.",
  ...versioned,
  key: ["kind", "recorded_at", "timetable_id"],
  onlyChanges: { identity: ["kind"], ignore: ["recorded_at"], lookbackMs: Number.POSITIVE_INFINITY },
  columns: {
    ...version,
    kind: required("string", "`gtfs`, or `stops` or `routes` for a provider that publishes those lists apart."),
    timezone: optional("string", "The agency's IANA zone."),
    agency_name: optional("string", "The first agency's name."),
    first_service_date: optional("date", "The first day with service."),
    last_service_date: optional("date", "The last day with service."),
  },
});

export const routes = defineTable({
  name: "routes",
  description: "The routes of each timetable version.",
  ...versioned,
  key: ["timetable_id", "route_id"],
  columns: {
    ...version,
    route_id: required("string", "The route."),
    route_short_name: optional("string", "Its number or letter."),
    route_long_name: optional("string", "Its full name."),
    route_type: optional("integer", "GTFS mode: 0 tram, 1 metro, 2 rail, 3 bus, 4 ferry…"),
    route_color: optional("string", "Six hexadecimal digits."),
    agency_id: optional("string", "The operator."),
  },
});

export const stops = defineTable({
  name: "stops",
  description: "The stops and stations of each timetable version.",
  ...versioned,
  key: ["timetable_id", "stop_id", "valid_from"],
  columns: {
    ...version,
    stop_id: required("string", "The stop. In Warsaw, the group followed by the post."),
    stop_name: optional("string", "Its name."),
    stop_code: optional("string", "The number on its sign."),
    stop_desc: optional("string", "More about it; in Warsaw, the direction that it serves."),
    ...position,
    parent_station: optional("string", "The station or group that it belongs to."),
    location_type: optional("integer", "GTFS kind: 0 stop, 1 station, 2 entrance…"),
    valid_from: optional("date", "The day from which these details hold, where one list gives a stop more than once."),
  },
});

export const routeStops = defineTable({
  name: "route_stops",
  description: "Each variant of a route, with its stops in order. In GTFS, a variant is a distinct pattern of stops.",
  ...versioned,
  key: ["timetable_id", "route_id", "variant_id", "stop_sequence"],
  columns: {
    ...version,
    route_id: required("string", "The route."),
    variant_id: required("string", "The variant, within its route."),
    stop_sequence: required("integer", "The stop's place in the variant."),
    stop_id: required("string", "The stop."),
    distance_meters: optional("double", "Metres from the variant's first stop, where the source gives them."),
    direction_id: optional("integer", "The variant's direction."),
    headsign: optional("string", "The variant's most common headsign."),
    shape_id: optional("string", "The variant's most common shape."),
    trips: optional("integer", "How many trips follow the variant."),
  },
});

export const trips = defineTable({
  name: "trips",
  description: "The trips of each timetable version. Versions reuse ids.",
  ...versioned,
  key: ["timetable_id", "trip_id"],
  columns: {
    ...version,
    trip_id: required("string", "The trip."),
    route_id: required("string", "Its route."),
    service_id: required("string", "The set of days on which it runs; see `service_dates`."),
    variant_id: optional("string", "Its pattern of stops; see `route_stops`."),
    trip_headsign: optional("string", "The destination shown to riders."),
    direction_id: optional("integer", "0 or 1."),
    block_id: optional("string", "The duty that it is part of."),
    shape_id: optional("string", "Its path; see `shapes`."),
    start_seconds: optional("integer", "Its first departure, counted as in `stop_times`."),
    end_seconds: optional("integer", "Its last arrival, counted as in `stop_times`."),
  },
});

export const stopTimes = defineTable({
  name: "stop_times",
  description: "Scheduled calls. Blank times are interpolated, and frequencies are not expanded.",
  ...versioned,
  key: ["timetable_id", "trip_id", "stop_sequence"],
  columns: {
    ...version,
    trip_id: required("string", "The trip."),
    stop_sequence: required("integer", "Rises along the trip, not always by one."),
    stop_id: required("string", "The stop."),
    arrival_seconds: optional("integer", "Seconds after noon minus 12 hours on the service date. May pass 86,400."),
    departure_seconds: optional("integer", "Counted like `arrival_seconds`."),
    interpolated: optional("boolean", "True when the timetable left the times blank."),
    shape_dist_traveled: optional("double", "Distance along the shape, in the timetable's own unit."),
  },
});

export const shapes = defineTable({
  name: "shapes",
  description: "The points of the paths that trips follow.",
  ...versioned,
  key: ["timetable_id", "shape_id", "shape_pt_sequence"],
  columns: {
    ...version,
    shape_id: required("string", "The path."),
    shape_pt_sequence: required("integer", "Rises along the path."),
    latitude: required("double", "Degrees north, WGS 84."),
    longitude: required("double", "Degrees east, WGS 84."),
    shape_dist_traveled: optional("double", "Distance along the path, in the timetable's own unit."),
  },
});

export const serviceDates = defineTable({
  name: "service_dates",
  description: "Each day on which a service runs: `calendar.txt` expanded, with `calendar_dates.txt` applied.",
  ...versioned,
  key: ["timetable_id", "service_date", "service_id"],
  columns: {
    ...version,
    service_date: required("date", "The day, in the agency's zone."),
    service_id: required("string", "The service."),
  },
});

export const frequencies = defineTable({
  name: "frequencies",
  description: "Periods in which a trip repeats at a headway.",
  ...versioned,
  key: ["timetable_id", "trip_id", "start_seconds"],
  columns: {
    ...version,
    trip_id: required("string", "The trip whose stop times are the pattern."),
    start_seconds: required("integer", "The first departure, counted as in `stop_times`."),
    end_seconds: required("integer", "The end of the period."),
    headway_seconds: required("integer", "Seconds between departures."),
    exact_times: optional("boolean", "True when departures are scheduled to the second."),
  },
});
