import { SECOND } from "../../base/time.js";
import type { Pattern } from "./pattern.js";

/** A trip of one timetable version, with the calls that have a time and a place. */
export interface Trip {
  tripId: string;
  routeId: string;
  serviceId: string;
  /** Whether `frequencies` repeats it at a headway. */
  repeats: boolean;
  directionId: number | null;
  headsign: string | null;
  pattern: Pattern;
  stopSequences: readonly number[];
  arrivalSeconds: readonly number[];
  departureSeconds: readonly number[];
}

/** One journey of a trip: on one service date and, if the trip repeats at a headway, from one start. */
export interface Run {
  trip: Trip;
  timetableId: string;
  zone: string;
  serviceDate: string;
  /** The trip's own id, followed by `@HH:MM:SS` if it repeats at a headway. */
  tripIdPerformed: string;
  /** The instant from which the trip's seconds count. */
  origin: number;
  /** False when the calendar doesn't have the trip on this date: a holiday that it forgot, or an expired timetable. */
  inCalendar: boolean;
}

/** Tells a run from all others of its feed. In SQL, it is `service_date || ' ' || trip_id_performed`. */
export function keyOf({ serviceDate, tripIdPerformed }: Pick<Run, "serviceDate" | "tripIdPerformed">): string {
  return `${serviceDate} ${tripIdPerformed}`;
}

export function scheduledArrival({ trip, origin }: Run, stopIndex: number): number {
  return origin + trip.arrivalSeconds[stopIndex]! * SECOND;
}

export function scheduledDeparture({ trip, origin }: Run, stopIndex: number): number {
  return origin + trip.departureSeconds[stopIndex]! * SECOND;
}

/** The time that a visit's delay is counted from: the arrival, but at the first stop the departure. */
export function scheduledTime(run: Run, stopIndex: number): number {
  return stopIndex === 0 ? scheduledDeparture(run, 0) : scheduledArrival(run, stopIndex);
}

/** The index of the first stop beyond a place on the path; the number of stops if there is none. */
export function stopAfter({ stopMeters }: Pattern, meters: number): number {
  let [low, high] = [0, stopMeters.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stopMeters[middle]! > meters) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** When the timetable has the vehicle pass a place, taking its speed between two stops as even. */
export function scheduledPassing(run: Run, meters: number): number {
  const { stopMeters } = run.trip.pattern;
  const next = stopAfter(run.trip.pattern, meters);
  if (next === 0) return scheduledDeparture(run, 0);
  if (next === stopMeters.length) return scheduledArrival(run, next - 1);
  const share = (meters - stopMeters[next - 1]!) / (stopMeters[next]! - stopMeters[next - 1]!);
  const left = scheduledDeparture(run, next - 1);
  return left + share * (scheduledArrival(run, next) - left);
}
