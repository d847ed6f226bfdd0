import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../base/errors.js";
import { createLogger, type Logger } from "../base/logger.js";
import type { Config } from "../config/config.js";
import type { Scheduler } from "../ingest/jobs/scheduler.js";
import { TimerScheduler } from "../ingest/jobs/timer-scheduler.js";
import { FileLog } from "../ingest/log/file-log.js";
import type { Log } from "../ingest/log/log.js";
import { takingOver } from "../ingest/log/taking-over.js";
import { Lake } from "../lake/lake.js";
import { LocalStore } from "../lake/stores/local-store.js";
import type { Store } from "../lake/stores/store.js";
import { EmbeddedIndex } from "../search/embedded/embedded-index.js";
import type { SearchIndex } from "../search/search-index.js";
import { foreignTopicsOf, isRemote, logFolderOfRemote, openKafkaLog, openRemoteStore } from "./cluster-adapters.js";

// The only place that knows which adapter a setting chooses.

export function openLogger({ logging }: Config): Logger {
  return createLogger({ level: logging.level, format: logging.format ?? "text" });
}

export async function openStore(config: Config): Promise<Store> {
  return isRemote(config.lake.location) ? openRemoteStore(config) : new LocalStore(config.lake.location);
}

export async function openLake(config: Config, { create = true } = {}): Promise<Lake> {
  const { memoryMb, checkpointEvery, keepHistory: keepHistoryMs } = config.lake;
  const concurrency = config.limits.concurrentQueries;
  const logger = openLogger(config);
  return Lake.open(await openStore(config), { create, memoryMb, concurrency, checkpointEvery, keepHistoryMs, logger });
}

export async function openLog(config: Config, lake: Lake): Promise<Log> {
  const { location, logFolder } = config.lake;
  const folder = resolve(logFolder ?? (isRemote(location) ? logFolderOfRemote(lake) : join(location, "_log")));
  if (config.kafka) {
    const kafka = await openKafkaLog(config, config.kafka, lake);
    return existsSync(folder) ? takingOver(kafka, new FileLog(folder, lake.logger)) : kafka;
  }
  const [needy] = foreignTopicsOf(config);
  if (needy) {
    throw new UserError("BAD_CONFIG", `The feed ${needy.feed} reads the topic ${needy.topic}. Set kafka.brokers.`);
  }
  return new FileLog(folder, lake.logger);
}

export async function openScheduler({ redis }: Config, lake: Lake): Promise<Scheduler> {
  if (!redis) return new TimerScheduler(lake.logger);
  const { createBullMqScheduler } = await import("../ingest/jobs/bullmq-scheduler.js");
  return createBullMqScheduler(redis, lake.logger);
}

export async function openSearchIndex(config: Config, lake: Lake): Promise<SearchIndex> {
  if (!config.solr) return new EmbeddedIndex(lake, config);
  const { SolrIndex } = await import("../search/solr/solr-index.js");
  return new SolrIndex(lake, config, config.solr);
}
