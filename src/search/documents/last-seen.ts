import { ALL_TIME, alignOutward, DAY, MINUTE, type TimeRange } from "../../base/time.js";
import { type Derivation, type DerivationRun, pendingRanges } from "../../lake/derive/derivation.js";
import { type Lake, scanSnapshot } from "../../lake/lake.js";
import { columnList } from "../../lake/relation.js";
import { identifier, join, raw, type Sql, sql } from "../../lake/sql.js";
import { lastSeen } from "../../lake/tables/last-seen.js";
import { emissions, linkObservations } from "../../lake/tables/road.js";
import type { Table } from "../../lake/tables/table.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { clipRanges, recentRange } from "./recent.js";

/** Where vehicles and links are seen: the tables, and the column that names them there. */
export const SIGHTINGS = {
  vehicle: { tables: [vehicleLocations] as Table[], id: "vehicle_id" },
  link: { tables: [linkObservations, emissions] as Table[], id: "link_id" },
};
export type SeenKind = keyof typeof SIGHTINGS;

const DETAILS = ["vehicle_label", "route_id", "trip_id", "stop_id", "stop_name", "destination", "is_delayed"];
// Several vehicles are on a link at its last instant. Any will do, so long as it is always the same one.
const LATEST_FIRST = raw("observed_at DESC, latitude, longitude");

/** Rows for `last_seen` from a source. Finding the times first spares sorting millions of whole rows. */
function sightingsIn(kind: SeenKind, table: Table, rows: Sql): Sql {
  const [id, time] = [identifier(SIGHTINGS[kind].id), identifier(table.time)];
  const details = DETAILS.map((name) => (kind === "vehicle" ? identifier(name) : sql`NULL AS ${identifier(name)}`));
  return sql`
    SELECT ${kind} AS kind, ${id} AS id, ${time} AS observed_at, latitude, longitude, ${join(details)}
    FROM ${rows} SEMI JOIN (SELECT ${id}, max(${time}) AS ${time} FROM ${rows} GROUP BY ${id}, date) USING (${id}, ${time})`;
}

/** What is stored, and what the sources have gained. Sources only gain rows, so the later of the two holds. */
async function candidates(
  lake: Lake,
  feed: string,
  kind: SeenKind,
  stored: Sql,
  gained: ReadonlyMap<Table, TimeRange[]>,
): Promise<Sql> {
  const parts = [sql`SELECT ${columnList(lastSeen)} FROM ${stored} WHERE kind = ${kind}`];
  for (const [table, ranges] of gained) {
    if (ranges.length > 0) parts.push(sightingsIn(kind, table, await lake.scan(table, { feed, ranges })));
  }
  return sql`(${join(parts, " UNION ALL ")})`;
}

/** One row of `last_seen` for each that was seen in `recent`, in parentheses. It is current even when the table isn't. */
export async function latestSightings(lake: Lake, feed: string, kind: SeenKind, recent: TimeRange): Promise<Sql> {
  const sources = await Promise.all(SIGHTINGS[kind].tables.map((table) => lake.snapshot(table)));
  const stored = await lake.snapshot(lastSeen);
  const gained = new Map(
    sources.map((source) => [source.table, clipRanges(pendingRanges(lastSeen.name, feed, stored, source), recent)]),
  );
  return sql`(
    FROM ${await candidates(lake, feed, kind, scanSnapshot(stored, { feed, range: recent }), gained)}
    QUALIFY row_number() OVER (PARTITION BY id ORDER BY ${LATEST_FIRST}) = 1)`;
}

export const lastSeenDerivation: Derivation = {
  name: lastSeen.name,
  inputs: Object.values(SIGHTINGS).flatMap(({ tables }) => tables),
  output: lastSeen,
  everyMs: MINUTE,
  async derive({ lake, feed, changed, replace }) {
    for (const kind of Object.keys(SIGHTINGS) as SeenKind[]) {
      const { tables } = SIGHTINGS[kind];
      const recent = recentRange(await Promise.all(tables.map((table) => lake.snapshot(table))), feed);
      if (!recent) continue;
      const gained = new Map(tables.map((table) => [table, clipRanges(changed(table), recent)]));
      const days = [...gained.values()].flat().map((range) => alignOutward(range, DAY));
      if (days.length === 0) continue;
      const stored = await lake.scan(lastSeen, { feed, ranges: days });
      const expired = { from: Number.NEGATIVE_INFINITY, to: alignOutward(recent, DAY).from };
      const rows = sql`
        FROM ${await candidates(lake, feed, kind, stored, gained)}
        QUALIFY row_number() OVER (PARTITION BY id, epoch_ms(observed_at) // ${DAY} ORDER BY ${LATEST_FIRST}) = 1`;
      await replace({ table: lastSeen, ranges: [expired, ...days], where: sql`kind = ${kind}`, rows });
    }
  },
};

/** When rows are lost, the later of two sightings no longer holds, and the last seven days may be other days. */
export async function mendLastSeen(run: DerivationRun): Promise<void> {
  await run.replace({ table: lastSeen, ranges: [ALL_TIME], rows: [] });
  await lastSeenDerivation.derive({ ...run, changed: () => [ALL_TIME] });
}
