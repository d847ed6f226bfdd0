import { STATUS_CODES } from "node:http";
import { DAY, MINUTE } from "../../base/time.js";
import type { Format } from "../../feeds/format.js";
import type { PollOutcome } from "../log/log.js";
import { type FeedReply, retryAfterMs } from "./request.js";

export interface Verdict {
  outcome: PollOutcome;
  /** `done` and `skip` end the tick: the first with what was asked for, the second without. */
  next: "done" | "skip" | "retry" | "wait" | "stop";
  waitMs?: number | undefined;
  error?: string | undefined;
}

const DEFAULT_WAIT_MS = MINUTE;
// A garbled header must not silence a feed for years.
const MAX_WAIT_MS = DAY;

/** What a reply amounts to, and what to do next. A provider's own error message outranks the HTTP status. */
export function judgeReply(reply: FeedReply, format: Format | undefined, now: number, optional: boolean): Verdict {
  const { status, body } = reply;
  if (status === 304) return { outcome: "not_modified", next: "done" };
  if (status === 404 && optional) return { outcome: "absent", next: "done" };
  const fault = format?.fault?.({ status, body, fetchedAt: now });
  if (!fault && status >= 200 && status < 300) return { outcome: "ok", next: "done" };

  const outcome = fault ? "provider_error" : "http_error";
  const error = fault?.message ?? `HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (fault?.reaction === "stop") return { outcome, error, next: "stop" };
  const askedMs = retryAfterMs(reply.headers, now);
  if (askedMs !== undefined || fault?.reaction === "wait" || status === 429) {
    return { outcome, error, next: "wait", waitMs: Math.min(MAX_WAIT_MS, askedMs ?? fault?.waitMs ?? DEFAULT_WAIT_MS) };
  }
  // A plain 401, 403 or 404 isn't mended within seconds, but often is by some later tick.
  return { outcome, error, next: fault || status >= 500 || status === 408 ? "retry" : "skip" };
}
