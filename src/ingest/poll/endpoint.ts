import { UserError } from "../../base/errors.js";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import type { Logger } from "../../base/logger.js";
import { redact, redactBytes } from "../../base/secrets.js";
import { SECOND } from "../../base/time.js";
import type { SourceConfig } from "../../config/feeds.js";
import type { Format } from "../../feeds/format.js";
import { FORMATS, formatNamed, sampleOf } from "../../feeds/registry.js";
import type { Log } from "../log/log.js";
import { describeFailure, type FeedReply, type FeedRequest, fetchReply } from "./request.js";
import { judgeReply, type Verdict } from "./verdict.js";

const FIRST_RETRY_MS = SECOND / 2;
const MAX_RETRY_MS = 30 * SECOND;

/** Sources that share a provider's quota share one of these. */
export interface Quota {
  notBefore: number;
}

export interface PollContext {
  feed: string;
  source: SourceConfig;
  quota: Quota;
  log: Log;
  logger: Logger;
  secrets: readonly string[];
  maxBytes: number;
}

export interface PollResult {
  verdict: Verdict;
  /** Of a reply that was new and fine. */
  reply?: FeedReply | undefined;
  format?: Format | undefined;
}

/** One URL that is asked again and again. Every attempt goes into the log, whatever came of it. */
export class Endpoint {
  /** Set when the provider has refused in a way that only a person can mend. */
  stopped = false;
  readonly #context: PollContext;
  readonly #name: string;
  readonly #optional: boolean;
  #validators: Record<string, string> = {};
  #failure: string | undefined;
  #lastFormat: Format | undefined;

  constructor(context: PollContext, name: string, optional = false) {
    this.#context = context;
    this.#name = name;
    this.#optional = optional;
  }

  /** Asks, and retries with back-off. Undefined when the quota or a stop kept it from asking. */
  async poll(request: FeedRequest, everyMs: number, signal: AbortSignal): Promise<PollResult | undefined> {
    const { source, quota } = this.#context;
    let result: PollResult | undefined;
    for (let attempt = 1; !this.stopped && !signal.aborted && Date.now() >= quota.notBefore; attempt++) {
      result = await this.#attempt(request, attempt, signal);
      const { next, waitMs = 0 } = result.verdict;
      if (next === "wait") quota.notBefore = Math.max(quota.notBefore, Date.now() + waitMs);
      this.stopped = next === "stop";
      if (next !== "retry" || attempt > source.retries) break;
      await sleep(backoffMs(attempt - 1, Math.min(FIRST_RETRY_MS, everyMs / 4), MAX_RETRY_MS), signal);
    }
    if (result && !signal.aborted) this.#report(result.verdict);
    return result;
  }

  async #attempt(request: FeedRequest, attempt: number, signal: AbortSignal): Promise<PollResult> {
    const { feed, source, log, secrets } = this.#context;
    const startedAt = Date.now();
    const { reply, failure } = await this.#fetch(request, signal);
    const fetchedAt = Date.now();
    if (failure && signal.aborted) return { verdict: failure };
    const format = reply && this.#formatOf(reply);
    const verdict = failure ?? judgeReply(reply!, format, fetchedAt, this.#optional);
    verdict.error &&= redact(verdict.error, secrets);
    const { outcome, error } = verdict;
    const envelope = {
      feed,
      source: this.#name,
      fetchedAt,
      format: source.format,
      outcome,
      attempt,
      httpStatus: reply?.status,
      durationMs: fetchedAt - startedAt,
      error,
    };
    const body = !reply || outcome === "absent" ? new Uint8Array() : reply.body;
    await log.append([{ envelope, body: outcome === "ok" ? body : redactBytes(body, secrets) }]);
    if (outcome !== "ok") return { verdict };
    // Only now that the payload is durable may the provider be told that we have it.
    const [tag, modified] = [reply!.headers.get("etag"), reply!.headers.get("last-modified")];
    this.#validators = tag ? { "if-none-match": tag } : modified ? { "if-modified-since": modified } : {};
    return { verdict, reply, format };
  }

  async #fetch(request: FeedRequest, signal: AbortSignal): Promise<{ reply?: FeedReply; failure?: Verdict }> {
    const { source, secrets, maxBytes } = this.#context;
    // Not AbortSignal.any, which keeps an entry on the long-lived signal for every attempt.
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, source.timeout);
    signal.addEventListener("abort", abort);
    try {
      return {
        reply: await fetchReply(request, { validators: this.#validators, secrets, maxBytes, signal: attempt.signal }),
      };
    } catch (error) {
      if (error instanceof UserError)
        return { failure: { outcome: "provider_error", next: "skip", error: error.message } };
      return {
        failure: attempt.signal.aborted
          ? { outcome: "timeout", next: "retry", error: `No whole reply came within ${source.timeout / SECOND} s.` }
          : { outcome: "network_error", next: "retry", error: describeFailure(error) },
      };
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    }
  }

  #formatOf({ body }: FeedReply): Format | undefined {
    const { format } = this.#context.source;
    if (format !== undefined) return formatNamed(format);
    const sample = sampleOf(body, this.#name);
    // An error page is in no format, and is judged as that of the reply before it would judge it.
    this.#lastFormat = FORMATS.find((each) => each.detect(sample)) ?? this.#lastFormat;
    return this.#lastFormat;
  }

  /** Says when a source starts and stops failing, rather than on every tick. */
  #report({ error, next }: Verdict): void {
    const { logger, feed } = this.#context;
    const where = { feed, source: this.#name };
    if (next === "stop") logger.error(where, `Polling has stopped until the next start: ${error}`);
    else if (error && error !== this.#failure) logger.warn(where, `The poll failed: ${error}`);
    else if (!error && this.#failure) logger.info(where, "Polls work again.");
    this.#failure = error;
  }
}
