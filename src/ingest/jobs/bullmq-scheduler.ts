import { Queue as BullQueue, type Job as BullTick, Worker } from "bullmq";
import { Redis } from "ioredis";
import { codeOf, messageOf } from "../../base/errors.js";
import { createSerializer, type Stop, sleep } from "../../base/lifecycle.js";
import type { Logger } from "../../base/logger.js";
import { MINUTE, SECOND } from "../../base/time.js";
import { CHECK_EVERY_MS, Ticks } from "./bullmq-ticks.js";
import type { Job, Queue, Scheduler } from "./scheduler.js";

export interface RedisSettings {
  url: string;
  /** Starts every key, so that several lakes can share one Redis. */
  prefix: string;
}

/** Each job's interval in milliseconds, by the job's id. */
type Plan = Map<string, number>;

interface TickData {
  /** Set once a process that doesn't know the job has passed the tick on. */
  staleAt?: number;
}

const LEAVE_NO_TRACE = { removeOnComplete: true, removeOnFail: true };

/** BullMQ reads a meaning into colons in a scheduler's id. */
const schedulerIdOf = (jobId: string): string => encodeURIComponent(jobId);

/** One process's part in one queue. */
class Schedule {
  private readonly stopping = new AbortController();
  private readonly oneAtATime = createSerializer();
  private readonly keyPrefix: string;
  private readonly redis: Redis;
  private readonly queue: BullQueue<TickData>;
  private readonly worker: Worker<TickData>;
  private readonly ticks: Ticks;
  private readonly timer: NodeJS.Timeout;
  private plan: Plan;
  private isAnnounced = false;
  private lastComplaint = "";

  constructor(
    { url, prefix }: RedisSettings,
    name: Queue,
    private readonly jobs: readonly Job[],
    private readonly logger: Logger,
  ) {
    this.keyPrefix = `${prefix}:${name}-state`;
    this.plan = new Map(jobs.map(({ id, everyMs }) => [id, everyMs]));
    const retryStrategy = (tries: number): number => Math.min(tries * 200, 2 * SECOND);
    // A command that waited out an outage would act on old news, so these fail at once instead.
    this.redis = new Redis(url, { retryStrategy, enableOfflineQueue: false, commandTimeout: 10 * SECOND });
    this.ticks = new Ticks(this.redis, this.keyPrefix, this.stopping.signal);
    this.queue = new BullQueue(name, { connection: this.redis, prefix, streams: { events: { maxLen: 100 } } });
    this.worker = new Worker(name, (tick) => this.handle(tick), {
      connection: { url, retryStrategy },
      prefix,
      // No job waits for another. Twice, so that a tick which is about to be dropped for overlapping has room too.
      concurrency: Math.max(1, 2 * jobs.length),
      runRetryDelay: SECOND,
    });
    const complain = (error: unknown): void => this.complain(error);
    this.redis.on("error", complain).on("ready", () => this.check());
    this.queue.on("error", complain);
    this.worker.on("error", complain);
    this.timer = setInterval(() => this.check(), CHECK_EVERY_MS);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    clearInterval(this.timer);
    // First, so that new ticks go to the other processes while this one ends those that it has.
    const workerClosed = this.worker.close(this.redis.status !== "ready").catch(() => undefined);
    await this.ticks.finish(this.jobs);
    // Closing waits for Redis, which may be away.
    const closed = new AbortController();
    await Promise.race([Promise.allSettled([workerClosed, this.queue.close()]), sleep(5 * SECOND, closed.signal)]);
    closed.abort();
    this.redis.disconnect();
  }

  private complain(error: unknown): void {
    const reason = messageOf(error) || (codeOf(error) ?? "");
    if (this.stopping.signal.aborted || reason === this.lastComplaint) return;
    this.lastComplaint = reason;
    this.logger.warn({ reason }, "Redis cannot be used; jobs wait until it can");
  }

  private async handle({ name, data }: BullTick<TickData>): Promise<void> {
    const job = this.jobs.find(({ id }) => id === name);
    if (job) {
      await this.ticks.runIfDue(job).catch((error: unknown) => {
        if (!this.stopping.signal.aborted) this.logger.error({ job: name, reason: messageOf(error) }, "A job failed");
      });
      return;
    }
    // During a rolling restart, only the newer processes know a new feed.
    const everyMs = (await this.readPlan()).get(name) ?? 0;
    const staleAt = data.staleAt ?? Date.now() + Math.min(everyMs, 5 * MINUTE);
    const delay = Math.min(SECOND, Math.ceil(everyMs / 10));
    if (Date.now() + delay < staleAt) await this.queue.add(name, { staleAt }, { ...LEAVE_NO_TRACE, delay });
  }

  private check(): void {
    this.oneAtATime(async () => {
      if (this.stopping.signal.aborted || this.redis.status !== "ready") return;
      await this.ticks.shareHoldOffs();
      await this.exclusively(() => this.reconcile());
      this.lastComplaint = "";
    }).catch((error: unknown) => this.complain(error));
  }

  /** Upserts of one scheduler from two processes at once have been known to stop it. */
  private async exclusively(task: () => Promise<void>): Promise<void> {
    const lock = `${this.keyPrefix}:lock`;
    while (!(await this.redis.set(lock, "1", "PX", 10 * SECOND, "NX"))) await sleep(100);
    try {
      await task();
    } finally {
      await this.redis.del(lock);
    }
  }

  private async readPlan(): Promise<Plan> {
    const saved = await this.redis.get(`${this.keyPrefix}:plan`);
    return saved === null ? this.plan : new Map(JSON.parse(saved) as [string, number][]);
  }

  /** The plan of the process that started last holds for all, so an older one never brings back a removed feed. */
  private async reconcile(): Promise<void> {
    if (this.isAnnounced) this.plan = await this.readPlan();
    await this.redis.set(`${this.keyPrefix}:plan`, JSON.stringify([...this.plan]));

    const healthy = new Set<string>();
    for (const scheduler of await this.queue.getJobSchedulers()) {
      if (!scheduler) continue;
      const { key, name, every, next = 0 } = scheduler;
      // Only taking a tick makes the next one. If Redis or a worker failed just then, the chain has ended.
      const hasEnded = next < Date.now() - CHECK_EVERY_MS && !(await this.isPending(`repeat:${key}:${next}`));
      if (this.plan.get(name) === Number(every) && !hasEnded) healthy.add(name);
      else await this.queue.removeJobScheduler(key);
    }
    for (const [name, every] of this.plan) {
      // A new scheduler's first tick is due at once.
      if (!healthy.has(name))
        await this.queue.upsertJobScheduler(schedulerIdOf(name), { every }, { name, opts: LEAVE_NO_TRACE });
      else if (!this.isAnnounced) await this.queue.add(name, {}, LEAVE_NO_TRACE);
    }
    this.isAnnounced = true;
  }

  private async isPending(tickId: string): Promise<boolean> {
    return ["waiting", "delayed"].includes(await this.queue.getJobState(tickId));
  }
}

/** Shares jobs among processes through BullMQ. Scheduling doesn't wait for Redis: jobs begin when it is there. */
export function createBullMqScheduler(settings: RedisSettings, logger: Logger): Scheduler {
  return {
    async schedule(queue: Queue, jobs: readonly Job[]): Promise<Stop> {
      const schedule = new Schedule(settings, queue, jobs, logger);
      return () => schedule.stop();
    },
  };
}
