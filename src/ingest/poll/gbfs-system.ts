import { messageOf } from "../../base/errors.js";
import { HOUR, MINUTE } from "../../base/time.js";
import { type DiscoveredFile, ttlOf } from "../../feeds/gbfs/discovery.js";
import { Endpoint, type PollContext, type PollResult } from "./endpoint.js";
import { type FeedRequest, linkedRequest } from "./request.js";

/** The files that are recorded, details first, and the least time between two reads of each. */
const FILES = new Map([
  ["system_information", HOUR],
  ["station_information", 10 * MINUTE],
  ["station_status", 0],
  ["free_bike_status", 0],
  ["vehicle_status", 0],
]);

/** For how long a GBFS reply says that it needn't be asked for again. Some systems claim days, so an hour at most. */
export function freshForMs({ verdict, reply }: PollResult): number {
  return verdict.outcome === "absent" ? HOUR : Math.min(HOUR, (reply && ttlOf(reply.body)) ?? 0);
}

/** The files that a system's last good `gbfs.json` listed. */
export class GbfsSystem {
  readonly #context: PollContext;
  readonly #files = new Map<string, { endpoint: Endpoint; notBefore: number }>();
  #requests = new Map<string, FeedRequest>();

  constructor(context: PollContext) {
    this.#context = context;
  }

  relist(root: FeedRequest, listed: readonly DiscoveredFile[]): void {
    const { feed, logger, secrets } = this.#context;
    const requests = new Map<string, FeedRequest>();
    for (const { name, url } of listed.filter((file) => FILES.has(file.name))) {
      try {
        requests.set(name, linkedRequest(root, new URL(url), secrets));
      } catch (error) {
        logger.warn({ feed, source: name }, messageOf(error));
      }
    }
    if (requests.size > 0) this.#requests = requests;
  }

  async poll(everyMs: number, signal: AbortSignal): Promise<void> {
    const startedAt = Date.now();
    for (const [name, leastMs] of FILES) {
      const request = this.#requests.get(name);
      // A system has stations, free vehicles or both, and lists files that it doesn't have.
      const file = this.#files.get(name) ?? { endpoint: new Endpoint(this.#context, name, true), notBefore: 0 };
      this.#files.set(name, file);
      if (!request || startedAt + everyMs / 10 < file.notBefore) continue;
      const result = await file.endpoint.poll(request, everyMs, signal);
      if (result?.verdict.next === "done") file.notBefore = startedAt + Math.max(leastMs, freshForMs(result));
    }
  }
}
