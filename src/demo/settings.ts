import type { Config } from "../config/config.js";
import { configOf } from "../config/load.js";
import { CITY_ZONE } from "./city/rhythm.js";
import { CITY_NAME } from "./city/streets.js";
import type { EndpointPath } from "./endpoints.js";
import { SIMULATION_START } from "./wire/sumo.js";

export const DEMO_FEEDS = ["buses", "trains", "bikes", "weather", "roads"] as const;
export type DemoFeed = (typeof DEMO_FEEDS)[number];

/** Longer than any history, and short enough that a demo that is left running doesn't fill the disk. */
const RETENTION = "35d";

function feedSettings(origin: string): Record<DemoFeed, object> {
  const source = (name: string, path: EndpointPath, format: string, interval: string): object => ({
    name,
    url: `${origin}${path}`,
    format,
    interval,
  });
  const feed = (what: string, sources: object[], more: object = {}): object => ({
    name: `${CITY_NAME} ${what}`,
    simulated: true,
    timezone: CITY_ZONE,
    sources,
    ...more,
  });
  const weather = "weather";
  return {
    buses: feed(
      "buses",
      [
        source("positions", "/buses/vehicle-positions.pb", "gtfs-rt", "2s"),
        source("trip-updates", "/buses/trip-updates.pb", "gtfs-rt", "15s"),
        source("alerts", "/buses/alerts.pb", "gtfs-rt", "1m"),
        source("timetable", "/buses/gtfs.zip", "gtfs", "1h"),
      ],
      { weather },
    ),
    trains: feed(
      "trains",
      [
        source("positions", "/trains/ttpositions.json", "cta", "2s"),
        source("timetable", "/trains/gtfs.zip", "gtfs", "1h"),
      ],
      { weather },
    ),
    bikes: feed("bikes", [source("gbfs", "/bikes/gbfs.json", "gbfs", "15s")], { weather }),
    weather: feed("weather", [source("forecast", "/weather/forecast.json", "open-meteo", "1m")]),
    roads: feed("roads", [source("emissions", "/roads/emissions.xml", "sumo", "5s")], {
      weather,
      start: new Date(SIMULATION_START).toISOString(),
    }),
  };
}

/**
 * Records the providers at `origin` into `folder`. Of the user's settings it takes only how to serve and to log, so
 * that simulated data can't reach their lake, broker or index.
 */
export function demoConfig(folder: string, origin: string, { server, limits, logging, secrets }: Config): Config {
  const lake = { location: folder, flushInterval: "5s", retention: RETENTION };
  return { ...configOf({ lake, feeds: feedSettings(origin) }), server, limits, logging, secrets };
}
