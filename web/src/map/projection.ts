/** Web Mercator, with the world from 0 to 1 on both axes. */
export interface Point {
  x: number;
  y: number;
}

export interface Position {
  longitude: number;
  latitude: number;
}

export function project({ longitude, latitude }: Position): Point {
  const sine = Math.sin((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180);
  return { x: longitude / 360 + 0.5, y: 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI) };
}

export const isPlaced = <T extends { longitude: number | null; latitude: number | null }>(
  item: T,
): item is T & Position => item.longitude !== null && item.latitude !== null;

/** The map is never rotated or tilted, so a point's pixel is `point * scale - left` or `- top`. */
export interface Viewport {
  zoom: number;
  scale: number;
  left: number;
  top: number;
  width: number;
  height: number;
}

export function viewportOf(centre: Position, zoom: number, width: number, height: number): Viewport {
  const scale = 512 * 2 ** zoom;
  const { x, y } = project(centre);
  return { zoom, scale, left: x * scale - width / 2, top: y * scale - height / 2, width, height };
}

export const pixelOf = ({ x, y }: Point, { scale, left, top }: Viewport): Point => ({
  x: x * scale - left,
  y: y * scale - top,
});

export function isInView({ x, y }: Point, { scale, left, top, width, height }: Viewport): boolean {
  const margin = 20;
  return (
    x * scale > left - margin &&
    x * scale < left + width + margin &&
    y * scale > top - margin &&
    y * scale < top + height + margin
  );
}

/** West, south, east and north. Of many positions, the outermost are left out: some GPS fix is always at sea. */
export function boundsOf(positions: readonly Position[], trimmedShare: number): [number, number, number, number] {
  const trimmed = Math.floor(positions.length * trimmedShare);
  const across = Float64Array.from(positions, ({ longitude }) => longitude).sort();
  const up = Float64Array.from(positions, ({ latitude }) => latitude).sort();
  return [across[trimmed]!, up[trimmed]!, across.at(-1 - trimmed)!, up.at(-1 - trimmed)!];
}
