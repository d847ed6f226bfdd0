import { dayRange, HOUR, mergeRanges, type TimeRange, utcDate } from "../../base/time.js";
import { type DataFile, mayHold, type Snapshot } from "../delta/snapshot.js";
import { readFiles, timeIn } from "../relation.js";
import { identifier, join, raw, type Sql, sql } from "../sql.js";
import type { Table } from "../tables/table.js";

/** Where a feed's staged rows of one hour lie: in time, and in the first column of the key. */
export interface Extent {
  feed: string;
  first: number;
  last: number;
  low: string;
  high: string;
  /** False when it is certain that no two staged rows have the same key. */
  mayRepeat: boolean;
}

/** A timetable's parts carry the time at which they were recorded, which says nothing about what they are. */
function isKeyedAcrossDates(table: Table): boolean {
  return table.kind === "reference" && !table.key.includes(table.time);
}

export function extentsQuery(table: Table, staged: Sql, hasUniqueKeys: boolean): Sql {
  const time = identifier(table.time);
  const lead = isKeyedAcrossDates(table) ? sql`${identifier(table.key[0]!)}::VARCHAR` : raw("''");
  const mayRepeat =
    table.key.includes(table.time) && !hasUniqueKeys
      ? sql`(SELECT count(DISTINCT hash(feed, ${join(table.key.map(identifier))})) < count(*) FROM ${staged})`
      : sql`${!hasUniqueKeys}`;
  return sql`
    SELECT feed, min(${time}) AS first, max(${time}) AS last, min(${lead}) AS low, max(${lead}) AS high,
           ${mayRepeat} AS "mayRepeat"
    FROM ${staged} GROUP BY feed, epoch_ms(${time}) // ${HOUR}`;
}

/** When the stored rows lie that can make an extent's rows repeats. */
function rivalRange(table: Table, { first, last }: Extent): TimeRange {
  if (isKeyedAcrossDates(table)) return { from: Number.NEGATIVE_INFINITY, to: Number.POSITIVE_INFINITY };
  if (!table.key.includes(table.time)) return dayRange(utcDate(first));
  return { from: first - (table.onlyChanges?.lookbackMs ?? 0), to: last + 1 };
}

/** The stored files that decide which staged rows are new. */
export function rivalFiles(snapshot: Snapshot, extents: readonly Extent[]): DataFile[] {
  const { table } = snapshot;
  return [...new Set(extents.map(({ feed }) => feed))].flatMap((feed) => {
    const own = extents.filter((extent) => extent.feed === feed);
    const files = snapshot.files({ feed, ranges: mergeRanges(own.map((extent) => rivalRange(table, extent))) });
    if (!isKeyedAcrossDates(table)) return files;
    return files.filter((file) => own.some(({ low, high }) => mayHold(file, table.key[0]!, low, high)));
  });
}

/** How to tell the staged rows that a version of the table lacks. Of several with one key, the first to arrive counts. */
export interface Novelty {
  rows: Sql;
  /** A query that has a row unless all of them are new; `none` or `likely` when that needs no asking. */
  repeats: Sql | "none" | "likely";
}

export function noveltyOf(snapshot: Snapshot, staged: Sql, extents: readonly Extent[]): Novelty {
  const { table } = snapshot;
  const byDate = !table.key.includes(table.time) && !isKeyedAcrossDates(table);
  const names = ["feed", ...(byDate ? ["date"] : []), ...table.key].map(identifier);
  const ranges = mergeRanges(extents.map((extent) => rivalRange(table, extent)));
  const span = ranges.slice(0, 1).map(({ from }) => ({ from, to: ranges.at(-1)!.to }));
  const rivals = rivalFiles(snapshot, extents);
  const stored = sql`(FROM ${readFiles(table, rivals)} WHERE ${timeIn(table.time, span)})`;
  const sameKey = names.map((name) => sql`arrived.${name} IS NOT DISTINCT FROM stored.${name}`);
  const withStored = sql`JOIN ${stored} stored ON ${join(sameKey, " AND ")}`;
  if (!table.onlyChanges && !extents.some(({ mayRepeat }) => mayRepeat)) {
    const rows = sql`(FROM ${staged} arrived ANTI ${withStored})`;
    if (rivals.length === 0) return { rows, repeats: "none" };
    const storedSpan = mergeRanges(rivals.map(({ range }) => range));
    const near = table.key.includes(table.time) ? timeIn(table.time, storedSpan) : raw("true");
    return { rows, repeats: sql`SELECT 1 FROM (FROM ${staged} WHERE ${near}) arrived SEMI ${withStored} LIMIT 1` };
  }
  const unseen = sql`
    SELECT arrival FROM (SELECT min(arrival) AS arrival, ${join(names)} FROM ${staged} GROUP BY ALL) arrived
    ANTI ${withStored}`;
  const rows = sql`(FROM ${staged} WHERE arrival IN (${changesOnly(table, staged, unseen, stored)}))`;
  return { rows, repeats: "likely" };
}

function changesOnly(table: Table, staged: Sql, unseen: Sql, stored: Sql): Sql {
  if (!table.onlyChanges) return unseen;
  const { identity, ignore } = table.onlyChanges;
  const subject = join(["feed", ...identity].map(identifier));
  const content = Object.keys(table.columns).filter((name) => !ignore.includes(name));
  const facts = sql`${subject}, ${identifier(table.time)} AS at_time, hash(${join(content.map(identifier))}) AS content`;
  return sql`
    SELECT arrival FROM (
      SELECT arrival, ${facts} FROM ${staged} WHERE arrival IN (${unseen})
      UNION ALL
      SELECT NULL, ${facts} FROM ${stored}
    )
    QUALIFY content IS DISTINCT FROM lag(content) OVER (PARTITION BY ${subject} ORDER BY at_time, arrival NULLS FIRST)`;
}
