import { UserError } from "../../base/errors.js";
import { DAY, HOUR, MINUTE, SECOND, utcDate } from "../../base/time.js";
import { fromWallClock, isTimeZone } from "../../base/zone.js";
import type { DecodeOptions } from "../format.js";
import { isPlausible } from "../report-clock.js";
import { quoted, RowFault } from "./cells.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const SPREADSHEET_DAY_ZERO = Date.UTC(1899, 11, 30);
/** The years 2000 to 2099. Other small numbers are more likely seconds of something than days. */
const SERIAL_DAYS = { from: 36_526, to: 73_051 };
const MAX_KNOWN_DAYS = 10_000;
const EPOCH_SECONDS = { from: 1e8, to: 1e10 };

// Both have the groups: date, hours, separator, minutes, seconds, fraction, half of the day, zone.
const DATE_AND_TIME =
  /^(.{6,40}?)(?:T|_|,? +(?:at |- )?)(\d{1,2})([:.-])(\d\d)(?:\3(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.?m\.?)? *(.*)$/i;
const COMPACT = /^((?:19|20)\d{6})[T_ -]?(\d\d)()(\d\d)(\d\d)?(?:\.(\d+))?()(Z|[+-][\d:]+|)$/i;
const OFFSET = /^(?:(?:Z|UTC|GMT)|(?:UTC|GMT)? ?([+-])(\d{1,2})(?::?(\d\d))?)(?: ?(?:\[.+\]|\(.+\)|[A-Z]{3,4}))?$/i;

/** A date such as 03/04/2024, met before anything has shown whether the day or the month comes first. */
export class UnsettledDate extends UserError {}

/** The UTC midnight of a date, if there is such a date. */
export function calendarDay(year: number, month: number, day: number): number | undefined {
  if (year < 1900 || year > 9999 || month < 1 || month > 12 || day < 1) return undefined;
  const midnight = Date.UTC(year, month - 1, day);
  return midnight < Date.UTC(year, month, 1) ? midnight : undefined;
}

/** Undoes full-width digits, and the thousands separators that a spreadsheet puts in `20240513` or an epoch time. */
function plainDigits(text: string): string {
  const narrow = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
  return /^\d{1,3}([., '])\d{3}(\1\d{3})+$/.test(narrow) ? narrow.replace(/\D/g, "") : narrow;
}

/** The date before the time, where C and Java write `Mon May 13 08:00:00 2024`, and others `08:00:00 13/05/2024`. */
function withDateFirst(text: string): string {
  return text
    .replace(/^([a-z]{3} [a-z]{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i, "$1 $2 $4 $3")
    .replace(/^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (\d{1,4}[-/.]\d\d?[-/.]\d{1,4})$/i, "$2 $1");
}

function fullYear(digits: string): number {
  return digits.length === 2 ? 2000 + Number(digits) : Number(digits);
}

function dayWithMonthName(text: string): number | undefined {
  const parts =
    /^(?:[a-z]{3,9},? )?(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})\.?,?[ /-]?(?<year>\d{4}|\d\d)$/i.exec(
      text,
    ) ??
    /^(?:[a-z]{3,9},? )?(?<month>[a-z]{3,9})\.?[ /-](?<day>\d\d?)(?:st|nd|rd|th)?,?[ /-](?<year>\d{4})$/i.exec(text) ??
    /^(?<year>\d{4})[ /-](?<month>[a-z]{3,9})[ /-](?<day>\d\d?)$/i.exec(text);
  const { year, month, day } = parts?.groups ?? {};
  if (!year || !month || !day) return undefined;
  return calendarDay(fullYear(year), 1 + MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())), Number(day));
}

/** Reads one file's dates and times, in whatever spelling, and learns from them whether the day comes first. */
export class TimeReader {
  private order: "dmy" | "mdy" | undefined;
  private readonly isOrderGiven: boolean;
  private readonly zone: string | undefined;
  private readonly fetchedAt: number | undefined;
  private previous: number | undefined;
  private readonly days = new Map<string, { midnight: number; date: string } | null>();

  constructor({ dateOrder, timezone }: DecodeOptions, fetchedAt?: number) {
    if (timezone !== undefined && !isTimeZone(timezone)) {
      throw new UserError("BAD_INPUT", `--timezone ${timezone} is unknown. Use an IANA name such as Europe/Warsaw.`);
    }
    this.order = dateOrder;
    this.isOrderGiven = dateOrder !== undefined;
    this.zone = timezone;
    this.fetchedAt = fetchedAt;
  }

  get dateOrder(): "dmy" | "mdy" | undefined {
    return this.order;
  }

  /** Before the file is read again: forgets the row before, and keeps the order of dates. */
  rewind(): void {
    this.previous = undefined;
  }

  /** The UTC midnight of a date. `cells.place` is read only for a message. */
  day(text: string, cells: { place: string }): number | undefined {
    return this.knownDay(text, cells)?.midnight;
  }

  /** A date as `YYYY-MM-DD`; null for what is none. */
  date(text: string | null, cells: { place: string }): string | null {
    return text === null ? null : (this.knownDay(text, cells)?.date ?? null);
  }

  /** Throws a `RowFault` for what is no time, and a `UserError` for a time that needs a flag. */
  instant(text: string, cells: { place: string }): number {
    const instant = this.parseInstant(plainDigits(text), cells) ?? this.parseInstant(withDateFirst(text), cells);
    if (!isPlausible(instant)) {
      throw new RowFault("bad_time", `${quoted(text)} is not a date with a time.`);
    }
    return instant;
  }

  /** For a time that isn't worth the row, or a question. */
  instantOrNull(text: string | null, cells: { place: string }): number | null {
    try {
      return text === null ? null : this.instant(text, cells);
    } catch (error) {
      if (error instanceof RowFault || error instanceof UserError) return null;
      throw error;
    }
  }

  private knownDay(text: string, cells: { place: string }): { midnight: number; date: string } | null {
    let day = this.days.get(text);
    if (day === undefined) {
      const midnight = this.parseDay(plainDigits(text), cells);
      day = midnight === undefined ? null : { midnight, date: utcDate(midnight) };
      if (this.days.size < MAX_KNOWN_DAYS) this.days.set(text, day);
    }
    return day;
  }

  private parseDay(text: string, cells: { place: string }): number | undefined {
    const yearFirst =
      /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?$/.exec(text) ??
      /^(\d{4})(\d\d)(\d\d)(?:[.,]0+)?$/.exec(text);
    if (yearFirst) return calendarDay(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3]));
    if (/^\d{5}$/.test(text) && Number(text) >= SERIAL_DAYS.from && Number(text) < SERIAL_DAYS.to) {
      return SPREADSHEET_DAY_ZERO + Number(text) * DAY;
    }
    const [, first, separator, second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
    if (!year) return dayWithMonthName(text);
    const dmy = calendarDay(fullYear(year), Number(second), Number(first));
    const mdy = calendarDay(fullYear(year), Number(first), Number(second));
    if (this.isOrderGiven) return this.order === "dmy" ? dmy : mdy;
    // Nobody writes the month first with dots.
    if (dmy === mdy || separator === ".") return dmy;
    const shown = dmy === undefined ? "mdy" : mdy === undefined ? "dmy" : undefined;
    this.order ??= shown;
    const fix = "Say which comes first with --date-order dmy or --date-order mdy.";
    if (this.order === undefined) {
      throw new UnsettledDate(
        "BAD_INPUT",
        `${cells.place}: ${quoted(text)} may start with the day or the month. ${fix}`,
      );
    }
    if (shown !== undefined && shown !== this.order) {
      throw new UserError(
        "BAD_INPUT",
        `${cells.place}: ${quoted(text)} is in another order than earlier dates. ${fix}`,
      );
    }
    return this.order === "dmy" ? dmy : mdy;
  }

  private parseInstant(text: string, cells: { place: string }): number | undefined {
    if (text.length > 100) return undefined;
    if (/^1\d{9}$/.test(text)) return Number(text) * SECOND;
    const isNumber = /^\d+([.,]\d+)?(e\+?\d+)?$/i.test(text);
    const parts = COMPACT.exec(text) ?? (isNumber ? null : DATE_AND_TIME.exec(text));
    if (!parts) return isNumber ? this.fromNumber(text, cells) : undefined;
    const [, date, hours, , minutes, seconds = "0", fraction = "", half, suffix] = parts;
    let hour = Number(hours);
    if (half && hour > 12) return undefined;
    if (half) hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
    const time = hour * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
    if (time > DAY || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
    const day = this.day(date!, cells);
    if (day === undefined) return undefined;
    const wallClock = day + time + Number(fraction.padEnd(3, "0").slice(0, 3));
    // An abbreviation such as CST names several zones, so it counts as none.
    const offset = suffix ? OFFSET.exec(suffix) : null;
    if (!offset) return /^([A-Z]{3,4})?$/.test(suffix!) ? this.local(wallClock, text, cells) : undefined;
    const [, sign, offsetHours = "0", offsetMinutes = "0"] = offset;
    if (Number(offsetHours) > 14 || Number(offsetMinutes) > 59) return undefined;
    return wallClock - (sign === "-" ? -1 : 1) * (Number(offsetHours) * HOUR + Number(offsetMinutes) * MINUTE);
  }

  private fromNumber(text: string, cells: { place: string }): number | undefined {
    const value = Number(text.replace(",", "."));
    if (/^\d[.,]\d{1,5}E\+(09|1\d)$/.test(text)) {
      throw new RowFault("bad_time", `${quoted(text)} is a time that a spreadsheet has rounded. Import the original.`);
    }
    if (value >= SERIAL_DAYS.from && value < SERIAL_DAYS.to) {
      return this.local(SPREADSHEET_DAY_ZERO + Math.round((value * DAY) / SECOND) * SECOND, text, cells);
    }
    // Seconds, milliseconds, microseconds or nanoseconds: their plausible ranges don't overlap.
    for (const perSecond of [1, 1e3, 1e6, 1e9]) {
      const seconds = value / perSecond;
      if (seconds >= EPOCH_SECONDS.from && seconds < EPOCH_SECONDS.to) return Math.round(seconds * SECOND);
    }
    return undefined;
  }

  /** The hour that autumn repeats is told by the fetch time, or in a log by the row before. */
  private local(wallClock: number, text: string, cells: { place: string }): number {
    if (this.zone === undefined) {
      throw new UserError(
        "BAD_INPUT",
        `${cells.place}: ${quoted(text)} has no time zone. Name one with --timezone, such as --timezone ` +
          "Europe/Warsaw or --timezone UTC, or import the feed's timetable first.",
      );
    }
    this.previous = fromWallClock(wallClock, this.zone, this.fetchedAt ?? this.previous);
    return this.previous;
  }
}
