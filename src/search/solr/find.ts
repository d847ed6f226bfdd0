import { EARTH_RADIUS_METERS } from "../../base/geo.js";
import type { Match } from "../match.js";
import {
  type Circle,
  FIELDS,
  type IndexAnswer,
  type IndexQuery,
  type Place,
  RANKS,
  type SearchDocument,
} from "../search-index.js";
import type { Parameters, SolrConnection } from "./connection.js";
import { anyOf, asInstant } from "./values.js";

type Hits = IndexAnswer["hits"];
type Request = Parameters & { fq: string[] };
export type Buckets<Value> = { buckets: { val: Value; count: number }[] } | undefined;

/** Solr leaves out the fields that have no value. */
interface FoundDocument extends Partial<Omit<SearchDocument, "time">> {
  time?: string;
  rank?: number;
  meters?: number;
}

const ABSENT = {
  description: null,
  latitude: null,
  longitude: null,
  route: [],
  vehicle_id: null,
  destination: null,
  next_station: null,
  delayed: null,
};
const RETURNED = ["kind", "feed", "id", "name", "time", "sort_key", ...Object.keys(ABSENT)].join();
const LATER_KEY = "{!frange cache=false l=$afterKey incl=false v=sort_key}";

function allWords(field: string, { words }: Match): string {
  return words.map((pattern) => `+${field}:/${pattern}/`).join(" ");
}

function matching(lakeId: string, { match, filters, range, near }: IndexQuery): Request {
  const fq = [anyOf("lake", [lakeId]), ...filters.map(({ field, values }) => anyOf(FIELDS[field], values))];
  const exact = Object.fromEntries((match?.allButOne ?? []).map((pattern, at) => [`word${at}`, `words:/${pattern}/`]));
  const clauses = Object.keys(exact).map((name) => `should=$${name}`);
  if (match) fq.push(allWords("words", match));
  if (clauses.length > 0) fq.push(`{!bool ${clauses.join(" ")} mm=${clauses.length - 1}}`);
  if (range) fq.push(`time:["${asInstant(range.from)}" TO "${asInstant(range.to)}"}`);
  if (near) {
    const kilometers = Math.min(near.radiusMeters, 4 * EARTH_RADIUS_METERS) / 1000;
    fq.push(`{!geofilt sfield=position pt=${pointOf(near)} d=${kilometers}}`);
  }
  return { q: "*:*", fq, ...exact };
}

function pointOf({ latitude, longitude }: Circle): string {
  return `${latitude.toFixed(10)},${longitude.toFixed(10)}`;
}

/** `rank` and `meters` as Solr functions, with the queries that they refer to. */
function placeFunctions({ match, near }: IndexQuery): Parameters {
  const meters = near ? `rint(hsin(${EARTH_RADIUS_METERS},true,latitude,longitude,${pointOf(near)}))` : "sum(0,0)";
  if (!match) return { meters, rank: `sum(${RANKS.elsewhere},0)` };
  const inName = `if(exists(query($nameStart)),${RANKS.nameStart},${RANKS.inName})`;
  return {
    meters,
    rank: `if(exists(query($wholeName)),${RANKS.wholeName},if(exists(query($inName)),${inName},${RANKS.elsewhere}))`,
    wholeName: `folded_name:/${match.wholeName}/`,
    nameStart: `folded_name:/${match.nameStart}/`,
    inName: allWords("name_words", match),
  };
}

/** `beyond` is the query for listed documents after a place. Solr's own cursors can't tell the last page. */
function beyondQueries({ rank, meters, sortKey }: Place): Parameters {
  return {
    beyond: "{!bool should=$laterRank should=$sameRankLater}",
    laterRank: `{!frange l=${rank} incl=false v=$rank}`,
    sameRankLater: "{!bool must=$sameRank must=$fartherOrLater}",
    sameRank: `{!frange l=${rank} u=${rank} v=$rank}`,
    fartherOrLater: "{!bool should=$farther should=$asFarLater}",
    farther: `{!frange l=${meters} incl=false v=$meters}`,
    asFarLater: "{!bool must=$asFar must=$laterKey}",
    asFar: `{!frange l=${meters} u=${meters} v=$meters}`,
    laterKey: LATER_KEY,
    afterKey: sortKey,
  };
}

async function hitsOf(solr: SolrConnection, parameters: Parameters): Promise<Hits> {
  const { response } = await solr.select<{ response: { docs: FoundDocument[] } }>(parameters);
  return response.docs.map(({ rank = RANKS.report, meters = 0, time, ...found }) => {
    const document = { ...ABSENT, ...found, time: time === undefined ? null : Date.parse(time) } as SearchDocument;
    return { document, place: { rank, meters, sortKey: document.sort_key } };
  });
}

async function listedHits(solr: SolrConnection, request: Request, query: IndexQuery): Promise<Hits> {
  const { after, limit } = query;
  if (after?.rank === RANKS.report) return [];
  return hitsOf(solr, {
    ...request,
    ...placeFunctions(query),
    ...(after && beyondQueries(after)),
    fq: [...request.fq, "-kind:report", ...(after ? ["{!bool cache=false must=$beyond}"] : [])],
    fl: `${RETURNED},rank:$rank,meters:$meters`,
    sort: "$rank asc,$meters asc,sort_key asc",
    rows: limit,
  });
}

function reportHits(solr: SolrConnection, request: Request, { after }: IndexQuery, rows: number): Promise<Hits> {
  const afterKey = after?.rank === RANKS.report ? after.sortKey : undefined;
  return hitsOf(solr, {
    ...request,
    ...(afterKey && { afterKey }),
    fq: [...request.fq, "kind:report", ...(afterKey ? [LATER_KEY] : [])],
    fl: RETURNED,
    sort: "sort_key asc",
    rows,
  });
}

export async function findInSolr(solr: SolrConnection, lakeId: string, query: IndexQuery): Promise<IndexAnswer> {
  const request = matching(lakeId, query);
  // Solr breaks ties of count by value, byte by byte, as DuckDB does.
  const wanted = query.facets.map((field) => [field, { type: "terms", field: FIELDS[field], limit: query.facetLimit }]);
  const counted = await solr.select<{ response: { numFound: number }; facets?: Record<string, Buckets<string>> }>({
    ...request,
    rows: 0,
    "json.facet": JSON.stringify(Object.fromEntries(wanted)),
  });
  const total = counted.response.numFound;
  const facets: IndexAnswer["facets"] = {};
  for (const field of query.facets) {
    facets[field] = (counted.facets?.[field]?.buckets ?? []).map(({ val, count }) => ({ value: val, count }));
  }
  if (total === 0 || query.limit === 0) return { total, facets, hits: [] };
  const hits = await listedHits(solr, request, query);
  const room = query.limit - hits.length;
  const hasReports = room > 0 && total > hits.length;
  return { total, facets, hits: hasReports ? [...hits, ...(await reportHits(solr, request, query, room))] : hits };
}
