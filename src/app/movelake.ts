import { type Stop, stopAll } from "../base/lifecycle.js";
import type { Config } from "../config/config.js";
import { startLineSources } from "../ingest/lines/line-sources.js";
import type { LiveRows } from "../ingest/live/live-rows.js";
import { pollJobs } from "../ingest/poll/poll-jobs.js";
import { tableNamed } from "../lake/tables/registry.js";
import { checkExposure } from "../server/access.js";
import { startProbeServer } from "../server/probes.js";
import { openLake, openLog, openScheduler } from "./adapters.js";
import { openServices } from "./services.js";
import { startThread } from "./threads/thread.js";

export const ROLES = ["api", "poller", "sink"] as const;
export type Role = (typeof ROLES)[number];

export interface Running {
  /** Undefined without the `api` role. */
  url: string | undefined;
  /** Resolves to the error, if one of its threads ends by itself. The program should then stop. */
  crashed: Promise<unknown>;
  /** Stops polling, commits what has been fetched, and closes everything. */
  stop: Stop;
}

/** Starts the roles. The calling thread serves the API and polls; decoding, writing and upkeep get threads of their own. */
export async function startMovelake(config: Config, roles: readonly Role[] = ROLES): Promise<Running> {
  if (roles.includes("api")) checkExposure(config.server);
  const lake = await openLake(config);
  const stops: Stop[] = [async () => lake.close()];
  let onCrash = (_error: unknown): void => undefined;
  const crashed = new Promise<unknown>((resolve) => {
    onCrash = resolve;
  });
  const thread = async (name: string, onMessage?: (message: LiveRows) => void): Promise<void> => {
    stops.push(await startThread(new URL(`threads/${name}.js`, import.meta.url), config, { onCrash, onMessage }));
  };

  try {
    const log = await openLog(config, lake);
    stops.push(() => log.close());
    const stopping = new AbortController();
    const services = await openServices(lake, config, stopping.signal);
    const publish = ({ feed, fetchedAt, tables }: LiveRows): void => {
      services.live.noteFetch(feed, fetchedAt);
      for (const [name, rows] of Object.entries(tables)) {
        services.live.channel(feed, tableNamed(name)!).publish(rows, fetchedAt);
      }
    };
    // The sink is first, so that a second server learns that the lake is taken before it does anything else.
    const starting = [roles.includes("sink") && thread("sink"), roles.includes("api") && thread("live", publish)];
    const server = roles.includes("api") ? import("../server/server.js") : undefined;
    await Promise.allSettled(starting);
    await Promise.all(starting);

    const running = await (await server)?.startServer(services, (feed, { name, format }, body) =>
      log.append([{ envelope: { feed, source: name, format, fetchedAt: Date.now(), outcome: "ok" }, body }]),
    );
    // A training that a mutation waits for ends first, or the server would wait for it.
    if (running) stops.push(running.stop, async () => stopping.abort());
    else stops.push(await startProbeServer(lake, config.server));
    if (roles.includes("poller")) {
      stops.push(await (await openScheduler(config, lake)).schedule("polls", pollJobs(config, log, lake.logger)));
      stops.push(await startLineSources(config, log, lake));
    }
    if (roles.includes("sink")) await thread("upkeep");
    return { url: running?.url, crashed, stop: () => stopAll(stops) };
  } catch (error) {
    await stopAll(stops).catch(() => undefined);
    throw error;
  }
}
