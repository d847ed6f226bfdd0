import { MINUTE } from "../../base/time.js";
import { isTimeZone } from "../../base/zone.js";
import { bikeSystems, freeVehicles, stationStatus, stations } from "../../lake/tables/bikes.js";
import { coordinatesOf } from "../coordinates.js";
import { gatewayFault, notAReply } from "../faults.js";
import { Batch, type DecodeContext, type Format } from "../format.js";
import { jsonDecoder } from "../json-decoder.js";
import { hasPath } from "../json-outline.js";
import { booleanOf, countOf, isObject, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { instantOf } from "../provider-time.js";
import { plausibleOrNull, reportClock, timeFault } from "../report-clock.js";

const COUNTS = ["num_bikes_available", "num_vehicles_available", "num_docks_available", "numBikesAvailable"];
/** With its keys sorted, a long file's `last_updated` and `ttl` lie beyond the sample, so each kind has a mark of its own. */
const MARKS = [
  "stations[].station_id",
  "stations[].station_area",
  "bikes[].bike_id",
  "vehicles[].vehicle_id",
  "system_id",
  "feeds[].url",
  "vehicle_types[]",
  "plans[].plan_id",
  "regions[].region_id",
  "alerts[].alert_id",
  "geofencing_zones",
].map((path) => `data.${path}`);

interface Snapshot {
  batch: Batch;
  observed_at: number;
  fetched_at: number | null;
}

/** From 3.0, text is a list of translations. The first is the operator's own language. */
function localised(value: unknown): string | null {
  const texts = listOf(value).map((each) => textOf(isObject(each) ? each.text : each));
  return texts.find((text) => text !== null) ?? null;
}

function lastReportedOf(entry: JsonObject): number {
  return plausibleOrNull(instantOf(entry.last_reported)) ?? 0;
}

/** Entries by id. Of one that is listed twice, the later report is kept, else the first. */
function byId(batch: Batch, listed: readonly unknown[], ...idNames: string[]): Map<string, JsonObject> {
  const entries = new Map<string, JsonObject>();
  for (const each of listed) {
    const entry = objectOf(each);
    const id = textOf(idNames.map((name) => entry[name]).find((value) => textOf(value) !== null));
    if (id === null) batch.reject("missing_id", `It has no ${idNames.join(" or ")}.`, JSON.stringify(each));
    else if (!entries.has(id) || lastReportedOf(entry) > lastReportedOf(entries.get(id)!)) entries.set(id, entry);
  }
  return entries;
}

function addDetails({ batch, observed_at, fetched_at }: Snapshot, listed: readonly unknown[]): void {
  for (const [station_id, station] of byId(batch, listed, "station_id")) {
    batch.rows(stations).push({
      station_id,
      observed_at,
      name: localised(station.name),
      short_name: localised(station.short_name),
      address: localised(station.address),
      ...coordinatesOf(numberOf(station.lat), numberOf(station.lon)),
      capacity: countOf(station.capacity),
      is_virtual: booleanOf(station.is_virtual_station),
      fetched_at,
    });
  }
}

function addStatus({ batch, observed_at, fetched_at }: Snapshot, listed: readonly unknown[]): void {
  const rows = batch.rows(stationStatus);
  for (const [station_id, station] of byId(batch, listed, "station_id")) {
    const lastReported = lastReportedOf(station);
    rows.push({
      station_id,
      observed_at,
      bikes_available: countOf(
        station.num_vehicles_available ?? station.num_bikes_available ?? station.numBikesAvailable,
      ),
      bikes_disabled: countOf(station.num_vehicles_disabled ?? station.num_bikes_disabled),
      docks_available: countOf(station.num_docks_available ?? station.numDocksAvailable),
      docks_disabled: countOf(station.num_docks_disabled),
      is_installed: booleanOf(station.is_installed),
      is_renting: booleanOf(station.is_renting),
      is_returning: booleanOf(station.is_returning),
      last_reported: timeFault(lastReported, observed_at) ? null : lastReported,
      fetched_at,
    });
  }
}

/** Details, status, or the two files joined into one. */
function addStations(snapshot: Snapshot, listed: readonly unknown[]): void {
  const has = (name: string): boolean => listed.some((station) => name in objectOf(station));
  const isStatus = COUNTS.some(has) || (has("is_renting") && !has("lat"));
  if (isStatus) addStatus(snapshot, listed);
  if (!isStatus || (has("lat") && has("capacity"))) addDetails(snapshot, listed);
}

function addVehicles({ batch, observed_at, fetched_at }: Snapshot, listed: readonly unknown[]): void {
  for (const [vehicle_id, vehicle] of byId(batch, listed, "vehicle_id", "bike_id")) {
    batch.rows(freeVehicles).push({
      vehicle_id,
      observed_at,
      ...coordinatesOf(numberOf(vehicle.lat), numberOf(vehicle.lon)),
      station_id: textOf(vehicle.station_id),
      vehicle_type_id: textOf(vehicle.vehicle_type_id),
      is_reserved: booleanOf(vehicle.is_reserved),
      is_disabled: booleanOf(vehicle.is_disabled),
      range_meters: numberOf(vehicle.current_range_meters),
      fetched_at,
    });
  }
}

function addSystem({ batch, observed_at }: Snapshot, system_id: string, system: JsonObject): void {
  const zone = textOf(system.timezone);
  const timezone = zone !== null && isTimeZone(zone) ? zone : null;
  batch.rows(bikeSystems).push({ system_id, observed_at, name: localised(system.name), timezone });
}

/** Files don't name themselves and `version` is often wrong, so content decides. Other GBFS files give no rows. */
function rowsOf(json: unknown, { fetchedAt }: DecodeContext): Batch {
  // Paris's Vélib' has a name of its own for the time. Some saved copies lack the `data` level.
  const { last_updated, lastUpdatedOther, ...file } = objectOf(json);
  const data = Array.isArray(file.stations) ? file : file.data;
  if (!isObject(data)) throw notAReply(json, "a GBFS file");
  const listedStations = listOf(data.stations);
  const listedVehicles = listOf(data.vehicles ?? data.bikes);
  const systemId = textOf(data.system_id);
  const batch = new Batch();
  if (listedStations.length + listedVehicles.length === 0 && systemId === null) return batch;

  const publishedAt = plausibleOrNull(instantOf(last_updated ?? lastUpdatedOther));
  const reportTimes = (): number[] => [...listedStations, ...listedVehicles].map(objectOf).map(lastReportedOf);
  const clock = reportClock(fetchedAt, publishedAt, reportTimes);
  const snapshot = { batch, observed_at: publishedAt ?? clock, fetched_at: fetchedAt ?? null };
  const fault = timeFault(snapshot.observed_at, clock);
  if (fault) {
    batch.reject(fault.reason, fault.detail, JSON.stringify(json));
    return batch;
  }
  addStations(snapshot, listedStations);
  addVehicles(snapshot, listedVehicles);
  if (systemId !== null) addSystem(snapshot, systemId, data);
  return batch;
}

export const gbfs: Format = {
  name: "gbfs",
  description: "Bike share in GBFS 1.x, 2.x or 3.0: stations, their status, and free vehicles",
  defaultIntervalMs: MINUTE,
  detect: (sample) =>
    hasPath(sample, ...MARKS, "stations[].station_id") ||
    (hasPath(sample, "data") && hasPath(sample, "last_updated", "ttl") && !hasPath(sample, "data[]")),
  fault: (reply) => gatewayFault(reply, "a GBFS file"),
  decode: jsonDecoder(rowsOf),
};
