import { utilisationSamples } from "../../analytics/bikes/samples.js";
import { distanceMeters, type Point } from "../../base/geo.js";
import { HOUR, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import { stations } from "../../lake/tables/bikes.js";
import { weather } from "../../lake/tables/weather.js";

export interface Conditions {
  temperatureC: number | null;
  windSpeedMps: number | null;
  precipitationMmPerHour: number | null;
  cloudCoverPercent: number | null;
}

const MAX_WEATHER_AGE = 3 * HOUR;
const MAX_WEATHER_METERS = 50_000;

/** A SELECT of `start` and `mean`: the system's mean utilisation in each hour of the clock that has samples. */
export async function hourlyUtilisation(lake: Lake, feed: string, range: TimeRange): Promise<Sql> {
  return sql`
    SELECT epoch_ms(observed_at) // ${HOUR} * ${HOUR} AS start, avg(utilisation) AS mean
    FROM ${await utilisationSamples(lake, { feed, range })} GROUP BY start`;
}

/**
 * The weather as it was known when each hour began, by that instant: the last report of the three hours before.
 * A stored forecast was made before its own instant, so it counts as known too.
 */
export async function weatherByHour(
  lake: Lake,
  feed: string | null,
  { from, to }: TimeRange,
): Promise<Map<number, Conditions>> {
  if (feed === null) return new Map();
  const rows = await lake.query<Conditions & { start: number }>(sql`
    SELECT start, temperature_c AS "temperatureC", wind_speed_mps AS "windSpeedMps",
           precipitation_mm AS "precipitationMmPerHour", cloud_cover_percent AS "cloudCoverPercent"
    FROM range(${Math.floor(from / HOUR) * HOUR}, ${to}, ${HOUR}) hours(start)
    JOIN ${await lake.scan(weather, { feed, range: { from: from - HOUR - MAX_WEATHER_AGE, to } })}
      ON epoch_ms(observed_at) BETWEEN start - ${MAX_WEATHER_AGE} AND start
    QUALIFY row_number() OVER (PARTITION BY start ORDER BY observed_at DESC, is_forecast) = 1`);
  return new Map(rows.map(({ start, ...conditions }) => [start, conditions]));
}

/** The middle of a system's stations. */
export async function centreOf(lake: Lake, feed: string): Promise<Point | undefined> {
  const [centre] = await lake.query<Point>(sql`
    SELECT median(latitude) AS latitude, median(longitude) AS longitude
    FROM ${await lake.scan(stations, { feed })} HAVING count(latitude + longitude) > 0`);
  return centre;
}

/** The feed itself if it records weather, or else the one whose weather is nearest, if that is near. */
export async function weatherFeedFor(
  lake: Lake,
  feed: string,
  centre: Point | undefined,
  range: TimeRange,
): Promise<string | null> {
  if ((await lake.snapshot(weather)).feeds().includes(feed)) return feed;
  if (!centre) return null;
  const places = await lake.query<Point & { feed: string }>(sql`
    SELECT feed, median(latitude) AS latitude, median(longitude) AS longitude
    FROM ${await lake.scan(weather, { range })} GROUP BY feed HAVING count(latitude + longitude) > 0 ORDER BY feed`);
  const [nearest] = places.sort((a, b) => distanceMeters(a, centre) - distanceMeters(b, centre));
  return nearest && distanceMeters(nearest, centre) <= MAX_WEATHER_METERS ? nearest.feed : null;
}
