import { type Command, InvalidArgumentError, Option } from "commander";
import { DURATION_HINT, parseDuration } from "../base/duration.js";
import { FEED_ID_HINT, isFeedId } from "../base/feed-id.js";
import { INSTANT_HINT, parseInstant } from "../base/instant.js";
import { isTimeZone } from "../base/zone.js";
import type { Config } from "../config/config.js";
import type { ReadingSettings } from "../config/feeds.js";
import { type ConfigOptions, loadConfig } from "../config/load.js";

/** The options that every command has. */
export interface CommonOptions {
  lake?: string;
  config?: string;
}

export function configFrom(options: CommonOptions, loading: ConfigOptions = { needsFeedSecrets: false }): Config {
  const config = loadConfig(options.config, { ...loading, warn: console.error });
  return options.lake === undefined ? config : { ...config, lake: { ...config.lake, location: options.lake } };
}

export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? "Examples" : "Example"}:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** A parser for an option's value. One that `read` doesn't understand is a usage error. */
export function parser<T>(hint: string, read: (text: string) => T | undefined): (text: string) => T {
  return (text) => {
    const value = read(text.trim());
    if (value === undefined) throw new InvalidArgumentError(`Give ${hint}.`);
    return value;
  };
}

export const parseFeedId = parser(FEED_ID_HINT, (id) => (isFeedId(id) ? id : undefined));
export const parseInstantOption = parser(INSTANT_HINT, parseInstant);
export const parseDurationOption = parser(DURATION_HINT, (text) => parseDuration(text) || undefined);
export const parsePort = parser("a port from 0 to 65535", (text) =>
  /^\d+$/.test(text) && Number(text) <= 65_535 ? Number(text) : undefined,
);

const parseColumn = parser("our column's name and the file's, such as latitude=Y", (text) => {
  const [, ours, theirs] = /^(\w+)\s*=\s*(.+)$/.exec(text) ?? [];
  return ours && theirs ? { [ours]: theirs } : undefined;
});

export interface ReadingOptions extends Omit<ReadingSettings, "columns"> {
  format?: string;
  column?: Record<string, string>;
}

/** The flags that say how to read a feed's data. */
export function addReadingOptions(command: Command, formats: readonly string[]): Command {
  const zone = parser("an IANA zone, such as Europe/Warsaw", (name) => (isTimeZone(name) ? name : undefined));
  return command
    .addOption(new Option("--format <name>", "the format (default: detected)").choices(formats))
    .option("--timezone <zone>", "the IANA zone of times that have no offset", zone)
    .addOption(
      new Option("--units <units>", "what OpenWeather was asked for, or SUMO's unit of fuel").choices([
        "standard",
        "metric",
        "imperial",
        "mg",
        "ml",
      ]),
    )
    .option("--start <instant>", "the instant of a simulation's second 0", parseInstantOption)
    .addOption(new Option("--date-order <order>", "settles dates such as 03/04/2024").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal <mark>", "settles numbers such as 1,234").choices([".", ","]))
    .option("--encoding <name>", "a legacy code page, such as windows-1250")
    .option("--column <ours=theirs>", "names a position log's column; may be repeated", (text, columns?: object) => ({
      ...columns,
      ...parseColumn(text),
    }));
}

/** The flags that were given, on top of a feed's own settings. */
export function readingFrom(options: ReadingOptions, configured: ReadingSettings = {}): ReadingSettings {
  const { timezone, units, start, dateOrder, decimal, encoding, column: columns } = options;
  const given = Object.entries({ timezone, units, start, dateOrder, decimal, encoding, columns });
  return { ...configured, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
}
