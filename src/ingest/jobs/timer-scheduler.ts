import { setMaxListeners } from "node:events";
import { messageOf } from "../../base/errors.js";
import { type Stop, sleep } from "../../base/lifecycle.js";
import { type Logger, silentLogger } from "../../base/logger.js";
import { DAY } from "../../base/time.js";
import type { Job, Queue, Scheduler } from "./scheduler.js";

/** The embedded scheduler: a loop for each job, so that none waits for another. */
export class TimerScheduler implements Scheduler {
  readonly #logger: Logger;

  constructor(logger: Logger = silentLogger) {
    this.#logger = logger;
  }

  async schedule(_queue: Queue, jobs: readonly Job[]): Promise<Stop> {
    const stopping = new AbortController();
    setMaxListeners(0, stopping.signal);
    const loops = jobs.map((job) => this.#loop(job, stopping.signal));
    return async () => {
      stopping.abort();
      await Promise.all(loops);
    };
  }

  async #loop(job: Job, signal: AbortSignal): Promise<void> {
    let due = Date.now();
    while (!signal.aborted) {
      const notBefore = await job.run(signal).catch((error: unknown) => {
        if (!signal.aborted) this.#logger.error({ job: job.id }, messageOf(error));
      });
      // The clock may have been set back, and waiting for it to catch up would be an outage.
      due = Math.min(due, Date.now());
      const earliest = Math.max(Date.now(), notBefore ?? 0);
      due += Math.max(1, Math.ceil((earliest - due) / job.everyMs)) * job.everyMs;
      // The extra millisecond keeps rounding from waking a job before the time that it asked for.
      const wakeAt = performance.now() + due - Date.now() + 1;
      // A timer holds at most 24 days.
      while (!signal.aborted && performance.now() < wakeAt)
        await sleep(Math.min(DAY, wakeAt - performance.now()), signal);
    }
  }
}
