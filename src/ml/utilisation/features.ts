import { HOUR } from "../../base/time.js";
import type { Feature } from "../learners/examples.js";
import { daysBefore, localTime } from "../models/local-time.js";
import type { Inputs } from "../models/predictors.js";
import type { Conditions } from "./hours.js";

/** Mean utilisation by the start of its hour. */
export type Series = ReadonlyMap<number, number>;

/** How far before its hour a forecast looks: a week, and a little for a change of the clocks. */
export const LOOKBACK = (7 * 24 + 2) * HOUR;

const NAMES = [
  "temperatureC",
  "windSpeedMps",
  "precipitationMmPerHour",
  "cloudCoverPercent",
  "localHour",
  "weekday",
  "weekend",
  "lastHour",
  "changeLastHour",
  "changeLast3Hours",
  "gapToYesterday",
  "changeYesterday",
  "changeLastWeek",
] as const;

export const FEATURES: Feature[] = NAMES.map((name) => ({ name }));

/**
 * What is known as the hour from `start` begins, for training and for serving. It reads only earlier hours of the
 * series, and is undefined when the one just before is missing.
 */
export function inputsFor(
  series: Series,
  start: number,
  zone: string,
  weather?: Partial<Conditions>,
): Required<Inputs> | undefined {
  const current = series.get(start - HOUR);
  if (current === undefined) return undefined;
  const meanAt = (instant: number): number => series.get(instant) ?? Number.NaN;
  const changeInto = (instant: number): number => meanAt(instant) - meanAt(instant - HOUR);
  const yesterday = daysBefore(start, 1, zone);
  const { hour, weekday, weekend } = localTime(start, zone);
  const row: Record<(typeof NAMES)[number], number | null | undefined> = {
    temperatureC: weather?.temperatureC,
    windSpeedMps: weather?.windSpeedMps,
    precipitationMmPerHour: weather?.precipitationMmPerHour,
    cloudCoverPercent: weather?.cloudCoverPercent,
    localHour: hour,
    weekday,
    weekend,
    lastHour: current,
    changeLastHour: changeInto(start - HOUR),
    changeLast3Hours: current - meanAt(start - 4 * HOUR),
    gapToYesterday: meanAt(yesterday) - current,
    changeYesterday: changeInto(yesterday),
    changeLastWeek: changeInto(daysBefore(start, 7, zone)),
  };
  return { row: NAMES.map((name) => row[name] ?? Number.NaN), current };
}
