import type { Command } from "commander";
import { ROLES, type Role, startMovelake } from "../app/movelake.js";
import { UserError } from "../base/errors.js";
import type { Config } from "../config/config.js";
import { configOf, withSecrets } from "../config/load.js";
import { FORMATS } from "../feeds/registry.js";
import {
  addReadingOptions,
  type CommonOptions,
  configFrom,
  examples,
  parseDurationOption,
  parseFeedId,
  parsePort,
  parser,
  type ReadingOptions,
  readingFrom,
} from "./options.js";
import { runUntilStopped } from "./serving.js";
import { interruption } from "./terminal.js";

interface ServeOptions extends CommonOptions, ReadingOptions {
  host?: string;
  port?: number;
  role?: Role[];
  feed?: string;
  interval?: number;
  openReads?: boolean;
}

const formats = FORMATS.map(({ name }) => name);
const parseUrl = parser("an http:// or https:// URL, or - for standard input", (url) =>
  url === "-" || (/^https?:\/\//i.test(url) && URL.canParse(url)) ? url : undefined,
);
const parseRoles = parser(`one or more of ${ROLES.join(", ")}, with commas between`, (text) => {
  const roles = text.split(",").map((role) => role.trim()) as Role[];
  return roles.every((role) => ROLES.includes(role)) ? roles : undefined;
});

/** URLs on one host are one feed, such as an agency's positions, alerts and timetable. */
function withUrls(config: Config, urls: readonly string[], options: ServeOptions): Config {
  const settings: Record<string, { sources: object[]; format?: string; interval?: string }> = {};
  for (const url of urls) {
    const host = (url === "-" ? "stdin" : new URL(url).hostname)
      .replace(/^www\./, "")
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "");
    const id = options.feed ?? host.slice(0, 64);
    if (config.feeds.some((feed) => feed.id === id)) {
      throw new UserError("BAD_ARGUMENT", `The configuration already has a feed "${id}". Name another with --feed.`);
    }
    settings[id] ??= {
      sources: [],
      format: options.format,
      interval: options.interval ? `${options.interval}ms` : undefined,
    };
    settings[id].sources.push(url === "-" ? { stdin: true } : { url });
  }
  const added = configOf({ feeds: settings }).feeds.map((feed) => ({
    ...feed,
    reading: readingFrom(options, feed.reading),
  }));
  return withSecrets({ ...config, feeds: [...config.feeds, ...added] });
}

async function serve(urls: string[], options: ServeOptions): Promise<void> {
  const interrupted = interruption();
  const roles = options.role ?? ROLES;
  const config = withUrls(configFrom(options, { formats, needsFeedSecrets: roles.includes("poller") }), urls, options);
  config.server = {
    ...config.server,
    host: options.host ?? config.server.host,
    port: options.port ?? config.server.port,
  };
  config.server.openReads ||= options.openReads ?? false;
  // People read a terminal, and programs read everything else.
  config.logging = { ...config.logging, format: config.logging.format ?? (process.stderr.isTTY ? "text" : "json") };

  const running = await startMovelake(config, roles);
  const recorded = config.feeds.filter((feed) => feed.sources.length > 0).map((feed) => feed.id);
  console.log(
    running.url
      ? `Movelake is at ${running.url}/ (GraphQL: ${running.url}/graphql)`
      : `Movelake runs as ${roles.join(" and ")}.`,
  );
  if (roles.includes("poller")) {
    console.log(
      recorded.length > 0
        ? `Recording ${recorded.join(", ")}.`
        : "No feed is being recorded. Give a feed's URL, or --config.",
    );
  }
  await runUntilStopped(running, interrupted);
}

export function define(command: Command): void {
  command
    .description("Records the configured feeds, and any URLs that are given, and serves the API and the web app.")
    .argument(
      "[url...]",
      "feeds to record, with their formats detected; - reads lines from standard input",
      (url, urls: string[] = []) => [...urls, parseUrl(url)],
    )
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .option("--port <number>", "the port; 0 takes any free one (default: 4000)", parsePort)
    .option("--open-reads", "allow listening beyond this machine without a read token")
    .option("--role <roles>", `which of ${ROLES.join(", ")} this process runs (default: all)`, parseRoles)
    .option("--feed <id>", "the feed that the URLs are recorded as (default: one for each host)", parseFeedId)
    .option(
      "--interval <duration>",
      "how often to poll the URLs (default: what suits their format)",
      parseDurationOption,
    );
  addReadingOptions(command, formats)
    .addHelpText(
      "after",
      examples(
        "movelake serve https://example.org/VehiclePositions.pb --feed buses",
        "movelake serve --config city.yaml",
      ),
    )
    .action(serve);
}
