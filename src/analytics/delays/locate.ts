import { distanceMeters, type Point } from "../../base/geo.js";
import { SECOND } from "../../base/time.js";
import { type Run, scheduledDeparture, scheduledPassing } from "../timetable/run.js";

/** A report further than this from the path is off the route. */
const MAX_OFF_METERS = 150;
/** A step back of up to this much is GPS noise. */
export const JITTER_METERS = 60;
/** Any vehicle may go this fast; beyond it, only as far as its timetable makes it likely. */
const EASY_METERS_PER_SECOND = 20;
const MAX_TIMES_SCHEDULED_PACE = 3;

// Costs are in metres off the path.
const COST_PER_DETOUR_METER = 0.3;
const COST_PER_SECOND_LATE = 0.05;
const COST_PER_SECOND_EARLY = 0.2;
const COST_OF_STARTING_OVER = 100;

export interface Report extends Point {
  vehicleId: string;
  at: number;
}

/** A report with its place on the path. */
export interface Fix extends Report {
  meters: number;
}

export interface Location {
  fix: Fix;
  /** Whether the vehicle can have driven here from the fix before. */
  follows: boolean;
}

function canFollow(run: Run, last: Fix, at: number, meters: number, straightMeters: number): boolean {
  const advance = meters - last.meters;
  if (advance <= JITTER_METERS) return advance >= -JITTER_METERS;
  const elapsedMs = at - last.at;
  const scheduledMs = scheduledPassing(run, meters) - scheduledPassing(run, last.meters);
  // Far along the path but near as the crow flies: more likely the other side of the street than a real journey.
  if (advance > 3 * straightMeters + MAX_OFF_METERS) return scheduledMs <= 1.5 * elapsedMs;
  if (advance <= JITTER_METERS + (EASY_METERS_PER_SECOND * elapsedMs) / SECOND) return true;
  return scheduledMs > 0 && scheduledMs <= MAX_TIMES_SCHEDULED_PACE * elapsedMs;
}

/**
 * Where on its path a report lies; undefined when it is off the route. Where the path passes more than once, the pass
 * that continues from `last` wins. Until the run is `underway`, the timetable has a say too: a vehicle often carries
 * its next trip's id while it is still finishing the one before.
 */
export function locate(run: Run, report: Report, last: Fix | undefined, underway: boolean): Location | undefined {
  const straightMeters = last ? distanceMeters(last, report) : 0;
  let best: { meters: number; follows: boolean; cost: number } | undefined;
  for (const { alongMeters: meters, offMeters } of run.trip.pattern.path.project(report, MAX_OFF_METERS)) {
    const follows = last !== undefined && canFollow(run, last, report.at, meters, straightMeters);
    const detourCost = last ? COST_PER_DETOUR_METER * Math.abs(meters - last.meters - straightMeters) : 0;
    let cost = offMeters;
    if (underway) cost += detourCost + (follows ? 0 : COST_OF_STARTING_OVER);
    else {
      const lateSeconds = (report.at - scheduledPassing(run, meters)) / SECOND;
      const continues = follows && report.at >= scheduledDeparture(run, 0);
      cost += continues ? Math.min(detourCost, COST_OF_STARTING_OVER) : COST_OF_STARTING_OVER;
      cost += lateSeconds > 0 ? COST_PER_SECOND_LATE * lateSeconds : -COST_PER_SECOND_EARLY * lateSeconds;
    }
    if (!best || cost < best.cost) best = { meters, follows, cost };
  }
  if (!best) return undefined;
  const { vehicleId, at, latitude, longitude } = report;
  return { fix: { vehicleId, at, latitude, longitude, meters: best.meters }, follows: best.follows };
}
