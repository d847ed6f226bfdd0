import { backoffMs, sleep } from "../../../base/lifecycle.js";
import type { Logger } from "../../../base/logger.js";
import { SECOND } from "../../../base/time.js";
import { reasonOf, typeOf } from "./client.js";

/** What a healthy broker says for a moment after it has made a topic or a group. */
const SETTLING = /COORDINATOR|LOAD_IN_PROGRESS|LEADER|UNKNOWN_TOPIC/;
const SETTLING_TRIES = 5;

/** Paces the tries of a loop that must never give up, and logs each reason once instead of at every try. */
export class Outage {
  private tries = 0;
  private readonly reasons = new Set<string>();

  constructor(
    private readonly logger: Logger,
    private readonly activity: string,
    private readonly signal: AbortSignal,
  ) {}

  async sitOut(error: unknown): Promise<void> {
    if (this.signal.aborted) return;
    const reason = reasonOf(error);
    const isSettling = this.tries < SETTLING_TRIES && SETTLING.test(typeOf(error) ?? "");
    if (!isSettling && !this.reasons.has(reason)) {
      this.logger.warn({ reason }, `${this.activity} failed; trying again`);
      this.reasons.add(reason);
    }
    await sleep(backoffMs(this.tries++, 100, 3 * SECOND), this.signal);
  }

  end(): void {
    if (this.reasons.size > 0) this.logger.info(`${this.activity} works again`);
    this.tries = 0;
    this.reasons.clear();
  }
}
