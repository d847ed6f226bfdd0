// Field numbers and enum values are those of gtfs-realtime.proto.
import { PbfWriter } from "pbf";
import { SECOND } from "../../base/time.js";
import { type Alert, alertsAt } from "../city/disruptions.js";
import { stopIdOf } from "../city/lines.js";
import { type Run, scheduledTime } from "../city/runs.js";
import { type Vehicle, vehiclesAt } from "../city/vehicles.js";

const ENTITY_FIELD = { tripUpdate: 3, vehicle: 4, alert: 5 };
const STOPPED_AT = 1;
const IN_TRANSIT_TO = 2;
const SIGNIFICANT_DELAYS = 3;
const CAUSE = { OTHER_CAUSE: 2, WEATHER: 8, CONSTRUCTION: 10 };
const SEVERITY = { INFO: 2, WARNING: 3 };
const PREDICTED_STOPS = 10;

/** Writes an embedded message, whose fields `write` adds to the same writer. */
function nest(pbf: PbfWriter, field: number, write: () => void): void {
  pbf.writeMessage(field, write, undefined);
}

function feedMessage<T>(
  instant: number,
  kind: keyof typeof ENTITY_FIELD,
  entities: readonly (readonly [id: string, entity: T])[],
  write: (pbf: PbfWriter, entity: T, instant: number) => void,
): Uint8Array {
  const pbf = new PbfWriter();
  nest(pbf, 1, () => {
    pbf.writeStringField(1, "2.0");
    pbf.writeVarintField(3, instant / SECOND);
  });
  for (const [id, entity] of entities) {
    nest(pbf, 2, () => {
      pbf.writeStringField(1, id);
      nest(pbf, ENTITY_FIELD[kind], () => write(pbf, entity, instant));
    });
  }
  return pbf.finish();
}

function writeTrip(pbf: PbfWriter, { trip, startDate }: Run): void {
  nest(pbf, 1, () => {
    pbf.writeStringField(1, trip.id);
    pbf.writeStringField(3, startDate);
    pbf.writeStringField(5, trip.line.id);
    pbf.writeVarintField(6, trip.pattern.direction);
  });
}

function writeVehicleId(pbf: PbfWriter, field: number, { vehicleId }: Run): void {
  nest(pbf, field, () => {
    pbf.writeStringField(1, vehicleId);
    pbf.writeStringField(2, vehicleId);
  });
}

function writePosition(pbf: PbfWriter, bus: Vehicle, instant: number): void {
  writeTrip(pbf, bus.run);
  nest(pbf, 2, () => {
    pbf.writeFloatField(1, bus.latitude);
    pbf.writeFloatField(2, bus.longitude);
    pbf.writeFloatField(3, bus.headingDegrees);
    pbf.writeFloatField(5, Math.round(bus.speed * 4) / 4);
  });
  pbf.writeVarintField(3, bus.stopIndex + 1);
  pbf.writeVarintField(4, bus.isAtStop ? STOPPED_AT : IN_TRANSIT_TO);
  pbf.writeVarintField(5, instant / SECOND);
  pbf.writeStringField(7, bus.run.trip.pattern.stops[bus.stopIndex]!.id);
  writeVehicleId(pbf, 8, bus.run);
}

/** Like many agencies, this one predicts that a bus will stay as late as it is. */
function writeTripUpdate(pbf: PbfWriter, { run, stopIndex, isAtStop, delayMs }: Vehicle, instant: number): void {
  const { stops } = run.trip.pattern;
  const delaySeconds = 15 * Math.round(delayMs / SECOND / 15) || 0;
  const first = isAtStop ? Math.min(stopIndex + 1, stops.length - 1) : stopIndex;
  writeTrip(pbf, run);
  for (let index = first; index < Math.min(stops.length, first + PREDICTED_STOPS); index++) {
    nest(pbf, 2, () => {
      pbf.writeVarintField(1, index + 1);
      nest(pbf, 2, () => {
        pbf.writeVarintField(1, delaySeconds);
        pbf.writeVarintField(2, scheduledTime(run, index) / SECOND + delaySeconds);
      });
      pbf.writeStringField(4, stops[index]!.id);
    });
  }
  writeVehicleId(pbf, 3, run);
  pbf.writeVarintField(4, instant / SECOND);
}

function writeAlert(pbf: PbfWriter, { period, routeIds, corner, cause, header, description, severity }: Alert): void {
  const writeEnglish = (field: number, text: string): void =>
    nest(pbf, field, () =>
      nest(pbf, 1, () => {
        pbf.writeStringField(1, text);
        pbf.writeStringField(2, "en");
      }),
    );
  if (period) {
    nest(pbf, 1, () => {
      pbf.writeVarintField(1, period.from / SECOND);
      pbf.writeVarintField(2, period.to / SECOND);
    });
  }
  for (const routeId of routeIds) nest(pbf, 5, () => pbf.writeStringField(2, routeId));
  if (corner) nest(pbf, 5, () => pbf.writeStringField(5, stopIdOf("bus", corner)));
  pbf.writeVarintField(6, CAUSE[cause]);
  pbf.writeVarintField(7, SIGNIFICANT_DELAYS);
  writeEnglish(10, header);
  writeEnglish(11, description);
  pbf.writeVarintField(14, SEVERITY[severity]);
}

function busesAt(instant: number): [string, Vehicle][] {
  return vehiclesAt("bus", instant).map((bus) => [bus.run.vehicleId, bus]);
}

export function vehiclePositions(instant: number): Uint8Array {
  return feedMessage(instant, "vehicle", busesAt(instant), writePosition);
}

export function tripUpdates(instant: number): Uint8Array {
  return feedMessage(instant, "tripUpdate", busesAt(instant), writeTripUpdate);
}

export function serviceAlerts(instant: number): Uint8Array {
  const alerts = alertsAt(instant).map((alert) => [alert.id, alert] as const);
  return feedMessage(instant, "alert", alerts, writeAlert);
}
