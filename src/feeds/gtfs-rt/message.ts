/**
 * What the protobuf and JSON readers both produce. Times are instants: `NO_TIME` when absent, NaN when garbled.
 * Nothing has been checked against a clock yet.
 */
import type { NewRow } from "../../lake/tables/table.js";
import type { vehicleLocations } from "../../lake/tables/transit.js";

/** Also what producers write when they have no time. */
export const NO_TIME = 0;

export interface Trip {
  trip_id: string | null;
  route_id: string | null;
  direction_id: number | null;
  service_date: string | null;
  trip_start_time: string | null;
  schedule_relationship: string | null;
}

export interface Vehicle {
  /** Empty when unknown. */
  vehicle_id: string;
  vehicle_label: string | null;
}

/** Filled in place and handed to the lake as it is: a feed is mostly these, so each costs one object. */
export type Report = NewRow<typeof vehicleLocations> & Trip & Vehicle;

export interface StopEvent {
  time: number;
  delaySeconds: number | null;
}

export interface StopUpdate {
  stopId: string | null;
  stopSequence: number | null;
  relationship: string | null;
  arrival: StopEvent | null;
  departure: StopEvent | null;
}

export interface TripUpdate extends Trip, Vehicle {
  entityId: string | null;
  time: number;
  delaySeconds: number | null;
  stops: StopUpdate[];
}

export interface Translation {
  text: string | null;
  language: string | null;
}

export interface InformedEntity {
  agency_id: string | null;
  route_id: string | null;
  route_type: number | null;
  trip_id: string | null;
  stop_id: string | null;
}

export interface Alert {
  entityId: string | null;
  header: Translation[];
  description: Translation[];
  url: Translation[];
  cause: string | null;
  effect: string | null;
  severity: string | null;
  periods: { from: number; to: number }[];
  informed: InformedEntity[];
}

export interface Message {
  /** Null without a header. */
  version: string | null;
  time: number;
  isDifferential: boolean;
  entityCount: number;
  reports: Report[];
  tripUpdates: TripUpdate[];
  alerts: Alert[];
  /** Entities that could not be read, though the rest of the message could. */
  unreadable: (string | Uint8Array)[];
}

export function newMessage(): Message {
  return {
    version: null,
    time: NO_TIME,
    isDifferential: false,
    entityCount: 0,
    reports: [],
    tripUpdates: [],
    alerts: [],
    unreadable: [],
  };
}

export function newTrip(): Trip {
  return {
    trip_id: null,
    route_id: null,
    direction_id: null,
    service_date: null,
    trip_start_time: null,
    schedule_relationship: null,
  };
}

export function newReport(): Report {
  return {
    vehicle_id: "",
    event_timestamp: NO_TIME,
    latitude: null,
    longitude: null,
    speed: null,
    heading: null,
    route_id: null,
    trip_id: null,
    service_date: null,
    trip_start_time: null,
    direction_id: null,
    schedule_relationship: null,
    vehicle_label: null,
    stop_id: null,
    scheduled_stop_sequence: null,
    current_status: null,
    occupancy_status: null,
    time_borrowed: false,
    published_at: null,
    fetched_at: null,
  };
}

export function newTripUpdate(): TripUpdate {
  return {
    ...newTrip(),
    vehicle_id: "",
    vehicle_label: null,
    entityId: null,
    time: NO_TIME,
    delaySeconds: null,
    stops: [],
  };
}

/** Files what an entity holds, once its id is known: the id may come after the rest. */
export function addEntity(
  message: Message,
  id: string | null,
  report: Report | undefined,
  tripUpdate: TripUpdate | undefined,
  alert: Alert | undefined,
): void {
  if (report) {
    report.vehicle_id ||= id ?? report.trip_id ?? "";
    message.reports.push(report);
  }
  if (tripUpdate) {
    tripUpdate.entityId = id;
    message.tripUpdates.push(tripUpdate);
  }
  if (alert) {
    alert.entityId = id;
    message.alerts.push(alert);
  }
}
