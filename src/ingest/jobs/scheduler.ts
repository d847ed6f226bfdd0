import type { Stop } from "../../base/lifecycle.js";

export interface Job {
  /** The same in every process that can run the job. */
  id: string;
  everyMs: number;
  /**
   * One tick. `signal` aborts when the scheduler stops. May resolve to an instant before which no tick should run,
   * in any process: a provider's `Retry-After`. A tick that throws is logged, and the schedule goes on.
   */
  run(signal: AbortSignal): Promise<number | undefined>;
}

/** Pollers run `polls`, and sinks run `upkeep`, which has the slow jobs. No job waits for another. */
export type Queue = "polls" | "upkeep";

export interface Scheduler {
  /**
   * Makes `jobs` the queue's whole schedule, and runs each one now and then at its interval. Among all processes, a
   * tick runs once and a job never overlaps itself. Ticks that were missed are dropped, not caught up.
   */
  schedule(queue: Queue, jobs: readonly Job[]): Promise<Stop>;
}
