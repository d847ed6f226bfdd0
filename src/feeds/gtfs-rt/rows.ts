import { alertListings, alerts, stopTimeUpdates, vehicleLocations } from "../../lake/tables/transit.js";
import { headingOf, isPosition } from "../coordinates.js";
import { Batch } from "../format.js";
import { webLinkOf } from "../json-values.js";
import { plausibleOrNull, reportClock, timeFault } from "../report-clock.js";
import { type AlertContext, listsAlerts } from "./alert-sources.js";
import {
  type Alert,
  type Message,
  NO_TIME,
  type Report,
  type StopUpdate,
  type Translation,
  type TripUpdate,
} from "./message.js";

interface Times {
  clock: number;
  /** For what has no time of its own. NaN in a file whose header has none either. */
  borrowed: number;
  publishedAt: number | null;
  fetchedAt: number | null;
}

export function rowsOf(message: Message, context: AlertContext): Batch {
  const publishedAt = plausibleOrNull(message.time);
  const times: Times = {
    clock: reportClock(context.fetchedAt, publishedAt, () => [
      ...message.reports.map((report) => report.event_timestamp),
      ...message.tripUpdates.map((update) => update.time),
    ]),
    borrowed: publishedAt ?? context.fetchedAt ?? Number.NaN,
    publishedAt,
    fetchedAt: context.fetchedAt ?? null,
  };
  const batch = new Batch();
  for (const entity of message.unreadable) batch.reject("bad_row", "The entity is damaged.", entity);
  if (message.reports.length > 0) addReports(batch, message.reports, times);
  const tripKeys = new Map<string, number>();
  for (const update of message.tripUpdates) addTripUpdate(batch, update, tripKeys, times);
  const alertIds = message.alerts.flatMap((alert) => addAlert(batch, alert, times));
  if (listsAlerts(message, context) && !timeFault(times.borrowed, times.clock)) {
    const alert_ids = JSON.stringify([...new Set(alertIds)].sort());
    batch.rows(alertListings).push({ source: context.source, observed_at: times.borrowed, alert_ids });
  }
  return batch;
}

/** What was read of an entity, without anything that differs between polls, so that a recurring reject is kept once. */
function contentOf(entity: Report | TripUpdate | Alert): string {
  return JSON.stringify(entity, (name, value) => (value === null || name === "time_borrowed" ? undefined : value));
}

function addReports(batch: Batch, reports: readonly Report[], times: Times): void {
  const rows = batch.rows(vehicleLocations);
  for (const report of reports) {
    const isBorrowed = report.event_timestamp === NO_TIME;
    const time = isBorrowed ? times.borrowed : report.event_timestamp;
    const fault = timeFault(time, times.clock);
    if (fault) batch.reject(fault.reason, fault.detail, contentOf(report));
    else if (report.vehicle_id === "") {
      batch.reject("missing_id", "It has no vehicle id, entity id or trip id.", contentOf(report));
    } else {
      if (!isPosition(report.latitude, report.longitude)) report.latitude = report.longitude = null;
      if (!Number.isFinite(report.speed) || report.speed! < 0) report.speed = null;
      report.heading = headingOf(report.heading);
      report.event_timestamp = time;
      report.time_borrowed = isBorrowed;
      report.published_at = times.publishedAt;
      report.fetched_at = times.fetchedAt;
      rows.push(report);
    }
  }
}

/** `key`, numbered from its second use on. */
function distinct(key: string, uses: Map<string, number>): string {
  const use = (uses.get(key) ?? 0) + 1;
  uses.set(key, use);
  return use === 1 ? key : `${key}#${use}`;
}

/** A trip is its id, date and start. Without an id, or when two vehicles claim it, the vehicle is part of the key. */
function tripKeyOf(update: TripUpdate, uses: Map<string, number>): string {
  const run = [update.trip_id, update.service_date, update.trip_start_time].join("|");
  if (update.trip_id !== null && !uses.has(run)) return distinct(run, uses);
  return distinct([run, update.route_id, update.direction_id, update.vehicle_id || update.entityId].join("|"), uses);
}

function addTripUpdate(batch: Batch, update: TripUpdate, tripKeys: Map<string, number>, times: Times): void {
  const isBorrowed = update.time === NO_TIME;
  const observedAt = isBorrowed ? times.borrowed : update.time;
  const fault = timeFault(observedAt, times.clock);
  if (fault) {
    batch.reject(fault.reason, fault.detail, contentOf(update));
    return;
  }
  const tripKey = tripKeyOf(update, tripKeys);
  const rows = batch.rows(stopTimeUpdates);
  const add = (stopKey: string, stop: StopUpdate): void => {
    rows.push({
      trip_key: tripKey,
      stop_key: stopKey,
      observed_at: observedAt,
      trip_id: update.trip_id,
      route_id: update.route_id,
      direction_id: update.direction_id,
      service_date: update.service_date,
      trip_start_time: update.trip_start_time,
      trip_schedule_relationship: update.schedule_relationship ?? "SCHEDULED",
      vehicle_id: update.vehicle_id || null,
      stop_id: stop.stopId,
      stop_sequence: stop.stopSequence,
      schedule_relationship: stopKey === "" ? null : (stop.relationship ?? "SCHEDULED"),
      arrival_time: plausibleOrNull(stop.arrival?.time),
      arrival_delay_seconds: stop.arrival?.delaySeconds ?? null,
      departure_time: plausibleOrNull(stop.departure?.time),
      departure_delay_seconds: stop.departure?.delaySeconds ?? null,
      time_borrowed: isBorrowed,
      published_at: times.publishedAt,
      fetched_at: times.fetchedAt,
    });
  };
  // A loop passes a stop twice, and a feed without sequence numbers tells the passes apart only by their order.
  const stopKeys = new Map<string, number>();
  for (const stop of update.stops) add(distinct(String(stop.stopSequence ?? `@${stop.stopId ?? ""}`), stopKeys), stop);
  if (update.stops.length === 0) {
    const arrival = { time: NO_TIME, delaySeconds: update.delaySeconds };
    add("", { stopId: null, stopSequence: null, relationship: null, arrival, departure: null });
  }
}

/** The untagged text is the agency's default. Without one: English, else the first. */
function textIn(translations: readonly Translation[]): string | null {
  const given = translations.filter(({ text }) => text !== null);
  const chosen =
    given.find(({ language }) => language === null) ?? given.find(({ language }) => /^en(?!-html)\b/i.test(language!));
  return (chosen ?? given[0])?.text ?? null;
}

/** Returns the alert's id, unless it is refused. */
function addAlert(batch: Batch, alert: Alert, times: Times): string[] {
  const fault = timeFault(times.borrowed, times.clock);
  if (fault || alert.entityId === null) {
    batch.reject(fault?.reason ?? "missing_id", fault?.detail ?? "The alert's entity has no id.", contentOf(alert));
    return [];
  }
  // Agencies write "until further notice" as a year such as 3000.
  const periods = alert.periods.map(({ from, to }) => ({ from: plausibleOrNull(from), to: plausibleOrNull(to) }));
  batch.rows(alerts).push({
    alert_id: alert.entityId,
    observed_at: times.borrowed,
    header: textIn(alert.header),
    description: textIn(alert.description),
    url: webLinkOf(textIn(alert.url)),
    cause: alert.cause,
    effect: alert.effect,
    severity: alert.severity === "UNKNOWN_SEVERITY" ? null : alert.severity,
    active_periods: JSON.stringify(periods),
    informed_entities: JSON.stringify(alert.informed),
    fetched_at: times.fetchedAt,
  });
  return [alert.entityId];
}
