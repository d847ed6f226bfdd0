import { DELAY_CLASSES } from "../view/delay-classes.js";
import { themeColour } from "../view/theme.js";
import type { Marker } from "./fleet.js";
import type { Viewport } from "./projection.js";

const HEADINGS = 24;
const LABELLED_RADIUS = 10;

/** Device pixels from a sprite's middle to its edge. */
const reachOf = (radius: number, pixelRatio: number): number => Math.ceil((radius * Math.SQRT2 + 1) * pixelRatio);

function textColourOn(hex: string): string {
  const [red = 0, green = 0, blue = 0] = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 120 ? "#0d131c" : "#ffffff";
}

/** Draws each look of a vehicle once and then stamps it, which is many times quicker than filling a path for each. */
export class VehiclePainter {
  private readonly sprites = new Map<number, ImageBitmap>();
  private readonly colours = DELAY_CLASSES.map(({ colour }) => themeColour(colour));
  private readonly textColours = this.colours.map(textColourOn);
  private readonly outline = themeColour("surface");

  constructor(private readonly pixelRatio: number) {}

  /** The context is in device pixels. Vehicles shrink as they get many, and show their route while they are few. */
  paint(
    context: CanvasRenderingContext2D,
    markers: readonly Marker[],
    view: Viewport,
    labelOf: (marker: Marker) => string,
  ): void {
    const { pixelRatio } = this;
    const room = (view.width * view.height) / Math.max(1, markers.length);
    const radius = room > 7000 && view.zoom > 9.5 ? LABELLED_RADIUS : room > 2000 ? 6 : room > 900 ? 4.5 : 3.5;
    const reach = reachOf(radius, pixelRatio);
    context.font = `700 ${10 * pixelRatio}px Inter, system-ui, sans-serif`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    for (const marker of markers) {
      const turn =
        marker.heading === null ? HEADINGS : (Math.round((marker.heading * HEADINGS) / 360) + HEADINGS) % HEADINGS;
      const sprite = this.spriteOf(marker.delayClass, turn, radius);
      const x = (marker.x * view.scale - view.left) * pixelRatio;
      const y = (marker.y * view.scale - view.top) * pixelRatio;
      if (radius < LABELLED_RADIUS) {
        // On whole pixels, a stamp is a plain copy.
        context.drawImage(sprite, Math.round(x - reach), Math.round(y - reach));
        continue;
      }
      context.drawImage(sprite, x - reach, y - reach);
      const label = labelOf(marker);
      context.fillStyle = this.textColours[marker.delayClass]!;
      context.fillText(label.length > 4 ? label.slice(0, 2) : label, x, y + pixelRatio / 2, 17 * pixelRatio);
    }
  }

  private spriteOf(delayClass: number, turn: number, radius: number): ImageBitmap {
    const key = (radius * 2 * 10 + delayClass) * 100 + turn;
    const known = this.sprites.get(key);
    if (known) return known;
    const reach = reachOf(radius, this.pixelRatio);
    const sheet = new OffscreenCanvas(2 * reach, 2 * reach);
    const pen = sheet.getContext("2d")!;
    pen.translate(reach, reach);
    pen.scale(this.pixelRatio, this.pixelRatio);
    if (turn === HEADINGS) {
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
    } else {
      // A drop, whose tip points the way.
      pen.rotate((2 * Math.PI * turn) / HEADINGS);
      pen.arc(0, 0, radius, -Math.PI / 4, (5 * Math.PI) / 4);
      pen.lineTo(0, -radius * Math.SQRT2);
      pen.closePath();
    }
    Object.assign(pen, {
      fillStyle: this.colours[delayClass],
      strokeStyle: this.outline,
      lineWidth: radius > 5 ? 3 : 1.6,
      lineJoin: "round",
    });
    pen.stroke();
    pen.fill();
    const sprite = sheet.transferToImageBitmap();
    this.sprites.set(key, sprite);
    return sprite;
  }
}
