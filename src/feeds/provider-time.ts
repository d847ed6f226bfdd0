import { MINUTE, SECOND } from "../base/time.js";
import { fromWallClock } from "../base/zone.js";
import { numberOf } from "./json-values.js";
import { fromEpoch } from "./report-clock.js";

const CLOCK = String.raw`[T ] ?(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?(Z|UTC|[-+]\d\d(?::?\d\d)?)?`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})[-/]?(\d\d)[-/]?(\d\d)${CLOCK}$`, "i");
const DATE = /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)(?:[T ]|$)/;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Midnight of a calendar day, as if in UTC. NaN for a day that doesn't exist, which `Date` would roll over. */
export function midnightOf(year: number, month: number, day: number): number {
  const isLeapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = isLeapDay ? 29 : (MONTH_DAYS[month - 1] ?? 0);
  return year >= 1000 && day >= 1 && day <= days ? Date.UTC(year, month - 1, day) : Number.NaN;
}

/** Milliseconds since midnight; NaN for a time that no clock shows. */
export function timeOfDayMs(hour: number, minute: number, second: number): number {
  return hour < 24 && minute < 60 && second < 61
    ? Math.round(((hour * 60 + minute) * 60 + second) * SECOND)
    : Number.NaN;
}

/** A wall-clock reading in an IANA zone, or at a fixed offset from UTC in milliseconds. NaN stays NaN. */
export function inZone(wallClock: number, zone: string | number, near?: number): number {
  if (typeof zone === "number") return wallClock - zone;
  return Number.isNaN(wallClock) ? wallClock : fromWallClock(wallClock, zone, near);
}

function offsetMs(offset: string): number {
  const digits = offset.replace(/\D/g, "");
  const minutes = Number(digits.slice(0, 2)) * 60 + Number(digits.slice(2));
  return (offset.startsWith("-") ? -minutes : minutes) * MINUTE;
}

/**
 * The instant of an epoch value or a year-first date and time; NaN for anything else. A time without an offset is
 * read in `zone`, and in the hour that autumn repeats, as the instant nearer to `near`.
 */
export function instantOf(value: unknown, zone: string | number = 0, near?: number): number {
  const match = typeof value === "string" ? YEAR_FIRST.exec(value.trim()) : null;
  if (!match) return fromEpoch(numberOf(value) ?? Number.NaN);
  const [, year, month, day, hour, minute, second = "0", fraction, offset] = match;
  const seconds = Number(second) + (fraction ? Number(`.${fraction.slice(1)}`) : 0);
  const wallClock =
    midnightOf(Number(year), Number(month), Number(day)) + timeOfDayMs(Number(hour), Number(minute), seconds);
  return inZone(wallClock, offset ? offsetMs(offset) : zone, near);
}

/** `YYYY-MM-DD` of a real day written so or as `YYYYMMDD`, perhaps with a time after it. */
export function dateOf(text: string | null): string | null {
  const match = text === null ? null : DATE.exec(text);
  if (!match) return null;
  const [, year, month, day] = match;
  return Number.isNaN(midnightOf(Number(year), Number(month), Number(day))) ? null : `${year}-${month}-${day}`;
}
