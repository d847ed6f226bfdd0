import type { Random } from "../../base/random.js";
import { DAY, MINUTE, SECOND, utcDate } from "../../base/time.js";
import { chance, clamp, drift, randomFor, SEEDS } from "./chance.js";
import { bridgeWaitMs, hasRoadworks } from "./disruptions.js";
import { type Line, type ScheduledTrip, type Stop, tripsOf, turnSeconds } from "./lines.js";
import { cornerNumber } from "./names.js";
import { rushAt } from "./rhythm.js";
import { type Corner, centrality, crossesRiver } from "./streets.js";
import { rainMmPerHourAt } from "./weather.js";

/** A trip as it turns out on one day. */
export interface Run {
  trip: ScheduledTrip;
  /** The start of its service day. */
  dayStart: number;
  /** That day as GTFS spells it. */
  startDate: string;
  vehicleId: string;
  /** At each stop. The first is when the vehicle takes up the trip. */
  arrivals: number[];
  departures: number[];
}

const DWELL_MS = { bus: 14 * SECOND, train: 28 * SECOND };
/** No run ends later than this, which is what lets a fixed fleet work the line. */
const WORST_DELAY_MS = 20 * MINUTE;
const BOARDING_MS = 90 * SECOND;
const TURNAROUND_MS = 45 * SECOND;
/** Stations with a junction, where trains are held far more often than elsewhere. */
const JUNCTIONS = new Set(["Central Station", "São Bento", "University"]);

export function scheduledTime({ trip, dayStart }: Run, stopIndex: number): number {
  return dayStart + (trip.startSeconds + trip.pattern.stopSeconds[stopIndex]!) * SECOND;
}

/** How many times longer than on an empty, dry street the way between two corners takes. Cars and buses share it. */
export function congestion(from: Corner, to: Corner, instant: number): number {
  const rush = rushAt(instant);
  const bottleneck = 0.45 * centrality(to) + (crossesRiver(from, to) ? 0.7 : 0) + 0.12;
  const district = Math.floor(to[0] / 4) * 10 + Math.floor(to[1] / 4);
  const jam = Math.max(0, drift(instant / (50 * MINUTE), SEEDS.jams, district) - 0.15);
  return 1 + rush * bottleneck + jam * (0.5 + 0.6 * rush) + 0.06 * Math.min(3, rainMmPerHourAt(instant));
}

function pace(line: Line, from: Stop, to: Stop, instant: number): number {
  if (line.mode === "train") return 0.94 + 0.06 * rushAt(instant);
  // Timetables are always too tight in some places and too slack in others.
  const misjudged = 0.36 * (chance(SEEDS.trips, cornerNumber(from.corner), cornerNumber(to.corner)) - 0.5);
  return (0.87 + misjudged) * congestion(from.corner, to.corner, instant) + (hasRoadworks(to.corner) ? 1.3 : 0);
}

function heldMs(line: Line, stop: Stop, next: Stop, instant: number, random: Random): number {
  if (line.mode === "bus") return bridgeWaitMs(stop.corner, next.corner, instant);
  const risk = JUNCTIONS.has(stop.name) ? 0.08 + 0.4 * rushAt(instant) : 0.003;
  return random() < risk ? (2 + 3 * random()) * MINUTE : 0;
}

/** Fills in a run's times, stop by stop. `leader` is the run ahead of it in the same direction. */
function drive(run: Run, readyAt: number, leader: Run | undefined): void {
  const { line, pattern, round } = run.trip;
  const random = randomFor(SEEDS.trips, run.dayStart / DAY, line.number, round, pattern.direction);
  const driver = 0.93 + 0.14 * random();
  const dwellMs = DWELL_MS[line.mode];
  run.departures.push(Math.max(readyAt, scheduledTime(run, 0) + 100 * SECOND * random() ** 3));

  for (let index = 1; index < pattern.stops.length; index++) {
    const [from, stop, next] = [pattern.stops[index - 1]!, pattern.stops[index]!, pattern.stops[index + 1]];
    const left = run.departures[index - 1]!;
    const due = scheduledTime(run, index);
    const lateMs = left - scheduledTime(run, index - 1);
    const hurry = 1 - 0.25 * clamp(lateMs / (12 * MINUTE), 0, 1);
    const drivingMs = due - scheduledTime(run, index - 1) - dwellMs;
    let arrival = left + drivingMs * pace(line, from, stop, left) * driver * hurry * (0.88 + 0.24 * random());
    if (leader && line.mode === "train") arrival = Math.max(arrival, leader.departures[index]! + 40 * SECOND);
    arrival = Math.min(arrival, due + WORST_DELAY_MS);

    // A bus that falls behind its leader finds more people waiting, and the one after it fewer: so they bunch.
    const leaderLateMs = leader ? leader.arrivals[index]! - scheduledTime(leader, index) : 0;
    const crowd = clamp(1 + (1.5 * (arrival - due - leaderLateMs)) / (line.peakHeadwaySeconds * SECOND), 0.4, 2);
    let departure = arrival + dwellMs * crowd * (0.7 + 0.6 * random());
    // Early vehicles wait for their time, but only at every fifth stop.
    if (index % 5 === 0) departure = Math.max(departure, due - 15 * SECOND);
    if (next) departure += heldMs(line, stop, next, departure, random);
    run.arrivals.push(arrival);
    run.departures.push(next ? Math.min(departure, due + WORST_DELAY_MS + dwellMs) : arrival + 30 * SECOND);
  }
}

function simulateDay(line: Line, day: number): Run[] {
  const busySeconds = 2 * turnSeconds(line) + (WORST_DELAY_MS + BOARDING_MS) / SECOND;
  const fleet = Math.ceil(busySeconds / line.peakHeadwaySeconds);
  const startDate = utcDate(day * DAY).replaceAll("-", "");
  const runs: Run[] = [];
  for (const trip of tripsOf(line)) {
    const vehicleId = String((line.number + 1) * 100 + 1 + ((day * line.departures.length + trip.round) % fleet));
    const run: Run = { trip, dayStart: day * DAY, startDate, vehicleId, arrivals: [], departures: [] };
    const wayOut = trip.pattern.direction === 1 ? runs.at(-1) : undefined;
    run.arrivals.push(wayOut?.departures.at(-1) ?? scheduledTime(run, 0) - BOARDING_MS);
    drive(run, run.arrivals[0]! + TURNAROUND_MS, runs.at(-2));
    runs.push(run);
  }
  return runs;
}

const MAX_CACHED_LINE_DAYS = 48;
const simulated = new Map<string, Run[]>();

/** A line's runs on a day, counted from 1970. A day depends on no other, so the result is the same in any order. */
export function runsOn(line: Line, day: number): Run[] {
  const key = `${line.id} ${day}`;
  let runs = simulated.get(key);
  if (!runs) {
    if (simulated.size >= MAX_CACHED_LINE_DAYS) simulated.clear();
    runs = simulateDay(line, day);
    simulated.set(key, runs);
  }
  return runs;
}
