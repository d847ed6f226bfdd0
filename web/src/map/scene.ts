import type { Schema, Selected } from "movelake/client";
import { createStore, type Store } from "../view/store.js";
import { Fleet } from "./fleet.js";
import type { Point, Position } from "./projection.js";

export const ROUTE = {
  id: true,
  shortName: true,
  longName: true,
  color: true,
  variants: { polyline: true, stopIds: true, headsign: true, directionId: true },
} as const;
export const STATION = {
  id: true,
  name: true,
  latitude: true,
  longitude: true,
  capacity: true,
  status: { observedAt: true, state: true, utilisation: true, bikesAvailable: true, docksAvailable: true },
} as const;

export type Route = Selected<Schema.Route, typeof ROUTE> & { paths: Position[][] };

export interface Place extends Position, Point {
  feed: string;
  id: string;
  name: string | null;
}

export type Stop = Place & { routeCount: number };
export type Station = Selected<Schema.Station, typeof STATION> & Place;

export interface Network {
  routes: ReadonlyMap<string, Route>;
  stops: ReadonlyMap<string, Stop>;
}

export interface EmissionCell extends Position {
  co2Grams: number;
}

/** Something of one feed, as the address names it: `feed/id`. */
export interface Reference {
  feed: string;
  id: string;
}

export const PICKS = ["vehicle", "stop", "station"] as const;
export type Pick = Reference & { kind: (typeof PICKS)[number] };

export function referenceIn(params: URLSearchParams, name: string): Reference | undefined {
  const [, feed, id] = /^([^/]+)\/(.*)$/s.exec(params.get(name) ?? "") ?? [];
  return feed === undefined || id === undefined ? undefined : { feed, id };
}

export const referenceText = ({ feed, id }: Reference): string => `${feed}/${id}`;

/** The change of address that picks one thing, or nothing. */
export const picking = (pick: Pick | undefined): Record<string, string | null> =>
  Object.fromEntries(PICKS.map((kind) => [kind, pick?.kind === kind ? referenceText(pick) : null]));

export type ByFeed<T> = Store<ReadonlyMap<string, T>>;

/** All that the map shows. Loaders fill it, and the map and its panels follow it. */
export interface Scene {
  fleet: Fleet;
  networks: ByFeed<Network>;
  stations: ByFeed<readonly Station[]>;
  freeVehicles: ByFeed<readonly Position[]>;
  emissions: ByFeed<readonly EmissionCell[]>;
  /** What could not be loaded, and why. */
  failures: ByFeed<string>;
}

export function createScene(): Scene {
  const byFeed = <T>(): ByFeed<T> => createStore<ReadonlyMap<string, T>>(new Map());
  return {
    fleet: new Fleet(),
    networks: byFeed(),
    stations: byFeed(),
    freeVehicles: byFeed(),
    emissions: byFeed(),
    failures: byFeed(),
  };
}

export function put<T>(store: ByFeed<T>, key: string, value: T | undefined): void {
  if (store.get().get(key) === value) return;
  const next = new Map(store.get());
  if (value === undefined) next.delete(key);
  else next.set(key, value);
  store.set(next);
}

export const allOf = <T>(store: ByFeed<readonly T[]>): T[] => [...store.get().values()].flat();

export const routeOf = (scene: Scene, route: Reference | undefined): Route | undefined =>
  route && scene.networks.get().get(route.feed)?.routes.get(route.id);

export const routeColour = ({ color }: Route): string | undefined =>
  /^[0-9a-f]{6}$/i.test(color ?? "") ? `#${color}` : undefined;

export function positionOf(scene: Scene, pick: Pick | undefined): (Position & Point) | undefined {
  if (pick?.kind === "stop") return scene.networks.get().get(pick.feed)?.stops.get(pick.id);
  if (pick?.kind === "station")
    return scene.stations
      .get()
      .get(pick.feed)
      ?.find(({ id }) => id === pick.id);
  const marker = pick && scene.fleet.find(pick.feed, pick.id);
  return marker && { ...marker.vehicle, x: marker.x, y: marker.y };
}

/** The stops of one route or of all, the best served first. */
export function stopsOf(scene: Scene, route: Reference | undefined): Stop[] {
  const networks = scene.networks.get();
  const called = new Set(routeOf(scene, route)?.variants.flatMap(({ stopIds }) => stopIds));
  const stops =
    route && called.size > 0
      ? [...called].flatMap((id) => networks.get(route.feed)?.stops.get(id) ?? [])
      : [...networks.values()].flatMap((network) => [...network.stops.values()]);
  return stops.sort((a, b) => b.routeCount - a.routeCount);
}
