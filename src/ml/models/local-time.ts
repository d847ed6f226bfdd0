import { DAY, HOUR } from "../../base/time.js";
import { fromWallClock, toWallClock } from "../../base/zone.js";

export interface LocalTime {
  /** 0 to 24, with the minutes as a fraction. */
  hour: number;
  /** 1 for Monday to 7 for Sunday. */
  weekday: number;
  /** 1 on Saturday and Sunday, else 0. */
  weekend: number;
}

export function localTime(instant: number, zone: string): LocalTime {
  const wallClock = toWallClock(instant, zone);
  const weekday = new Date(wallClock).getUTCDay() || 7;
  return { hour: (wallClock - Math.floor(wallClock / DAY) * DAY) / HOUR, weekday, weekend: Number(weekday >= 6) };
}

/** The same time of day so many days earlier. Habits follow the clock when it changes. */
export function daysBefore(instant: number, days: number, zone: string): number {
  return fromWallClock(toWallClock(instant, zone) - days * DAY, zone);
}

/** The fixed zone nearest to solar time, for a feed that names none. The sign of such names is reversed. */
export function zoneAtLongitude(longitude: number): string {
  const hours = Math.round(longitude / 15);
  return hours === 0 ? "UTC" : `Etc/GMT${hours > 0 ? "-" : "+"}${Math.abs(hours)}`;
}
