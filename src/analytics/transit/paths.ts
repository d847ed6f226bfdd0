import polyline from "@googlemaps/polyline-codec";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { shapes } from "../../lake/tables/timetable.js";
import { LakeCache } from "../timetable/lake-cache.js";
import { scanVersion } from "../timetable/versions.js";

export type LatLng = [latitude: number, longitude: number];

/** Five decimals, which is about a metre. Null when there are too few points to draw a line. */
export function encodePath(points: LatLng[]): string | null {
  return points.length < 2 ? null : polyline.encode(points, 5);
}

/** As GeoJSON has them: longitude first. */
export function coordinatesOf(path: string): number[][] {
  return polyline.decode(path, 5).map(([latitude, longitude]) => [longitude, latitude]);
}

const cache = new LakeCache<Map<string, string | null>>(16);

/** Some shapes of a timetable version, encoded; null for one that it lacks. At most one query, and they are kept. */
export async function shapePaths(
  lake: Lake,
  feed: string,
  timetableId: string,
  shapeIds: readonly string[],
): Promise<(string | null)[]> {
  const paths = await cache.get(lake, [feed, timetableId], async () => new Map());
  const unread = shapeIds.filter((id) => !paths.has(id));
  if (unread.length > 0) {
    const query = sql`
      SELECT shape_id, latitude, longitude FROM ${await scanVersion(lake, shapes, feed, timetableId)}
      WHERE shape_id IN (SELECT unnest(${unread})) ORDER BY shape_id, shape_pt_sequence`;
    let shape: { id: string; points: LatLng[] } | undefined;
    for await (const rows of lake.stream<{ shape_id: string; latitude: number; longitude: number }>(query)) {
      for (const { shape_id: id, latitude, longitude } of rows) {
        if (shape && shape.id !== id) paths.set(shape.id, encodePath(shape.points));
        if (shape?.id !== id) shape = { id, points: [] };
        shape.points.push([latitude, longitude]);
      }
    }
    if (shape) paths.set(shape.id, encodePath(shape.points));
    for (const id of unread) if (!paths.has(id)) paths.set(id, null);
  }
  return shapeIds.map((id) => paths.get(id) ?? null);
}
