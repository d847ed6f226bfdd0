import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { instant, type Sql, sql } from "../../lake/sql.js";
import { stations } from "../../lake/tables/bikes.js";
import type { Table } from "../../lake/tables/table.js";
import { alertListings, alerts } from "../../lake/tables/transit.js";
import type { Kind } from "../search-index.js";
import { listedDocuments, REPORT_DESCRIPTION, REPORT_KEYWORDS, REPORT_ROUTES } from "./columns.js";
import { latestSightings, SIGHTINGS } from "./last-seen.js";
import { contentStamp, recentRange } from "./recent.js";
import { describeReports, routeRows, stopRows, versionIds } from "./timetable.js";

export type ListedKind = Exclude<Kind, "report">;

/** A feed's documents of one kind, other than reports. They are few enough to be replaced together. */
export interface Listing {
  feed: string;
  kind: ListedKind;
  /** Changes whenever the documents may have. Working it out reads next to no data. */
  stamp: string;
  /** See `listedDocuments`. */
  documents(): Promise<Sql>;
}

type Source = { stamp: string; rows(): Promise<Sql> } | undefined;

async function fromTimetable(lake: Lake, feed: string, rowsOf: typeof stopRows): Promise<Source> {
  const ids = await versionIds(lake, feed, lake.clock());
  return ids.length === 0 ? undefined : { stamp: ids.join(), rows: () => rowsOf(lake, feed, ids) };
}

async function fromTables(
  lake: Lake,
  feed: string,
  tables: readonly Table[],
  rowsOf: (recent: TimeRange) => Promise<Sql>,
): Promise<Source> {
  const snapshots = await Promise.all(tables.map((table) => lake.snapshot(table)));
  const recent = recentRange(snapshots, feed);
  return recent && { stamp: contentStamp(snapshots, feed), rows: () => rowsOf(recent) };
}

async function stationRows(lake: Lake, feed: string): Promise<Sql> {
  return sql`
    SELECT station_id AS id, name, address AS description, short_name AS keywords, latitude, longitude
    FROM ${await lake.scan(stations, { feed })}
    QUALIFY row_number() OVER (PARTITION BY station_id ORDER BY observed_at DESC) = 1`;
}

/** The latest wording of each alert that is still listed, or was in `recent`. */
async function alertRows(lake: Lake, feed: string, recent: TimeRange): Promise<Sql> {
  return sql`
    WITH listed AS (
      SELECT unnest(alert_ids::JSON::VARCHAR[]) AS alert_id
      FROM (FROM ${await lake.scan(alertListings, { feed })}
            QUALIFY coalesce(lead(observed_at) OVER (PARTITION BY source ORDER BY observed_at) > ${instant(recent.from)}, true)))
    SELECT alert_id AS id, header AS name, description, observed_at AS time,
           list_sort(list_distinct(json_extract_string(informed_entities, '$[*].route_id'))) AS route
    FROM ${await lake.scan(alerts, { feed })}
    WHERE observed_at >= ${instant(recent.from)} OR alert_id IN (FROM listed)
    QUALIFY row_number() OVER (PARTITION BY alert_id ORDER BY observed_at DESC) = 1`;
}

async function linkRows(lake: Lake, feed: string, recent: TimeRange): Promise<Sql> {
  return sql`SELECT id, observed_at AS time, latitude, longitude FROM ${await latestSightings(lake, feed, "link", recent)}`;
}

async function vehicleSource(lake: Lake, feed: string): Promise<Source> {
  const snapshots = await Promise.all(SIGHTINGS.vehicle.tables.map((table) => lake.snapshot(table)));
  const [recent, stamp] = [recentRange(snapshots, feed), contentStamp(snapshots, feed)];
  if (!recent) return undefined;
  const ids = await versionIds(lake, feed, recent.to);
  const rows = async (): Promise<Sql> => {
    const reports = sql`(
      SELECT *, id AS vehicle_id, observed_at AS event_timestamp, NULL AS date
      FROM ${await latestSightings(lake, feed, "vehicle", recent)})`;
    return sql`
      SELECT * EXCLUDE (date, route), vehicle_id AS id, ${REPORT_DESCRIPTION} AS description,
             ${REPORT_KEYWORDS} AS keywords, ${REPORT_ROUTES} AS route
      FROM ${await describeReports(lake, feed, reports, ids)}`;
  };
  return { stamp: [stamp, ...ids].join(), rows };
}

const SOURCES: Record<ListedKind, (lake: Lake, feed: string) => Promise<Source>> = {
  route: (lake, feed) => fromTimetable(lake, feed, routeRows),
  stop: (lake, feed) => fromTimetable(lake, feed, stopRows),
  station: (lake, feed) => fromTables(lake, feed, [stations], () => stationRows(lake, feed)),
  link: (lake, feed) => fromTables(lake, feed, SIGHTINGS.link.tables, (recent) => linkRows(lake, feed, recent)),
  alert: (lake, feed) => fromTables(lake, feed, [alerts, alertListings], (recent) => alertRows(lake, feed, recent)),
  vehicle: vehicleSource,
};

export const LISTED_KINDS = Object.keys(SOURCES) as ListedKind[];

/** Undefined when the feed has nothing of the kind. */
export async function listingOf(lake: Lake, feed: string, kind: ListedKind): Promise<Listing | undefined> {
  const source = await SOURCES[kind](lake, feed);
  if (!source) return undefined;
  return { feed, kind, stamp: source.stamp, documents: async () => listedDocuments(feed, kind, await source.rows()) };
}
