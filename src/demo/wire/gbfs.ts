import { SECOND } from "../../base/time.js";
import { BIKE_STATIONS, bikeStationsAt } from "../city/bikes.js";
import { CITY_ZONE } from "../city/rhythm.js";
import { CITY_NAME } from "../city/streets.js";

const FILES = ["system_information", "station_information", "station_status"];

function gbfsFile(instant: number, ttlSeconds: number, data: object): string {
  return JSON.stringify({ last_updated: instant / SECOND, ttl: ttlSeconds, version: "2.3", data });
}

/** `gbfs.json`, which lists the other files as neighbours of its own address. */
export function gbfsDiscovery(instant: number, url: URL): string {
  const feeds = FILES.map((name) => ({ name, url: new URL(`${name}.json`, url).href }));
  return gbfsFile(instant, 3600, { en: { feeds } });
}

export function systemInformation(instant: number): string {
  const name = `${CITY_NAME} Bikes (simulated)`;
  return gbfsFile(instant, 3600, { system_id: "larkhaven", language: "en", name, timezone: CITY_ZONE });
}

export function stationInformation(instant: number): string {
  const stations = BIKE_STATIONS.map(({ id, name, latitude, longitude, capacity }) => ({
    station_id: id,
    name,
    lat: Number(latitude.toFixed(6)),
    lon: Number(longitude.toFixed(6)),
    capacity,
  }));
  return gbfsFile(instant, 3600, { stations });
}

export function stationStatus(instant: number): string {
  const stations = bikeStationsAt(instant).map(({ station, bikes, isOpen }) => ({
    station_id: station.id,
    num_bikes_available: bikes,
    num_docks_available: isOpen ? station.capacity - bikes : 0,
    is_installed: true,
    is_renting: isOpen,
    is_returning: isOpen,
    last_reported: instant / SECOND,
  }));
  return gbfsFile(instant, 0, { stations });
}
