import { distanceMeters, type Point } from "../base/geo.js";

export interface NearestRequest extends Point {
  first: number;
  /** Metres. Default: any distance. */
  maxDistance?: number | null | undefined;
}

interface Place {
  latitude: number | null;
  longitude: number | null;
}

/** The nearest first, in metres. Places that tie keep their order, and those without a position are left out. */
export function nearest<T extends Place>(
  places: readonly T[],
  request: NearestRequest,
): { place: T; distance: number }[] {
  return places
    .flatMap((place) => {
      const { latitude, longitude } = place;
      if (latitude === null || longitude === null) return [];
      return [{ place, distance: distanceMeters(request, { latitude, longitude }) }];
    })
    .filter(({ distance }) => distance <= (request.maxDistance ?? Number.POSITIVE_INFINITY))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, request.first);
}
