import { SECOND } from "../base/time.js";
import { duration, section, text, wholeNumber } from "./values.js";

export const serverSection = section({
  host: text.default("127.0.0.1"),
  port: wholeNumber(0, 65_535).default(4000),
});

export const limitsSection = section({
  windows: wholeNumber(1).default(10_000),
  rows: wholeNumber(1).default(100_000),
  queryTime: duration().default(30 * SECOND),
  concurrentQueries: wholeNumber(1, 16).default(4),
  payloadMb: wholeNumber(1, 2000).default(256),
});
