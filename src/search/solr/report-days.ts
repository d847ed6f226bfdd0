import { mergeRanges, SECOND, type TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { raw, type Sql, sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { reportDocuments } from "../documents/columns.js";
import type { Reports } from "../documents/reports.js";
import { indexedWords } from "../words.js";
import type { SolrConnection } from "./connection.js";
import type { Buckets } from "./find.js";
import { publish, sendDocuments } from "./send.js";
import { anyOf } from "./values.js";

// Reports never change, so where Solr has as many in a slot of time as the lake has, it has the same ones.
const SLOT_MS = 10 * SECOND;
const SLOTS_PER_DELETION = 500;

const slotOf = (column: "time" | "event_timestamp"): Sql => sql`floor(epoch_ms(${raw(column)}) / ${SLOT_MS})::BIGINT`;

async function slotsInSolr(solr: SolrConnection, stamp: string): Promise<Map<number, number>> {
  const { facets } = await solr.select<{ facets: { slots: Buckets<number> } }>({
    q: anyOf("stamp", [stamp]),
    rows: 0,
    "json.facet": JSON.stringify({ slots: { type: "terms", field: "slot", limit: -1, sort: "index" } }),
  });
  return new Map((facets.slots?.buckets ?? []).map(({ val, count }) => [val, count]));
}

/** Makes Solr's reports under `stamp` those of a part of one day, sending only what differs. Resolves to their number. */
export async function catchUpDay(
  solr: SolrConnection,
  lake: Lake,
  reports: Reports,
  day: TimeRange,
  stamp: string,
): Promise<number> {
  const held = await slotsInSolr(solr, stamp);
  const counted = await lake.query<{ slot: number; count: number }>(sql`
    SELECT ${slotOf("event_timestamp")} AS slot, count(*) AS count
    FROM ${await lake.scan(vehicleLocations, { feed: reports.feed, range: day })} GROUP BY slot`);
  const wanted = new Map(counted.map(({ slot, count }) => [slot, count]));
  const overfull = [...held].filter(([slot, count]) => count > (wanted.get(slot) ?? 0)).map(([slot]) => slot);
  const differing = counted.filter(({ slot, count }) => held.get(slot) !== count).map(({ slot }) => slot);

  for (let at = 0; at < overfull.length; at += SLOTS_PER_DELETION) {
    const slots = overfull.slice(at, at + SLOTS_PER_DELETION).map(String);
    await solr.update({ delete: { query: `+${anyOf("stamp", [stamp])} +${anyOf("slot", slots)}` } });
  }
  if (differing.length > 0) {
    const spans = mergeRanges(differing.map((slot) => ({ from: slot * SLOT_MS, to: (slot + 1) * SLOT_MS })));
    const rows = await reports.scan([{ from: spans[0]!.from, to: spans.at(-1)!.to }]);
    const missing = sql`(FROM ${rows} WHERE ${slotOf("time")} IN (SELECT unnest(${differing})))`;
    await sendDocuments(
      solr,
      lake,
      sql`SELECT *, ${indexedWords(raw("text"))} AS words, ${slotOf("time")} AS slot, ${stamp} AS stamp
          FROM (${reportDocuments(reports.feed, missing)})`,
    );
  }
  if (overfull.length + differing.length > 0) await publish(solr);
  return counted.reduce((sum, { count }) => sum + count, 0);
}
