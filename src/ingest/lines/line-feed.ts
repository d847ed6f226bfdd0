import { messageOf } from "../../base/errors.js";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import type { Logger } from "../../base/logger.js";
import { SECOND } from "../../base/time.js";
import type { SourceConfig } from "../../config/feeds.js";
import type { Envelope, Log } from "../log/log.js";
import { type Framing, framingOf } from "./framing.js";

const MAX_LINE_BYTES = 16 * 2 ** 20;
const SMALL_CHUNK_BYTES = 4096;
const GATHER_MS = 50;

export interface LineContext {
  feed: string;
  source: SourceConfig;
  log: Log;
  logger: Logger;
  /** Aborts when the program stops. */
  signal: AbortSignal;
}

/** Appends to the log, and keeps trying while it can't: the stream is not read on in the meantime. */
export async function deliver(
  { feed, source, log, logger, signal }: LineContext,
  bodies: readonly Uint8Array[],
  failure?: Pick<Envelope, "outcome" | "error">,
): Promise<void> {
  const envelope = {
    feed,
    source: source.name,
    fetchedAt: Date.now(),
    format: source.format,
    outcome: "ok",
    ...failure,
  } as const;
  for (let attempt = 0; bodies.length > 0; attempt++) {
    try {
      return await log.append(bodies.map((body) => ({ envelope, body })));
    } catch (error) {
      if (signal.aborted) throw error;
      logger.error({ feed, source: source.name }, `Cannot append to the log, and will try again: ${messageOf(error)}`);
      await sleep(backoffMs(attempt, SECOND, 30 * SECOND), signal);
    }
  }
}

/** Turns one stream of text into payloads in the log. A row that is half written waits for its other half. */
export class LineFeed {
  readonly #context: LineContext;
  #framing: Framing | undefined;
  #pending = Buffer.alloc(0);

  /** To go on in the middle of a stream, pass its first bytes as `head`: they hold its header. */
  constructor(context: LineContext, head?: Buffer) {
    this.#context = context;
    this.#framing = head && framingOf(head, context.source.format);
  }

  /** How many of the bytes written so far are not in the log yet. */
  get pendingBytes(): number {
    return this.#pending.length;
  }

  async write(chunk: Uint8Array): Promise<void> {
    this.#pending = Buffer.concat([this.#pending, chunk]);
    if (!this.#framing) {
      this.#framing = framingOf(this.#pending, this.#context.source.format);
      this.#pending = this.#pending.subarray(this.#framing?.preamble.length ?? 0);
    }
    await this.#send(this.#framing?.wholeLength(this.#pending) ?? 0, false);
    if (this.#pending.length > MAX_LINE_BYTES)
      await this.#refuse(`A line is longer than ${MAX_LINE_BYTES / 2 ** 20} MB.`);
  }

  /** `clean` says that the writer finished, so that a last line without a line end is whole. */
  async end(clean: boolean): Promise<void> {
    await this.#send(this.#framing?.wholeLength(this.#pending) ?? 0, true);
    if (this.#pending.toString("latin1").replaceAll("\0", "").trim() === "") return;
    if (!clean && !this.#framing?.selfChecking) return this.#refuse("The stream ended in the middle of a line.");
    if (this.#framing) return this.#send(this.#pending.length, true);
    await deliver(this.#context, [this.#pending]);
  }

  async #send(length: number, isLast: boolean): Promise<void> {
    const payloads = length > 0 ? this.#framing!.payloads(this.#pending.subarray(0, length), isLast) : undefined;
    if (!payloads) return;
    await deliver(this.#context, payloads);
    this.#pending = this.#pending.subarray(length);
  }

  async #refuse(error: string): Promise<void> {
    await deliver(this.#context, [this.#pending], { outcome: "undecodable", error });
    this.#pending = Buffer.alloc(0);
  }
}

/** Feeds a stream to the log until it ends. A stream that breaks is logged, and is not an error. */
export async function feedStream(context: LineContext, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const { feed, source, logger, signal } = context;
  const lines = new LineFeed(context);
  let clean = true;
  try {
    for await (const chunk of chunks) {
      await lines.write(chunk);
      // A trickle of single lines would make a payload, a sync and a row in `polls` of each.
      if (chunk.length < SMALL_CHUNK_BYTES) await sleep(GATHER_MS, signal);
    }
  } catch (error) {
    clean = false;
    if (!signal.aborted) logger.warn({ feed, source: source.name }, `The stream broke off: ${messageOf(error)}`);
  }
  await lines.end(clean);
}
