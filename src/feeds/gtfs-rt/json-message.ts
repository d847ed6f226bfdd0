import { notAReply } from "../faults.js";
import { booleanOf, integerOf, isObject, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { dateOf, instantOf } from "../provider-time.js";
import {
  CAUSES,
  EFFECTS,
  INCREMENTALITIES,
  type Names,
  OCCUPANCIES,
  SEVERITIES,
  STOP_RELATIONSHIPS,
  STOP_STATUSES,
  TRIP_RELATIONSHIPS,
} from "./enums.js";
import {
  type Alert,
  addEntity,
  type InformedEntity,
  type Message,
  NO_TIME,
  newMessage,
  newReport,
  type Report,
  type StopEvent,
  type StopUpdate,
  type Translation,
  type Trip,
  type TripUpdate,
  type Vehicle,
} from "./message.js";

/** The members of an object under names in lower case without `_` or `-`: `trip_id`, `tripId` and `TripId` agree. */
function fieldsOf(value: unknown): JsonObject {
  const fields: Record<string, unknown> = {};
  for (const [name, member] of Object.entries(objectOf(value))) fields[plainName(name)] = member;
  return fields;
}

export function plainName(name: string): string {
  return name.replace(/[_-]/g, "").toLowerCase();
}

/** An enum comes as its number or its name. Names that the standard lacks are kept: agencies add their own. */
function nameOf(value: unknown, names: Names): string | null {
  const number = numberOf(value);
  return number === null ? (textOf(value)?.toUpperCase() ?? null) : (names[number] ?? null);
}

function timeOf(value: unknown): number {
  if (value === undefined || value === null || value === "") return NO_TIME;
  // protobuf.js writes a 64-bit integer as its two halves.
  if (isObject(value)) return instantOf((numberOf(value.high) ?? 0) * 2 ** 32 + ((numberOf(value.low) ?? 0) >>> 0));
  return instantOf(value);
}

export function messageFromJson(json: unknown): Message {
  // Some agencies' gateways put the message in a `response`, beside a status.
  const { header, entity, entities } = fieldsOf(objectOf(json).response ?? json);
  const listed = entity ?? entities;
  if (!isObject(header) && !Array.isArray(listed)) throw notAReply(json, "GTFS Realtime");
  const { gtfsrealtimeversion, timestamp, incrementality } = fieldsOf(header);
  const message = newMessage();
  message.version = textOf(gtfsrealtimeversion) ?? "";
  message.time = timeOf(timestamp);
  message.isDifferential = nameOf(incrementality, INCREMENTALITIES) === "DIFFERENTIAL";
  for (const each of listOf(listed)) {
    message.entityCount++;
    const { id, isdeleted, vehicle, tripupdate, alert } = fieldsOf(each);
    if (!isObject(each)) message.unreadable.push(JSON.stringify(each));
    else if (!booleanOf(isdeleted)) {
      addEntity(
        message,
        textOf(id),
        isObject(vehicle) ? reportOf(fieldsOf(vehicle)) : undefined,
        isObject(tripupdate) ? tripUpdateOf(fieldsOf(tripupdate)) : undefined,
        isObject(alert) ? alertOf(fieldsOf(alert)) : undefined,
      );
    }
  }
  return message;
}

function tripOf(value: unknown): Trip {
  const trip = fieldsOf(value);
  return {
    trip_id: textOf(trip.tripid),
    route_id: textOf(trip.routeid),
    direction_id: integerOf(trip.directionid),
    service_date: dateOf(textOf(trip.startdate)),
    trip_start_time: textOf(trip.starttime),
    schedule_relationship: nameOf(trip.schedulerelationship, TRIP_RELATIONSHIPS),
  };
}

function vehicleOf(value: unknown): Vehicle {
  const { id, label } = fieldsOf(value);
  return { vehicle_id: textOf(id) ?? "", vehicle_label: textOf(label) };
}

function reportOf(fields: JsonObject): Report {
  const position = fieldsOf(fields.position);
  return Object.assign(newReport(), tripOf(fields.trip), vehicleOf(fields.vehicle), {
    event_timestamp: timeOf(fields.timestamp),
    latitude: numberOf(position.latitude),
    longitude: numberOf(position.longitude),
    speed: numberOf(position.speed),
    heading: numberOf(position.bearing),
    stop_id: textOf(fields.stopid),
    scheduled_stop_sequence: integerOf(fields.currentstopsequence),
    current_status: nameOf(fields.currentstatus, STOP_STATUSES),
    occupancy_status: nameOf(fields.occupancystatus, OCCUPANCIES),
  });
}

function tripUpdateOf(fields: JsonObject): TripUpdate {
  return {
    ...tripOf(fields.trip),
    ...vehicleOf(fields.vehicle),
    entityId: null,
    time: timeOf(fields.timestamp),
    delaySeconds: integerOf(fields.delay),
    stops: listOf(fields.stoptimeupdate ?? fields.stoptimeupdates).map(stopUpdateOf),
  };
}

function stopUpdateOf(value: unknown): StopUpdate {
  const stop = fieldsOf(value);
  return {
    stopId: textOf(stop.stopid),
    stopSequence: integerOf(stop.stopsequence),
    relationship: nameOf(stop.schedulerelationship, STOP_RELATIONSHIPS),
    arrival: stopEventOf(stop.arrival),
    departure: stopEventOf(stop.departure),
  };
}

function stopEventOf(value: unknown): StopEvent {
  const { time, delay } = fieldsOf(value);
  return { time: timeOf(time), delaySeconds: integerOf(delay) };
}

function alertOf(fields: JsonObject): Alert {
  return {
    entityId: null,
    header: translationsOf(fields.headertext),
    description: translationsOf(fields.descriptiontext),
    url: translationsOf(fields.url),
    cause: nameOf(fields.cause, CAUSES),
    effect: nameOf(fields.effect, EFFECTS),
    severity: nameOf(fields.severitylevel, SEVERITIES),
    periods: listOf(fields.activeperiod ?? fields.activeperiods)
      .map(fieldsOf)
      .map(({ start, end }) => ({ from: timeOf(start), to: timeOf(end) })),
    informed: listOf(fields.informedentity ?? fields.informedentities).map(informedEntityOf),
  };
}

function informedEntityOf(value: unknown): InformedEntity {
  const entity = fieldsOf(value);
  const trip = tripOf(entity.trip);
  return {
    agency_id: textOf(entity.agencyid),
    route_id: textOf(entity.routeid) ?? trip.route_id,
    route_type: integerOf(entity.routetype),
    trip_id: trip.trip_id,
    stop_id: textOf(entity.stopid),
  };
}

function translationsOf(value: unknown): Translation[] {
  if (typeof value === "string") return [{ text: textOf(value), language: null }];
  const { translation, translations } = fieldsOf(value);
  return listOf(translation ?? translations)
    .map(fieldsOf)
    .map(({ text, language }) => ({ text: textOf(text), language: textOf(language) }));
}
