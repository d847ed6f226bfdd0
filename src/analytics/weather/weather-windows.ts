import { HOUR } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { eachWindow, type WindowBounds, type Windows, windowSpan, withBounds } from "../windows.js";
import { type Weather, weatherObservations } from "./observations.js";

/** Most providers observe by the hour. */
const OBSERVATION_HOLDS_MS = HOUR;

export interface MeanWeather extends Weather {
  observations: number;
}

export interface WeatherWindow extends MeanWeather, WindowBounds {
  minTemperatureC: number | null;
  maxTemperatureC: number | null;
  maxWindSpeedMps: number | null;
  maxPrecipitationMmPerHour: number | null;
}

const UNKNOWN_WEATHER: Weather = {
  temperatureC: null,
  windSpeedMps: null,
  windDirectionDegrees: null,
  precipitationMmPerHour: null,
  cloudCoverPercent: null,
  humidityPercent: null,
  pressureHpa: null,
};

/** The direction of a sum of unit vectors. Null when they cancel out, or were all calm. */
function directionOf(east: number | null, north: number | null): number | null {
  if (east === null || north === null || Math.hypot(east, north) < 1e-9) return null;
  // Without the rounding, 350° and 10° can give 359.99999999999994°.
  const microdegrees = Math.round((Math.atan2(east, north) * 180e6) / Math.PI);
  return ((microdegrees + 360e6) % 360e6) / 1e6;
}

export async function weatherWindows(lake: Lake, feed: string, windows: Windows): Promise<WeatherWindow[]> {
  // A calm has no direction, though providers give it one.
  const spans = sql`
    SELECT *, "windSpeedMps" IS DISTINCT FROM 0 AS blows, ${windowSpan("observedAt", windows)}
    FROM ${await weatherObservations(lake, feed, windows.range)}`;
  type Sums = Omit<WeatherWindow, keyof WindowBounds | "windDirectionDegrees">;
  const rows = await lake.query<Sums & { window_index: number; east: number | null; north: number | null }>(sql`
    SELECT window_index, count(*) AS observations, avg("temperatureC") AS "temperatureC",
           min("temperatureC") AS "minTemperatureC", max("temperatureC") AS "maxTemperatureC",
           avg("windSpeedMps") AS "windSpeedMps", max("windSpeedMps") AS "maxWindSpeedMps",
           sum(sin(radians("windDirectionDegrees"))) FILTER (blows) AS east,
           sum(cos(radians("windDirectionDegrees"))) FILTER (blows) AS north,
           avg("precipitationMmPerHour") AS "precipitationMmPerHour",
           max("precipitationMmPerHour") AS "maxPrecipitationMmPerHour",
           avg("cloudCoverPercent") AS "cloudCoverPercent", avg("humidityPercent") AS "humidityPercent",
           avg("pressureHpa") AS "pressureHpa"
    FROM ${eachWindow(spans, windows)} GROUP BY window_index ORDER BY window_index`);
  return withBounds(
    rows.map(({ east, north, ...row }) => ({ ...row, windDirectionDegrees: directionOf(east, north) })),
    windows,
  );
}

/** By its start, the last earlier observation of each window that ends within an hour of it. */
async function heldOver(lake: Lake, feed: string, windows: readonly WindowBounds[]): Promise<Map<number, Weather>> {
  if (windows.length === 0) return new Map();
  const range = { from: windows[0]!.start - OBSERVATION_HOLDS_MS, to: windows.at(-1)!.start };
  const rows = await lake.query<Weather & { start: number }>(sql`
    FROM (
      SELECT unnest(${windows.map(({ start }) => start)})::BIGINT AS start,
             unnest(${windows.map(({ end }) => end)})::BIGINT AS until
    ) ASOF JOIN (SELECT *, epoch_ms("observedAt") AS at_ms FROM ${await weatherObservations(lake, feed, range)})
      ON start > at_ms
    WHERE until <= at_ms + ${OBSERVATION_HOLDS_MS}`);
  return new Map(rows.map((row) => [row.start, row]));
}

/** Gives each of some windows, in time order, its weather. One without any is kept, with nulls. */
export async function withWeather<T extends WindowBounds>(
  lake: Lake,
  weatherFeed: string,
  windows: Windows,
  rows: readonly T[],
): Promise<(T & { weather: MeanWeather })[]> {
  if (rows.length === 0) return [];
  const observed = new Map((await weatherWindows(lake, weatherFeed, windows)).map((each) => [each.start, each]));
  const between = rows.filter(({ start, end }) => !observed.has(start) && end - start < OBSERVATION_HOLDS_MS);
  const held = await heldOver(lake, weatherFeed, between);
  return rows.map((row) => ({
    ...row,
    weather: observed.get(row.start) ?? { ...(held.get(row.start) ?? UNKNOWN_WEATHER), observations: 0 },
  }));
}
