import { defineTable, optional, required } from "./table.js";

export const polls = defineTable({
  name: "polls",
  description:
    "Every attempt to fetch a feed, and every other delivery, so that an outage never looks like an empty city.",
  kind: "journal",
  time: "polled_at",
  key: ["polled_at", "poll_id"],
  columns: {
    poll_id: required("string", "The attempt's place in the log."),
    polled_at: required("timestamp", "When the attempt ended."),
    source: required("string", "Which of the feed's sources, or which of its files, was asked."),
    outcome: required(
      "string",
      "`ok`, `not_modified`, `absent` (an optional file), `timeout`, `network_error`, `http_error`, `provider_error` or `undecodable`.",
    ),
    attempt: optional("integer", "1 for a tick's first try, then 2, 3… for its retries."),
    http_status: optional("integer", "The reply's status."),
    duration_ms: optional("integer", "How long the attempt took."),
    bytes: optional("long", "The size of the payload."),
    rows: optional("integer", "Rows decoded from it, repeats included."),
    rejected: optional("integer", "Rows refused."),
    error: optional("string", "What went wrong, without credentials."),
  },
});

export const rejects = defineTable({
  name: "rejects",
  description: "Each refused row or payload, whole, with its reason. One that recurs is kept once a day.",
  kind: "journal",
  time: "rejected_at",
  key: ["reject_id"],
  columns: {
    reject_id: required("string", "A hash of the reason and the content."),
    rejected_at: required("timestamp", "When it was fetched or imported."),
    reason: required("string", "A short code, such as `bad_time` or `future_time`."),
    detail: required("string", "A sentence about the fault."),
    source: optional("string", "The file or source that it came from."),
    content: optional("string", "The row or payload, when it is text."),
    content_bytes: optional("binary", "The row or payload, when it is not."),
  },
});

export const feedFormats = defineTable({
  name: "feed_formats",
  description: "The formats that a feed's data came in, a row when one first appears or its time zone changes.",
  kind: "reference",
  time: "recorded_at",
  key: ["format", "recorded_at"],
  onlyChanges: { identity: ["format"], ignore: ["recorded_at"], lookbackMs: Number.POSITIVE_INFINITY },
  columns: {
    format: required("string", "The format's name, as in `--format`."),
    recorded_at: required("timestamp", "When it was fetched or imported."),
    timezone: optional("string", "The IANA zone that the user gave, or that the format implies."),
  },
});
