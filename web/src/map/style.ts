import type { Feature, FeatureCollection } from "geojson";
import type { LayerSpecification, StyleSpecification } from "maplibre-gl";
import { greatest } from "../text/quantities.js";
import { theme, themeColour } from "../view/theme.js";
import { HOTSPOT_METERS } from "./loaders.js";
import type { Position } from "./projection.js";
import { allOf, type Reference, routeColour, routeOf, type Scene, stopsOf } from "./scene.js";

const pair = ({ longitude, latitude }: Position): number[] => [longitude, latitude];
const collection = (features: Feature[]): FeatureCollection => ({ type: "FeatureCollection", features });
const point = (at: Position, properties = {}): Feature => ({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates: pair(at) },
});

/** What MapLibre draws: the parts of the scene that stand still. */
export const SOURCES = {
  routes(scene: Scene, chosen: Reference | undefined): FeatureCollection {
    const picked = routeOf(scene, chosen);
    const routes = [...scene.networks.get().values()].flatMap((network) => [...network.routes.values()]);
    return collection(
      routes.map((route) => ({
        type: "Feature",
        properties: {
          colour: routeColour(route) ?? null,
          role: route === picked ? "chosen" : picked ? "dimmed" : "plain",
        },
        geometry: { type: "MultiLineString", coordinates: route.paths.map((path) => path.map(pair)) },
      })),
    );
  },
  stops(scene: Scene, chosen: Reference | undefined): FeatureCollection {
    const isChosen = Boolean(routeOf(scene, chosen)?.variants.length);
    return collection(stopsOf(scene, chosen).map((stop) => point(stop, { isChosen })));
  },
  "free-vehicles": (scene: Scene): FeatureCollection => collection(allOf(scene.freeVehicles).map((at) => point(at))),
  emissions(scene: Scene, chosen: Reference | undefined): FeatureCollection {
    const cells = chosen ? [] : allOf(scene.emissions);
    const most = greatest(cells, ({ co2Grams }) => co2Grams) || 1;
    const pixelsAtZoomZero = ({ latitude }: Position): number =>
      (HOTSPOT_METERS * 512) / (40_075_000 * Math.cos((latitude * Math.PI) / 180));
    return collection(cells.map((cell) => point(cell, { share: cell.co2Grams / most, size: pixelsAtZoomZero(cell) })));
  },
};

export type SourceName = keyof typeof SOURCES;

/** Keeps our names apart from a base map's. */
export const sourceId = (name: SourceName): string => `movelake-${name}`;

export function layers(): LayerSpecification[] {
  const [track, surface, ink] = [themeColour("track"), themeColour("surface"), themeColour("ink")];
  const layout = { "line-cap": "round", "line-join": "round" } as const;
  return [
    {
      id: "movelake-emissions",
      type: "circle",
      source: sourceId("emissions"),
      paint: {
        "circle-color": themeColour("fumes"),
        "circle-blur": 1,
        "circle-opacity": ["*", 0.8, ["get", "share"]],
        "circle-radius": ["interpolate", ["exponential", 2], ["zoom"], 0, 5, 20, ["*", 1.4 * 2 ** 20, ["get", "size"]]],
      },
    },
    {
      id: "movelake-routes",
      type: "line",
      source: sourceId("routes"),
      filter: ["!=", ["get", "role"], "chosen"],
      layout,
      paint: {
        // Vehicles have the strong colours. Mixing with the ground, unlike opacity, doesn't darken shared streets.
        "line-color": [
          "interpolate",
          ["linear"],
          ["match", ["get", "role"], "dimmed", 0.16, theme.get() === "dark" ? 0.7 : 0.5],
          0,
          ["to-color", themeColour("land")],
          1,
          ["to-color", ["coalesce", ["get", "colour"], track]],
        ],
        "line-width": ["interpolate", ["linear"], ["zoom"], 9, 1, 12, 2.5, 16, 6],
      },
    },
    {
      id: "movelake-chosen-route",
      type: "line",
      source: sourceId("routes"),
      filter: ["==", ["get", "role"], "chosen"],
      layout,
      paint: {
        "line-color": ["to-color", ["coalesce", ["get", "colour"], track]],
        "line-width": ["interpolate", ["linear"], ["zoom"], 9, 3, 16, 8],
      },
    },
    {
      id: "movelake-stops",
      type: "circle",
      source: sourceId("stops"),
      paint: {
        "circle-color": surface,
        "circle-stroke-color": ["case", ["get", "isChosen"], ink, track],
        "circle-radius": [
          "interpolate",
          ["linear"],
          ["zoom"],
          10,
          ["case", ["get", "isChosen"], 2, 0.6],
          13,
          ["case", ["get", "isChosen"], 3.5, 2.2],
          16,
          5,
        ],
        "circle-stroke-width": ["interpolate", ["linear"], ["zoom"], 10, 0.7, 14, 1.4],
      },
    },
    {
      id: "movelake-free-vehicles",
      type: "circle",
      source: sourceId("free-vehicles"),
      paint: {
        "circle-color": themeColour("bikes"),
        "circle-radius": ["interpolate", ["linear"], ["zoom"], 10, 1.2, 16, 4],
      },
    },
  ];
}

export const isTileTemplate = (baseMap: string): boolean => baseMap.includes("{z}");

/** The ground, with raster tiles on it if a template is given. They are toned down, and inverted in the dark. */
export function groundStyle(tiles: string | undefined): StyleSpecification {
  const ground: LayerSpecification = {
    id: "ground",
    type: "background",
    paint: { "background-color": themeColour("land") },
  };
  if (tiles === undefined) return { version: 8, sources: {}, layers: [ground] };
  const { hostname } = new URL(tiles);
  const attribution = hostname.includes("openstreetmap") ? "© OpenStreetMap contributors" : `Tiles: ${hostname}`;
  const inverted =
    theme.get() === "dark"
      ? { "raster-brightness-min": 0.7, "raster-brightness-max": 0, "raster-hue-rotate": 180 }
      : {};
  return {
    version: 8,
    sources: { tiles: { type: "raster", tiles: [tiles], tileSize: 256, maxzoom: 19, attribution } },
    layers: [
      ground,
      {
        id: "tiles",
        type: "raster",
        source: "tiles",
        paint: { "raster-saturation": -0.7, "raster-opacity": 0.75, ...inverted },
      },
    ],
  };
}
