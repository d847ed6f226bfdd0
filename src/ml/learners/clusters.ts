import { kmeans } from "ml-kmeans";

export type PlanePoint = [x: number, y: number];

// One start can settle in a poor optimum, so the tightest of a few is kept.
const STARTS = 4;

/** k-means centres by ml-kmeans. There are fewer than `k` when there are fewer distinct points. */
export function findCentres(points: PlanePoint[], k: number, seed = 1): PlanePoint[] {
  const distinct = new Map<string, PlanePoint>();
  for (const point of points) if (distinct.size <= k) distinct.set(point.join(), point);
  if (distinct.size <= k) return [...distinct.values()];

  let best = { centres: [] as PlanePoint[], spread: Number.POSITIVE_INFINITY };
  for (let start = 0; start < STARTS; start++) {
    const centres = kmeans(points, k, { seed: seed + start, tolerance: 0.01 }).centroids as PlanePoint[];
    const spread = points.reduce(
      (sum, point) => sum + squaredDistance(point, centres[nearestCentre(centres, point)]!),
      0,
    );
    if (spread < best.spread) best = { centres, spread };
  }
  return best.centres;
}

export function nearestCentre(centres: readonly PlanePoint[], point: PlanePoint): number {
  const distances = centres.map((centre) => squaredDistance(point, centre));
  return distances.indexOf(Math.min(...distances));
}

export function squaredDistance(a: PlanePoint, b: PlanePoint): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
}
