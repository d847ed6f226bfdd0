/** Readers for the messages of gtfs-realtime.proto, by field number. Extensions and unknown fields are skipped. */
import { UserError } from "../../base/errors.js";
import { isPlausible } from "../report-clock.js";
import {
  CAUSES,
  EFFECTS,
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
  newTrip,
  newTripUpdate,
  type Report,
  type StopEvent,
  type StopUpdate,
  type Translation,
  type Trip,
  type TripUpdate,
  type Vehicle,
} from "./message.js";
import { BYTES, FLOAT, VARINT, Wire } from "./wire.js";

const HEADER = 1 * 8 + BYTES;
const ENTITY = 2 * 8 + BYTES;
/** With more, it is the message that is damaged. */
const MAX_UNREADABLE_ENTITIES = 100;

/** Whether the bytes start with a header or an entity. Protobuf has no mark, and a header starts like a blank line. */
export function startsLikeProtobuf(bytes: Uint8Array): boolean {
  if (bytes[0] !== HEADER && bytes[0] !== ENTITY) return false;
  const wire = new Wire(bytes);
  const message = newMessage();
  try {
    if (wire.readVarint() === HEADER) readHeader(wire, message);
    else readEntity(wire, wire.open(), message);
  } catch {
    return false;
  }
  const hasEntity = message.reports.length + message.tripUpdates.length + message.alerts.length > 0;
  return hasEntity || /^\d(\.\d+)*$/.test(message.version ?? "") || isPlausible(message.time);
}

/** Usually one message. Replies that were appended to one file come out one by one: each has its own header. */
export function* readProtobuf(bytes: Uint8Array): Generator<Message> {
  const wire = new Wire(bytes);
  while (wire.pos < wire.length) {
    try {
      yield readMessage(wire);
    } catch (error) {
      const fault = `It is not whole GTFS Realtime: the protobuf is cut short or damaged (${bytes.length} bytes).`;
      throw new UserError("BAD_INPUT", `${fault} Fetch or copy it again, as binary.`, { cause: error });
    }
  }
}

function readMessage(wire: Wire): Message {
  const message = newMessage();
  for (let start = wire.pos; start !== wire.length; start = wire.pos) {
    const tag = wire.tag(wire.length);
    if (tag === ENTITY) readEntityOrSkip(wire, message);
    else if (tag !== HEADER) wire.skip(tag);
    else if (message.version === null) readHeader(wire, message);
    else {
      wire.pos = start;
      break;
    }
  }
  return message;
}

/** An entity's length says where the next one starts, so damage inside it costs no other. */
function readEntityOrSkip(wire: Wire, message: Message): void {
  const end = wire.open();
  const start = wire.pos;
  message.entityCount++;
  try {
    readEntity(wire, end, message);
  } catch (error) {
    if (message.unreadable.push(wire.buf.slice(start, end)) > MAX_UNREADABLE_ENTITIES) throw error;
    wire.pos = end;
  }
}

function readHeader(wire: Wire, message: Message): void {
  message.version = "";
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) message.version = wire.readString();
    else if (tag === 2 * 8 + VARINT) message.isDifferential = wire.readBoolean();
    else if (tag === 3 * 8 + VARINT) message.time = wire.instant();
    else wire.skip(tag);
  }
}

function readEntity(wire: Wire, end: number, message: Message): void {
  let id: string | null = null;
  let isDeleted = false;
  let report: Report | undefined;
  let tripUpdate: TripUpdate | undefined;
  let alert: Alert | undefined;
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) id = wire.text();
    else if (tag === 2 * 8 + VARINT) isDeleted = wire.readBoolean();
    else if (tag === 3 * 8 + BYTES) tripUpdate = readTripUpdate(wire);
    else if (tag === 4 * 8 + BYTES) report = readReport(wire);
    else if (tag === 5 * 8 + BYTES) alert = readAlert(wire);
    else wire.skip(tag);
  }
  if (!isDeleted) addEntity(message, id, report, tripUpdate, alert);
}

function readReport(wire: Wire): Report {
  const report = newReport();
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) readTrip(wire, report);
    else if (tag === 2 * 8 + BYTES) readPosition(wire, report);
    else if (tag === 3 * 8 + VARINT) report.scheduled_stop_sequence = wire.integer();
    else if (tag === 4 * 8 + VARINT) report.current_status = wire.name(STOP_STATUSES);
    else if (tag === 5 * 8 + VARINT) report.event_timestamp = wire.instant();
    else if (tag === 7 * 8 + BYTES) report.stop_id = wire.text();
    else if (tag === 8 * 8 + BYTES) readVehicle(wire, report);
    else if (tag === 9 * 8 + VARINT) report.occupancy_status = wire.name(OCCUPANCIES);
    else wire.skip(tag);
  }
  return report;
}

function readPosition(wire: Wire, report: Report): void {
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + FLOAT) report.latitude = wire.readFloat();
    else if (tag === 2 * 8 + FLOAT) report.longitude = wire.readFloat();
    else if (tag === 3 * 8 + FLOAT) report.heading = wire.readFloat();
    else if (tag === 5 * 8 + FLOAT) report.speed = wire.readFloat();
    else wire.skip(tag);
  }
}

