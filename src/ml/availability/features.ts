import { distanceMeters, type Point } from "../../base/geo.js";
import { HOUR, MINUTE } from "../../base/time.js";
import type { Feature } from "../learners/examples.js";
import { selectQuantile } from "../learners/quantile.js";
import { daysBefore, localTime } from "../models/local-time.js";

/** All stations at one instant, in the order of `Network.ids`. NaN where a station is unlisted or off the street. */
export interface Snapshot {
  at: number;
  /** Those that can be rented: none at a closed station, whose bikes count as disabled. */
  bikes: Float32Array;
  /** 1 or 0. */
  closed: Float32Array;
  docks: Float32Array;
  disabled: Float32Array;
  quietMinutes: Float32Array;
}

export interface Network {
  zone: string;
  ids: string[];
  places: (Point | null)[];
  neighbours: number[][];
}

export const HISTORY_DAYS = 14;
const NEIGHBOURS = 8;
const METERS_PER_DEGREE = 111_000;
const LAGS = [HOUR, 2 * HOUR, 3 * HOUR];
/** Snapshots further from an instant than this say nothing about it. */
export const MAX_DISTANCE = 90 * MINUTE;

const NAMES = [
  "bikes",
  "closed",
  "usuallyClosedThen",
  "freeDocks",
  "fill",
  "disabledBikes",
  "minutesSinceReport",
  "changeLastHour",
  "changeLast2Hours",
  "changeLast3Hours",
  "localHour",
  "weekday",
  "horizonMinutes",
  "latitude",
  "longitude",
  "usualChange",
  "medianChange",
  "changeFromSimilarLevels",
  "usualSwing",
  "changeYesterday",
  "changeLastWeek",
  "usualBikesThen",
  "gapToUsualThen",
  "gapToUsualNow",
  "gapToDailyLevel",
  "usualChangeHourBefore",
  "usualChangeHourAfter",
  "nearbyBikes",
  "nearbyFill",
  "nearbyChangeLastHour",
  "nearbyUsualChange",
  "nearbyGapToUsualThen",
  "nearbyGapToUsualNow",
  "systemSwingLastHour",
] as const;

export const FEATURES: Feature[] = NAMES.map((name) => ({ name }));

export function networkOf(zone: string, stations: readonly { id: string; place: Point | null }[]): Network {
  const places = stations.map(({ place }) => place);
  const neighbours = places.map((place, station) => {
    const nearest: { other: number; meters: number }[] = [];
    places.forEach((there, other) => {
      if (!place || !there || other === station) return;
      const toBeat = nearest[NEIGHBOURS - 1]?.meters ?? Number.POSITIVE_INFINITY;
      // Most stations are ruled out by latitude alone, which spares the trigonometry.
      if (Math.abs(place.latitude - there.latitude) * METERS_PER_DEGREE >= toBeat) return;
      const meters = distanceMeters(place, there);
      if (meters >= toBeat) return;
      nearest.splice(nearest.findLastIndex((near) => near.meters <= meters) + 1, 0, { other, meters });
      nearest.length = Math.min(nearest.length, NEIGHBOURS);
    });
    return nearest.map(({ other }) => other);
  });
  return { zone, ids: stations.map(({ id }) => id), places, neighbours };
}

/** The earlier instants that `featureRows` looks at. */
export function instantsConsulted(at: number, dueAt: number, zone: string): number[] {
  const days = Array.from({ length: HISTORY_DAYS }, (_, day) => sameHoursOn(day + 1, at, dueAt, zone));
  return [...LAGS.map((lag) => at - lag), ...days.flat()];
}

function sameHoursOn(daysAgo: number, at: number, dueAt: number, zone: string): number[] {
  const start = daysBefore(at, daysAgo, zone);
  return [start - HOUR, start, start + dueAt - at, start + dueAt - at + HOUR];
}

/** The items just before and after an instant, where they are near enough. `sorted` is in time order. */
export function around<T extends { at: number }>(sorted: readonly T[], instant: number): T[] {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]!.at <= instant) low = middle + 1;
    else high = middle;
  }
  return sorted.slice(Math.max(0, low - 1), low + 1).filter(({ at }) => Math.abs(at - instant) <= MAX_DISTANCE);
}

/**
 * Each station's features at the snapshot `now`, for a forecast of `dueAt`; undefined for an unlisted one.
 * Training and serving both call this. Whatever `history` holds from `now` on is ignored.
 */
