import type { TimeRange } from "../../base/time.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, instant, join, raw, type Sql, sql } from "../../lake/sql.js";
import {
  DOCUMENT_COLUMNS,
  REPORT_ROUTES,
  reportDocuments,
  reportSortKey,
  timeOfSortKey,
} from "../documents/columns.js";
import { LISTED_KINDS, listingOf } from "../documents/listings.js";
import { type Reports, reportsOf, type SearchSettings, searchedFeeds } from "../documents/reports.js";
import {
  type Bucket,
  FIELDS,
  type Field,
  type IndexAnswer,
  type IndexQuery,
  RANKS,
  type SearchDocument,
  type SearchIndex,
} from "../search-index.js";
import { conditionOf, hasWordIn, metersFrom, rankOf } from "./conditions.js";
import { ListingTables } from "./listing-tables.js";
import { ReportPhrases } from "./report-phrases.js";

type Hits = IndexAnswer["hits"];

/** The reports of one feed that match, to put after FROM. */
interface MatchingReports {
  feed: string;
  rows: Sql;
}

function allows({ filters }: IndexQuery, field: Field, value: string): boolean {
  return filters.every((filter) => filter.field !== field || filter.values.includes(value));
}

/** Answers from the lake itself, through DuckDB. All that it holds is a cache, which each search checks. */
export class EmbeddedIndex implements SearchIndex {
  readonly #listings: ListingTables;
  readonly #phrases = new Map<string, ReportPhrases>();

  constructor(
    readonly lake: Lake,
    readonly settings: SearchSettings,
  ) {
    this.#listings = new ListingTables(lake);
  }

