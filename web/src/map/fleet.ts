import type { Schema, Selected } from "movelake/client";
import { SECOND } from "../text/time.js";
import { delayClassOf } from "../view/delay-classes.js";
import { createStore } from "../view/store.js";
import { isPlaced, type Point, type Position, project } from "./projection.js";

export const VEHICLE = {
  id: true,
  observedAt: true,
  latitude: true,
  longitude: true,
  heading: true,
  routeId: true,
  tripId: true,
  delaySeconds: true,
  flaggedDelayed: true,
  label: true,
  destination: true,
  stopName: true,
  predictedArrival: true,
  speed: true,
} as const;

export type Vehicle = Selected<Schema.Vehicle, typeof VEHICLE>;

/** A vehicle on its way to its last reported position. `x` and `y` are where it is drawn. */
export interface Marker extends Point {
  feed: string;
  vehicle: Vehicle & Position;
  observedAt: number;
  delayClass: number;
  heading: number | null;
  from: Point;
  to: Point;
  /** By `performance.now`. */
  leftAt: number;
  arrivesAt: number;
}

const SHORTEST_GLIDE_MS = 300;
const LONGEST_GLIDE_MS = 20 * SECOND;
// In Mercator units: about 5 km and 10 m at the equator.
const LONGEST_GLIDE = 5 / 40_000;
const SHORTEST_MOVE = 0.01 / 40_000;
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

/** The vehicles on the map. It is outside React, which would be too slow for thousands of them in motion. */
export class Fleet {
  readonly revision = createStore(0);
  private readonly feeds = new Map<string, Map<string, Marker>>();
  private listed: Marker[] | undefined;

  get markers(): readonly Marker[] {
    this.listed ??= [...this.feeds.values()].flatMap((markers) => [...markers.values()]).sort(latestOnTop);
    return this.listed;
  }

  find(feed: string, id: string): Marker | undefined {
    return this.feeds.get(feed)?.get(id);
  }

  /**
   * A vehicle takes as long to reach its new position as passed between its reports, divided by `pace`. So it is
   * always in motion, one report behind, and never where no report puts it.
   */
  move(feed: string, vehicles: readonly Vehicle[], pace: number): void {
    const markers = this.feeds.get(feed) ?? new Map<string, Marker>();
    this.feeds.set(feed, markers);
    const now = performance.now();
    for (const vehicle of vehicles) {
      if (isPlaced(vehicle)) markers.set(vehicle.id, markerOf(feed, vehicle, markers.get(vehicle.id), now, pace));
    }
    this.changed();
  }

  keepOnly(feed: string, isKept: (marker: Marker) => boolean): void {
    const markers = this.feeds.get(feed);
    for (const [id, marker] of markers ?? []) if (!isKept(marker)) markers?.delete(id);
    this.changed();
  }

  /** Puts each marker where it is at `now`. False once all have arrived. */
  advance(now: number): boolean {
    let isMoving = false;
    for (const marker of this.markers) {
      const { from, to, leftAt, arrivesAt } = marker;
      const done = now >= arrivesAt ? 1 : Math.max(0, (now - leftAt) / (arrivesAt - leftAt));
      marker.x = from.x + (to.x - from.x) * done;
      marker.y = from.y + (to.y - from.y) * done;
      isMoving ||= done < 1;
    }
    return isMoving;
  }

  private changed(): void {
    this.listed = undefined;
    this.revision.set(this.revision.get() + 1);
  }
}

/** In Mercator units a millisecond. */
export const speedOf = ({ from, to, leftAt, arrivesAt }: Marker, now: number): number =>
  now < arrivesAt ? Math.hypot(to.x - from.x, to.y - from.y) / (arrivesAt - leftAt) : 0;

const LAYER_OF_CLASS = [2, 1, 3, 4, 5, 0];
const latestOnTop = (a: Marker, b: Marker): number => LAYER_OF_CLASS[a.delayClass]! - LAYER_OF_CLASS[b.delayClass]!;

function markerOf(
  feed: string,
  vehicle: Vehicle & Position,
  before: Marker | undefined,
  now: number,
  pace: number,
): Marker {
  const observedAt = Date.parse(vehicle.observedAt);
  const delayClass = delayClassOf(vehicle.delaySeconds, vehicle.flaggedDelayed);
  if (before?.observedAt === observedAt) return { ...before, vehicle, delayClass };
  const to = project(vehicle);
  const [east, south] = before ? [to.x - before.to.x, to.y - before.to.y] : [0, 0];
  const moved = Math.hypot(east, south);
  const gapMs = observedAt - (before?.observedAt ?? observedAt);
  const course =
    moved > SHORTEST_MOVE && gapMs > 0 ? (Math.atan2(east, -south) * 180) / Math.PI : (before?.heading ?? null);
  const glides = before !== undefined && moved < LONGEST_GLIDE && !prefersStillness.matches;
  const from = glides ? { x: before.x, y: before.y } : to;
  // A little longer than the gap, so that a report that is slightly late causes no halt.
  const glideMs = glides ? Math.min(LONGEST_GLIDE_MS, Math.max(SHORTEST_GLIDE_MS, (1.2 * gapMs) / pace)) : 0;
  const heading = vehicle.heading ?? course;
  return {
    feed,
    vehicle,
    observedAt,
    delayClass,
    heading,
    x: from.x,
    y: from.y,
    from,
    to,
    leftAt: now,
    arrivesAt: now + glideMs,
  };
}
