import { HOUR, MINUTE, SECOND } from "../../base/time.js";
import { CITY_ZONE } from "../city/rhythm.js";
import { CENTRE, locate } from "../city/streets.js";
import { type Weather, weatherAt } from "../city/weather.js";

export const WEATHER_INTERVAL_MS = 15 * MINUTE;
const FORECAST_HOURS = 6;

const UNITS = {
  time: "iso8601",
  temperature_2m: "°C",
  relative_humidity_2m: "%",
  precipitation: "mm",
  weather_code: "wmo code",
  cloud_cover: "%",
  pressure_msl: "hPa",
  wind_speed_10m: "km/h",
  wind_direction_10m: "°",
};
type Values = Record<keyof typeof UNITS, string | number>;

function wmoCode({ precipitationMmPerHour, cloudCoverPercent }: Weather): number {
  if (precipitationMmPerHour > 0.05) return precipitationMmPerHour > 2.5 ? 63 : 61;
  return Math.round((3 * cloudCoverPercent) / 100);
}

/** Open-Meteo gives precipitation as the sum over the interval that ends at the instant. */
function valuesAt(instant: number, intervalMs: number): Values {
  const weather = weatherAt(instant);
  return {
    time: new Date(instant).toISOString().slice(0, 16),
    temperature_2m: Number(weather.temperatureC.toFixed(1)),
    relative_humidity_2m: Math.round(weather.humidityPercent),
    precipitation: Number(((weather.precipitationMmPerHour * intervalMs) / HOUR).toFixed(2)),
    weather_code: wmoCode(weather),
    cloud_cover: Math.round(weather.cloudCoverPercent),
    pressure_msl: Number(weather.pressureHpa.toFixed(1)),
    wind_speed_10m: Number((weather.windSpeedMps * 3.6).toFixed(1)),
    wind_direction_10m: Math.round(weather.windDirectionDegrees),
  };
}

/** Current conditions, and a forecast of the next hours. */
export function weatherForecast(instant: number): string {
  const { latitude, longitude } = locate(CENTRE);
  const nextHour = (Math.floor(instant / HOUR) + 1) * HOUR;
  const hours = Array.from({ length: FORECAST_HOURS }, (_, index) => valuesAt(nextHour + index * HOUR, HOUR));
  const names = Object.keys(UNITS) as (keyof Values)[];
  return JSON.stringify({
    latitude: Number(latitude.toFixed(3)),
    longitude: Number(longitude.toFixed(3)),
    generationtime_ms: 0.1,
    utc_offset_seconds: 0,
    timezone: CITY_ZONE,
    timezone_abbreviation: CITY_ZONE,
    elevation: 8,
    current_units: { ...UNITS, interval: "seconds" },
    current: { ...valuesAt(instant, WEATHER_INTERVAL_MS), interval: WEATHER_INTERVAL_MS / SECOND },
    hourly_units: UNITS,
    hourly: Object.fromEntries(names.map((name) => [name, hours.map((hour) => hour[name])])),
  });
}
