import { messageOf, UserError } from "../../base/errors.js";
import { isFeedId } from "../../base/feed-id.js";
import { backoffMs, createSerializer, type Stop, sleep } from "../../base/lifecycle.js";
import { redact } from "../../base/secrets.js";
import { SECOND } from "../../base/time.js";
import type { Config } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import { polls, rejects } from "../../lake/tables/journal.js";
import { TABLES } from "../../lake/tables/registry.js";
import type { Table } from "../../lake/tables/table.js";
import type { Staging } from "../../lake/write/staging.js";
import type { Log, LogConsumer, LogEntry } from "../log/log.js";
import { deliveryOf } from "./delivery.js";
import { Intake, Tally } from "./intake.js";

// The rest of the flush interval is left for the commit itself.
const FLUSH_AFTER_SHARE = 0.8;
const MAX_RETRY_MS = 10 * SECOND;

export const offsetAppId = (partition: string): string => `movelake/log/${partition}`;

/**
 * Moves the log into the lake. Each table's commit carries the offsets that it covers, and `polls`, which has a row
 * for every entry, commits last: so reading resumes from its offsets, and a table that got further skips ahead.
 * A sink never drops a batch and carries on. One that has lost its partition can therefore only offer rows that the
 * lake's keys refuse, and offsets that are no advance.
 */
