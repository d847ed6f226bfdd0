import type { Query, Selected } from "movelake/client";
import { useRef } from "react";
import { DAY, HOUR, iso, MINUTE, type Span } from "../text/time.js";
import { useQuery } from "./use-query.js";

export const CATALOGUE = {
  server: { baseMap: true, now: true, version: true },
  feeds: {
    id: true,
    name: true,
    health: true,
    simulated: true,
    timezone: true,
    weatherFeed: true,
    firstObservation: true,
    latestObservation: true,
    days: { date: true, rows: true },
    tables: { name: true },
  },
} as const;

type ListedFeed = Selected<Query, typeof CATALOGUE>["feeds"][number];

export interface Feed {
  id: string;
  name: string;
  zone: string;
  simulated: boolean;
  /** The server's time when this was learnt. */
  now: number;
  isRecorded: boolean;
  /** Being recorded, but nothing is stored yet. Subscriptions may have data already. */
  isNew: boolean;
  /** Being recorded, with data from the last hour. */
  isLive: boolean;
  hasWeather: boolean;
  /** False for a simulation in metres of its own plane. Undefined until `useGeographic` knows. */
  hasGeographicEmissions?: boolean | undefined;
  tables: readonly string[];
  /** Where its data is, without stray reports. It ends about now for a live feed. */
  span: Span;
}

export const has = (feed: Feed, ...anyOf: string[]): boolean => anyOf.some((table) => feed.tables.includes(table));

/** Parked vehicles repeat reports that are months old. A day with under a hundredth of the best day's rows is those. */
function spanOf({ days, firstObservation, latestObservation }: ListedFeed, now: number): Span {
  const most = Math.max(0, ...days.map(({ rows }) => rows));
  const full = days.filter(({ rows }) => rows >= most / 100).map(({ date }) => Date.parse(date));
  if (!firstObservation || !latestObservation || full.length === 0) return { from: now - HOUR, to: now };
  const [first, end] = [Date.parse(firstObservation), Date.parse(latestObservation) + 1];
  const [firstDay, lastMidnight] = [full[0]!, full.at(-1)! + DAY];
  return { from: first > firstDay - DAY ? first : firstDay, to: end < lastMidnight + DAY ? end : lastMidnight };
}

export function feedsOf({ feeds, server }: Selected<Query, typeof CATALOGUE>): Feed[] {
  const now = Date.parse(server.now);
  return feeds.map((listed) => {
    const { id, name, simulated, health, latestObservation } = listed;
    const isLive = health !== "ARCHIVE" && Date.parse(latestObservation ?? "") > now - HOUR;
    const span = spanOf(listed, now);
    const tables = listed.tables.map((table) => table.name);
    return {
      id,
      name,
      simulated,
      now,
      isRecorded: health !== "ARCHIVE",
      isNew: health !== "ARCHIVE" && latestObservation === null,
      isLive,
      tables,
      zone: listed.timezone ?? "UTC",
      hasWeather: tables.includes("weather") || feeds.some((other) => other.id === listed.weatherFeed),
      span: isLive ? { from: Math.min(span.from, now - MINUTE), to: now } : span,
    };
  });
}

/** The feeds that were recorded along with the newest one, so that they can share a map and a clock. */
export function contemporaries(feeds: readonly Feed[]): Feed[] {
  const observed = feeds.filter(
    (feed) =>
      feed.isNew ||
      has(feed, "vehicle_locations", "station_status", "free_vehicles", "link_observations", "emissions", "weather"),
  );
  const newest = Math.max(...observed.map(({ span }) => span.to));
  const current = observed.filter(({ span }) => span.to > newest - DAY);
  return current.length === observed.length ? [...feeds] : current;
}

/** A short recording of vehicles also has stale reports from the hours before it began. This leaves them out. */
export function useRecordedSpan(feed: Feed): Span | undefined {
  const { from, to } = feed.span;
  const skip = !has(feed, "vehicle_locations") || to - from > 2 * DAY || to - from < 10 * MINUTE;
  // Whole hours, so that a live feed is not asked again at every tick of its clock.
  const range = { from: iso(Math.floor(from / HOUR) * HOUR), to: iso(Math.ceil(to / HOUR) * HOUR) };
  const { data, error } = useQuery(
    { vehicleWindows: { $: { feed: feed.id, range, size: "5m" }, start: true, vehicles: true } },
    { skip },
  );
  // A feed that grows into this question must not send its page back to loading.
  const hasAnswered = useRef(false);
  hasAnswered.current ||= skip || error !== undefined;
  if (!data) return hasAnswered.current ? feed.span : undefined;
  const most = Math.max(0, ...data.vehicleWindows.map(({ vehicles }) => vehicles));
  const first = data.vehicleWindows.find(({ vehicles }) => vehicles >= most / 10);
  return { from: Math.min(Math.max(from, first ? Date.parse(first.start) : from), to - MINUTE), to };
}
