import { DAY, HOUR, SECOND } from "../../base/time.js";
import { toWallClock } from "../../base/zone.js";
import type { stopVisits, tripProgress, tripsPerformed } from "../../lake/tables/performed.js";
import type { NewRow } from "../../lake/tables/table.js";
import { type Run, scheduledArrival, scheduledDeparture, scheduledTime } from "../timetable/run.js";
import { visitMeters } from "./crossings.js";
import type { Report } from "./locate.js";
import { follow, newTrack, type Visit, visitTime } from "./tracker.js";

/** A report as the lake holds it: its position may be unknown. */
export interface Sighting extends Pick<Report, "vehicleId" | "at"> {
  latitude: number | null;
  longitude: number | null;
}

export interface JourneyRows {
  progress: NewRow<typeof tripProgress>[];
  visits: NewRow<typeof stopVisits>[];
}

/** Follows one run through its reports, which must come in time order, and says what it sees as table rows. */
export class Journey {
  /** The time of the last report taken in. */
  lastReportAt = Number.NEGATIVE_INFINITY;
  readonly #track = newTrack();
  readonly #counts = { reports: 0, matched_reports: 0, visited_stops: 0 };
  #first: Sighting | undefined;
  #startedAt: number | null = null;
  #endedAt: number | null = null;

  constructor(readonly run: Run) {}

  takeIn(sighting: Sighting, rows: JourneyRows): void {
    const { run } = this;
    const { vehicleId, at, latitude, longitude } = sighting;
    this.#first ??= sighting;
    this.lastReportAt = at;
    this.#counts.reports++;
    const step =
      latitude !== null && longitude !== null && follow(run, this.#track, { vehicleId, at, latitude, longitude });
    if (!step) return;
    this.#counts.matched_reports++;
    const { meters, delaySeconds, standingSeconds, nextStop } = step.progress;
    rows.progress.push({
      service_date: run.serviceDate,
      trip_id_performed: run.tripIdPerformed,
      trip_id_scheduled: run.trip.tripId,
      route_id: run.trip.routeId,
      direction_id: run.trip.directionId,
      vehicle_id: vehicleId,
      event_timestamp: at,
      distance_meters: meters - run.trip.pattern.stopMeters[0]!,
      delay_seconds: delaySeconds,
      standing_seconds: standingSeconds,
      next_stop_sequence: run.trip.stopSequences[nextStop],
    });
    for (const visit of step.visits) {
      this.#counts.visited_stops++;
      if (visit.stopIndex === 0) this.#startedAt = visit.departure;
      if (visit.stopIndex === run.trip.stopSequences.length - 1) this.#endedAt = visit.arrival;
      rows.visits.push(visitRow(run, visit, at));
    }
  }

  /** Undefined before the first report. */
  performed(): NewRow<typeof tripsPerformed> | undefined {
    if (!this.#first) return undefined;
    const { run } = this;
    const { stopIds } = run.trip.pattern;
    return {
      ...runColumns(run),
      ...this.#counts,
      vehicle_id: (this.#track.fix ?? this.#first).vehicleId,
      timetable_id: run.timetableId,
      in_calendar: run.inCalendar,
      trip_start_stop_id: stopIds[0]!,
      trip_end_stop_id: stopIds.at(-1)!,
      schedule_trip_start: scheduledDeparture(run, 0),
      schedule_trip_end: scheduledArrival(run, stopIds.length - 1),
      actual_trip_start: this.#startedAt,
      actual_trip_end: this.#endedAt,
      first_report_at: this.#first.at,
      last_report_at: this.lastReportAt,
      scheduled_stops: stopIds.length,
    };
  }
}

type RunColumn = "service_date" | "trip_id_performed" | "trip_id_scheduled" | "route_id" | "direction_id";

function runColumns({ serviceDate, tripIdPerformed, trip }: Run): Pick<NewRow<typeof stopVisits>, RunColumn> {
  return {
    service_date: serviceDate,
    trip_id_performed: tripIdPerformed,
    trip_id_scheduled: trip.tripId,
    route_id: trip.routeId,
    direction_id: trip.directionId,
  };
}

function visitRow(run: Run, visit: Visit, knownAt: number): NewRow<typeof stopVisits> {
  const { stopIndex, previousTime } = visit;
  const { stopIds, stopMeters } = run.trip.pattern;
  const time = visitTime(visit);
  return {
    ...runColumns(run),
    vehicle_id: visit.vehicleId,
    scheduled_stop_sequence: run.trip.stopSequences[stopIndex]!,
    trip_stop_sequence: stopIndex + 1,
    stop_id: stopIds[stopIndex]!,
    is_last_stop: stopIndex === stopIds.length - 1,
    schedule_arrival_time: scheduledArrival(run, stopIndex),
    schedule_departure_time: scheduledDeparture(run, stopIndex),
    actual_arrival_time: visit.arrival,
    actual_departure_time: visit.departure,
    visited_at: time,
    local_hour: Math.floor((toWallClock(time, run.zone) % DAY) / HOUR),
    delay_seconds: (time - scheduledTime(run, stopIndex)) / SECOND,
    known_at: knownAt,
    distance_meters: stopMeters[stopIndex]! - stopMeters[0]!,
    previous_stop_id: stopIds[stopIndex - 1],
    link_meters: previousTime === null ? null : visitMeters(run, stopIndex) - visitMeters(run, stopIndex - 1),
    link_seconds: previousTime === null ? null : (time - previousTime) / SECOND,
    link_scheduled_seconds:
      stopIndex === 0 ? null : (scheduledTime(run, stopIndex) - scheduledTime(run, stopIndex - 1)) / SECOND,
  };
}
