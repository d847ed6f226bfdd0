import type { Schema, Selected } from "movelake/client";
import type { ReactNode } from "react";
import type { Feed } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card } from "../charts/card.js";
import { PageHead } from "../shell/feed-page.js";
import { Icon } from "../shell/icon.js";
import type { PageProps } from "../shell/pages.js";
import { counted, number, words } from "../text/quantities.js";
import { momentText } from "../text/time.js";
import { changeView, linkTo, useAddress } from "../view/address.js";
import { useSettled } from "../view/settled.js";

const PAGE_SIZE = 20;
const SHOWN_BUCKETS = 8;

/** `feed` in the address is the choice at the top, so the facet of that name is `in` there. */
const FACETS = [
  { field: "kind", param: "kind", title: "Kind" },
  { field: "feed", param: "in", title: "Feed" },
  { field: "route", param: "route", title: "Route" },
  { field: "destination", param: "destination", title: "Destination" },
  { field: "nextStation", param: "nextStation", title: "Next stop" },
  { field: "delayed", param: "delayed", title: "Flagged as delayed" },
  { field: "date", param: "date", title: "Date (UTC)" },
] as const;

const HIT = {
  kind: true,
  feed: true,
  id: true,
  name: true,
  description: true,
  latitude: true,
  longitude: true,
  time: true,
  routeIds: true,
  vehicleId: true,
  delayed: true,
} as const;

interface Question {
  text: string;
  ticked: Record<string, string[]>;
  feeds: string[];
}

function filtersOf({ ticked, feeds }: Question, without?: string): { field: string; values: string[] }[] {
  const chosen = Object.entries(ticked).filter(([field, values]) => field !== without && values.length > 0);
  const filters = chosen.map(([field, values]) => ({ field, values }));
  return filters.some(({ field }) => field === "feed") ? filters : [...filters, { field: "feed", values: feeds }];
}

export default function SearchPage({ feeds }: PageProps): ReactNode {
  const { params } = useAddress();
  const typed = params.get("q") ?? "";
  const question: Question = {
    text: useSettled(typed),
    ticked: Object.fromEntries(FACETS.map(({ field, param }) => [field, params.getAll(param)])),
    feeds: feeds.map(({ id }) => id),
  };
  const after = params.get("after") ?? undefined;
  const answer = useQuery({
    search: {
      $: {
        text: question.text,
        filters: filtersOf(question),
        facets: FACETS.map(({ field }) => field),
        facetLimit: SHOWN_BUCKETS,
        first: PAGE_SIZE,
        after: typed === question.text ? after : undefined,
      },
      total: true,
      approximate: true,
      nextCursor: true,
      facets: { field: true, buckets: { value: true, count: true } },
      hits: HIT,
    },
  });
  const found = answer.data?.search;
  return (
    <div className="page">
      <PageHead title="Search" about="Stops, routes, stations, road links, alerts, vehicles and single reports" />
      <label className="search-box">
        <Icon name="search" />
        <input
          type="search"
          aria-label="Words to search for"
          placeholder="A name, a number or a destination"
          maxLength={300}
          value={typed}
          onChange={({ target }) => changeView({ q: target.value || null, after: null }, "replace")}
        />
      </label>
      <div className="search">
        <aside aria-label="Filters">
          {FACETS.map((facet) => (
            <Facet
              key={facet.field}
              facet={facet}
              question={question}
              feeds={feeds}
              buckets={found?.facets.find(({ field }) => field === facet.field)?.buckets ?? []}
            />
          ))}
        </aside>
        <Card
          title="Results"
          about={
            found
              ? `${counted(found.total, "match", "matches")}${found.approximate ? ", with one typo forgiven" : ""}`
              : ""
          }
          answer={answer}
          isEmpty={({ search }) => search.hits.length === 0}
          advice="Try fewer words, or untick a filter."
        >
          {({ search }) => (
            <>
              <ul className="hits">
                {search.hits.map((hit) => (
                  <Hit
                    key={`${hit.feed} ${hit.kind} ${hit.id}`}
                    hit={hit}
                    feed={feeds.find(({ id }) => id === hit.feed)}
                  />
                ))}
              </ul>
              <div className="controls pager">
                {after && <a href={linkTo("search", { after: null }, params)}>First page</a>}
                {search.nextCursor && (
                  <a
                    href={linkTo("search", { after: search.nextCursor }, params)}
                    onClick={() => document.querySelector("main")?.scrollTo(0, 0)}
                  >
                    Next page
                  </a>
                )}
              </div>
            </>
          )}
        </Card>
      </div>
    </div>
  );
}