function readTrip(wire: Wire, trip: Trip): void {
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) trip.trip_id = wire.text();
    else if (tag === 2 * 8 + BYTES) trip.trip_start_time = wire.text();
    else if (tag === 3 * 8 + BYTES) trip.service_date = wire.date();
    else if (tag === 4 * 8 + VARINT) trip.schedule_relationship = wire.name(TRIP_RELATIONSHIPS);
    else if (tag === 5 * 8 + BYTES) trip.route_id = wire.text();
    else if (tag === 6 * 8 + VARINT) trip.direction_id = wire.integer();
    else wire.skip(tag);
  }
}

function readVehicle(wire: Wire, vehicle: Vehicle): void {
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) vehicle.vehicle_id = wire.text() ?? "";
    else if (tag === 2 * 8 + BYTES) vehicle.vehicle_label = wire.text();
    else wire.skip(tag);
  }
}

function readTripUpdate(wire: Wire): TripUpdate {
  const update = newTripUpdate();
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) readTrip(wire, update);
    else if (tag === 2 * 8 + BYTES) update.stops.push(readStopUpdate(wire));
    else if (tag === 3 * 8 + BYTES) readVehicle(wire, update);
    else if (tag === 4 * 8 + VARINT) update.time = wire.instant();
    else if (tag === 5 * 8 + VARINT) update.delaySeconds = wire.signedInteger();
    else wire.skip(tag);
  }
  return update;
}

function readStopUpdate(wire: Wire): StopUpdate {
  const stop: StopUpdate = { stopId: null, stopSequence: null, relationship: null, arrival: null, departure: null };
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + VARINT) stop.stopSequence = wire.integer();
    else if (tag === 2 * 8 + BYTES) stop.arrival = readStopEvent(wire);
    else if (tag === 3 * 8 + BYTES) stop.departure = readStopEvent(wire);
    else if (tag === 4 * 8 + BYTES) stop.stopId = wire.text();
    else if (tag === 5 * 8 + VARINT) stop.relationship = wire.name(STOP_RELATIONSHIPS);
    else wire.skip(tag);
  }
  return stop;
}

function readStopEvent(wire: Wire): StopEvent {
  const event: StopEvent = { time: NO_TIME, delaySeconds: null };
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + VARINT) event.delaySeconds = wire.signedInteger();
    else if (tag === 2 * 8 + VARINT) event.time = wire.instant();
    else wire.skip(tag);
  }
  return event;
}

function readAlert(wire: Wire): Alert {
  const alert: Alert = {
    entityId: null,
    header: [],
    description: [],
    url: [],
    cause: null,
    effect: null,
    severity: null,
    periods: [],
    informed: [],
  };
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) alert.periods.push(readPeriod(wire));
    else if (tag === 5 * 8 + BYTES) alert.informed.push(readInformedEntity(wire));
    else if (tag === 6 * 8 + VARINT) alert.cause = wire.name(CAUSES);
    else if (tag === 7 * 8 + VARINT) alert.effect = wire.name(EFFECTS);
    else if (tag === 8 * 8 + BYTES) alert.url = readTranslations(wire);
    else if (tag === 10 * 8 + BYTES) alert.header = readTranslations(wire);
    else if (tag === 11 * 8 + BYTES) alert.description = readTranslations(wire);
    else if (tag === 14 * 8 + VARINT) alert.severity = wire.name(SEVERITIES);
    else wire.skip(tag);
  }
  return alert;
}

function readPeriod(wire: Wire): Alert["periods"][number] {
  const period = { from: NO_TIME, to: NO_TIME };
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + VARINT) period.from = wire.instant();
    else if (tag === 2 * 8 + VARINT) period.to = wire.instant();
    else wire.skip(tag);
  }
  return period;
}

function readInformedEntity(wire: Wire): InformedEntity {
  const entity: InformedEntity = { agency_id: null, route_id: null, route_type: null, trip_id: null, stop_id: null };
  const trip = newTrip();
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) entity.agency_id = wire.text();
    else if (tag === 2 * 8 + BYTES) entity.route_id = wire.text();
    else if (tag === 3 * 8 + VARINT) entity.route_type = wire.integer();
    else if (tag === 4 * 8 + BYTES) readTrip(wire, trip);
    else if (tag === 5 * 8 + BYTES) entity.stop_id = wire.text();
    else wire.skip(tag);
  }
  return { ...entity, route_id: entity.route_id ?? trip.route_id, trip_id: trip.trip_id };
}

function readTranslations(wire: Wire): Translation[] {
  const translations: Translation[] = [];
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) translations.push(readTranslation(wire));
    else wire.skip(tag);
  }
  return translations;
}

function readTranslation(wire: Wire): Translation {
  const translation: Translation = { text: null, language: null };
  const end = wire.open();
  for (let tag = wire.tag(end); tag !== 0; tag = wire.tag(end)) {
    if (tag === 1 * 8 + BYTES) translation.text = wire.text();
    else if (tag === 2 * 8 + BYTES) translation.language = wire.text();
    else wire.skip(tag);
  }
  return translation;
}
