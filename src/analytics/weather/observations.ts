import { HOUR, type TimeRange } from "../../base/time.js";
import { type Config, feedConfig } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, type Sql, sql } from "../../lake/sql.js";
import { weather } from "../../lake/tables/weather.js";
import { type Binning, type Histogram, histogramOf } from "../histogram.js";

const DEFAULT_MAX_AGE_MS = 3 * HOUR;

export interface Weather {
  temperatureC: number | null;
  windSpeedMps: number | null;
  windDirectionDegrees: number | null;
  precipitationMmPerHour: number | null;
  cloudCoverPercent: number | null;
  humidityPercent: number | null;
  pressureHpa: number | null;
}

export interface WeatherObservation extends Weather {
  observedAt: number;
  summary: string | null;
  provider: string;
}

/** The field of `Weather` that holds each variable. */
export const WEATHER_FIELDS = {
  TEMPERATURE: "temperatureC",
  WIND_SPEED: "windSpeedMps",
  WIND_DIRECTION: "windDirectionDegrees",
  PRECIPITATION: "precipitationMmPerHour",
  CLOUD_COVER: "cloudCoverPercent",
  HUMIDITY: "humidityPercent",
  PRESSURE: "pressureHpa",
} as const satisfies Record<string, keyof Weather>;

/** The feed that holds a feed's weather: the one that its settings name, or else itself. */
export function weatherFeedOf(config: Pick<Config, "feeds">, feed: string): string {
  return feedConfig(config, feed)?.weather ?? feed;
}

/** Rows with the fields of `WeatherObservation`, to put after FROM. Forecasts are left out. */
export async function weatherObservations(lake: Lake, feed: string, range: TimeRange): Promise<Sql> {
  return sql`(
    SELECT observed_at AS "observedAt", temperature_c AS "temperatureC", wind_speed_mps AS "windSpeedMps",
           wind_direction_degrees AS "windDirectionDegrees", precipitation_mm AS "precipitationMmPerHour",
           cloud_cover_percent AS "cloudCoverPercent", humidity_percent AS "humidityPercent",
           pressure_hpa AS "pressureHpa", summary, provider
    FROM ${await lake.scan(weather, { feed, range })} WHERE NOT is_forecast)`;
}

/** The last observation at or before `at`, if it is no older than `maxAgeMs`. */
export async function weatherAt(
  lake: Lake,
  feed: string,
  at: number,
  maxAgeMs = DEFAULT_MAX_AGE_MS,
): Promise<WeatherObservation | null> {
  const observations = await weatherObservations(lake, feed, { from: at - maxAgeMs, to: at + 1 });
  const [last] = await lake.query<WeatherObservation>(sql`FROM ${observations} ORDER BY "observedAt" DESC LIMIT 1`);
  return last ?? null;
}

export async function weatherHistogram(
  lake: Lake,
  { feed, range, variable }: { feed: string; range: TimeRange; variable: keyof typeof WEATHER_FIELDS },
  binning: Binning,
): Promise<Histogram> {
  const observations = await weatherObservations(lake, feed, range);
  return histogramOf(lake, sql`SELECT ${identifier(WEATHER_FIELDS[variable])} AS value FROM ${observations}`, binning);
}
