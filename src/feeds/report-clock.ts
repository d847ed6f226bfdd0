import { HOUR, SECOND } from "../base/time.js";

/** Earlier times are what a device shows when its clock is unset: 1900, 1970, or 1980 for GPS. */
const EARLIEST = Date.UTC(1990, 0, 1);
const LATEST = Date.UTC(2200, 0, 1);
const MAX_AHEAD_MS = HOUR;

export interface TimeFault {
  reason: "bad_time" | "future_time";
  detail: string;
}

/** The instant of an epoch value in seconds, milliseconds, microseconds or nanoseconds, told apart by size. */
export function fromEpoch(value: number): number {
  if (value < 1e11) return Math.round(value * SECOND);
  if (value < 1e14) return Math.round(value);
  return Math.round(value < 1e17 ? value / 1e3 : value / 1e6);
}

/** Whether a feed could mean this instant. NaN, which stands for a garbled time, is not plausible. */
export function isPlausible(instant: number | null | undefined): instant is number {
  return typeof instant === "number" && instant >= EARLIEST && instant < LATEST;
}

export function plausibleOrNull(instant: number | null | undefined): number | null {
  return isPlausible(instant) ? instant : null;
}

/**
 * The clock that a payload's reports are checked against: the fetch time, else the payload's own time, else the 90th
 * percentile of its reports. That is rounded down, so the latest of a few reports is never its own judge.
 */
export function reportClock(
  fetchedAt: number | undefined,
  publishedAt: number | null | undefined,
  reportTimes: () => readonly number[],
): number {
  if (fetchedAt !== undefined) return fetchedAt;
  if (isPlausible(publishedAt)) return publishedAt;
  const times = Float64Array.from(reportTimes().filter(isPlausible)).sort();
  return times[Math.floor(0.9 * (times.length - 1))] ?? Number.POSITIVE_INFINITY;
}

/** Why a report with this time is refused, if it is. An old report is fine: it is kept under its own time. */
export function timeFault(instant: number, clock: number): TimeFault | undefined {
  if (!isPlausible(instant)) {
    return {
      reason: "bad_time",
      detail: "Its time is missing, garbled, spelled in another way than its format's, or outside 1990 to 2199.",
    };
  }
  if (instant <= clock + MAX_AHEAD_MS) return undefined;
  const [time, now] = [instant, clock].map((each) => new Date(each).toISOString());
  return { reason: "future_time", detail: `Its time, ${time}, is more than an hour ahead of the clock, ${now}.` };
}
