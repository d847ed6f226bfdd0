import { DAY, HOUR, MINUTE, SECOND } from "../base/time.js";
import { gbfsDiscovery, stationInformation, stationStatus, systemInformation } from "./wire/gbfs.js";
import { gtfsZip } from "./wire/gtfs.js";
import { serviceAlerts, tripUpdates, vehiclePositions } from "./wire/gtfs-realtime.js";
import { WEATHER_INTERVAL_MS, weatherForecast } from "./wire/open-meteo.js";
import { emissionOutput } from "./wire/sumo.js";
import { trainPositions } from "./wire/train-tracker.js";

/** An address at which one of the city's providers publishes. */
export interface Endpoint {
  contentType: string;
  /** It has something new at each multiple of this. */
  refreshMs: number;
  render(instant: number, url: URL): Uint8Array | string;
}

const JSON_TYPE = "application/json; charset=utf-8";
const PROTOBUF_TYPE = "application/x-protobuf";
const ROAD_STEP_MS = 5 * SECOND;
/** A reply repeats the steps before its own, so that a late poll misses none. */
const ROAD_STEPS_PER_REPLY = 3;

export const ENDPOINTS = {
  "/buses/gtfs.zip": { contentType: "application/zip", refreshMs: DAY, render: (at) => gtfsZip("bus", at) },
  "/buses/vehicle-positions.pb": { contentType: PROTOBUF_TYPE, refreshMs: SECOND, render: vehiclePositions },
  "/buses/trip-updates.pb": { contentType: PROTOBUF_TYPE, refreshMs: 15 * SECOND, render: tripUpdates },
  "/buses/alerts.pb": { contentType: PROTOBUF_TYPE, refreshMs: MINUTE, render: serviceAlerts },
  "/trains/gtfs.zip": { contentType: "application/zip", refreshMs: DAY, render: (at) => gtfsZip("train", at) },
  "/trains/ttpositions.json": { contentType: JSON_TYPE, refreshMs: SECOND, render: trainPositions },
  "/bikes/gbfs.json": { contentType: JSON_TYPE, refreshMs: HOUR, render: gbfsDiscovery },
  "/bikes/system_information.json": { contentType: JSON_TYPE, refreshMs: HOUR, render: systemInformation },
  "/bikes/station_information.json": { contentType: JSON_TYPE, refreshMs: HOUR, render: stationInformation },
  "/bikes/station_status.json": { contentType: JSON_TYPE, refreshMs: 15 * SECOND, render: stationStatus },
  "/weather/forecast.json": { contentType: JSON_TYPE, refreshMs: WEATHER_INTERVAL_MS, render: weatherForecast },
  "/roads/emissions.xml": {
    contentType: "application/xml",
    refreshMs: ROAD_STEP_MS,
    render: (at) => emissionOutput(at, ROAD_STEP_MS, ROAD_STEPS_PER_REPLY),
  },
} as const satisfies Record<string, Endpoint>;

export type EndpointPath = keyof typeof ENDPOINTS;
