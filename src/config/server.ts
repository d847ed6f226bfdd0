import { MINUTE, SECOND } from "../base/time.js";
import { flag, httpUrl, listOf, section, text, timerDuration, wholeNumber } from "./values.js";

const MIN_TOKEN_LENGTH = 16;
const token = text.refine(
  (value) => value.length >= MIN_TOKEN_LENGTH && /^[\x21-\x7e]+$/.test(value),
  `must be at least ${MIN_TOKEN_LENGTH} characters of ASCII, without spaces; \`openssl rand -hex 16\` makes one`,
);
const origin = text
  .refine(
    (value) => value === "*" || /^https?:\/\/[^/*\s]+\/?$/i.test(value),
    "must be * or an origin, such as https://example.org",
  )
  .transform((value) => (URL.canParse(value) ? new URL(value).origin : value));

export const serverSection = section({
  host: text.default("127.0.0.1"),
  port: wholeNumber(0, 65_535).default(4000),
  readToken: token.optional(),
  writeToken: token.optional(),
  openReads: flag.default(false),
  allowedHosts: listOf(text).default([]),
  corsOrigins: listOf(origin).default([]),
  trustProxy: flag.default(false),
  baseMap: httpUrl.optional(),
});

export const limitsSection = section({
  requestKb: wholeNumber(1).default(1024),
  depth: wholeNumber(1).default(15),
  cost: wholeNumber(1).default(100_000),
  windows: wholeNumber(1).default(10_000),
  rows: wholeNumber(1).default(100_000),
  queryTime: timerDuration().default(30 * SECOND),
  concurrentQueries: wholeNumber(1, 16).default(4),
  concurrentRequests: wholeNumber(1).default(100),
  requestsPerMinute: wholeNumber(1).default(6000),
  subscriptions: wholeNumber(1).default(5000),
  concurrentExports: wholeNumber(1, 8).default(2),
  exportTime: timerDuration().default(30 * MINUTE),
  payloadMb: wholeNumber(1, 2000).default(256),
});