  async find(query: IndexQuery): Promise<IndexAnswer> {
    const feeds = (await searchedFeeds(this.lake)).filter((feed) => allows(query, "feed", feed));
    const [listed, reports] = await Promise.all([this.#listed(feeds, query), this.#reports(feeds, query)]);
    const { total, facets } = await countMatches(this.lake, listed, reports, query);
    if (total === 0 || query.limit === 0) return { total, facets, hits: [] };
    const hits = listed ? await listedHits(this.lake, listed, query) : [];
    const room = query.limit - hits.length;
    const hasReports = reports.length > 0 && room > 0 && total > hits.length;
    return {
      total,
      facets,
      hits: hasReports ? [...hits, ...(await reportHits(this.lake, reports, query, room))] : hits,
    };
  }

  async catchUp(): Promise<void> {}

  async rebuild(): Promise<void> {}

  async #listed(feeds: readonly string[], query: IndexQuery): Promise<Sql | undefined> {
    const kinds = LISTED_KINDS.filter((kind) => allows(query, "kind", kind));
    const listings = await Promise.all(feeds.flatMap((feed) => kinds.map((kind) => listingOf(this.lake, feed, kind))));
    const tables = await Promise.all(listings.flatMap((listing) => (listing ? [this.#listings.tableOf(listing)] : [])));
    if (tables.length === 0) return undefined;
    const all = join(
      tables.map((table) => sql`FROM ${table}`),
      " UNION ALL ",
    );
    return sql`(FROM (${all}) WHERE ${conditionOf(query, hasWordIn("words"), "list")})`;
  }

  async #reports(feeds: readonly string[], query: IndexQuery): Promise<MatchingReports[]> {
    if (!allows(query, "kind", "report")) return [];
    const found = await Promise.all(feeds.map((feed) => reportsOf(this.lake, this.settings, feed)));
    return Promise.all(found.flatMap((reports) => (reports ? [this.#matching(reports, query)] : [])));
  }

  async #matching(reports: Reports, query: IndexQuery): Promise<MatchingReports> {
    const { feed } = reports;
    const phrases = this.#phrases.get(feed) ?? new ReportPhrases(this.lake);
    this.#phrases.set(feed, phrases);
    const range: TimeRange = query.range ?? reports.recent;
    const rows = await reports.scan([range]);
    const hasWord = query.match ? await phrases.wordFinder(reports) : () => raw("true");
    return { feed, rows: sql`(FROM ${rows} WHERE ${conditionOf({ ...query, range: undefined }, hasWord, "one")})` };
  }
}

/** One pass groups the matches by all the facets' fields at once, and each facet sums those groups. */
async function countMatches(
  lake: Lake,
  listed: Sql | undefined,
  reports: readonly MatchingReports[],
  { facets: fields, facetLimit }: IndexQuery,
): Promise<Omit<IndexAnswer, "hits">> {
  const columns = fields.map((field) => identifier(FIELDS[field]));
  const grouped = (rows: Sql): Sql => sql`SELECT ${join([...columns, raw("count(*) AS n")])} FROM ${rows} GROUP BY ALL`;
  const groups = reports.map(({ feed, rows }) => {
    const counts = grouped(sql`(SELECT *, 'report' AS kind, ${feed} AS feed FROM ${rows})`);
    return fields.includes("route") ? sql`SELECT * REPLACE (${REPORT_ROUTES} AS route) FROM (${counts})` : counts;
  });
  if (listed) groups.push(grouped(listed));
  if (groups.length === 0) return { total: 0, facets: {} };

  const perField = fields.map((field, at) => {
    const value = field === "route" ? raw("unnest(route)") : columns[at]!;
    return sql`(
      SELECT ${field} AS field, value, sum(n) AS count FROM (SELECT ${value} AS value, n FROM counted)
      WHERE value IS NOT NULL GROUP BY value ORDER BY count DESC, value LIMIT ${facetLimit})`;
  });
  const whole = raw("SELECT NULL AS field, NULL AS value, coalesce(sum(n), 0) AS count FROM counted");
  const [all, ...buckets] = await lake.query<Bucket & { field: Field }>(sql`
    WITH counted AS MATERIALIZED (${join(groups, " UNION ALL ")})
    FROM (${join([whole, ...perField], " UNION ALL ")}) ORDER BY field NULLS FIRST, count DESC, value`);
  const facets: IndexAnswer["facets"] = Object.fromEntries(fields.map((field) => [field, []]));
  for (const { field, value, count } of buckets) facets[field]!.push({ value, count });
  return { total: all!.count, facets };
}

async function listedHits(lake: Lake, listed: Sql, { match, near, after, limit }: IndexQuery): Promise<Hits> {
  if (after?.rank === RANKS.report) return [];
  const beyond = after
    ? sql`(rank, meters, sort_key) > (${after.rank}, ${after.meters}, ${after.sortKey})`
    : raw("true");
  const rows = await lake.query<SearchDocument & { rank: number; meters: number }>(sql`
    FROM (SELECT ${DOCUMENT_COLUMNS}, ${rankOf(match)} AS rank, round(${near ? metersFrom(near) : 0})::BIGINT AS meters FROM ${listed})
    WHERE ${beyond} ORDER BY rank, meters, sort_key LIMIT ${limit}`);
  return rows.map(({ rank, meters, ...document }) => ({
    document,
    place: { rank, meters, sortKey: document.sort_key },
  }));
}

/** Picks by time and vehicle, which is the order of sort keys, and makes documents only of those picked. */
async function reportHits(
  lake: Lake,
  reports: readonly MatchingReports[],
  { after }: IndexQuery,
  limit: number,
): Promise<Hits> {
  const afterTime = after?.rank === RANKS.report ? timeOfSortKey(after.sortKey) : undefined;
  const newest = reports.map(({ feed, rows }) => {
    const beyond =
      afterTime === undefined
        ? raw("true")
        : sql`time <= ${instant(afterTime)}
              AND CASE WHEN time = ${instant(afterTime)} THEN ${reportSortKey(feed)} > ${after!.sortKey} ELSE true END`;
    return reportDocuments(feed, sql`(FROM ${rows} WHERE ${beyond} ORDER BY time DESC, vehicle_id LIMIT ${limit})`);
  });
  const documents = await lake.query<SearchDocument>(sql`
    SELECT ${DOCUMENT_COLUMNS} FROM (${join(newest, " UNION ALL ")}) ORDER BY sort_key LIMIT ${limit}`);
  return documents.map((document) => ({
    document,
    place: { rank: RANKS.report, meters: 0, sortKey: document.sort_key },
  }));
}
