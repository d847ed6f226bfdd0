import type { Point } from "../../base/geo.js";
import { cornerNumber, nameOf } from "./names.js";
import { type Corner, cornersAlong, locate, type Path, POINTS_PER_LEG, pathThrough } from "./streets.js";

export type Mode = "bus" | "train";

export interface Stop extends Point {
  id: string;
  name: string;
  corner: Corner;
}

/** A line in one direction. */
export interface Pattern {
  direction: 0 | 1;
  path: Path;
  stops: Stop[];
  /** Along the path, for each stop. */
  stopMeters: number[];
  /** Scheduled seconds after the first departure, for each stop. */
  stopSeconds: number[];
}

export interface Line {
  id: string;
  /** Its place among the lines of all modes. */
  number: number;
  mode: Mode;
  shortName: string;
  longName: string;
  color: string;
  patterns: readonly [Pattern, Pattern];
  /** When each round trip starts, in seconds of the day. Every day has the same timetable. */
  departures: number[];
  peakHeadwaySeconds: number;
}

export interface ScheduledTrip {
  id: string;
  line: Line;
  pattern: Pattern;
  /** Which of the day's round trips it is half of. */
  round: number;
  startSeconds: number;
}

type Plan = readonly [id: string, color: string, peakHeadwayMinutes: number, turns: string];

const BUS_PLANS: readonly Plan[] = [
  ["1", "0E7C86", 8, "0,1 4,1 5,0 10,0 10,2 16,2 16,0 21,0 24,3"],
  ["2", "E08A00", 8, "11,0 11,6 9,8 9,13 7,15"],
  ["3", "7B4FB5", 10, "2,11 2,8 5,5 8,5 8,3 13,3 13,1"],
  ["4", "2E8B3D", 8, "12,0 12,5 17,5 17,8 21,12 21,14"],
  ["5", "C2438A", 10, "0,6 3,6 4,7 11,7 13,9 22,9 23,10 24,10"],
  ["6", "8A6D3B", 12, "9,1 9,4 13,4 13,12 12,13 12,15"],
  ["7", "3F9BD8", 12, "9,1 11,1 11,2 17,2 19,4 22,4 22,6 23,7 24,7"],
  ["8", "7A8B1E", 15, "3,14 6,11 11,11 12,12 17,12 19,10 19,1"],
  ["9", "D9643A", 15, "1,3 5,3 6,2 6,9 5,10 5,12 3,14"],
];

// A train calls only at the corners listed. Train Tracker knows lines by colour.
const TRAIN_PLANS: readonly Plan[] = [
  ["red", "C8102E", 7, "2,11 4,9 6,6 8,3 11,2 14,3 17,5 19,6 21,9 22,12 21,14"],
  ["blue", "1D4FBF", 8, "7,15 9,11 11,7 11,5 11,2 13,1 16,1 19,1 22,2 24,3"],
];

const PACE = { bus: { metersPerSecond: 7.5, stopSeconds: 22 }, train: { metersPerSecond: 16, stopSeconds: 40 } };
const LAYOVER_SECONDS = 240;
const DAY_SECONDS = 86_400;

export function stopIdOf(mode: Mode, corner: Corner): string {
  return String((mode === "bus" ? 1000 : 40_000) + cornerNumber(corner));
}

function patternOf(mode: Mode, corners: readonly Corner[], direction: 0 | 1): Pattern {
  const path = pathThrough(corners, mode === "bus" ? "street" : "railway");
  const stopMeters = corners.map((_, index) => path.meters[index * POINTS_PER_LEG]!);
  const { metersPerSecond, stopSeconds } = PACE[mode];
  return {
    direction,
    path,
    stops: corners.map((corner) => ({
      id: stopIdOf(mode, corner),
      name: nameOf(corner),
      corner,
      ...locate(corner),
    })),
    stopMeters,
    stopSeconds: stopMeters.map(
      (meters, index) => 5 * Math.round((meters / metersPerSecond + index * stopSeconds) / 5),
    ),
  };
}

function departuresOf(peakHeadwayMinutes: number, firstMinute: number): number[] {
  const departures: number[] = [];
  const lastSeconds = DAY_SECONDS + (firstMinute - peakHeadwayMinutes) * 60;
  for (let seconds = firstMinute * 60; seconds <= lastSeconds && seconds < DAY_SECONDS; ) {
    departures.push(seconds);
    const hour = seconds / 3600;
    const isPeak = (hour >= 6.5 && hour < 9.5) || (hour >= 15.5 && hour < 19);
    seconds += 60 * Math.round(peakHeadwayMinutes * (isPeak ? 1 : hour >= 5 && hour < 22 ? 1.25 : 1.6));
  }
  return departures;
}

function lineOf(mode: Mode, [id, color, peakHeadwayMinutes, text]: Plan, number: number): Line {
  const turns = text.split(" ").map((pair) => pair.split(",").map(Number) as [number, number]);
  const corners = mode === "bus" ? cornersAlong(turns) : turns;
  return {
    id,
    number,
    mode,
    shortName: id.charAt(0).toUpperCase() + id.slice(1),
    longName: `${nameOf(corners[0]!)} – ${nameOf(corners.at(-1)!)}`,
    color,
    patterns: [patternOf(mode, corners, 0), patternOf(mode, corners.toReversed(), 1)],
    departures: departuresOf(peakHeadwayMinutes, (number * 3) % 7),
    peakHeadwaySeconds: peakHeadwayMinutes * 60,
  };
}

export const LINES: Readonly<Record<Mode, readonly Line[]>> = {
  bus: BUS_PLANS.map((plan, index) => lineOf("bus", plan, index)),
  train: TRAIN_PLANS.map((plan, index) => lineOf("train", plan, BUS_PLANS.length + index)),
};

/** From a round trip's start to the start of its way back. */
export function turnSeconds(line: Line): number {
  return 60 * Math.ceil((line.patterns[0].stopSeconds.at(-1)! + LAYOVER_SECONDS) / 60);
}

/** A day's trips, each way out followed by its way back. The last ones run past 24:00. */
export function tripsOf(line: Line): ScheduledTrip[] {
  return line.departures.flatMap((seconds, round) =>
    line.patterns.map((pattern) => ({
      id: `${line.id}-${pattern.direction === 0 ? "out" : "back"}-${String(round + 1).padStart(3, "0")}`,
      line,
      pattern,
      round,
      startSeconds: seconds + pattern.direction * turnSeconds(line),
    })),
  );
}
