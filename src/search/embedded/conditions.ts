import { metersBetween } from "../../analytics/distance.js";
import { EARTH_RADIUS_METERS } from "../../base/geo.js";
import { timeIn } from "../../lake/relation.js";
import { identifier, join, raw, type Sql, sql } from "../../lake/sql.js";
import type { Match } from "../match.js";
import { type Circle, FIELDS, type IndexQuery, RANKS } from "../search-index.js";

// Beyond this, a hash table is quicker than comparing with each.
const MAX_COMPARED = 8;

export function isOneOf(column: string, values: readonly string[]): Sql {
  if (values.length === 0) return raw("false");
  const list = values.length > MAX_COMPARED ? sql`SELECT unnest(${values})` : join(values.map((each) => sql`${each}`));
  return sql`${identifier(column)} IN (${list})`;
}

export function metersFrom({ latitude, longitude }: Circle): Sql {
  return metersBetween(sql`${latitude}`, sql`${longitude}`, raw("latitude"), raw("longitude"));
}

/** The band of latitudes spares most rows the trigonometry, and leaves out those without a position. */
function isInside(circle: Circle): Sql {
  const { latitude, radiusMeters } = circle;
  const degrees = ((radiusMeters / EARTH_RADIUS_METERS) * 180) / Math.PI;
  return sql`latitude BETWEEN ${latitude - degrees} AND ${latitude + degrees} AND ${metersFrom(circle)} <= ${radiusMeters}`;
}

/** Whether one of a column's indexed words fits a pattern. */
export function hasWordIn(column: string): (pattern: string) => Sql {
  return (pattern) => sql`regexp_matches(${identifier(column)}, ${` ${pattern} `})`;
}

function matches({ words, allButOne }: Match, hasWord: (pattern: string) => Sql): Sql {
  const missing = allButOne.map((pattern) => sql`((${hasWord(pattern)}) IS NOT TRUE)::INTEGER`);
  const atMostOne = missing.length > 0 ? [sql`${join(missing, " + ")} <= 1`] : [];
  return sql`(${join([...words.map(hasWord), ...atMostOne], " AND ")})`;
}

/** All that a query asks but for `kind` and `feed`, which decide what is read at all. */
export function conditionOf(query: IndexQuery, hasWord: (pattern: string) => Sql, routes: "one" | "list"): Sql {
  const { match, filters, range, near } = query;
  const conditions = filters
    .filter(({ field }) => field !== "kind" && field !== "feed")
    .map(({ field, values }) =>
      field === "route" && routes === "list" ? sql`list_has_any(route, ${values})` : isOneOf(FIELDS[field], values),
    );
  if (match) conditions.push(matches(match, hasWord));
  if (range) conditions.push(timeIn("time", [range]));
  if (near) conditions.push(isInside(near));
  return join([raw("true"), ...conditions], " AND ");
}

/** The rank of a listed document that matches. */
export function rankOf(match: Match | undefined): Sql {
  if (!match) return sql`${RANKS.elsewhere}`;
  return sql`CASE
    WHEN regexp_full_match(folded_name, ${match.wholeName}) THEN ${RANKS.wholeName}
    WHEN NOT (${join(match.words.map(hasWordIn("name_words")), " AND ")}) THEN ${RANKS.elsewhere}
    WHEN regexp_full_match(folded_name, ${match.nameStart}) THEN ${RANKS.nameStart}
    ELSE ${RANKS.inName} END`;
}
