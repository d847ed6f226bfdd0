import iconv from "iconv-lite";
import { z } from "zod";
import { MINUTE, SECOND } from "../base/time.js";
import { topicName } from "./cluster.js";
import {
  address,
  duration,
  feedId,
  flag,
  httpUrl,
  instant,
  listOf,
  localPath,
  mapOf,
  oneOf,
  section,
  text,
  timerDuration,
  timeZone,
  wholeNumber,
} from "./values.js";

/** Where data comes from. A source has exactly one of these. */
const origins = {
  url: httpUrl.optional(),
  file: localPath.optional(),
  stdin: flag.optional(),
  tcp: address.optional(),
  listen: address.optional(),
  push: flag.optional(),
  topic: topicName.optional(),
};

// What `fetch` would refuse at every poll, as if the network had failed.
const headerName = text.refine((name) => /^[\w!#$%&'*+.^`|~-]+$/.test(name), "must be one word, such as x-api-key");
const headerValue = text.refine(
  (value) => /^[\t\x20-\x7e\xa0-\xff]*$/.test(value),
  "must be one line of plain Latin text",
);

const codePage = text.refine((name) => iconv.encodingExists(name), "must be a known encoding, such as windows-1250");

/** Settings of a source. Given on the feed, they hold for all of its sources. */
const inherited = {
  format: text.optional(),
  interval: duration(10).optional(),
  timeout: timerDuration(10).optional(),
  retries: wholeNumber(0, 10).optional(),
  method: oneOf("GET", "POST").optional(),
  headers: mapOf(headerValue, headerName).optional(),
  query: mapOf(text).optional(),
  body: text.optional(),
  quota: text.optional(),
  language: text.optional(),
};

/** How to read the data. The command line has a flag for each. */
const reading = {
  timezone: timeZone.optional(),
  units: oneOf("standard", "metric", "imperial", "mg", "ml").optional(),
  start: instant.optional(),
  dateOrder: oneOf("dmy", "mdy").optional(),
  encoding: codePage.optional(),
  decimal: oneOf(".", ",").optional(),
  columns: mapOf(text).optional(),
};

const givenSource = section({ name: text.optional(), ...origins, ...inherited });
const givenFeed = section({
  name: text.optional(),
  ...origins,
  sources: listOf(z.preprocess((given) => (typeof given === "string" ? { url: given } : given), givenSource)).default(
    [],
  ),
  ...inherited,
  ...reading,
  weather: feedId.optional(),
  retention: duration().optional(),
  lateness: duration(0).default(MINUTE),
  searchReports: flag.optional(),
  simulated: flag.default(false),
});

type GivenSource = z.output<typeof givenSource>;
type GivenFeed = z.output<typeof givenFeed>;

export type ReadingSettings = Pick<GivenFeed, keyof typeof reading>;

/** Durations are milliseconds. */
export interface SourceConfig extends GivenSource {
  /** Unique within its feed. It holds no credentials, and is what the `polls` table records. */
  name: string;
  timeout: number;
  retries: number;
  headers: Record<string, string>;
  query: Record<string, string>;
}

export interface FeedConfig
  extends Pick<GivenFeed, "name" | "weather" | "retention" | "lateness" | "searchReports" | "simulated"> {
  id: string;
  sources: SourceConfig[];
  reading: ReadingSettings;
}

const ORIGINS = Object.keys(origins) as (keyof typeof origins)[];

function pick<T extends object, K extends keyof T>(from: T, keys: readonly K[]): Pick<T, K> {
  return Object.fromEntries(keys.filter((key) => from[key] !== undefined).map((key) => [key, from[key]])) as Pick<T, K>;
}

function defaultName(source: GivenSource): string {
  const lastPart = source.url && new URL(source.url).pathname.split("/").findLast((part) => part !== "");
  // A long run of letters and digits in a path may be a key, and so may a UUID.
  const mayBeKey = /(?=[a-z]*\d)[a-z\d]{16}|[a-f\d]{8}(-[a-f\d]{4}){3}/i;
  if (lastPart && /^[\w.-]{1,40}$/.test(lastPart) && !mayBeKey.test(lastPart)) return lastPart;
  return source.topic ?? ORIGINS.find((origin) => source[origin]) ?? "source";
}

/** OpenWeather's reply doesn't name its units, but the request does. */
function unitsAskedFor(sources: readonly SourceConfig[]): Pick<ReadingSettings, "units"> {
  const asked = sources.map(({ url, query }) => query.units ?? (url && new URL(url).searchParams.get("units")));
  const units = (["metric", "imperial"] as const).find(
    (each) => asked.length > 0 && asked.every((one) => one === each),
  );
  return units ? { units } : {};
}

function resolveFeed(id: string, feed: GivenFeed, context: z.RefinementCtx): FeedConfig {
  const shared = pick(feed, Object.keys(inherited) as (keyof typeof inherited)[]);
  const own = ORIGINS.some((origin) => feed[origin]) ? [pick(feed, ORIGINS)] : [];
  const names = new Set<string>();
  const sources = [...own, ...feed.sources].map((given: GivenSource, at): SourceConfig => {
    const path = at < own.length ? [id] : [id, "sources", at - own.length];
    if (ORIGINS.filter((origin) => given[origin]).length !== 1) {
      context.addIssue({ code: "custom", path, message: `must have exactly one of: ${ORIGINS.join(", ")}` });
    }
    if (given.name && names.has(given.name)) {
      context.addIssue({ code: "custom", path: [...path, "name"], message: "is the name of another source too" });
    }
    if ((given.method ?? shared.method) === "GET" && (given.body ?? shared.body) !== undefined) {
      context.addIssue({ code: "custom", path: [...path, "method"], message: "must be POST, since there is a body" });
    }
    let name = given.name ?? defaultName(given);
    if (names.has(name)) name = `${name}-${at + 1}`;
    names.add(name);
    const [headers, query] = [
      { ...shared.headers, ...given.headers },
      { ...shared.query, ...given.query },
    ];
    return { timeout: 20 * SECOND, retries: 3, ...shared, ...given, name, headers, query };
  });
  return {
    id,
    ...pick(feed, ["name", "weather", "retention", "lateness", "searchReports", "simulated"]),
    sources,
    reading: { ...unitsAskedFor(sources), ...pick(feed, Object.keys(reading) as (keyof typeof reading)[]) },
  };
}

export const feedsSection: z.ZodType<FeedConfig[]> = mapOf(givenFeed, feedId).transform((feeds, context) =>
  Object.entries(feeds).map(([id, feed]) => resolveFeed(id, feed, context)),
);
