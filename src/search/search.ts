import { UserError } from "../base/errors.js";
import { distanceMeters } from "../base/geo.js";
import type { TimeRange } from "../base/time.js";
import { plainKey } from "../config/values.js";
import type { Lake } from "../lake/lake.js";
import { exactMatch, forgivingMatch } from "./match.js";
import {
  type Bucket,
  type Circle,
  FIELDS,
  type Field,
  type IndexAnswer,
  type IndexQuery,
  type Place,
  RANKS,
  type SearchDocument,
  type SearchIndex,
} from "./search-index.js";
import { wordsOf } from "./words.js";

const MAX_TEXT_LENGTH = 300;
const MAX_FILTERS = 50;
const MAX_FILTER_VALUES = 500;
const FIELD_NAMES = Object.keys(FIELDS) as Field[];
const NOTHING: IndexAnswer = { total: 0, hits: [], facets: {} };

export interface SearchRequest {
  text?: string | null;
  filters?: readonly { field: string; values: readonly string[] }[] | null;
  facets?: readonly string[] | null;
  range?: TimeRange | null;
  near?: Circle | null;
  facetLimit: number;
  first: number;
  after?: string | null;
}

export interface Hit extends Omit<SearchDocument, "route" | "vehicle_id" | "next_station" | "delayed" | "sort_key"> {
  distanceMeters: number | null;
  routeIds: string[];
  vehicleId: string | null;
  nextStation: string | null;
  delayed: boolean | null;
}

export interface Found {
  total: number;
  approximate: boolean;
  hits: Hit[];
  facets: { field: string; buckets: Bucket[] }[];
  nextCursor: string | null;
}

function fieldNamed(name: string): Field {
  const field = FIELD_NAMES.find((each) => plainKey(each) === plainKey(name));
  if (field) return field;
  const given = JSON.stringify(name.slice(0, 80));
  throw new UserError("BAD_ARGUMENT", `Search has no field ${given}. Use one of: ${FIELD_NAMES.join(", ")}.`);
}

/** A cursor names a place, so documents that come or go meanwhile shift no page. */
function writeCursor({ rank, meters, sortKey }: Place, approximate: boolean): string {
  return Buffer.from(JSON.stringify([approximate, rank, meters, sortKey])).toString("base64url");
}

function readCursor(cursor: string): Place & { approximate: boolean } {
  try {
    const [approximate, rank, meters, sortKey] = JSON.parse(Buffer.from(cursor, "base64url").toString());
    const isPlace = Object.values(RANKS).includes(rank) && Number.isSafeInteger(meters) && typeof sortKey === "string";
    if (isPlace && /^\d/.test(sortKey) && typeof approximate === "boolean")
      return { approximate, rank, meters, sortKey };
  } catch {
    // Falls through to the same refusal.
  }
  throw new UserError("BAD_ARGUMENT", "`after` is not a cursor of `search`. Pass the `nextCursor` of the page before.");
}

function checkSize({ text, filters }: SearchRequest): void {
  const values = (filters ?? []).reduce((sum, filter) => sum + filter.values.length, 0);
  const sizes: [string, number, number][] = [
    ["characters of `text`", text?.length ?? 0, MAX_TEXT_LENGTH],
    ["filters", filters?.length ?? 0, MAX_FILTERS],
    ["values in `filters`", values, MAX_FILTER_VALUES],
  ];
  for (const [what, size, most] of sizes) {
    if (size > most) throw new UserError("LIMIT_EXCEEDED", `That is ${size} ${what}. Give at most ${most}.`);
  }
}

function hitOf(document: SearchDocument, near: Circle | undefined): Hit {
  const { route, vehicle_id, next_station, delayed, sort_key: _, ...shared } = document;
  const { latitude, longitude } = document;
  const isPlaced = near && latitude !== null && longitude !== null;
  return {
    ...shared,
    distanceMeters: isPlaced ? distanceMeters(near, { latitude, longitude }) : null,
    routeIds: route,
    vehicleId: vehicle_id,
    nextStation: next_station,
    delayed: delayed === null ? null : delayed === "true",
  };
}

export async function search(lake: Lake, index: SearchIndex, request: SearchRequest): Promise<Found> {
  checkSize(request);
  const { first, facetLimit } = request;
  const after = request.after ? readCursor(request.after) : undefined;
  const query: Omit<IndexQuery, "match"> = {
    filters: (request.filters ?? []).map(({ field, values }) => ({ field: fieldNamed(field), values })),
    facets: [...new Set((request.facets ?? []).map(fieldNamed))],
    range: request.range ?? undefined,
    near: request.near ?? undefined,
    facetLimit,
    // One more tells whether there is another page.
    limit: first === 0 ? 0 : first + 1,
    after,
  };
  const text = request.text?.trim();
  const words = text ? await wordsOf(lake, text) : undefined;

  let [answer, approximate] = [NOTHING, false];
  if (words?.length !== 0 && query.filters.every(({ values }) => values.length > 0)) {
    if (!after?.approximate) answer = await index.find({ ...query, match: words && exactMatch(words) });
    const forgiving = words && answer.total === 0 && after?.approximate !== false && forgivingMatch(words);
    if (forgiving) {
      answer = await index.find({ ...query, match: forgiving });
      approximate = answer.total > 0;
    }
  }
  const page = answer.hits.slice(0, first);
  return {
    total: answer.total,
    approximate,
    hits: page.map(({ document }) => hitOf(document, query.near)),
    facets: (request.facets ?? []).map((field) => ({ field, buckets: answer.facets[fieldNamed(field)] ?? [] })),
    nextCursor: answer.hits.length > first ? writeCursor(page.at(-1)!.place, approximate) : null,
  };
}
