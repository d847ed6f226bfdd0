import { dayRange, HOUR, mergeRanges, type TimeRange, utcDate } from "../../base/time.js";
import { type DataFile, mayHold, type Snapshot } from "../delta/snapshot.js";
import { readFiles } from "../relation.js";
import { identifier, join, raw, type Sql, sql } from "../sql.js";
import type { Table } from "../tables/table.js";
import { dateOf } from "./data-files.js";

/** Where a feed's staged rows of one hour lie: in time, and in the first column of the key. */
export interface Extent {
  feed: string;
  first: number;
  last: number;
  low: string;
  high: string;
}

/** A timetable's parts carry the time at which they were recorded, which says nothing about what they are. */
function isKeyedAcrossDates(table: Table): boolean {
  return table.kind === "reference" && !table.key.includes(table.time);
}

export function extentsQuery(table: Table, staged: Sql): Sql {
  const time = identifier(table.time);
  const lead = isKeyedAcrossDates(table) ? sql`${identifier(table.key[0]!)}::VARCHAR` : raw("''");
  return sql`
    SELECT feed, min(${time}) AS first, max(${time}) AS last, min(${lead}) AS low, max(${lead}) AS high
    FROM ${staged} GROUP BY feed, epoch_ms(${time}) // ${HOUR}`;
}

/** The stored files that decide which staged rows are new. */
export function rivalFiles(snapshot: Snapshot, extents: readonly Extent[]): DataFile[] {
  const { table } = snapshot;
  const rangeOf = ({ first, last }: Extent): TimeRange =>
    table.key.includes(table.time)
      ? { from: first - (table.onlyChanges?.lookbackMs ?? 0), to: last + 1 }
      : dayRange(utcDate(first));
  return [...new Set(extents.map(({ feed }) => feed))].flatMap((feed) => {
    const own = extents.filter((extent) => extent.feed === feed);
    if (!isKeyedAcrossDates(table)) return snapshot.files({ feed, ranges: mergeRanges(own.map(rangeOf)) });
    const files = snapshot.files({ feed });
    return files.filter((file) => own.some(({ low, high }) => mayHold(file, table.key[0]!, low, high)));
  });
}

/** The staged rows that the table doesn't hold yet. Of several with one key, the first to arrive is kept. */
export function newRows(table: Table, staged: Sql, rivals: readonly DataFile[]): Sql {
  const byDate = !table.key.includes(table.time) && !isKeyedAcrossDates(table);
  const names = ["feed", ...(byDate ? ["date"] : []), ...table.key].map(identifier);
  const stored = readFiles(table, rivals);
  const sameKey = names.map((name) => sql`arrived.${name} IS NOT DISTINCT FROM stored.${name}`);
  const unseen = sql`
    SELECT arrival FROM (
      SELECT min(arrival) AS arrival, ${join(names)}
      FROM (SELECT rowid AS arrival, *, ${dateOf(table)} AS date FROM ${staged}) GROUP BY ALL
    ) arrived ANTI JOIN ${stored} stored ON ${join(sameKey, " AND ")}`;
  return sql`(FROM ${staged} WHERE rowid IN (${changesOnly(table, staged, unseen, stored)}))`;
}

function changesOnly(table: Table, staged: Sql, unseen: Sql, stored: Sql): Sql {
  if (!table.onlyChanges) return unseen;
  const { identity, ignore } = table.onlyChanges;
  const subject = join(["feed", ...identity].map(identifier));
  const content = Object.keys(table.columns).filter((name) => !ignore.includes(name));
  const facts = sql`${subject}, ${identifier(table.time)} AS at_time, hash(${join(content.map(identifier))}) AS content`;
  return sql`
    SELECT arrival FROM (
      SELECT rowid AS arrival, ${facts} FROM ${staged} WHERE rowid IN (${unseen})
      UNION ALL
      SELECT NULL, ${facts} FROM ${stored}
    )
    QUALIFY content IS DISTINCT FROM lag(content) OVER (PARTITION BY ${subject} ORDER BY at_time, arrival NULLS FIRST)`;
}
