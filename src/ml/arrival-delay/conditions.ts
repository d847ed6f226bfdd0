import { LakeCache } from "../../analytics/timetable/lake-cache.js";
import { DAY, HOUR, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { stopVisits } from "../../lake/tables/performed.js";
import { localTime } from "../models/local-time.js";
import { type Conditions as Weather, weatherByHour } from "../utilisation/hours.js";
import { type Moment, spanOf } from "./moments.js";

/** Forecasts within one such period share the summary of earlier days. */
export const PERIOD_MS = 3 * HOUR;
/** How far back single passages are looked at. */
export const RECENT_MS = 4 * HOUR;
const USUAL_MS = 14 * DAY;
/** A passage at another time of day, or on another kind of day, counts for this much less. */
const UNLIKE_DISCOUNT = 10;
const LIKE_HOURS = 2;

/** One vehicle's time from its visit at a stop to its visit at the next. */
export interface Passage {
  runKey: string;
  knownAt: number;
  visitedAt: number;
  seconds: number;
  scheduledSeconds: number;
  /** At the link's end. */
  delaySeconds: number;
}

/** A link over the last two weeks, mostly at this time of day. */
export interface UsualLink {
  weight: number;
  seconds: number;
  gainSeconds: number;
}

/** What a forecast may draw on. Passages may reach past a moment; whoever reads them stops at its time. */
export interface Conditions {
  /** By `linkKey`, in the order in which they became known. */
  passages: ReadonlyMap<string, readonly Passage[]>;
  usual: ReadonlyMap<string, UsualLink>;
  /** By the start of the hour. */
  weather: ReadonlyMap<number, Weather>;
}

/** Leaving a trip's first stop is a link too: it comes from nowhere, is given no time, and takes as long as it is late. */
export function linkKey(fromStopId: string | undefined, toStopId: string): string {
  return `${fromStopId ?? ""}\n${toStopId}`;
}

const LINK = sql`coalesce(previous_stop_id, '') || chr(10) || stop_id`;
const SECONDS = sql`if(previous_stop_id IS NULL, delay_seconds, link_seconds)`;
const SCHEDULED_SECONDS = sql`coalesce(link_scheduled_seconds, 0)`;

export function periodOf(at: number): TimeRange {
  const from = Math.floor(at / PERIOD_MS) * PERIOD_MS;
  return { from, to: from + PERIOD_MS };
}

const usualCache = new LakeCache<Map<string, UsualLink>>(8);

async function loadUsual(lake: Lake, feed: string, period: TimeRange, zone: string): Promise<Map<string, UsualLink>> {
  const range = { from: period.from - USUAL_MS, to: period.from - HOUR };
  // Live recording only adds newer rows, so the summary stands until an import or a repair adds files that start here.
  const files = (await lake.snapshot(stopVisits)).files({ feed, ranges: [range] });
  const change = files.reduce((last, file) => Math.max(last, file.changedIn), -1);
  return usualCache.get(lake, [feed, period.from, change], async () => {
    const { hour, weekend } = localTime(period.from + PERIOD_MS / 2, zone);
    const rows = await lake.query<UsualLink & { link: string }>(sql`
      SELECT link, sum(weight) / ${UNLIKE_DISCOUNT} AS weight, sum(weight * seconds) / sum(weight) AS seconds,
             sum(weight * (seconds - scheduled)) / sum(weight) AS "gainSeconds"
      FROM (
        SELECT ${LINK} AS link, ${SCHEDULED_SECONDS} AS scheduled,
               least(${SECONDS}, scheduled + greatest(300, scheduled)) AS seconds,
               abs(local_hour + 0.5 - ${hour}) AS hours_apart,
               if(least(hours_apart, 24 - hours_apart) <= ${LIKE_HOURS} AND (isodow(service_date) >= 6) = ${weekend === 1},
                  ${UNLIKE_DISCOUNT}, 1) AS weight
        FROM ${await lake.scan(stopVisits, { feed, range })} WHERE ${SECONDS} IS NOT NULL
      ) GROUP BY link`);
    return new Map(rows.map((row) => [row.link, row]));
  });
}

async function loadPassages(lake: Lake, feed: string, moments: readonly Moment[]): Promise<Map<string, Passage[]>> {
  const { from, to } = spanOf(moments);
  const stopIds = new Set([...new Set(moments.map(({ run }) => run.trip.pattern))].flatMap((each) => each.stopIds));
  const query = sql`
    SELECT ${LINK} AS link, service_date || ' ' || trip_id_performed AS "runKey",
           epoch_ms(known_at)::DOUBLE AS "knownAt", epoch_ms(visited_at)::DOUBLE AS "visitedAt",
           ${SECONDS} AS seconds, ${SCHEDULED_SECONDS} AS "scheduledSeconds", delay_seconds AS "delaySeconds"
    FROM ${await lake.scan(stopVisits, { feed, range: { from: from - RECENT_MS, to } })}
    WHERE stop_id IN (SELECT unnest(${[...stopIds]})) AND ${SECONDS} IS NOT NULL
    ORDER BY known_at, trip_id_performed, scheduled_stop_sequence`;
  const passages = new Map<string, Passage[]>();
  for await (const rows of lake.stream<Passage & { link: string }>(query)) {
    for (const row of rows) passages.get(row.link)?.push(row) ?? passages.set(row.link, [row]);
  }
  return passages;
}

/** Gives each moment, in the order of their periods, with its conditions. Only one period's are held at a time. */
export async function* withConditions(
  lake: Lake,
  feed: string,
  weatherFeed: string | null,
  moments: readonly Moment[],
): AsyncGenerator<[Moment, Conditions]> {
  for (const from of new Set(moments.map(({ at }) => periodOf(at).from))) {
    const own = moments.filter(({ at }) => periodOf(at).from === from);
    const [passages, usual, weather] = await Promise.all([
      loadPassages(lake, feed, own),
      loadUsual(lake, feed, periodOf(from), own[0]!.run.zone),
      weatherByHour(lake, weatherFeed, spanOf(own)),
    ]);
    for (const moment of own) yield [moment, { passages, usual, weather }];
  }
}
