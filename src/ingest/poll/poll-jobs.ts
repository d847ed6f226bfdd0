import type { Logger } from "../../base/logger.js";
import { HOUR, MINUTE, SECOND } from "../../base/time.js";
import { type Config, maxPayloadBytes, secretsOf } from "../../config/config.js";
import { parseDiscovery } from "../../feeds/gbfs/discovery.js";
import { formatNamed } from "../../feeds/registry.js";
import type { Job } from "../jobs/scheduler.js";
import type { Log } from "../log/log.js";
import { Endpoint, type PollContext, type Quota } from "./endpoint.js";
import { freshForMs, GbfsSystem } from "./gbfs-system.js";
import { requestOf } from "./request.js";

const DEFAULT_INTERVAL_MS = 10 * SECOND;
// A daily source that fails shouldn't wait a day. So it ticks this often, and holds off after a success.
const LONGEST_TICK_MS = 5 * MINUTE;
// Until a format is detected, its interval isn't known. Each format's is a multiple of this.
const UNDETECTED_TICK_MS = 5 * SECOND;
const REDISCOVER_MS = HOUR;

/** The longest tick that divides an interval, so that polls fall on ticks. */
function tickOf(intervalMs: number): number {
  return Math.ceil(intervalMs / Math.ceil(intervalMs / LONGEST_TICK_MS));
}

/** A job for each source that has a URL. */
export function pollJobs(config: Config, log: Log, logger: Logger): Job[] {
  const quotas = new Map<string, Quota>();
  return config.feeds.flatMap(({ id: feed, sources }) =>
    sources
      .filter((source) => source.url !== undefined)
      .map((source) => {
        // Sources that send one key to one host share its quota, without having to say so.
        const key = secretsOf(source).join();
        const name = source.quota ?? (key ? `${new URL(source.url!).origin} ${key}` : `${feed}/${source.name}`);
        const quota = quotas.get(name) ?? { notBefore: 0 };
        quotas.set(name, quota);
        return pollJob({
          feed,
          source,
          quota,
          log,
          logger,
          secrets: config.secrets,
          maxBytes: maxPayloadBytes(config),
        });
      }),
  );
}

function pollJob(context: PollContext): Job {
  const { feed, source, quota } = context;
  const request = requestOf(source);
  const endpoint = new Endpoint(context, source.name);
  const named = source.format === undefined ? undefined : formatNamed(source.format);
  let intervalMs = source.interval ?? named?.defaultIntervalMs ?? DEFAULT_INTERVAL_MS;
  const everyMs = source.interval === undefined && !named ? UNDETECTED_TICK_MS : tickOf(intervalMs);
  let system: GbfsSystem | undefined;
  let rediscoverAt = 0;

  /** Resolves to the time for which the source may now be left alone. */
  async function tick(signal: AbortSignal): Promise<number> {
    if (Date.now() >= rediscoverAt) {
      const result = await endpoint.poll(request, tickOf(intervalMs), signal);
      const { reply, format } = result ?? {};
      intervalMs = source.interval ?? format?.defaultIntervalMs ?? intervalMs;
      const listed =
        format?.name === "gbfs" ? parseDiscovery(reply!.body, reply!.url.href, source.language) : undefined;
      if (listed) {
        system ??= new GbfsSystem(context);
        system.relist(request, listed);
      }
      if (result?.verdict.next === "done" && system) rediscoverAt = Date.now() + REDISCOVER_MS;
      if (!system) {
        if (result?.verdict.next !== "done")
          return result?.verdict.next === "skip" ? Math.min(intervalMs, HOUR) : tickOf(intervalMs);
        return Math.max(intervalMs, format?.name === "gbfs" ? freshForMs(result) : 0);
      }
    }
    await system?.poll(tickOf(intervalMs), signal);
    return intervalMs;
  }

  return {
    id: `poll/${feed}/${source.name}`,
    everyMs,
    async run(signal) {
      const startedAt = Date.now();
      const restMs = await tick(signal);
      // Ticks don't fall on the exact millisecond, hence the slack.
      const notBefore = Math.max(quota.notBefore, restMs > everyMs ? startedAt + restMs - everyMs / 2 : 0);
      return notBefore > Date.now() ? notBefore : undefined;
    },
  };
}
