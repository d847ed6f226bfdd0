import { type GeoJSONSource, Map as MapLibre, ScaleControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?url";
import { theme } from "../view/theme.js";
import { type Focus, Overlay } from "./overlay.js";
import { boundsOf, type Position, pixelOf, type Viewport, viewportOf } from "./projection.js";
import { allOf, type Pick, positionOf, put, routeOf, type Scene, stopsOf } from "./scene.js";
import { groundStyle, isTileTemplate, layers, SOURCES, type SourceName, sourceId } from "./style.js";

setWorkerUrl(workerUrl);

export type Camera = Position & { zoom: number };

export interface CityMapOptions {
  scene: Scene;
  baseMap: string | null;
  /** Told where the user has taken the map. */
  onMove(camera: Camera): void;
  onPick(pick: Pick | undefined): void;
}

const NO_BASE_MAP =
  "The base map can't be reached, so only the lake's routes and stops are shown. Check server.baseMap.";
const SOURCE_NAMES = Object.keys(SOURCES) as SourceName[];

/** MapLibre and the overlay, kept in step with a scene. Throws where there is no WebGL. */
export class CityMap {
  private readonly map: MapLibre;
  private readonly overlay: Overlay;
  private readonly scene: Scene;
  private readonly unsubscribers: (() => void)[];
  private focus: Focus = {};
  /** Until the user or the address says where to look, the map frames whatever has been loaded. */
  private isFraming = true;
  private framedVehicles = 0;
  private unrevealed: Pick | undefined;

  constructor(container: HTMLElement, { scene, baseMap, onMove, onPick }: CityMapOptions) {
    const tiles = baseMap && isTileTemplate(baseMap) ? baseMap : undefined;
    const flat = { dragRotate: false, touchPitch: false, maxPitch: 0, renderWorldCopies: false, maxZoom: 18.5 };
    const map = new MapLibre({
      container,
      style: groundStyle(tiles),
      attributionControl: baseMap ? {} : false,
      ...flat,
    });
    map.touchZoomRotate.disableRotation();
    map.keyboard.disableRotation();
    map.addControl(new ScaleControl(), "bottom-right");
    const overlay = new Overlay(map.getCanvasContainer(), scene);
    [this.map, this.overlay, this.scene] = [map, overlay, scene];

    map.on("style.load", () => this.addLayers());
    map.on("move", () => overlay.lookAt(this.viewport()));
    map.on("movestart", ({ originalEvent }) => {
      if (originalEvent) this.isFraming = false;
    });
    map.on("moveend", () => this.isFraming || onMove(this.camera()));
    map.on("click", ({ point }) => onPick(overlay.pickAt(point)));
    map.on("mousemove", ({ point }) => {
      if (!map.isMoving()) map.getCanvas().style.cursor = overlay.pickAt(point) ? "pointer" : "";
    });

    const setBaseMapWorks = (works: boolean): void => {
      put(scene.failures, "base map", works ? undefined : NO_BASE_MAP);
      if (overlay.hasBaseMap === works) return;
      overlay.hasBaseMap = works;
      overlay.refresh();
    };
    map.on("sourcedata", (event) => event.tile && !event.sourceId.startsWith("movelake-") && setBaseMapWorks(true));
    map.on("error", ({ error }) => {
      if (!baseMap) console.error(error);
      // Some tiles are missing from most base maps.
      else if (!overlay.hasBaseMap) setBaseMapWorks(false);
    });
    // The ground comes first, and stays if the style never arrives.
    let hasOwnStyle = true;
    const closed = new AbortController();
    const loadStyle = async (address: string): Promise<void> => {
      const response = await fetch(address, { signal: closed.signal });
      const style = await response.json();
      if (!Array.isArray(style.layers)) throw new Error("Not a MapLibre style");
      hasOwnStyle = false;
      map.setStyle(style, { diff: false });
    };
    if (baseMap && !tiles) loadStyle(baseMap).catch(() => closed.signal.aborted || setBaseMapWorks(false));

    this.unsubscribers = [
      () => closed.abort(),
      theme.subscribe(() => {
        overlay.recolour();
        if (hasOwnStyle) map.setStyle(groundStyle(tiles), { diff: false });
        else this.addLayers();
      }),
      scene.networks.subscribe(() => this.update("routes", "stops")),
      scene.stations.subscribe(() => this.update()),
      scene.freeVehicles.subscribe(() => this.update("free-vehicles")),
      scene.emissions.subscribe(() => this.update("emissions")),
      scene.fleet.revision.subscribe(() => {
        overlay.animate();
        if (scene.fleet.markers.length > 2 * this.framedVehicles) {
          this.framedVehicles = scene.fleet.markers.length;
          if (this.isFraming) this.frame(false);
        }
        this.reveal();
      }),
    ];
    overlay.lookAt(this.viewport());
    void document.fonts.ready.then(() => overlay.refresh());
  }

  close(): void {
    for (const unsubscribe of this.unsubscribers) unsubscribe();
    this.overlay.close();
    this.unrevealed = undefined;
    this.isFraming = true;
    this.map.remove();
  }

  setFocus(focus: Focus): void {
    const isNewRoute = JSON.stringify(focus.route) !== JSON.stringify(this.focus.route);
    this.focus = focus;
    if (isNewRoute) this.update("routes", "stops", "emissions");
    else this.overlay.refresh(focus);
    this.unrevealed = focus.pick;
    // The camera may be about to change too.
    requestAnimationFrame(() => this.reveal());
  }

  /** Without a camera, it frames the chosen route, or else everything. */
  lookFrom(camera: Camera | undefined): void {
    this.isFraming = camera === undefined;
    const now = this.camera();
    if (!camera) this.frame(true);
    else if (
      Math.abs(now.zoom - camera.zoom) > 0.02 ||
      Math.hypot(now.latitude - camera.latitude, now.longitude - camera.longitude) > 1e-4
    ) {
      this.map.jumpTo({ center: [camera.longitude, camera.latitude], zoom: camera.zoom });
    }
  }

  zoomBy(levels: number): void {
    this.isFraming = false;
    this.map.zoomTo(this.map.getZoom() + levels);
  }

  private camera(): Camera {
    const { lng, lat } = this.map.getCenter();
    return { longitude: lng, latitude: lat, zoom: this.map.getZoom() };
  }

  private viewport(): Viewport {
    const { clientWidth, clientHeight } = this.map.getCanvas();
    return viewportOf(this.camera(), this.map.getZoom(), clientWidth, clientHeight);
  }

  private addLayers(): void {
    const { map } = this;
    for (const name of SOURCE_NAMES.filter((each) => !map.getSource(sourceId(each)))) {
      map.addSource(sourceId(name), { type: "geojson", data: SOURCES[name](this.scene, this.focus.route) });
    }
    for (const layer of layers()) {
      if (map.getLayer(layer.id)) map.removeLayer(layer.id);
      map.addLayer(layer);
    }
  }

  private update(...names: SourceName[]): void {
    for (const name of names)
      void this.map.getSource<GeoJSONSource>(sourceId(name))?.setData(SOURCES[name](this.scene, this.focus.route));
    this.overlay.refresh(this.focus);
    if (this.isFraming) this.frame(false);
    this.reveal();
  }

  /** The margins that panels cover: the left of a wide map, and the top and bottom of a narrow one. */
  private covered(hasDetails: boolean): { left: number; right: number; top: number; bottom: number } {
    const { width, height } = this.viewport();
    if (height < 400) return { left: 10, right: 10, top: 10, bottom: height / 4 };
    if (width > 700) return { left: 340, right: 70, top: 30, bottom: 110 };
    return { left: 20, right: 20, top: 70, bottom: hasDetails ? 80 + height / 2 : 130 };
  }

  /** Brings what was picked out from under a panel, or in from beyond the edge, as soon as it has been loaded. */
  private reveal(): void {
    const position = positionOf(this.scene, this.unrevealed);
    if (!position) return;
    this.unrevealed = undefined;
    const [view, { left, right, top, bottom }] = [this.viewport(), this.covered(true)];
    const { x, y } = pixelOf(position, view);
    if (x >= left - 5 && x <= view.width - right + 5 && y >= top - 5 && y <= view.height - bottom + 5) return;
    this.isFraming = false;
    this.map.panBy([x - (left + view.width - right) / 2, y - (top + view.height - bottom) / 2]);
  }

  private frame(animate: boolean): void {
    const { scene, map } = this;
    const { route } = this.focus;
    const vehicles = scene.fleet.markers.filter(
      ({ feed, vehicle }) => !route || (feed === route.feed && vehicle.routeId === route.id),
    );
    const line = routeOf(scene, route)?.paths.flat() ?? [];
    // A large network's last stops are far out in the country, and its vehicles tell better where the city is.
    const places = route ? line : vehicles.length > 500 ? [] : [...stopsOf(scene, undefined), ...allOf(scene.stations)];
    const positions = [
      places,
      vehicles.map(({ vehicle }) => vehicle),
      allOf(scene.freeVehicles),
      allOf(scene.emissions),
    ].find((list) => list.length > 0);
    if (!positions) return;
    const bounds = boundsOf(positions, positions === line || (positions === places && places.length < 1000) ? 0 : 0.02);
    map.fitBounds(bounds, { padding: this.covered(route !== undefined), maxZoom: 15.5, animate, duration: 500 });
  }
}
