import { MINUTE, SECOND } from "../../base/time.js";
import { type Run, scheduledArrival, scheduledDeparture, scheduledPassing, stopAfter } from "../timetable/run.js";
import { arrivalMeters, departureMeters, type Move, passingTime, visitMeters } from "./crossings.js";
import { type Fix, JITTER_METERS, locate, type Report } from "./locate.js";

/** Nothing is interpolated over a silence of more than this many of the run's usual intervals, within the bounds. */
const SILENCE = { intervals: 8, minMs: 3 * MINUTE, maxMs: 30 * MINUTE };
const ASSUMED_INTERVAL_MS = MINUTE;
const INTERVALS_KEPT = 5;
/** Repeated coordinates were out of date if the step after them is this many times the timetable's pace. */
const STALE_TIMES_PACE = 2.5;
/** A run is underway once it has come this far in order, and not implausibly early. */
const UNDERWAY = { meters: 300, maxEarlyMs: 10 * MINUTE };
/** Standing this long before the trip is due to leave is layover, wherever along the path it is taken. */
const LAYOVER_MS = 2 * MINUTE;
/** A second vehicle takes a run over when the first has made no headway for this long. */
const HANDOVER_MS = 2 * MINUTE;
/** A visit is published without its departure after this long at the stop. */
const MAX_DWELL_MS = 15 * MINUTE;
/** No visit becomes known later than this after it happened. Queries by actual time rely on it. */
export const KNOWN_WITHIN_MS = 60 * MINUTE;

export interface Visit {
  stopIndex: number;
  vehicleId: string;
  /** Null at the first stop. */
  arrival: number | null;
  departure: number | null;
  /** The arrival at the stop before (at the first, the departure), if that was seen. */
  previousTime: number | null;
}

/**
 * All that is remembered of a run. It depends only on the reports so far, and no visit is ever taken back, so what was
 * derived up to an instant is the same whatever comes after.
 */
export interface Track {
  /** The last believed position, at the time when its coordinates first appeared. */
  fix?: Fix;
  /** The last report that repeated those coordinates, or the first. */
  heardAt: number;
  /** When the vehicle last made headway, and where. */
  advanced: { at: number; meters: number };
  intervalsMs: readonly number[];
  /** The longest that repeated coordinates have turned out to be out of date. */
  staleMs: number;
  /** Reports that agree with each other but not with `fix`: outliers, unless more follow. */
  doubted: readonly Fix[];
  underway: boolean;
  /** Whether its last move was back along the path. */
  reversing: boolean;
  /** Where the unbroken drive began that may turn out to be the run. */
  startMeters: number;
  /** The first stop that has been neither visited nor passed unseen. */
  nextStop: number;
  /** The stop that the vehicle has reached and not yet left. */
  dwelling?: Visit | undefined;
  lastVisit?: Visit | undefined;
  /** Complete visits that are not yet published. */
  held: readonly Visit[];
}

/** Where a run stood at one report. */
export interface Progress {
  meters: number;
  delaySeconds: number;
  /** Since the vehicle last made headway. */
  standingSeconds: number;
  /** The first stop still to be reached (the first stop: to be left); the number of stops at the end. */
  nextStop: number;
}

export function newTrack(): Track {
  const advanced = { at: 0, meters: 0 };
  return {
    heardAt: 0,
    advanced,
    intervalsMs: [],
    staleMs: 0,
    doubted: [],
    underway: false,
    reversing: false,
    startMeters: 0,
    nextStop: 0,
    held: [],
  };
}

export function visitTime(visit: Visit): number {
  return visit.arrival ?? visit.departure!;
}

function silenceLimitMs({ intervalsMs }: Track): number {
  const usualMs = intervalsMs.toSorted((a, b) => a - b)[(intervalsMs.length - 1) >> 1] ?? ASSUMED_INTERVAL_MS;
  return Math.min(SILENCE.maxMs, Math.max(SILENCE.minMs, SILENCE.intervals * usualMs));
}

/** The first stop whose arrival (the first stop's departure) lies beyond a place. */
function firstStopAhead(run: Run, meters: number): number {
  if (meters < departureMeters(run, 0)) return 0;
  const next = Math.max(1, stopAfter(run.trip.pattern, meters));
  return next < run.trip.stopSequences.length && meters >= arrivalMeters(run, next) ? next + 1 : next;
}

function closeVisit(track: Track, departure: number | null): void {
  if (track.dwelling) track.held = [...track.held, { ...track.dwelling, departure }];
  track.dwelling = undefined;
}

