import type { Lake } from "../../lake/lake.js";
import { instant, sql } from "../../lake/sql.js";
import { alertListings, alerts } from "../../lake/tables/transit.js";

export interface AlertPeriod {
  from: number | null;
  to: number | null;
}

export interface InformedEntity {
  agencyId: string | null;
  routeId: string | null;
  routeType: number | null;
  tripId: string | null;
  stopId: string | null;
}

export interface AlertDetails {
  id: string;
  updatedAt: number;
  header: string | null;
  description: string | null;
  url: string | null;
  cause: string | null;
  effect: string | null;
  severity: string | null;
  isActive: boolean;
  activePeriods: AlertPeriod[];
  informedEntities: InformedEntity[];
}

interface AlertRow extends Omit<AlertDetails, "isActive" | "activePeriods" | "informedEntities"> {
  periods: string | null;
  entities: string | null;
}

type StoredEntity = Partial<Record<"agency_id" | "route_id" | "trip_id" | "stop_id", string> & { route_type: number }>;

function alertOf({ periods, entities, ...alert }: AlertRow, at: number): AlertDetails {
  const activePeriods = JSON.parse(periods ?? "[]") as AlertPeriod[];
  const holds = ({ from, to }: AlertPeriod): boolean => (from === null || from <= at) && (to === null || at < to);
  return {
    ...alert,
    isActive: activePeriods.length === 0 || activePeriods.some(holds),
    activePeriods,
    informedEntities: (JSON.parse(entities ?? "[]") as StoredEntity[]).map((entity) => ({
      agencyId: entity.agency_id ?? null,
      routeId: entity.route_id ?? null,
      routeType: entity.route_type ?? null,
      tripId: entity.trip_id ?? null,
      stopId: entity.stop_id ?? null,
    })),
  };
}

/** The alerts that a feed's sources listed at an instant, as they were worded then. By id. */
export async function listedAlerts(lake: Lake, feed: string, at: number): Promise<AlertDetails[]> {
  const range = { from: Number.NEGATIVE_INFINITY, to: at + 1 };
  const listings = await lake.query<{ ids: string; since: number }>(sql`
    SELECT arg_max(alert_ids, observed_at) AS ids, max(observed_at) AS since
    FROM ${await lake.scan(alertListings, { feed, range })} GROUP BY source`);
  const ids = listings.flatMap((listing) => JSON.parse(listing.ids) as string[]);
  // A differential message lists nothing, so its alerts stand until the next full one.
  const lastListing = Math.max(0, ...listings.map(({ since }) => since));
  const rows = await lake.query<AlertRow>(sql`
    SELECT alert_id AS id, observed_at AS "updatedAt", header, description, url, cause, effect, severity,
           active_periods AS periods, informed_entities AS entities
    FROM ${await lake.scan(alerts, { feed, range })}
    WHERE alert_id IN (SELECT unnest(${ids})) OR observed_at > ${instant(lastListing)}
    QUALIFY row_number() OVER (PARTITION BY alert_id ORDER BY observed_at DESC) = 1 ORDER BY id`);
  return rows.map((row) => alertOf(row, at));
}
