import { DAY, HOUR } from "../../base/time.js";
import { clamp, drift, SEEDS } from "./chance.js";
import { hourOf } from "./rhythm.js";

export interface Weather {
  temperatureC: number;
  windSpeedMps: number;
  windDirectionDegrees: number;
  precipitationMmPerHour: number;
  cloudCoverPercent: number;
  humidityPercent: number;
  pressureHpa: number;
}

/** Above 0.3 it rains. Fronts come through often enough for any few days to have both wet and dry hours. */
function unsettledAt(instant: number): number {
  const fronts = Math.sin((2 * Math.PI * instant) / (31 * HOUR));
  return 0.35 * fronts + 0.5 * drift(instant / (4 * HOUR), SEEDS.weather, 1);
}

export function rainMmPerHourAt(instant: number): number {
  return Math.max(0, unsettledAt(instant) - 0.3) * 9;
}

export function weatherAt(instant: number): Weather {
  const unsettled = unsettledAt(instant);
  const wander = (hours: number, key: number): number => drift(instant / (hours * HOUR), SEEDS.weather, key);
  const season = -Math.cos((2 * Math.PI * (instant / DAY - 25)) / 365.2425);
  const daylight = Math.cos((2 * Math.PI * (hourOf(instant) - 15)) / 24);
  return {
    temperatureC: 14 + 5 * season + 3.5 * daylight + 4 * wander(40, 2) - 2 * unsettled,
    windSpeedMps: Math.max(0.4, 4.8 + 3 * unsettled + 2.2 * wander(7, 3) + 0.6 * wander(0.7, 4)),
    windDirectionDegrees: (610 + 100 * wander(16, 5) + 20 * wander(2, 6)) % 360,
    precipitationMmPerHour: rainMmPerHourAt(instant),
    cloudCoverPercent: clamp(58 + 120 * unsettled + 12 * wander(1.5, 7), 0, 100),
    humidityPercent: clamp(74 + 30 * unsettled - 9 * daylight, 35, 100),
    pressureHpa: 1014 - 12 * unsettled + 5 * wander(50, 8),
  };
}
