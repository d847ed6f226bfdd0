import { themeColour } from "../view/theme.js";
import { isInView, pixelOf, type Viewport } from "./projection.js";
import type { Place, Station } from "./scene.js";

const MOST_LABELS = 120;
const LONGEST_LABEL = 28;

/** Stations and names. They are drawn here and not by MapLibre, whose labels depend on a base map's fonts. */
export class PlacePainter {
  private readonly surface = themeColour("surface");
  private readonly land = themeColour("land");
  private readonly bikes = themeColour("bikes");
  private readonly muted = themeColour("muted");
  private readonly ink = themeColour("ink");

  /** A station is a square gauge, so that its fill reads without colour. A closed one is struck out. */
  stations(context: CanvasRenderingContext2D, stations: readonly Station[], view: Viewport): void {
    const shown = stations.filter((station) => isInView(station, view));
    const side = Math.round(Math.max(6, Math.min(18, (view.zoom - 9) * 3.2)));
    context.lineWidth = 1;
    for (const station of shown) {
      const pixel = pixelOf(station, view);
      const [left, top] = [Math.round(pixel.x - side / 2), Math.round(pixel.y - side / 2)];
      const fill = fillOf(station);
      const filled = fill ? Math.max(2, Math.round(side * Math.min(1, fill))) : 0;
      context.fillStyle = this.surface;
      context.fillRect(left, top, side, side);
      context.fillStyle = this.bikes;
      context.fillRect(left, top + side - filled, side, filled);
      context.strokeStyle = fill === undefined ? this.muted : this.bikes;
      context.beginPath();
      context.roundRect(left - 0.5, top - 0.5, side + 1, side + 1, 2);
      if (fill === undefined) {
        context.moveTo(left, top + side);
        context.lineTo(left + side, top);
      }
      context.stroke();
    }
  }

  /** Names as many places as fit, in the order given. `spacing` is the pixels kept free around each name. */
  names(context: CanvasRenderingContext2D, places: readonly Place[], view: Viewport, spacing: number): void {
    Object.assign(context, {
      font: "500 11px Inter, system-ui, sans-serif",

      textBaseline: "middle",
      lineJoin: "round",
      lineWidth: 3,
    });
    Object.assign(context, { strokeStyle: this.land, fillStyle: spacing < 10 ? this.ink : this.muted });
    const taken: { x: number; y: number; width: number; name: string }[] = [];
    for (const place of places) {
      if (taken.length >= MOST_LABELS) break;
      if (!place.name || !isInView(place, view)) continue;
      const name = place.name.length > LONGEST_LABEL ? `${place.name.slice(0, LONGEST_LABEL - 1)}…` : place.name;
      const pixel = pixelOf(place, view);
      // Measuring each of thousands of names would take longer than a frame.
      const width = 10 + name.length * 7;
      const isFlipped = pixel.x + width > view.width;
      const [x, y] = [isFlipped ? pixel.x - width : pixel.x, pixel.y];
      const collides = taken.some((other) =>
        other.name === name
          ? Math.hypot(other.x - x, other.y - y) < 200
          : Math.abs(other.y - y) < 13 + spacing &&
            x < other.x + other.width + spacing &&
            other.x < x + width + spacing,
      );
      if (collides) continue;
      taken.push({ x, y, width, name });
      context.textAlign = isFlipped ? "right" : "left";
      context.strokeText(name, pixel.x + (isFlipped ? -9 : 9), y - 9);
      context.fillText(name, pixel.x + (isFlipped ? -9 : 9), y - 9);
    }
  }

  ring(context: CanvasRenderingContext2D, { x, y }: { x: number; y: number }, radius: number): void {
    Object.assign(context, { strokeStyle: this.ink, lineWidth: radius / 8 });
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** From 0 to 1. Undefined when it is closed, or its state is not known. */
function fillOf({ status }: Station): number | undefined {
  if (!status || status.state === "CLOSED" || status.bikesAvailable === null) return undefined;
  if (status.utilisation !== null) return status.utilisation / 100;
  return status.bikesAvailable / Math.max(1, status.bikesAvailable + (status.docksAvailable ?? 0));
}
