import { unescape as percentDecoded } from "node:querystring";
import type { z } from "zod";
import { isSecretName, spellingsOf } from "../base/secrets.js";
import { HOUR, MINUTE, SECOND } from "../base/time.js";
import { cacheSection, hdfsSection, kafkaSection, redisSection, s3Section } from "./cluster.js";
import { type FeedConfig, feedsSection, type SourceConfig } from "./feeds.js";
import { modelsSection } from "./models.js";
import { solrSection } from "./search.js";
import { limitsSection, serverSection } from "./server.js";
import { duration, localPath, oneOf, section, timerDuration, wholeNumber } from "./values.js";

const lakeSection = section({
  location: localPath.default("lake"),
  logFolder: localPath.optional(),
  flushInterval: timerDuration(10).default(10 * SECOND),
  compactInterval: duration(10).default(5 * MINUTE),
  checkpointEvery: wholeNumber(1).default(25),
  keepHistory: duration(0).default(HOUR),
  retention: duration().optional(),
  memoryMb: wholeNumber(128).default(1024),
});

const loggingSection = section({
  level: oneOf("debug", "info", "warn", "error", "silent").default("info"),
  format: oneOf("text", "json").optional(),
});

export const configSchema = section({
  lake: lakeSection.prefault({}),
  server: serverSection.prefault({}),
  limits: limitsSection.prefault({}),
  logging: loggingSection.prefault({}),
  kafka: kafkaSection.optional(),
  redis: redisSection.optional(),
  solr: solrSection.optional(),
  s3: s3Section.prefault({}),
  hdfs: hdfsSection.prefault({}),
  cache: cacheSection.prefault({}),
  feeds: feedsSection.default([]),
  models: modelsSection.default([]),
});

/** The settings with their defaults filled in. Durations are milliseconds. Plain data, so threads can share it. */
export type Config = z.output<typeof configSchema> & {
  /** Spellings of the credentials, to keep out of logs, errors and tables. */
  secrets: string[];
};

export function feedConfig(config: Pick<Config, "feeds">, id: string): FeedConfig | undefined {
  return config.feeds.find((feed) => feed.id === id);
}

export function maxPayloadBytes(config: Pick<Config, "limits">): number {
  return config.limits.payloadMb * 2 ** 20;
}

/** The credentials in a source's URL, parameters and headers. */
export function secretsOf({ url, query, headers }: SourceConfig): string[] {
  const parsed = url === undefined ? undefined : new URL(url);
  const named = [...(parsed?.searchParams ?? []), ...Object.entries(query), ...Object.entries(headers)];
  const values = named.filter(([name]) => isSecretName(name)).map(([, value]) => value);
  const withoutSchemes = values.map((value) => value.replace(/^(bearer|basic|token|apikey)\s+/i, ""));
  if (!parsed?.username && !parsed?.password) return spellingsOf(withoutSchemes);
  // Without a password, the user's name is the key.
  const key = parsed.password || parsed.username;
  return spellingsOf([...withoutSchemes, key, percentDecoded(key), basicLoginOf(parsed)]);
}

/** A URL's user and password, as `Authorization: Basic` carries them. A stray `%` stands for itself. */
export function basicLoginOf({ username, password }: URL): string {
  return Buffer.from(`${percentDecoded(username)}:${percentDecoded(password)}`).toString("base64");
}
