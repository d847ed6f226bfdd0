import { type Config, feedConfig, maxPayloadBytes } from "../../config/config.js";
import { gunzipPayload } from "../../feeds/compression.js";
import type { DecodeContext, Format, Input } from "../../feeds/format.js";
import { inputOf } from "../../feeds/input.js";
import { detectFormat, formatNamed } from "../../feeds/registry.js";
import type { LogRecord } from "../log/log.js";
import { replayedRows } from "../replay/replayed-rows.js";
import type { FeedTimetables } from "./known-timetables.js";

/** An input with all that its decoder is told. */
export interface Delivery {
  feed: string;
  input: Input;
  format: Format;
  context: DecodeContext;
  /** The zone that the user gave. The context's may be the timetable's instead. */
  givenTimezone: string | undefined;
}

/** Throws a `UserError` when the record can't be unpacked, or its format isn't recognised. */
export async function deliveryOf(
  { envelope, body }: LogRecord,
  config: Config,
  timetables: FeedTimetables,
): Promise<Delivery> {
  const { feed, source, fetchedAt, format: named } = envelope;
  const input = inputOf(gunzipPayload(body, maxPayloadBytes(config)), source);
  const format = named === replayedRows.name ? replayedRows : named ? formatNamed(named) : await detectFormat(input);
  const reading = feedConfig(config, feed)?.reading;
  const context = {
    ...reading,
    timezone: reading?.timezone ?? timetables.timezone,
    fetchedAt,
    receivedAt: fetchedAt,
    source,
    isPolled: envelope.httpStatus !== undefined,
    knownTimetables: timetables.ids,
  };
  return { feed, input, format, context, givenTimezone: reading?.timezone };
}