function crossStops(run: Run, track: Track, move: Move, vehicleId: string): void {
  const stops = run.trip.stopSequences.length;
  for (;;) {
    if (track.dwelling) {
      const leftMeters = departureMeters(run, track.dwelling.stopIndex);
      if (move.toMeters < leftMeters) return;
      closeVisit(track, passingTime(run, move, leftMeters));
    }
    const stopIndex = track.nextStop;
    if (stopIndex >= stops) return;
    const meters = visitMeters(run, stopIndex);
    if (move.toMeters < meters) return;
    const time = passingTime(run, move, meters);
    const previousTime = track.lastVisit?.stopIndex === stopIndex - 1 ? visitTime(track.lastVisit) : null;
    track.dwelling = { stopIndex, vehicleId, arrival: stopIndex === 0 ? null : time, departure: null, previousTime };
    track.nextStop++;
    track.lastVisit = stopIndex === 0 ? { ...track.dwelling, departure: time } : track.dwelling;
    if (stopIndex === 0 || stopIndex === stops - 1) closeVisit(track, stopIndex === 0 ? time : null);
  }
}

/** Forgets a drive that turned out not to be the run. */
function startOver(run: Run, track: Track, meters: number): void {
  track.held = [];
  track.dwelling = track.lastVisit = undefined;
  track.startMeters = meters;
  track.nextStop = firstStopAhead(run, meters);
}

/** Puts the vehicle somewhere without a word on how it got there. Before the run is underway, that starts it over. */
function jumpTo(run: Run, track: Track, fix: Fix): void {
  if (!track.underway) startOver(run, track, fix.meters);
  closeVisit(track, null);
  track.nextStop = Math.max(track.nextStop, firstStopAhead(run, fix.meters));
  track.reversing = fix.meters < (track.fix?.meters ?? 0);
  track.advanced = { at: fix.at, meters: fix.meters };
  track.fix = fix;
  track.heardAt = fix.at;
}

function driveTo(run: Run, track: Track, last: Fix, fix: Fix): void {
  if (fix.meters > last.meters) {
    // Repeated coordinates mean a standing vehicle or a stale feed. The length of the next step tells which: the
    // vehicle set off no later than it had to, to get here at the timetable's pace.
    const neededMs = scheduledPassing(run, fix.meters) - scheduledPassing(run, last.meters);
    const from = Math.max(last.at, Math.min(track.heardAt, fix.at - neededMs));
    const wasStale = neededMs > STALE_TIMES_PACE * (fix.at - track.heardAt);
    if (wasStale) track.staleMs = Math.max(track.staleMs, Math.min(track.heardAt - from, silenceLimitMs(track)));
    const move = { fromMeters: last.meters, toMeters: fix.meters, from, to: fix.at };
    if (fix.at - from <= silenceLimitMs(track)) crossStops(run, track, move, fix.vehicleId);
    else if (firstStopAhead(run, fix.meters) > track.nextStop || track.dwelling) jumpTo(run, track, fix);
  }
  if (fix.meters > track.advanced.meters + JITTER_METERS / 3) {
    track.advanced = { at: fix.at, meters: fix.meters };
    track.reversing = false;
  }
  track.fix = { ...fix, meters: Math.max(fix.meters, last.meters) };
  track.heardAt = fix.at;
}

/** Keeps a report that doesn't follow from the last believed one. Returns whether enough of them now agree. */
function doubt(run: Run, track: Track, last: Fix, fix: Fix): boolean {
  const before = track.doubted.at(-1);
  if (before?.latitude === fix.latitude && before.longitude === fix.longitude) return false;
  const continued = before && locate(run, fix, before, true);
  track.doubted = continued?.follows ? [...track.doubted, continued.fix] : [fix];
  const [first, ...rest] = track.doubted as [Fix, ...Fix[]];
  const forward = first.meters > last.meters;
  if (rest.length < (forward ? 1 : 2)) return false;
  if (forward && first.vehicleId === last.vehicleId) driveTo(run, track, last, first);
  else jumpTo(run, track, first);
  for (const next of rest) driveTo(run, track, track.fix!, next);
  return true;
}