export function featureRows(
  network: Network,
  history: readonly Snapshot[],
  now: Snapshot,
  dueAt: number,
): (Float32Array | undefined)[] {
  const { zone, places, neighbours } = network;
  const known = [...history.filter(({ at }) => at < now.at), now];
  const unknown = new Float32Array(now.bikes.length).fill(Number.NaN);
  const bikesAt = (instant: number): Float32Array => interpolate(known, instant, "bikes") ?? unknown;
  const { hour, weekday, weekend } = localTime(now.at, zone);
  const days = Array.from({ length: HISTORY_DAYS }, (_, day): PastDay => {
    const instants = sameHoursOn(day + 1, now.at, dueAt, zone);
    const [before, start, end, after] = instants.map(bikesAt);
    const closedAtEnd = interpolate(known, instants[2]!, "closed") ?? unknown;
    const isAlike = localTime(instants[1]!, zone).weekend === weekend;
    return { before: before!, start: start!, end: end!, after: after!, closedAtEnd, isAlike };
  });
  const changes = LAGS.map((lag) => bikesAt(now.at - lag).map((earlier, station) => now.bikes[station]! - earlier));
  const habits = Array.from(now.bikes, (bikes, station) => habitsOf(days, station, bikes));
  const fill = now.bikes.map((bikes, station) => bikes / (bikes + now.docks[station]!));
  const systemSwing = meanOfKnown(Array.from(changes[0]!, Math.abs));
  const changeOn = (day: PastDay, station: number): number => day.end[station]! - day.start[station]!;

  return Array.from(now.bikes, (bikes, station) => {
    if (Number.isNaN(bikes)) return undefined;
    const nearby = (value: (other: number) => number): number => meanOfKnown(neighbours[station]!.map(value));
    const own = habits[station]!;
    const row: Record<(typeof NAMES)[number], number> = {
      bikes,
      closed: now.closed[station]!,
      usuallyClosedThen: own.closedThen,
      freeDocks: now.docks[station]!,
      fill: fill[station]!,
      disabledBikes: now.disabled[station]!,
      minutesSinceReport: now.quietMinutes[station]!,
      changeLastHour: changes[0]![station]!,
      changeLast2Hours: changes[1]![station]!,
      changeLast3Hours: changes[2]![station]!,
      localHour: hour,
      weekday,
      horizonMinutes: (dueAt - now.at) / MINUTE,
      latitude: places[station]?.latitude ?? Number.NaN,
      longitude: places[station]?.longitude ?? Number.NaN,
      usualChange: own.change,
      medianChange: own.medianChange,
      changeFromSimilarLevels: own.changeFromSimilarLevels,
      usualSwing: own.swing,
      changeYesterday: changeOn(days[0]!, station),
      changeLastWeek: changeOn(days[6]!, station),
      usualBikesThen: own.bikesThen,
      gapToUsualThen: own.bikesThen - bikes,
      gapToUsualNow: own.bikesNow - bikes,
      gapToDailyLevel: meanOfKnown(days.map(({ end }) => end[station]!)) - bikes,
      usualChangeHourBefore: own.changeBefore,
      usualChangeHourAfter: own.changeAfter,
      nearbyBikes: nearby((other) => now.bikes[other]!),
      nearbyFill: nearby((other) => fill[other]!),
      nearbyChangeLastHour: nearby((other) => changes[0]![other]!),
      nearbyUsualChange: nearby((other) => habits[other]!.change),
      nearbyGapToUsualThen: nearby((other) => habits[other]!.bikesThen - now.bikes[other]!),
      nearbyGapToUsualNow: nearby((other) => habits[other]!.bikesNow - now.bikes[other]!),
      systemSwingLastHour: systemSwing,
    };
    return new Float32Array(NAMES.map((name) => row[name]));
  });
}

/** Every station's bikes on an earlier day: at the forecast's two times of day, and an hour to either side. */
interface PastDay {
  before: Float32Array;
  start: Float32Array;
  end: Float32Array;
  after: Float32Array;
  closedAtEnd: Float32Array;
  /** Whether it and today are both working days, or both not. */
  isAlike: boolean;
}

interface Habits {
  change: number;
  medianChange: number;
  changeFromSimilarLevels: number;
  swing: number;
  bikesNow: number;
  bikesThen: number;
  closedThen: number;
  changeBefore: number;
  changeAfter: number;
}

/** What a station did at this time on days like today; on any days, until it has seen one like today. */
function habitsOf(days: readonly PastDay[], station: number, bikes: number): Habits {
  const seen = days.filter(({ start, end }) => !Number.isNaN(end[station]! - start[station]!));
  const alike = seen.some(({ isAlike }) => isAlike) ? seen.filter(({ isAlike }) => isAlike) : seen;
  const changes = alike.map(({ start, end }) => end[station]! - start[station]!);
  // A full station can only lose bikes and an empty one only gain, so days that began like today count most.
  const weights = alike.map(({ start }) => 1 / (2 + Math.abs(start[station]! - bikes)) ** 2);
  return {
    change: meanOfKnown(changes),
    medianChange: median(changes),
    changeFromSimilarLevels: meanOfKnown(changes.map((change, day) => change * weights[day]!)) / meanOfKnown(weights),
    swing: meanOfKnown(changes.map(Math.abs)),
    bikesNow: meanOfKnown(alike.map(({ start }) => start[station]!)),
    bikesThen: median(alike.map(({ end }) => end[station]!)),
    closedThen: meanOfKnown(alike.map(({ closedAtEnd }) => closedAtEnd[station]!)),
    changeBefore: meanOfKnown(alike.map(({ before, start }) => start[station]! - before[station]!)),
    changeAfter: meanOfKnown(alike.map(({ end, after }) => after[station]! - end[station]!)),
  };
}

function interpolate(known: readonly Snapshot[], instant: number, field: "bikes" | "closed"): Float32Array | undefined {
  const [first, second] = around(known, instant);
  if (!first || !second) return first && Math.abs(first.at - instant) <= MAX_DISTANCE / 3 ? first[field] : undefined;
  const [from, to, share] = [first[field], second[field], (instant - first.at) / (second.at - first.at)];
  return share === 0 ? from : from.map((value, station) => value + share * (to[station]! - value));
}

function meanOfKnown(values: readonly number[]): number {
  let [sum, count] = [0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

function median(values: readonly number[]): number {
  return values.length > 0 ? selectQuantile(new Float64Array(values), 0.5) : Number.NaN;
}
