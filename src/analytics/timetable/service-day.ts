import { DAY, dayRange, HOUR, type TimeRange, utcDate } from "../../base/time.js";
import { fromWallClock, toWallClock } from "../../base/zone.js";

/** The instant from which a service date's times count: noon minus 12 hours, which is not midnight when clocks change. */
export function serviceDayStart(serviceDate: string, zone: string): number {
  return fromWallClock(dayRange(serviceDate).from + 12 * HOUR, zone) - 12 * HOUR;
}

export function localDate(instant: number, zone: string): string {
  return utcDate(toWallClock(instant, zone));
}

export function addDays(date: string, days: number): string {
  return utcDate(dayRange(date).from + days * DAY);
}

/** The service dates whose trips can be seen in a range: its own, the two before (times pass 24:00), and the next. */
export function serviceDatesAround({ from, to }: TimeRange, zone: string): string[] {
  const last = addDays(localDate(to, zone), 1);
  const dates: string[] = [];
  for (let date = addDays(localDate(from, zone), -2); date <= last; date = addDays(date, 1)) dates.push(date);
  return dates;
}

/** Seconds of `H:MM:SS`, whose hours may pass 24. */
export function parseServiceTime(text: string): number | undefined {
  const [, hours, minutes, seconds] = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim()) ?? [];
  return hours === undefined ? undefined : Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds ?? 0);
}

export function formatServiceTime(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}
