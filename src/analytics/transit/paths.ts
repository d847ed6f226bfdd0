import polyline from "@googlemaps/polyline-codec";
import { createSerializer } from "../../base/lifecycle.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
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

/** Points take far more room as rows than encoded, so only one shape's are held at a time. */
async function* eachShape(lake: Lake, points: Sql, shapeIds: readonly string[]): AsyncGenerator<[string, LatLng[]]> {
  const query = sql`
    SELECT shape_id, latitude, longitude FROM ${points}
    WHERE shape_id IN (SELECT unnest(${shapeIds})) ORDER BY shape_id, shape_pt_sequence`;
  let shape: [string, LatLng[]] | undefined;
  for await (const rows of lake.stream<{ shape_id: string; latitude: number; longitude: number }>(query)) {
    for (const { shape_id: id, latitude, longitude } of rows) {
      if (shape && shape[0] !== id) yield shape;
      if (shape?.[0] !== id) shape = [id, []];
      shape[1].push([latitude, longitude]);
    }
  }
  if (shape) yield shape;
}

const cache = new LakeCache<{ paths: Map<string, string | null>; inTurn: ReturnType<typeof createSerializer> }>(16);

/** Some shapes of a timetable version, encoded; null for one that it lacks. At most one query, and they are kept. */
export async function shapePaths(
  lake: Lake,
  feed: string,
  timetableId: string,
  shapeIds: readonly string[],
): Promise<(string | null)[]> {
  const { paths, inTurn } = await cache.get(lake, [feed, timetableId], async () => ({
    paths: new Map(),
    inTurn: createSerializer(),
  }));
  // In turn, so that maps which open at the same moment read a city's shapes once.
  await inTurn(async () => {
    const unread = shapeIds.filter((id) => !paths.has(id));
    if (unread.length === 0) return;
    const rows = await scanVersion(lake, shapes, feed, timetableId);
    for await (const [id, points] of eachShape(lake, rows, unread)) paths.set(id, encodePath(points));
    for (const id of unread) if (!paths.has(id)) paths.set(id, null);
  });
  return shapeIds.map((id) => paths.get(id) ?? null);
}
