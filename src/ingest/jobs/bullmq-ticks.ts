import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { SECOND } from "../../base/time.js";
import type { Job } from "./scheduler.js";

export const CHECK_EVERY_MS = 15 * SECOND;
/** How long the job of a process that died stays claimed. */
const LEASE_MS = 15 * SECOND;
/** A process that starts asks for a tick at once. Those that start together share it. */
const LONGEST_REST_MS = 30 * SECOND;
const LONGEST_HOLD_OFF_MS = 3 * CHECK_EVERY_MS;

// Keys: the lease, the rest. Arguments: the claimant, the lease's length, the rest's length.
const CLAIM = `
  if redis.call("EXISTS", KEYS[1], KEYS[2]) > 0 then return 0 end
  redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2])
  redis.call("SET", KEYS[2], ARGV[1], "PX", ARGV[3])
  return 1`;
// Also takes the lease back after Redis has restarted empty.
const RENEW = `
  local holder = redis.call("GET", KEYS[1])
  if not holder or holder == ARGV[1] then redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2]) end`;
const RELEASE = `if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("DEL", KEYS[1]) end`;
const REST = `if redis.call("PTTL", KEYS[1]) < tonumber(ARGV[2]) then redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2]) end`;

/**
 * Decides which of the ticks that BullMQ hands out are run. It hands out a job's next tick while the last still runs,
 * and a late one right before the next that is due. So a job is leased while it runs, and then rests for half its
 * interval or for as long as it asks to. Both are kept in Redis, for all processes, but only as long as
 * the process that set them lives: after a restart with a mended key or URL, a daily source must not wait a day.
 */
export class Ticks {
  private readonly claimant = randomUUID();
  private readonly running = new Map<string, Promise<void>>();
  private readonly heldOffUntil = new Map<string, number>();

  constructor(
    private readonly redis: Redis,
    private readonly keyPrefix: string,
    private readonly signal: AbortSignal,
  ) {}

  async runIfDue(job: Job): Promise<void> {
    if (this.signal.aborted || this.running.has(job.id) || (this.heldOffUntil.get(job.id) ?? 0) > Date.now()) return;
    const tick = this.claimAndRun(job).finally(() => this.running.delete(job.id));
    this.running.set(job.id, tick);
    await tick;
  }

  /** Renews the hold-offs that this process knows. To be called every `CHECK_EVERY_MS`. */
  async shareHoldOffs(): Promise<void> {
    for (const [id, until] of this.heldOffUntil) {
      const leftMs = Math.ceil(Math.min(until - Date.now(), LONGEST_HOLD_OFF_MS));
      if (leftMs > 0) await this.redis.eval(REST, 1, this.keyOf("rest", id), this.claimant, leftMs);
      else this.heldOffUntil.delete(id);
    }
  }

  /** Waits for the ticks that are running, and lifts this process's rests. */
  async finish(jobs: readonly Job[]): Promise<void> {
    await Promise.allSettled(this.running.values());
    await Promise.allSettled(jobs.map(({ id }) => this.redis.eval(RELEASE, 1, this.keyOf("rest", id), this.claimant)));
  }

  private keyOf(kind: "lease" | "rest", id: string): string {
    return `${this.keyPrefix}:${kind}:${id}`;
  }

  private async claimAndRun(job: Job): Promise<void> {
    const lease = this.keyOf("lease", job.id);
    const { claimant } = this;
    const restMs = Math.ceil(Math.min(job.everyMs / 2, LONGEST_REST_MS));
    if (!(await this.redis.eval(CLAIM, 2, lease, this.keyOf("rest", job.id), claimant, LEASE_MS, restMs))) return;
    // While Redis is away these calls fail, and the lease runs out by itself.
    const ignore = (): void => undefined;
    const renewal = setInterval(() => this.redis.eval(RENEW, 1, lease, claimant, LEASE_MS).catch(ignore), LEASE_MS / 5);
    try {
      const until = await job.run(this.signal);
      if (until !== undefined) {
        this.heldOffUntil.set(job.id, until);
        await this.shareHoldOffs().catch(ignore);
      }
    } finally {
      clearInterval(renewal);
      await this.redis.eval(RELEASE, 1, lease, claimant).catch(ignore);
    }
  }
}