interface FacetProps {
  facet: (typeof FACETS)[number];
  question: Question;
  feeds: readonly Feed[];
  buckets: readonly { value: string; count: number }[];
}

function Facet({ facet: { field, param, title }, question, feeds, buckets }: FacetProps): ReactNode {
  const ticked = question.ticked[field] ?? [];
  // Facets count under all filters, which would hide the alternatives to a ticked value.
  const { data } = useQuery(
    {
      search: {
        $: {
          text: question.text,
          filters: filtersOf(question, field),
          facets: [field],
          facetLimit: SHOWN_BUCKETS,
          first: 0,
        },
        facets: { buckets: { value: true, count: true } },
      },
    },
    { skip: ticked.length === 0 },
  );
  const counts = new Map(
    [...(data?.search.facets[0]?.buckets ?? []), ...buckets].map(({ value, count }) => [value, count]),
  );
  for (const value of ticked) counts.set(value, counts.get(value) ?? 0);
  if (ticked.length === 0 && counts.size < (field === "feed" ? 2 : 1)) return null;
  const nameOf = (value: string): string => {
    if (field === "delayed") return value === "true" ? "Yes" : "No";
    return field === "kind" ? words(value) : (field === "feed" && feeds.find(({ id }) => id === value)?.name) || value;
  };
  const toggle = (value: string): void =>
    changeView({
      [param]: ticked.includes(value) ? ticked.filter((each) => each !== value) : [...ticked, value],
      after: null,
    });
  return (
    <fieldset className="facet">
      <legend>{title}</legend>
      {[...counts].map(([value, count]) => (
        <label key={value}>
          <input type="checkbox" checked={ticked.includes(value)} onChange={() => toggle(value)} />
          <span>{nameOf(value)}</span>
          <small>{number(count)}</small>
        </label>
      ))}
    </fieldset>
  );
}

function Hit({ hit, feed }: { hit: Selected<Schema.SearchHit, typeof HIT>; feed: Feed | undefined }): ReactNode {
  const { kind, id, name, description, latitude, longitude, time, routeIds, vehicleId, delayed } = hit;
  const scope = { feed: useAddress().params.get("feed") };
  const view = latitude === null ? null : `${latitude.toFixed(5)},${longitude?.toFixed(5)},15`;
  const targets: Record<string, string | undefined> = {
    stop: linkTo("map", { ...scope, stop: `${hit.feed}/${id}`, view }),
    station: linkTo("map", { ...scope, station: `${hit.feed}/${id}`, view }),
    route: linkTo("map", { ...scope, route: `${hit.feed}/${id}` }),
    link: linkTo("traffic", { ...scope, of: hit.feed, link: id }),
  };
  const href =
    vehicleId && view
      ? linkTo("map", { ...scope, vehicle: `${hit.feed}/${vehicleId}`, at: time, view })
      : targets[kind];
  const zone = feed?.zone ?? "UTC";
  const facts = [
    feed?.name ?? hit.feed,
    kind !== "route" &&
      routeIds.length > 0 &&
      `${routeIds.length > 1 ? "routes" : "route"} ${routeIds.slice(0, 8).join(", ")}${routeIds.length > 8 ? "…" : ""}`,
    time && `${momentText(time, zone)} ${zone}`,
  ];
  return (
    <li>
      <span className="badge">{words(kind)}</span>
      <div>
        {href ? <a href={href}>{name}</a> : <strong>{name}</strong>}{" "}
        {delayed && <span className="badge warning">Delayed</span>}
        {description && <p>{description}</p>}
        <small>{facts.filter(Boolean).join(" · ")}</small>
      </div>
    </li>
  );
}
