import { defineTable, optional, required } from "./table.js";

const run = {
  service_date: required("date", "The trip's service date."),
  trip_id_performed: required("string", "The trip's own id, followed by `@HH:MM:SS` if it repeats at a headway."),
  trip_id_scheduled: required("string", "The trip's id in the timetable."),
  route_id: required("string", "The trip's route, from the timetable."),
  direction_id: optional("integer", "The trip's direction, from the timetable."),
  vehicle_id: required("string", "The vehicle."),
};

export const stopVisits = defineTable({
  name: "stop_visits",
  description: "Each call at a stop, worked out from positions and the timetable. Names follow TIDES where it has one.",
  kind: "derived",
  time: "known_at",
  key: ["service_date", "trip_id_performed", "scheduled_stop_sequence"],
  columns: {
    ...run,
    scheduled_stop_sequence: required("integer", "The call's `stop_sequence` in the timetable."),
    trip_stop_sequence: required("integer", "The call's place in the trip: 1, 2, 3…"),
    stop_id: required("string", "The stop."),
    is_last_stop: required("boolean", "True for the trip's last call."),
    schedule_arrival_time: required("timestamp", "The timetable's arrival."),
    schedule_departure_time: required("timestamp", "The timetable's departure."),
    actual_arrival_time: optional("timestamp", "Interpolated between two reports. Null at a trip's first stop."),
    actual_departure_time: optional("timestamp", "Interpolated too. Null at the last stop, and when it wasn't seen."),
    visited_at: required("timestamp", "The actual arrival; at a trip's first stop, the actual departure."),
    local_hour: required("integer", "The hour of `visited_at` in the agency's zone, 0 to 23."),
    delay_seconds: required("integer", "`visited_at` against the timetable. Negative is early."),
    known_at: required("timestamp", "The time of the report that settled the visit: within an hour after it."),
    distance_meters: required("float", "Metres along the trip's path from its first stop."),
    previous_stop_id: optional("string", "The trip's stop before this one."),
    link_meters: optional("float", "Metres driven since the visit to that stop. Null if that visit wasn't seen."),
    link_seconds: optional("integer", "Seconds since that visit, its wait included. Null if it wasn't seen."),
    link_scheduled_seconds: optional("integer", "What the timetable allows for the same."),
  },
});

export const tripsPerformed = defineTable({
  name: "trips_performed",
  description: "Each trip of the timetable that a vehicle reported. Names follow TIDES where it has one.",
  kind: "derived",
  time: "schedule_trip_start",
  key: ["service_date", "trip_id_performed"],
  columns: {
    ...run,
    vehicle_id: required("string", "The last vehicle that worked the trip."),
    timetable_id: required("string", "The version of the timetable that it was matched with."),
    in_calendar: required("boolean", "False when that version doesn't list the trip for this date."),
    trip_start_stop_id: required("string", "Its first stop."),
    trip_end_stop_id: required("string", "Its last stop."),
    schedule_trip_start: required("timestamp", "The timetable's first departure."),
    schedule_trip_end: required("timestamp", "The timetable's last arrival."),
    actual_trip_start: optional("timestamp", "The departure from the first stop, if it was seen."),
    actual_trip_end: optional("timestamp", "The arrival at the last stop, if it was seen."),
    first_report_at: required("timestamp", "Its first report."),
    last_report_at: required("timestamp", "Its latest report."),
    reports: required("integer", "Reports that named the trip."),
    matched_reports: required("integer", "Those of them that were placed on its path."),
    scheduled_stops: required("integer", "Calls in the timetable."),
    visited_stops: required("integer", "Those of them with a row in `stop_visits`."),
  },
});

export const tripProgress = defineTable({
  name: "trip_progress",
  description: "Each report that was placed on its trip's path. A row depends only on the reports up to its own.",
  kind: "derived",
  time: "event_timestamp",
  key: ["service_date", "trip_id_performed", "event_timestamp"],
  columns: {
    ...run,
    event_timestamp: required("timestamp", "When the vehicle was observed."),
    distance_meters: required("integer", "Metres along the trip's path from its first stop."),
    delay_seconds: required("integer", "Behind the timetable at that place. Layover counts as 0 until it is overdue."),
    standing_seconds: required("integer", "Since the vehicle last made headway."),
    next_stop_sequence: optional("integer", "The `stop_sequence` of the next call. Null once the trip has ended."),
  },
});
