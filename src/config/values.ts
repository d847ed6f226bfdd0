import { homedir } from "node:os";
import { z } from "zod";
import { DURATION_HINT, formatDuration, parseDuration } from "../base/duration.js";
import { FEED_ID_HINT, isFeedId } from "../base/feed-id.js";
import { INSTANT_HINT, parseInstant } from "../base/instant.js";
import { DAY } from "../base/time.js";
import { isTimeZone } from "../base/zone.js";

// Every scalar of the file arrives as text, so that `007` stays an id and `${PORT}` can be a number.

/** A value that `read` understands, or else the message "must be <hint>". */
function scalar<T>(hint: string, read: (text: string) => T | undefined): z.ZodType<T> {
  return z.unknown().transform((given, context) => {
    const isScalar = ["string", "number", "boolean"].includes(typeof given);
    const value = isScalar ? read(String(given).trim()) : undefined;
    if (value !== undefined) return value;
    context.addIssue({ code: "custom", message: given === undefined ? `is missing: give ${hint}` : `must be ${hint}` });
    return z.NEVER;
  });
}

export const text: z.ZodType<string> = scalar("text", (value) => value);
export const feedId: z.ZodType<string> = scalar(FEED_ID_HINT, (id) => (isFeedId(id) ? id : undefined));
export const instant: z.ZodType<number> = scalar(INSTANT_HINT, parseInstant);
export const timeZone: z.ZodType<string> = scalar("an IANA time zone, such as Europe/Warsaw", (zone) =>
  isTimeZone(zone) ? zone : undefined,
);
export const flag: z.ZodType<boolean> = scalar("true or false", (value) => {
  if (/^(true|yes|on|1)$/i.test(value)) return true;
  return /^(false|no|off|0)$/i.test(value) ? false : undefined;
});
export const httpUrl: z.ZodType<string> = scalar("an http:// or https:// URL", (url) =>
  /^https?:\/\//i.test(url) && URL.canParse(url) ? url : undefined,
);

/** Milliseconds. */
export function duration(minMs = 1): z.ZodType<number> {
  return scalar(minMs > 1 ? `${DURATION_HINT}, and at least ${formatDuration(minMs)}` : DURATION_HINT, (value) => {
    const ms = parseDuration(value);
    return ms !== undefined && ms >= minMs ? ms : undefined;
  });
}

/** Milliseconds that a timer waits. One that is set beyond 24 days fires at once, so more counts as that. */
export function timerDuration(minMs = 1): z.ZodType<number> {
  return duration(minMs).transform((ms) => Math.min(ms, 24 * DAY));
}

/** A local path, in which a leading `~` is the home folder, as in a shell. */
export const localPath: z.ZodType<string> = scalar("text", (path) => path.replace(/^~(?=$|[\\/])/, () => homedir()));

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const hint =
    max === Number.MAX_SAFE_INTEGER ? `a whole number, ${min} or more` : `a whole number from ${min} to ${max}`;
  return scalar(hint, (value) => {
    const number = /^-?\d[\d_]*$/.test(value) ? Number(value.replaceAll("_", "")) : Number.NaN;
    return number >= min && number <= max ? number : undefined;
  });
}

export function oneOf<const T extends string>(...choices: T[]): z.ZodType<T> {
  return scalar(`one of: ${choices.join(", ")}`, (value) =>
    choices.find((choice) => choice.toLowerCase() === value.toLowerCase()),
  );
}

/** A list, where one item may stand without the brackets. */
export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((given) => (Array.isArray(given) ? given : [given]), z.array(item));
}

export function mapOf<T>(value: z.ZodType<T>, key: z.ZodType<string> = text): z.ZodType<Record<string, T>> {
  return z.record(z.string(), value, { error: "must be a map of names to values" }).superRefine((map, context) => {
    for (const name of Object.keys(map)) {
      const message = key.safeParse(name).error?.issues[0]?.message;
      if (message) context.addIssue({ code: "custom", path: [name], message: `is no valid name: it ${message}` });
    }
  });
}

/** `flushInterval`, `flush_interval` and `Flush Interval` are the same key. */
export function plainKey(key: PropertyKey): string {
  return String(key)
    .replace(/[\s_-]/g, "")
    .toLowerCase();
}

/** A group of settings. A key that it doesn't have is a mistake, and one without a value counts as left out. */
export function section<S extends z.ZodRawShape>(shape: S): z.ZodType<z.output<z.ZodObject<S>>> {
  const names = Object.keys(shape);
  return z.preprocess(
    (given, context) => {
      if (typeof given !== "object" || given === null || Array.isArray(given)) return given;
      const known: Record<string, unknown> = {};
      for (const [key, value] of Object.entries(given)) {
        const name = names.find((each) => plainKey(each) === plainKey(key));
        const fault = name ? name in known && "is given twice" : `is not a setting. There are: ${names.join(", ")}`;
        if (fault) context.addIssue({ code: "custom", path: [key], message: fault });
        else if (value !== undefined && value !== null && value !== "") known[name!] = value;
      }
      return known;
    },
    z.object(shape, { error: `must be a group of settings, such as ${names.slice(0, 3).join(", ")}` }),
  );
}

export interface Address {
  host: string;
  port: number;
}

/** `host:port`, or a port on 127.0.0.1. */
export const address: z.ZodType<Address> = scalar("a port, or host:port", (value) => {
  const [, host = "127.0.0.1", port] = /^(?:\[?([\w.:-]+?)\]?:)?(\d{1,5})$/.exec(value) ?? [];
  return Number(port) >= 1 && Number(port) <= 65_535 ? { host, port: Number(port) } : undefined;
});
