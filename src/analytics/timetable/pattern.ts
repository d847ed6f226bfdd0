import { distanceMeters, type Point } from "../../base/geo.js";
import { Path } from "./path.js";

const STOP_RADIUS_METERS = 300;
/** A shape that misses more of its stops than this is taken to be another trip's, or to be drawn backwards. */
const MAX_MISSED_SHARE = 0.25;
const MISS_COST = 2 * STOP_RADIUS_METERS;
/** Of two passes that are equally near a stop, the one with the shorter way from the stop before wins. */
const DETOUR_COST_PER_METER = 0.001;

export interface PatternStop extends Point {
  stopId: string;
}

/** A sequence of stops laid along a path, shared by all the trips that follow it. */
export interface Pattern {
  path: Path;
  stopIds: readonly string[];
  /** Metres along the path at each stop; never falling. */
  stopMeters: readonly number[];
}

interface Placement {
  /** Null for a stop that the shape doesn't pass in its turn. */
  meters: number | null;
  reachedMeters: number;
  cost: number;
  before?: Placement;
}

/** The cheapest way to give each stop a place on the path without ever going back. */
function placeInOrder(stops: readonly PatternStop[], path: Path): (number | null)[] {
  let options: Placement[] = [{ meters: null, reachedMeters: 0, cost: 0 }];
  for (const [index, stop] of stops.entries()) {
    const straightMeters = distanceMeters(stops[index - 1] ?? stop, stop);
    const next: Placement[] = options.map((before) => ({
      meters: null,
      reachedMeters: before.reachedMeters,
      cost: before.cost + MISS_COST,
      before,
    }));
    for (const { alongMeters, offMeters } of path.project(stop, STOP_RADIUS_METERS)) {
      for (const before of options.filter(({ reachedMeters }) => reachedMeters <= alongMeters)) {
        const detour = Math.abs(alongMeters - before.reachedMeters - straightMeters);
        const cost = before.cost + offMeters + detour * DETOUR_COST_PER_METER;
        next.push({ meters: alongMeters, reachedMeters: alongMeters, cost, before });
      }
    }
    // An option that is both further along and dearer than another can never win.
    options = [];
    for (const option of next.sort((a, b) => a.reachedMeters - b.reachedMeters || a.cost - b.cost)) {
      if (option.cost < (options.at(-1)?.cost ?? Number.POSITIVE_INFINITY)) options.push(option);
    }
  }
  const places: (number | null)[] = [];
  for (let option = options.at(-1); option?.before; option = option.before) places.push(option.meters);
  return places.reverse();
}

/** Spreads the stops that have no place between those that have, by the straight lines from stop to stop. */
function fillGaps(places: readonly (number | null)[], sketch: Path, lengthMeters: number): number[] {
  return places.map((place, index) => {
    if (place !== null) return place;
    const before = places.findLastIndex((other, at) => at < index && other !== null);
    const after = places.findIndex((other, at) => at > index && other !== null);
    const [from, to] = [Math.max(before, 0), after < 0 ? places.length - 1 : after];
    const [fromMeters, toMeters] = [places[before] ?? 0, places[after] ?? lengthMeters];
    const share = (sketch.along[index]! - sketch.along[from]!) / (sketch.along[to]! - sketch.along[from]! || 1);
    return fromMeters + share * (toMeters - fromMeters);
  });
}

/** Lays two or more stops along a shape; without a usable one, along straight lines. */
export function layPattern(stops: readonly PatternStop[], shape: readonly Point[]): Pattern {
  const stopIds = stops.map(({ stopId }) => stopId);
  const sketch = new Path(stops, true);
  if (shape.length >= 2) {
    const path = new Path(shape, false);
    const places = placeInOrder(stops, path);
    if (places.filter((place) => place === null).length <= MAX_MISSED_SHARE * stops.length) {
      return { path, stopIds, stopMeters: fillGaps(places, sketch, path.lengthMeters) };
    }
  }
  return { path: sketch, stopIds, stopMeters: [...sketch.along] };
}
