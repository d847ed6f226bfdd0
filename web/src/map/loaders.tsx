import { decode } from "@googlemaps/polyline-codec";
import type { Schema, Selected } from "movelake/client";
import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { client, reportFailure } from "../api/client.js";
import { type Feed, has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { DAY, floorInZone, iso, MINUTE, rangeOf, SECOND } from "../text/time.js";
import { VEHICLE } from "./fleet.js";
import { isPlaced, project } from "./projection.js";
import { type ByFeed, type Network, put, ROUTE, type Scene, STATION, type Station } from "./scene.js";

export const HOTSPOT_MINUTES = 15;
export const HOTSPOT_METERS = 100;
const VEHICLE_MAX_AGE_MS = 5 * MINUTE;
const RETRY_MS = 5 * SECOND;

interface LoaderProps {
  scene: Scene;
  feed: Feed;
  /** Undefined is live. */
  at: number | undefined;
}

/** Keeps the scene filled with one feed's data at one moment. It draws nothing itself. */
export function FeedLoader({
  pace,
  hidden,
  ...props
}: LoaderProps & { pace: number; hidden: readonly string[] }): ReactNode {
  const { feed } = props;
  return (
    <>
      {has(feed, "vehicle_locations", "stops") && <NetworkLoader key={String(has(feed, "timetables"))} {...props} />}
      {(feed.isNew || has(feed, "vehicle_locations")) && !hidden.includes("vehicles") && (
        <VehicleLoader {...props} pace={pace} />
      )}
      {(feed.isNew || has(feed, "stations")) && !hidden.includes("bikes") && <StationLoader {...props} />}
      {has(feed, "free_vehicles") && !hidden.includes("bikes") && <FreeVehicleLoader {...props} />}
      {has(feed, "emissions") && !hidden.includes("emissions") && <EmissionLoader {...props} />}
    </>
  );
}

function useShown<T>(store: ByFeed<T>, key: string, value: T | undefined): void {
  useEffect(() => put(store, key, value), [store, key, value]);
  useEffect(() => () => put(store, key, undefined), [store, key]);
}

/** Runs a subscription while `isLive`, and starts it again after a failure. */
function useLive(scene: Scene, key: string, isLive: boolean, follow: (signal: AbortSignal) => Promise<void>): void {
  const newest = useRef(follow);
  newest.current = follow;
  useEffect(() => {
    if (!isLive) return;
    const left = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const start = async (): Promise<void> => {
      put(scene.failures, key, undefined);
      await newest.current(left.signal).catch((thrown) => put(scene.failures, key, reportFailure(thrown)));
      if (!left.signal.aborted) timer = setTimeout(start, RETRY_MS);
    };
    void start();
    return () => {
      left.abort();
      clearTimeout(timer);
      put(scene.failures, key, undefined);
    };
  }, [scene, key, isLive]);
}

/** What changes slowly is asked for again only when the replay has gone a whole step. */
const stepped = (feed: Feed, at: number, stepMs: number): number =>
  at >= feed.span.to ? at : Math.min(at, Math.max(Math.floor(at / stepMs) * stepMs, feed.span.from));

function NetworkLoader({ scene, feed, at }: LoaderProps): ReactNode {
  const dayEnd = at === undefined ? undefined : floorInZone(at, DAY, feed.zone) + DAY - SECOND;
  const $ = { feed: feed.id, at: dayEnd === undefined || (feed.isLive && dayEnd > feed.now) ? undefined : iso(dayEnd) };
  const { data, error } = useQuery(
    { routes: { $, ...ROUTE }, stops: { $, id: true, name: true, latitude: true, longitude: true } },
    { refreshMs: at === undefined ? 10 * MINUTE : undefined },
  );
  const network = useMemo((): Network | undefined => {
    if (!data) return undefined;
    const calls = new Map<string, number>();
    for (const { variants } of data.routes) {
      for (const id of new Set(variants.flatMap(({ stopIds }) => stopIds))) calls.set(id, (calls.get(id) ?? 0) + 1);
    }
    const pathOf = (polyline: string) => decode(polyline).map(([latitude, longitude]) => ({ latitude, longitude }));
    const routes = data.routes.map((route) => ({
      ...route,
      paths: route.variants.flatMap(({ polyline }) => (polyline ? [pathOf(polyline)] : [])),
    }));
    const stops = data.stops
      .filter(isPlaced)
      .map((stop) => ({ ...stop, ...project(stop), feed: feed.id, routeCount: calls.get(stop.id) ?? 0 }));
    return {
      routes: new Map(routes.map((route) => [route.id, route])),
      stops: new Map(stops.map((stop) => [stop.id, stop])),
    };
  }, [data, feed.id]);
  useShown(scene.networks, feed.id, network);
  useShown(scene.failures, `${feed.id} routes`, error);
  return null;
}

function VehicleLoader({ scene, feed, at, pace }: LoaderProps & { pace: number }): ReactNode {
  const { fleet } = scene;
  const isLive = at === undefined;
  const { data, error } = useQuery(
    { vehicles: { $: { feed: feed.id, at: iso(at ?? 0) }, ...VEHICLE } },
    { skip: isLive },
  );
  useShown(scene.failures, `${feed.id} vehicles`, error);

  useEffect(() => {
    if (!data) return;
    const ids = new Set(data.vehicles.map(({ id }) => id));
    fleet.keepOnly(feed.id, ({ vehicle }) => ids.has(vehicle.id));
    fleet.move(feed.id, data.vehicles, pace);
  }, [fleet, feed.id, data, pace]);

  useLive(scene, `${feed.id} live vehicles`, isLive, async (signal) => {
    fleet.keepOnly(feed.id, () => false);
    for await (const { vehicles } of client.subscribe({ vehicles: { $: { feed: feed.id }, ...VEHICLE } }, { signal })) {
      fleet.move(feed.id, vehicles, 1);
    }
  });

  // The subscription doesn't say when a vehicle has gone out of service.
  useEffect(() => {
    if (isLive) fleet.keepOnly(feed.id, ({ observedAt }) => observedAt > feed.now - VEHICLE_MAX_AGE_MS);
  }, [fleet, feed.id, feed.now, isLive]);

  useEffect(() => () => fleet.keepOnly(feed.id, () => false), [fleet, feed.id]);
  return null;
}

function StationLoader({ scene, feed, at }: LoaderProps): ReactNode {
  const $ = { feed: feed.id, at: iso(stepped(feed, at ?? 0, MINUTE)), maxAge: "3h" };
  const { data, error } = useQuery({ stations: { $, ...STATION } }, { skip: at === undefined });
  useShown(scene.failures, `${feed.id} stations`, error);

  useEffect(() => {
    if (data) put(scene.stations, feed.id, placed(feed.id, data.stations));
  }, [scene, feed.id, data]);

  useLive(scene, `${feed.id} live stations`, at === undefined, async (signal) => {
    const known = new Map<string, Station>();
    for await (const { stations } of client.subscribe({ stations: { $: { feed: feed.id }, ...STATION } }, { signal })) {
      for (const station of placed(feed.id, stations)) known.set(station.id, station);
      put(scene.stations, feed.id, [...known.values()]);
    }
  });

  useEffect(() => () => put(scene.stations, feed.id, undefined), [scene, feed.id]);
  return null;
}

function placed(feed: string, stations: readonly Selected<Schema.Station, typeof STATION>[]): Station[] {
  return stations.filter(isPlaced).map((station) => ({ ...station, ...project(station), feed }));
}

function FreeVehicleLoader({ scene, feed, at }: LoaderProps): ReactNode {
  const $ = { feed: feed.id, at: at === undefined ? undefined : iso(stepped(feed, at, MINUTE)), maxAge: "3h" };
  const { data, error } = useQuery(
    { freeVehicles: { $, latitude: true, longitude: true } },
    { refreshMs: at === undefined ? MINUTE : undefined },
  );
  useShown(
    scene.freeVehicles,
    feed.id,
    useMemo(() => data?.freeVehicles.filter(isPlaced), [data]),
  );
  useShown(scene.failures, `${feed.id} free vehicles`, error);
  return null;
}

function EmissionLoader({ scene, feed, at }: LoaderProps): ReactNode {
  const to = Math.ceil((at ?? feed.now) / MINUTE) * MINUTE;
  const range = rangeOf({ from: to - HOTSPOT_MINUTES * MINUTE, to });
  const { data, error } = useQuery({
    emissionsByCell: {
      $: { feed: feed.id, range, cellMeters: HOTSPOT_METERS, first: 500 },
      west: true,
      south: true,
      east: true,
      north: true,
      isGeographic: true,
      co2Grams: true,
    },
  });
  const cells = useMemo(
    () =>
      data?.emissionsByCell
        .filter(({ isGeographic }) => isGeographic)
        .map(({ west, south, east, north, co2Grams }) => ({
          longitude: (west + east) / 2,
          latitude: (south + north) / 2,
          co2Grams,
        })),
    [data],
  );
  useShown(scene.emissions, feed.id, cells);
  useShown(scene.failures, `${feed.id} emissions`, error);
  return null;
}
