import { raw, type Sql, sql } from "../../lake/sql.js";
import { KINDS, type Kind } from "../search-index.js";
import { folded, indexedWords } from "../words.js";

/** The columns of a `SearchDocument`. */
export const DOCUMENT_COLUMNS = raw(`kind, feed, id, name, description, latitude, longitude, time, route, vehicle_id,
  destination, next_station, delayed, sort_key`);

/** The columns of described reports in which words are looked for. */
export const REPORT_TEXTS = ["vehicle_id", "name", "route", "destination", "next_station"] as const;
export const REPORT_KEYWORDS = raw(`concat_ws(' ', ${REPORT_TEXTS.join(", ")})`);
export const REPORT_DESCRIPTION = raw(
  "nullif(concat_ws(', ', 'To ' || destination, 'next stop ' || next_station), '')",
);
export const REPORT_ROUTES = raw("CASE WHEN route IS NULL THEN []::VARCHAR[] ELSE [route] END");

// A report's sort key counts down from here, so that the newest comes first.
const END_OF_TIME_MS = 999_999_999_999_999;

export function reportSortKey(feed: string): Sql {
  const countdown = sql`lpad((${END_OF_TIME_MS} - epoch_ms(time))::VARCHAR, 16, '0')`;
  return sql`concat(${KINDS.indexOf("report")}, ${countdown}, ${feed}, ' ', vehicle_id)`;
}

/** The time of the report that has a sort key; undefined for any other text. */
export function timeOfSortKey(sortKey: string): number | undefined {
  const countdown = /^\d([01]\d{15})/.exec(sortKey)?.[1];
  return countdown === undefined ? undefined : END_OF_TIME_MS - Number(countdown);
}

/** A SELECT of documents, with `date`, from described reports. */
export function reportDocuments(feed: string, reports: Sql): Sql {
  return sql`
    SELECT 'report' AS kind, ${feed} AS feed, vehicle_id || '@' || strftime(time::TIMESTAMP, '%Y-%m-%dT%H:%M:%S.%gZ') AS id,
           name, ${REPORT_DESCRIPTION} AS description, latitude, longitude, time, ${REPORT_ROUTES} AS route, vehicle_id,
           destination, next_station, delayed, ${reportSortKey(feed)} AS sort_key, date, ${REPORT_KEYWORDS} AS text
    FROM ${reports}`;
}

const NO_ROWS = raw(`
  SELECT NULL::VARCHAR AS id, NULL::VARCHAR AS name, NULL::VARCHAR AS description, NULL::VARCHAR AS keywords,
         NULL::DOUBLE AS latitude, NULL::DOUBLE AS longitude, NULL::TIMESTAMPTZ AS time, NULL::VARCHAR[] AS route,
         NULL::VARCHAR AS vehicle_id, NULL::VARCHAR AS destination, NULL::VARCHAR AS next_station, NULL::VARCHAR AS delayed
  WHERE false`);

/**
 * A SELECT of documents, with `date` and their words, from rows that have `id` and any of the other columns above.
 * `keywords` is further text to be found by.
 */
export function listedDocuments(feed: string, kind: Kind, rows: Sql = NO_ROWS): Sql {
  // Numbers are padded so that route 9 comes before route 10. Two spaces put a name before those that it begins.
  const padded = raw(
    `regexp_replace(regexp_replace(left(folded_name, 100), '\\d+', '0000000\\0', 'g'), '0*(\\d{8})', '\\1', 'g')`,
  );
  // What we write about a vehicle ("next stop") is not what anyone looks for.
  const text = raw(kind === "vehicle" ? "keywords" : "concat_ws(' ', name, id, description, keywords)");
  return sql`
    SELECT ${kind} AS kind, ${feed} AS feed, * EXCLUDE (keywords), ${text} AS text, time::TIMESTAMP::DATE::VARCHAR AS date,
           ${folded(raw("name"))} AS folded_name, ${indexedWords(raw("name"))} AS name_words, ${indexedWords(raw("text"))} AS words,
           concat(${KINDS.indexOf(kind)}, ${padded}, '  ', ${feed}, ' ', id) AS sort_key
    FROM (
      SELECT * REPLACE (coalesce(nullif(trim(name), ''), id) AS name, coalesce(route, []) AS route)
      FROM (${NO_ROWS} UNION ALL BY NAME (${rows})))`;
}
