import { distanceMeters, type Point } from "../../base/geo.js";
import { drift, SEEDS, smoothStep } from "./chance.js";

export const CITY_NAME = "Larkhaven";

/** A place in the street grid. Columns run along the shore, and rows inland. Whole numbers are crossings. */
export type Corner = readonly [column: number, row: number];

/** The river runs between this column and the next. */
export const WEST_BANK = 14;
export const CENTRE: Corner = [11, 2];

// Open sea, so that the city covers no real one on a base map.
const BAY: Point = { latitude: 46.5, longitude: -14 };
const METERS_PER_DEGREE = 111_195;
const SHORE_RADIUS_METERS = 5600;
const BLOCK_METERS = 350;
const RADIANS_PER_COLUMN = 0.056;

/** The grid fans out from a bay, widens at the river, and bends with the land. */
export function locate([column, row]: Corner): Point {
  const meander = 0.7 * Math.sin(row / 2.1) * Math.exp(-(((column - WEST_BANK) / 5) ** 2));
  const along = column - 12 + 0.5 * smoothStep(column - WEST_BANK) + meander;
  const angle = along * RADIANS_PER_COLUMN * (1 - row / 70) - 0.25;
  const hills = 230 * drift(column / 4.5 + row / 9, SEEDS.streets, 1) + 90 * drift(row / 2.5, SEEDS.streets, 2);
  const radius = SHORE_RADIUS_METERS + row * BLOCK_METERS * (1 + row / 110) + hills;
  const eastMeters = radius * Math.sin(angle) + 110 * drift(row / 3 - column / 7, SEEDS.streets, 3);
  return moved(BAY, eastMeters, radius * Math.cos(angle));
}

export function moved({ latitude, longitude }: Point, eastMeters: number, northMeters: number): Point {
  return {
    latitude: latitude + northMeters / METERS_PER_DEGREE,
    longitude: longitude + eastMeters / (METERS_PER_DEGREE * Math.cos((latitude * Math.PI) / 180)),
  };
}

/** 1 in the centre, and near 0 in the suburbs. */
export function centrality([column, row]: Corner): number {
  return Math.exp(-(((column - CENTRE[0]) / 5) ** 2 + ((row - CENTRE[1]) / 4) ** 2));
}

export function crossesRiver(from: Corner, to: Corner): boolean {
  return from[0] <= WEST_BANK !== to[0] <= WEST_BANK;
}

/** Every crossing on the way through some turning points, going straight or diagonally. */
export function cornersAlong(turns: readonly Corner[]): Corner[] {
  const corners = [turns[0]!];
  for (const [toColumn, toRow] of turns) {
    let [column, row] = corners.at(-1)!;
    while (column !== toColumn || row !== toRow) {
      column += Math.sign(toColumn - column);
      row += Math.sign(toRow - row);
      corners.push([column, row]);
    }
  }
  return corners;
}

/** A line on the ground. */
export interface Path {
  points: Point[];
  /** From the start to each point. */
  meters: number[];
}

export const POINTS_PER_LEG = 6;

/** Streets keep to the grid and turn at corners. A railway sweeps through its corners on a Catmull-Rom spline. */
export function pathThrough(corners: readonly Corner[], kind: "street" | "railway"): Path {
  const points = [locate(corners[0]!)];
  for (let leg = 0; leg < corners.length - 1; leg++) {
    const [from, to] = [corners[leg]!, corners[leg + 1]!];
    const [before, after] = [corners[leg - 1] ?? from, corners[leg + 2] ?? to];
    for (let step = 1; step <= POINTS_PER_LEG; step++) {
      const t = step / POINTS_PER_LEG;
      const on = (axis: 0 | 1): number => {
        const [a, b, c, d] = [before[axis], from[axis], to[axis], after[axis]];
        if (kind === "street") return b + (c - b) * t;
        return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
      };
      points.push(locate([on(0), on(1)]));
    }
  }
  const meters = [0];
  for (let at = 1; at < points.length; at++)
    meters.push(meters[at - 1]! + distanceMeters(points[at - 1]!, points[at]!));
  return { points, meters };
}

export interface Pose extends Point {
  headingDegrees: number;
}

export function poseAlong({ points, meters }: Path, alongMeters: number): Pose {
  let next = 1;
  while (next < points.length - 1 && meters[next]! <= alongMeters) next++;
  const [from, to] = [points[next - 1]!, points[next]!];
  const share = (alongMeters - meters[next - 1]!) / (meters[next]! - meters[next - 1]!);
  const [north, east] = [to.latitude - from.latitude, to.longitude - from.longitude];
  const heading = (Math.atan2(east * Math.cos((from.latitude * Math.PI) / 180), north) * 180) / Math.PI;
  return {
    latitude: from.latitude + north * share,
    longitude: from.longitude + east * share,
    headingDegrees: Math.round(heading + 360) % 360,
  };
}