class Sink implements LogConsumer {
  readonly #lake: Lake;
  readonly #log: Log;
  readonly #config: Config;
  readonly #intake: Intake;
  readonly #onFatal: () => void;
  readonly #inTurn = createSerializer();
  readonly #stopping = new AbortController();
  readonly #storedUpTo = new Map<string, Map<Table, number>>();
  readonly #lastFaults = new Map<string, string | undefined>();
  #accepted = new Map<string, number>();
  #committing: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(lake: Lake, log: Log, config: Config, onFatal: () => void) {
    this.#onFatal = onFatal;
    this.#lake = lake;
    this.#log = log;
    this.#config = config;
    this.#intake = new Intake(lake, config.secrets);
  }

  async resume(partition: string): Promise<number> {
    const offsets = new Map<Table, number>();
    for (const table of TABLES.filter(({ kind }) => kind !== "derived")) {
      offsets.set(table, (await this.#lake.snapshot(table)).txn(offsetAppId(partition)) ?? 0);
    }
    this.#storedUpTo.set(partition, offsets);
    await this.#intake.alertSources.recall(this.#lake).catch((error: unknown) => {
      this.#lake.logger.warn(`Alerts that ended while the sink was away may stay listed: ${messageOf(error)}`);
    });
    return offsets.get(polls)!;
  }

  accept(entries: readonly LogEntry[]): Promise<void> {
    return this.#inTurn(async () => {
      this.#timer ??= setTimeout(() => {
        this.#inTurn(() => this.#flush()).catch(() => undefined);
      }, this.#config.lake.flushInterval * FLUSH_AFTER_SHARE);
      for (const entry of entries) {
        await this.#record(entry);
        this.#accepted.set(entry.partition, entry.offset + 1);
        if (this.#intake.isFull) await this.#flush();
      }
    });
  }

  async revoke(): Promise<void> {
    await this.#inTurn(() => this.#flush());
  }

  /** From now on a commit that fails is not tried again: the log still has its rows. */
  giveUpOnFailure(): void {
    this.#stopping.abort();
  }

  async finish(): Promise<void> {
    await this.#inTurn(() => this.#flush());
    await this.#committing;
  }

  async #record(entry: LogEntry): Promise<void> {
    const { envelope, body, partition, offset } = entry;
    const { source, fetchedAt } = envelope;
    const feed = isFeedId(envelope.feed) ? envelope.feed : "unknown";
    const wants = (table: Table): boolean => offset >= (this.#storedUpTo.get(partition)?.get(table) ?? 0);
    const tally = new Tally();
    const fault = envelope.outcome === "ok" ? await this.#decode(entry, feed, tally, wants) : undefined;
    const outcome = fault === undefined ? envelope.outcome : "undecodable";
    const error = fault ?? envelope.error;
    if (error !== undefined && body.length > 0 && wants(rejects)) {
      this.#intake.reject(feed, [{ reason: outcome, detail: error, content: body }], source, fetchedAt);
    }
    this.#intake.add(polls, feed, [
      {
        poll_id: `${partition}@${offset}`,
        polled_at: fetchedAt,
        source,
        outcome,
        attempt: envelope.attempt,
        http_status: envelope.httpStatus,
        duration_ms: envelope.durationMs,
        bytes: body.length,
        rows: tally.rowCount,
        rejected: tally.rejectedCount,
        error,
      },
    ]);
  }

  /** Resolves to the reason why the payload could not be decoded, if it could not. */
  async #decode(
    entry: LogEntry,
    feed: string,
    tally: Tally,
    wants: (table: Table) => boolean,
  ): Promise<string | undefined> {
    const timetables = await this.#intake.timetables.of(feed);
    const delivery = await deliveryOf(entry, this.#config, timetables).catch((error: unknown) => ({ error }));
    const hooks = { tally, wants, onFull: () => this.#flush() };
    const failure = "error" in delivery ? delivery : await this.#intake.take({ ...delivery, feed }, hooks);
    const fault = failure && redact(messageOf(failure.error), this.#config.secrets);
    const { source } = entry.envelope;
    if (fault && fault !== this.#lastFaults.get(`${feed}/${source}`)) {
      this.#lake.logger.warn({ feed, source }, `A payload went to the rejects table: ${fault}`);
    }
    this.#lastFaults.set(`${feed}/${source}`, fault);
    return fault;
  }

  /** Starts committing what is staged, once the commit before it is done. */
  async #flush(): Promise<void> {
    await this.#committing;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const offsets = this.#accepted;
    this.#accepted = new Map();
    this.#committing = this.#commit(this.#intake.swap(), offsets);
    this.#committing.catch(() => undefined);
  }

  async #commit(staging: Staging, offsets: ReadonlyMap<string, number>): Promise<void> {
    const txns = new Map([...offsets].map(([partition, offset]) => [offsetAppId(partition), offset]));
    const { logger } = this.#lake;
    for (let attempt = 0; ; attempt++) {
      try {
        await staging.commit(txns);
        if (attempt > 0) logger.info("Commits work again.");
        break;
      } catch (error) {
        const message = `${messageOf(error)} Nothing is lost: the rows stay in the log.`;
        const failure = new UserError("LAKE_ERROR", message, { cause: error });
        if (staging.isSpoiled) this.#onFatal();
        // Every later flush waits for this one, and so fails too.
        if (staging.isSpoiled || this.#stopping.signal.aborted) throw failure;
        logger.error(`A commit failed, and will be tried again. ${message}`);
        await sleep(backoffMs(attempt, SECOND / 2, MAX_RETRY_MS), this.#stopping.signal);
      }
    }
    for (const [partition, offset] of offsets) {
      await this.#log.release(partition, offset).catch((error: unknown) => {
        logger.warn(`The log keeps entries that are already stored: ${messageOf(error)}`);
      });
    }
  }
}

/**
 * Stopping it commits all that it has read. `onFatal` is called when it can't go on without leaving rows out: it then
 * commits nothing more, stopping it gives the cause, and a new sink reads them from the log again.
 */
export async function startSink(
  lake: Lake,
  log: Log,
  config: Config,
  onFatal: () => void = () => undefined,
): Promise<Stop> {
  const sink = new Sink(lake, log, config, onFatal);
  const stopConsuming = await log.consume(sink);
  return async () => {
    sink.giveUpOnFailure();
    await stopConsuming();
    await sink.finish();
  };
}
