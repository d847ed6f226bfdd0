import { dayRange, HOUR } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { type Sql, sql } from "../../lake/sql.js";
import type { Table } from "../../lake/tables/table.js";
import { timetables } from "../../lake/tables/timetable.js";
import { LakeCache } from "./lake-cache.js";
import { localDate, serviceDayStart } from "./service-day.js";

export interface TimetableVersion {
  timetableId: string;
  /** `gtfs`, or `stops` or `routes` for a provider that publishes those lists apart. */
  kind: string;
  recordedAt: number;
  /** UTC when the timetable names none. */
  zone: string;
  firstServiceDate: string | null;
  lastServiceDate: string | null;
}

const cache = new LakeCache<TimetableVersion[]>(256);

/** A feed's versions of one kind, oldest first. It costs no query while the list hasn't changed. */
export async function timetableVersions(lake: Lake, feed: string, kind = "gtfs"): Promise<TimetableVersion[]> {
  const snapshot = await lake.snapshot(timetables);
  if (!snapshot.feeds().includes(feed)) return [];
  const all = await cache.get(lake, [feed, snapshot.version], async () =>
    lake.query<TimetableVersion>(sql`
      SELECT timetable_id AS "timetableId", kind, recorded_at AS "recordedAt", coalesce(timezone, 'UTC') AS zone,
             first_service_date AS "firstServiceDate", last_service_date AS "lastServiceDate"
      FROM ${await lake.scan(timetables, { feed })} ORDER BY recorded_at, timetable_id`),
  );
  return all.filter((version) => version.kind === kind);
}

/** How far a date lies outside a version's service dates; 0 inside them, and for a list that has none. */
function distanceMs({ firstServiceDate, lastServiceDate }: TimetableVersion, date: string): number {
  const { from } = dayRange(date);
  return Math.max(0, dayRange(firstServiceDate ?? date).from - from, from - dayRange(lastServiceDate ?? date).from);
}

/**
 * The versions that apply on a service date, best first. Of those whose dates hold it (failing that, come nearest),
 * it is the newest that was recorded before the day was over, and then the one that this replaced, whose trip ids a
 * live feed may still be using. When all were recorded later, as with an imported archive, it is the one whose
 * service began last.
 */
export function versionsOn(versions: readonly TimetableVersion[], serviceDate: string): TimetableVersion[] {
  const nearestMs = Math.min(...versions.map((version) => distanceMs(version, serviceDate)));
  const nearest = versions.filter((version) => distanceMs(version, serviceDate) === nearestMs);
  const inForce = nearest.filter(({ recordedAt, zone }) => recordedAt < serviceDayStart(serviceDate, zone) + 24 * HOUR);
  if (inForce.length > 0) return inForce.slice(-2).reverse();
  // A list without dates says nothing of its age, so the first one recorded is the closest to the past.
  if (nearest.every((version) => version.firstServiceDate === null)) return nearest.slice(0, 1);
  return nearest.toSorted((a, b) => (a.firstServiceDate ?? "").localeCompare(b.firstServiceDate ?? "")).slice(-1);
}

/** The version that describes a feed at an instant; undefined when it has none of the kind. */
export async function versionAt(
  lake: Lake,
  feed: string,
  at: number,
  kind = "gtfs",
): Promise<TimetableVersion | undefined> {
  const versions = await timetableVersions(lake, feed, kind);
  return versions.length === 0 ? undefined : versionsOn(versions, localDate(at, versions.at(-1)!.zone))[0];
}

/** One version's rows of a timetable table, to put after FROM. */
export function scanVersion(lake: Lake, table: Table, feed: string, timetableId: string): Promise<Sql> {
  return lake.scan(table, { feed, equals: { timetable_id: timetableId } });
}
