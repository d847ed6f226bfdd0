import { DAY, HOUR } from "../../base/time.js";

/** The city's clocks never change, so every service day is 24 hours long and follows the last without a gap. */
export const CITY_ZONE = "UTC";

export function hourOf(instant: number): number {
  return (instant % DAY) / HOUR;
}

/** 1 at the hour `peak`, falling away on both sides and round midnight. */
export function around(hour: number, peak: number, widthHours: number): number {
  const apart = Math.abs(hour - peak);
  return Math.exp(-((Math.min(apart, 24 - apart) / widthHours) ** 2));
}

export function isWeekend(instant: number): boolean {
  const weekday = (Math.floor(instant / DAY) + 4) % 7;
  return weekday === 0 || weekday === 6;
}

/** How busy the streets are: about 0 at night, and 1 at the height of a weekday's rush. */
export function rushAt(instant: number): number {
  const hour = hourOf(instant);
  return isWeekend(instant)
    ? 0.6 * around(hour, 13.5, 4)
    : 0.3 * around(hour, 13, 4.5) + 0.9 * around(hour, 8, 1.3) + 0.9 * around(hour, 17.3, 1.6);
}
