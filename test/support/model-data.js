// Small made-up recordings in which each kind of model has something to learn.
import { seededRandom } from "#dist/base/random.js";
import { DAY, HOUR, MINUTE } from "#dist/base/time.js";
import { stationStatus, stations } from "#dist/lake/tables/bikes.js";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";

/** A Monday. */
export const START = Date.parse("2025-03-03T00:00:00Z");
export const day = (count) => START + count * DAY;

/** A report a minute. Trains to station "stuck" are flagged half of the time, and others hardly ever. */
export function trainReports(from, count) {
  const random = seededRandom(from);
  return Array.from({ length: count }, (_, index) => {
    const stuck = random() < 0.05;
    return {
      vehicle_id: `run-${index % 7}`,
      event_timestamp: from + index * MINUTE,
      route_id: index % 2 ? "red" : "blue",
      destination: index % 3 ? "North" : "South",
      stop_id: stuck ? "stuck" : `station-${Math.floor(random() * 8)}`,
      is_delayed: random() < (stuck ? 0.5 : 0.003),
    };
  });
}

/** Half-second steps at two junctions 1 km apart, the eastern one twice as busy. CO2 is 3.1 times the fuel. */
export function emissionSteps(from, count) {
  const random = seededRandom(from);
  return Array.from({ length: count }, (_, index) => {
    const [speed, fuel] = [15 * random(), 500 + 2000 * random()];
    return {
      vehicle_id: `car-${index % 9}`,
      observed_at: from + index * 500,
      step_seconds: 0.5,
      speed,
      fuel_mg_s: fuel,
      noise_db: 55 + speed,
      co2_mg_s: 3.1 * fuel,
      co_mg_s: 160 - 10 * speed,
      x: (index % 3 ? 1000 : 0) + 20 * random(),
      y: 20 * random(),
    };
  });
}

const STATIONS = ["a", "b", "c", "d"];
const isRaining = (instant) => seededRandom(Math.floor(instant / HOUR))() < 0.3;

/**
 * Four stations near Greenwich, with a snapshot every `everyMs`, and their weather in the feed "sky". Stations "a" and "b"
 * are empty from 08:00 to 17:00, when their bikes are at "c" and "d". In the rain, each of those holds six more.
 */
export async function recordBikes(lake, from, to, everyMs = HOUR) {
  const details = STATIONS.map((station_id, at) => {
    return { station_id, observed_at: START, capacity: 40, latitude: 51.5 + at / 1000, longitude: 0.01 };
  });
  await appendRows(lake, stations, "bikes", details);
  const instants = Array.from({ length: (to - from) / everyMs }, (_, step) => from + step * everyMs);
  const samples = instants.flatMap((observed_at) => {
    const hour = new Date(observed_at).getUTCHours();
    const atWork = hour >= 8 && hour < 17;
    return STATIONS.map((station_id, at) => {
      const bikes = at < 2 ? (atWork ? 0 : 12) : (atWork ? 14 : 4) + (isRaining(observed_at) ? 6 : 0);
      return { station_id, observed_at, bikes_available: bikes, docks_available: 40 - bikes, is_renting: true };
    });
  });
  await appendRows(lake, stationStatus, "bikes", samples);
  const reports = instants.map((observed_at) => {
    const place = { latitude: 51.48, longitude: 0 };
    return {
      observed_at,
      is_forecast: false,
      provider: "open-meteo",
      precipitation_mm: isRaining(observed_at) ? 3 : 0,
      ...place,
    };
  });
  await appendRows(lake, weather, "sky", reports);
}
