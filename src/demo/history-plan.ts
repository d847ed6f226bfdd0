import { DAY, HOUR, MINUTE, SECOND, subtractRanges, type TimeRange } from "../base/time.js";
import type { Progress } from "./folder.js";
import type { DemoFeed } from "./settings.js";
import { stationStatus } from "./wire/gbfs.js";
import { serviceAlerts, tripUpdates, vehiclePositions } from "./wire/gtfs-realtime.js";
import { WEATHER_INTERVAL_MS, weatherForecast } from "./wire/open-meteo.js";
import { emissionOutput } from "./wire/sumo.js";
import { trainPositions } from "./wire/train-tracker.js";

export const MAX_DAYS = 7;

/** What one source would have answered in the past. It is sparser than live polling, to be ready sooner. */
export interface HistoryPart {
  feed: DemoFeed;
  source: string;
  format: string;
  stepMs: number;
  /** How far back it goes, as a multiple of the days asked for. */
  reach: number;
  render(instant: number): Uint8Array | string;
}

/** A model of a system's hours has only 24 cases a day to learn from, so bikes and weather go back further. */
const LONG_REACH = 4;
const ROAD_STEP_MS = MINUTE;

const PARTS: readonly HistoryPart[] = [
  {
    feed: "weather",
    source: "forecast",
    format: "open-meteo",
    stepMs: WEATHER_INTERVAL_MS,
    reach: LONG_REACH,
    render: weatherForecast,
  },
  { feed: "buses", source: "positions", format: "gtfs-rt", stepMs: 40 * SECOND, reach: 1, render: vehiclePositions },
  { feed: "buses", source: "trip-updates", format: "gtfs-rt", stepMs: 5 * MINUTE, reach: 1 / 3, render: tripUpdates },
  { feed: "buses", source: "alerts", format: "gtfs-rt", stepMs: 10 * MINUTE, reach: 1, render: serviceAlerts },
  { feed: "trains", source: "positions", format: "cta", stepMs: MINUTE, reach: 1, render: trainPositions },
  {
    feed: "bikes",
    source: "station_status",
    format: "gbfs",
    stepMs: 15 * MINUTE,
    reach: LONG_REACH,
    render: stationStatus,
  },
  {
    feed: "roads",
    source: "emissions",
    format: "sumo",
    stepMs: ROAD_STEP_MS,
    reach: 1,
    render: (instant) => emissionOutput(instant, ROAD_STEP_MS, 1),
  },
];

/** The last hours come first, so that the time slider works within seconds. Each round is one commit a table. */
const ROUND_AGES_MS = [0, 3 * HOUR, DAY, Number.POSITIVE_INFINITY];

export interface Gap {
  part: HistoryPart;
  range: TimeRange;
}

export function keyOf({ feed, source }: HistoryPart): string {
  return `${feed}/${source}`;
}

/** What the lake lacks of the `days` before `now`, in rounds from the newest to the oldest. */
export function planHistory(now: number, days: number, covered: Progress["covered"]): Gap[][] {
  const rounds = ROUND_AGES_MS.slice(1).map((oldestMs, round) =>
    PARTS.flatMap((part) => {
      const from = now - Math.min(oldestMs, Math.round(days * part.reach * DAY));
      const wanted = { from, to: now - ROUND_AGES_MS[round]! };
      return subtractRanges(wanted, covered[keyOf(part)] ?? []).map((range) => ({ part, range }));
    }),
  );
  return rounds.filter((gaps) => gaps.length > 0);
}

/** Whole multiples of the step, so that every start picks the same instants. */
export function* instantsOf({ part: { stepMs }, range }: Gap): Generator<number> {
  for (let instant = Math.ceil(range.from / stepMs) * stepMs; instant < range.to; instant += stepMs) yield instant;
}
