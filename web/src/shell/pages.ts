import { type ComponentType, lazy } from "react";
import { type Feed, has } from "../api/feeds.js";
import type { IconName } from "./icon.js";

export interface PageProps {
  /** The chosen feeds that have data for the page. */
  feeds: readonly Feed[];
  baseMap: string | null;
}

export interface Page {
  id: IconName;
  title: string;
  fits(feed: Feed): boolean;
  View: ComponentType<PageProps>;
}

const PLACED = ["vehicle_locations", "stops", "stations", "free_vehicles"];

/** Each is loaded when first opened, and with it MapLibre or the charts library. */
export const PAGES: readonly Page[] = [
  {
    id: "map",
    title: "Map",
    fits: (feed) => feed.isNew || has(feed, ...PLACED) || feed.hasGeographicEmissions === true,
    View: lazy(() => import("../map/map-page.js")),
  },
  {
    id: "transit",
    title: "Transit",
    fits: (feed) => has(feed, "vehicle_locations"),
    View: lazy(() => import("../pages/transit.js")),
  },
  {
    id: "traffic",
    title: "Traffic",
    fits: (feed) => has(feed, "link_observations"),
    View: lazy(() => import("../pages/traffic.js")),
  },
  {
    id: "bikes",
    title: "Bikes",
    fits: (feed) => has(feed, "station_status", "weather"),
    View: lazy(() => import("../pages/bikes.js")),
  },
  {
    id: "emissions",
    title: "Emissions",
    fits: (feed) => has(feed, "emissions"),
    View: lazy(() => import("../pages/emissions.js")),
  },
  {
    id: "search",
    title: "Search",
    fits: (feed) => has(feed, ...PLACED, "emissions", "link_observations", "alerts"),
    View: lazy(() => import("../pages/search.js")),
  },
  {
    id: "models",
    title: "Models",
    fits: (feed) => has(feed, "models"),
    View: lazy(() => import("../pages/models.js")),
  },
  { id: "feeds", title: "Feeds", fits: () => true, View: lazy(() => import("../pages/feeds.js")) },
];

/** The first with data. Emissions alone don't open on the map, since a simulation may have no place on Earth. */
export function openingPage(feeds: readonly Feed[]): Page {
  const hasPlaces = feeds.some((feed) => feed.isNew || has(feed, ...PLACED));
  return PAGES.find(({ id, fits }) => (id === "map" ? hasPlaces : feeds.some(fits))) ?? PAGES.at(-1)!;
}

/** The Bikes page of a feed that has only weather. */
export const titleOf = (page: Page, feeds: readonly Feed[]): string =>
  page.id === "bikes" && !feeds.some((feed) => has(feed, "station_status")) ? "Weather" : page.title;
