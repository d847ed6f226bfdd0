export interface Coordinates {
  latitude: number | null;
  longitude: number | null;
}

type Degrees = number | null | undefined;

/** False for half a position, one that is off the globe, and (0, 0), which devices send when they have no fix. */
export function isPosition(latitude: Degrees, longitude: Degrees): boolean {
  if (typeof latitude !== "number" || typeof longitude !== "number") return false;
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && (latitude !== 0 || longitude !== 0);
}

/** Both coordinates, or neither. A report without a position is still a report. */
export function coordinatesOf(latitude: Degrees, longitude: Degrees): Coordinates {
  return isPosition(latitude, longitude)
    ? { latitude: latitude!, longitude: longitude! }
    : { latitude: null, longitude: null };
}

/** A compass direction in [0, 360). Some devices count from −180; beyond a full turn the value is noise. */
export function headingOf(degrees: Degrees): number | null {
  if (typeof degrees !== "number" || !(Math.abs(degrees) <= 360)) return null;
  return degrees < 0 ? (degrees + 360) % 360 : degrees % 360;
}