/** Returns whether the report was believed. */
function absorb(run: Run, track: Track, report: Report): boolean {
  const last = track.fix;
  if (last && report.at <= track.heardAt) return false;
  const sameVehicle = last?.vehicleId === report.vehicleId;
  if (last && !sameVehicle && track.underway && report.at - track.advanced.at < HANDOVER_MS) {
    // Two vehicles may report one trip at once. The newcomer is heard early only if it carries straight on.
    const step = locate(run, report, last, true);
    if (!step?.follows || step.fix.meters < last.meters) return false;
  }
  const intervalMs = report.at - track.heardAt;
  if (last && report.latitude === last.latitude && report.longitude === last.longitude) track.heardAt = report.at;
  else {
    const location = locate(run, report, last, track.underway);
    if (!location) return false;
    const { fix, follows } = location;
    const backAtStart = !track.underway && track.nextStop > 0 && fix.meters < departureMeters(run, 0);
    if (last && follows && !backAtStart) driveTo(run, track, last, fix);
    else if (!last || (!track.underway && fix.meters < last.meters)) jumpTo(run, track, fix);
    else if (!doubt(run, track, last, fix)) return false;
  }
  track.doubted = [];
  if (sameVehicle) track.intervalsMs = [...track.intervalsMs.slice(1 - INTERVALS_KEPT), intervalMs];
  return true;
}

function hasSetOff(run: Run, { startMeters }: Track, { at, meters }: Fix): boolean {
  const { stopMeters } = run.trip.pattern;
  // Before the trip is due to leave, a drive that began along the way is the end of the trip before.
  if (at < scheduledDeparture(run, 0) && startMeters >= departureMeters(run, 0)) return false;
  const halfMeters = (stopMeters.at(-1)! - stopMeters[0]!) / 2;
  const plausible = at >= scheduledPassing(run, meters) - UNDERWAY.maxEarlyMs;
  return (
    meters - Math.max(startMeters, stopMeters[0]!) >= (plausible ? Math.min(UNDERWAY.meters, halfMeters) : halfMeters)
  );
}

/** Seconds behind the timetable at a place. Waiting at the first stop, or out a planned wait, is not being early. */
function delayAt(run: Run, meters: number, at: number): number {
  const reached = firstStopAhead(run, meters) - 1;
  if (reached < 0) return Math.max(0, at - scheduledDeparture(run, 0)) / SECOND;
  if (reached === 0 || meters >= departureMeters(run, reached)) return (at - scheduledPassing(run, meters)) / SECOND;
  const early = Math.min(0, at - scheduledArrival(run, reached));
  return (early + Math.max(0, at - scheduledDeparture(run, reached))) / SECOND;
}

function progressOf(run: Run, track: Track, fix: Fix): Progress {
  const standingSeconds = (track.heardAt - track.advanced.at) / SECOND;
  // Time under repeated coordinates counts as standing only beyond what this run's reports have been stale before.
  const at = Math.max(fix.at, track.heardAt - track.staleMs);
  const delaySeconds = delayAt(run, fix.meters, at);
  // What looks like running early is, before the run is underway, mostly the vehicle on its way to the start.
  const doubtful = track.reversing || at < scheduledDeparture(run, 0) || delaySeconds * SECOND < -UNDERWAY.maxEarlyMs;
  if (!track.underway && delaySeconds < 0 && doubtful) {
    const meters = run.trip.pattern.stopMeters[0]!;
    return { meters, delaySeconds: delayAt(run, meters, at), standingSeconds, nextStop: 0 };
  }
  const last = track.lastVisit;
  const ended = last?.stopIndex === run.trip.stopSequences.length - 1 && track.nextStop > last.stopIndex;
  return {
    meters: fix.meters,
    delaySeconds: ended ? (visitTime(last) - scheduledArrival(run, last.stopIndex)) / SECOND : delaySeconds,
    standingSeconds,
    nextStop: track.nextStop,
  };
}

/**
 * Takes in a run's next report. Returns where the run now stands and the visits that became known with this report,
 * or undefined if the report is off the route, in doubt, or after the run's end.
 */
export function follow(run: Run, track: Track, report: Report): { progress: Progress; visits: Visit[] } | undefined {
  if (track.underway && track.nextStop >= run.trip.stopSequences.length) return undefined;
  if (!absorb(run, track, report)) return undefined;
  const fix = track.fix!;
  const layingOver = report.at < scheduledDeparture(run, 0) && report.at - track.advanced.at >= LAYOVER_MS;
  if (layingOver && !track.underway) startOver(run, track, fix.meters);
  track.underway ||= hasSetOff(run, track, fix);
  if (track.dwelling && report.at - visitTime(track.dwelling) > MAX_DWELL_MS) closeVisit(track, null);
  const visits = track.underway ? track.held.filter((visit) => report.at - visitTime(visit) < KNOWN_WITHIN_MS) : [];
  if (track.underway) track.held = [];
  return { progress: progressOf(run, track, fix), visits };
}
