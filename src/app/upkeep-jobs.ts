import { MINUTE } from "../base/time.js";
import { type Config, feedConfig } from "../config/config.js";
import type { Job } from "../ingest/jobs/scheduler.js";
import { runDerivation } from "../lake/derive/derivation.js";
import { withQuerySignal } from "../lake/duckdb/database.js";
import type { Lake } from "../lake/lake.js";
import { runUpkeep } from "../lake/upkeep/upkeep.js";
import { keepingCurrent } from "../search/keep-current.js";
import { openSearchIndex } from "./adapters.js";
import { derivations } from "./derivations.js";
import { trainingJobs } from "./training.js";

// Twice the interval of the slowest derivation.
const SETTLE_MS = 2 * MINUTE;

export function retentionOf(config: Config): (feed: string) => number | undefined {
  return (feed) => feedConfig(config, feed)?.retention ?? config.lake.retention;
}

/** Stopping interrupts the job's queries. What it had left to do is still there at the next start. */
function job(id: string, everyMs: number, work: (signal: AbortSignal) => Promise<unknown>): Job {
  return { id, everyMs, run: (signal) => withQuerySignal(signal, () => work(signal)).then(() => undefined) };
}

/** The embedded index reads the lake itself, and needs no job. */
async function searchJobs(lake: Lake, config: Config): Promise<Job[]> {
  if (!config.solr) return [];
  const catchUp = keepingCurrent(await openSearchIndex(config, lake), lake.logger);
  return [job("search", config.solr.interval, () => catchUp())];
}

export async function upkeepJobs(lake: Lake, config: Config): Promise<Job[]> {
  return [
    ...derivations(config).map((each) => job(`derive/${each.name}`, each.everyMs, () => runDerivation(lake, each))),
    ...(await searchJobs(lake, config)),
    ...trainingJobs(lake, config),
    job("compact", config.lake.compactInterval, (signal) =>
      runUpkeep(lake, {
        retentionMs: retentionOf(config),
        settleMs: Math.min(SETTLE_MS, config.lake.compactInterval),
        signal,
      }),
    ),
  ];
}
