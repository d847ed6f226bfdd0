import { type Run, scheduledPassing } from "../timetable/run.js";

/** A vehicle is at a stop from this far before it to this far after it. */
const STOP_ZONE_METERS = 15;
/** Vehicles lay over some way from the sign. */
const FIRST_STOP_ZONE_METERS = 60;
/** Tracking systems move a vehicle on to its next trip as it nears the terminal, so it is rarely seen at the sign. */
const LAST_STOP_ZONE_METERS = 150;

/** Where on the path a vehicle reaches a stop. Zones never overlap. */
export function arrivalMeters({ trip }: Run, stopIndex: number): number {
  const { stopMeters } = trip.pattern;
  const zone = stopIndex === stopMeters.length - 1 ? LAST_STOP_ZONE_METERS : STOP_ZONE_METERS;
  const room = stopIndex === 0 ? zone : (stopMeters[stopIndex]! - stopMeters[stopIndex - 1]!) / 2;
  return stopMeters[stopIndex]! - Math.min(zone, room);
}

/** Where on the path a vehicle has left a stop. */
export function departureMeters({ trip }: Run, stopIndex: number): number {
  const { stopMeters } = trip.pattern;
  const zone = stopIndex === 0 ? FIRST_STOP_ZONE_METERS : STOP_ZONE_METERS;
  const room = stopIndex === stopMeters.length - 1 ? zone : (stopMeters[stopIndex + 1]! - stopMeters[stopIndex]!) / 2;
  return stopMeters[stopIndex]! + Math.min(zone, room);
}

/** Where a visit is timed: at the arrival, but at the first stop at the departure. */
export function visitMeters(run: Run, stopIndex: number): number {
  return stopIndex === 0 ? departureMeters(run, 0) : arrivalMeters(run, stopIndex);
}

/** A drive forward along the path, between two reports. */
export interface Move {
  fromMeters: number;
  toMeters: number;
  from: number;
  to: number;
}

/** When a move passed a place. Time is shared out as the timetable shares it, so planned waits fall at their stops. */
export function passingTime(run: Run, { fromMeters, toMeters, from, to }: Move, meters: number): number {
  const start = scheduledPassing(run, fromMeters);
  const scheduledMs = scheduledPassing(run, toMeters) - start;
  const byDistance = (meters - fromMeters) / (toMeters - fromMeters);
  // Timetables in whole minutes give near stops the same time, so distance keeps half the say.
  const share = scheduledMs > 0 ? (byDistance + (scheduledPassing(run, meters) - start) / scheduledMs) / 2 : byDistance;
  return Math.round((from + share * (to - from)) / 1000) * 1000;
}
