import { greatest } from "../text/quantities.js";
import { routeLabel } from "../text/routes.js";
import { type Marker, speedOf } from "./fleet.js";
import { PlacePainter } from "./place-painter.js";
import { isInView, type Point, pixelOf, type Viewport } from "./projection.js";
import {
  allOf,
  type Pick,
  positionOf,
  type Reference,
  routeOf,
  type Scene,
  type Station,
  type Stop,
  stopsOf,
} from "./scene.js";
import { VehiclePainter } from "./vehicle-painter.js";

export interface Focus {
  route?: Reference | undefined;
  pick?: Pick | undefined;
}

const REACH_PIXELS = 16;
const UNSEEN_PIXELS = 0.2;
const LONGEST_REST_MS = 250;

/**
 * Two canvases over the map: one for stations and names, redrawn when the map moves, and one for vehicles, redrawn as
 * they move. Moving vehicles through a MapLibre source would tile them again and repaint the whole map every time.
 */
export class Overlay {
  hasBaseMap = false;
  private readonly pixelRatio = Math.min(2, devicePixelRatio);
  private readonly still: CanvasRenderingContext2D;
  private readonly moving: CanvasRenderingContext2D;
  private vehiclePainter = new VehiclePainter(this.pixelRatio);
  private placePainter = new PlacePainter();
  private view: Viewport | undefined;
  private focus: Focus = {};
  private stops: Stop[] = [];
  private stations: Station[] = [];
  private inView: Marker[] = [];
  private frame = 0;
  private paintAt = 0;

  constructor(
    parent: HTMLElement,
    private readonly scene: Scene,
  ) {
    const sheet = (name: string): CanvasRenderingContext2D =>
      parent
        .appendChild(Object.assign(document.createElement("canvas"), { className: `overlay ${name}` }))
        .getContext("2d")!;
    this.still = sheet("places");
    this.moving = sheet("vehicles");
  }

  /** Draws at once, so that it keeps in step with the map under it. */
  lookAt(view: Viewport): void {
    this.view = view;
    this.paintPlaces();
    this.paintVehicles();
  }

  refresh(focus = this.focus): void {
    this.focus = focus;
    this.stops = stopsOf(this.scene, focus.route);
    this.stations = allOf(this.scene.stations);
    this.paintPlaces();
    this.animate();
  }

  recolour(): void {
    this.vehiclePainter = new VehiclePainter(this.pixelRatio);
    this.placePainter = new PlacePainter();
    this.refresh();
  }

  /** Paints the vehicles in the next frame, and goes on while they move. */
  animate(): void {
    this.paintAt = 0;
    const onFrame = (): void => {
      if (performance.now() >= this.paintAt) this.paintVehicles();
      this.frame = this.paintAt < Number.POSITIVE_INFINITY ? requestAnimationFrame(onFrame) : 0;
    };
    this.frame ||= requestAnimationFrame(onFrame);
  }

  close(): void {
    cancelAnimationFrame(this.frame);
  }

  /** The nearest thing within a finger's reach of a pixel. A vehicle hides the stop that it stands at. */
  pickAt(pixel: Point): Pick | undefined {
    const { view } = this;
    let best: { pick: Pick; distance: number } | undefined;
    const consider = (kind: Pick["kind"], feed: string, id: string, at: Point, headStart: number): void => {
      const { x, y } = pixelOf(at, view!);
      const distance = Math.hypot(x - pixel.x, y - pixel.y) - headStart;
      if (distance < (best?.distance ?? REACH_PIXELS - headStart)) best = { pick: { kind, feed, id }, distance };
    };
    if (!view) return undefined;
    for (const stop of this.stops) consider("stop", stop.feed, stop.id, stop, 0);
    for (const station of this.stations) consider("station", station.feed, station.id, station, 3);
    for (const marker of this.inView) consider("vehicle", marker.feed, marker.vehicle.id, marker, 7);
    return best?.pick;
  }

  private clear({ canvas }: CanvasRenderingContext2D, view: Viewport): void {
    const [width, height] = [Math.round(view.width * this.pixelRatio), Math.round(view.height * this.pixelRatio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    else canvas.getContext("2d")!.clearRect(0, 0, width, height);
  }

  private paintPlaces(): void {
    const { still, view, stops, stations, placePainter } = this;
    if (!view) return;
    const { route, pick } = this.focus;
    this.clear(still, view);
    still.setTransform(this.pixelRatio, 0, 0, this.pixelRatio, 0, 0);
    if (!route) placePainter.stations(still, stations, view);
    const isClose = view.zoom >= (stops.length > 0 ? 15 : 13.5) || Boolean(routeOf(this.scene, route)?.variants.length);
    // Without a base map, a few names are all there is to find one's way by.
    if (isClose || !this.hasBaseMap)
      placePainter.names(still, route || !isClose ? stops : [...stops, ...stations], view, isClose ? 4 : 60);
    const picked = pick?.kind === "vehicle" ? undefined : positionOf(this.scene, pick);
    if (picked) placePainter.ring(still, pixelOf(picked, view), 15);
  }

  private paintVehicles(): void {
    const { moving, view, scene, pixelRatio } = this;
    if (!view) return;
    const { route, pick } = this.focus;
    const now = performance.now();
    const isMoving = scene.fleet.advance(now);
    this.inView = scene.fleet.markers.filter(
      (marker) =>
        isInView(marker, view) && (!route || (marker.feed === route.feed && marker.vehicle.routeId === route.id)),
    );
    this.clear(moving, view);
    this.vehiclePainter.paint(moving, this.inView, view, ({ feed, vehicle: { routeId } }) => {
      const known = routeId === null ? undefined : routeOf(scene, { feed, id: routeId });
      return known ? routeLabel(known) : (routeId ?? "");
    });
    const picked = pick?.kind === "vehicle" ? scene.fleet.find(pick.feed, pick.id) : undefined;
    if (picked) {
      const { x, y } = pixelOf(picked, view);
      this.placePainter.ring(moving, { x: x * pixelRatio, y: y * pixelRatio }, 18 * pixelRatio);
    }
    // With a whole city in view, a bus needs seconds to cross a pixel. Frames that would look the same are left out.
    const pixelsPerMs = greatest(this.inView, (marker) => speedOf(marker, now)) * view.scale * pixelRatio;
    this.paintAt = isMoving ? now + Math.min(LONGEST_REST_MS, UNSEEN_PIXELS / pixelsPerMs) : Number.POSITIVE_INFINITY;
  }
}
