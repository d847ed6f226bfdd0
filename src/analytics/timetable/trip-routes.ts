import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { join, type Sql, sql } from "../../lake/sql.js";
import { trips } from "../../lake/tables/timetable.js";
import { LakeCache } from "./lake-cache.js";
import { localDate } from "./service-day.js";
import { scanVersion, type TimetableVersion, timetableVersions, versionsOn } from "./versions.js";

const cache = new LakeCache<Map<string, string>>(16);

function routesByTrip(lake: Lake, feed: string, { timetableId }: TimetableVersion): Promise<Map<string, string>> {
  return cache.get(lake, [feed, timetableId], async () => {
    const routes = new Map<string, string>();
    const query = sql`SELECT trip_id, route_id FROM ${await scanVersion(lake, trips, feed, timetableId)}`;
    for await (const rows of lake.stream<{ trip_id: string; route_id: string }>(query)) {
      for (const row of rows) routes.set(row.trip_id, row.route_id);
    }
    return routes;
  });
}

/** Tells a trip's route from the timetable of an instant, for feeds whose reports name none. Cached. */
export async function routeFinder(
  lake: Lake,
  feed: string,
  at: number,
): Promise<(tripId: string | null) => string | null> {
  const versions = await timetableVersions(lake, feed);
  const applying = versionsOn(versions, localDate(at, versions.at(-1)?.zone ?? "UTC"));
  const [best, replaced] = await Promise.all(applying.map((version) => routesByTrip(lake, feed, version)));
  return (tripId) => (tripId === null ? null : (best?.get(tripId) ?? replaced?.get(tripId) ?? null));
}

/** `trip_id` and `route_id`, one row per trip, by the timetables of a range's two ends. To put after JOIN. */
export async function tripRoutes(lake: Lake, feed: string, range: TimeRange): Promise<Sql> {
  const versions = await timetableVersions(lake, feed);
  const zone = versions.at(-1)?.zone ?? "UTC";
  const applying = new Set([range.to, range.from].flatMap((at) => versionsOn(versions, localDate(at, zone))));
  const parts = [sql`SELECT NULL::VARCHAR AS trip_id, NULL::VARCHAR AS route_id, 0 AS rank WHERE false`];
  for (const { timetableId } of applying) {
    parts.push(
      sql`SELECT trip_id, route_id, ${parts.length} FROM ${await scanVersion(lake, trips, feed, timetableId)}`,
    );
  }
  return sql`(SELECT trip_id, arg_min(route_id, rank) AS route_id FROM (${join(parts, " UNION ALL ")}) GROUP BY trip_id)`;
}
