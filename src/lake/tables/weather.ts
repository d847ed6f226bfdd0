import { position, provenance } from "./shared-columns.js";
import { defineTable, optional, required } from "./table.js";

export const weather = defineTable({
  name: "weather",
  description:
    "Weather from every provider, in SI units. Each instant keeps the first forecast that was recorded for it.",
  kind: "observations",
  time: "observed_at",
  key: ["observed_at", "is_forecast"],
  columns: {
    observed_at: required("timestamp", "The instant that the values describe."),
    is_forecast: required("boolean", "True when that instant still lay ahead as the provider answered."),
    provider: required("string", "`openweather`, `meteosource` or `open-meteo`."),
    temperature_c: optional("double", "Air temperature, °C."),
    wind_speed_mps: optional("double", "Wind speed, m/s."),
    wind_direction_degrees: optional("double", "Where the wind comes from, clockwise from north."),
    precipitation_mm: optional("double", "Rain and snow, as millimetres of water in an hour."),
    cloud_cover_percent: optional("double", "Share of the sky under cloud, 0 to 100."),
    humidity_percent: optional("double", "Relative humidity, 0 to 100."),
    pressure_hpa: optional("double", "Air pressure at sea level, hPa."),
    summary: optional("string", "The provider's words for the conditions."),
    ...position,
    timezone: optional("string", "The place's IANA zone, where the provider names it."),
    time_borrowed: optional("boolean", "True when the values had no time of their own and took the payload's."),
    ...provenance,
  },
});
