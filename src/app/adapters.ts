import { join, resolve } from "node:path";
import { createLogger, type Logger } from "../base/logger.js";
import type { Config } from "../config/config.js";
import type { Scheduler } from "../ingest/jobs/scheduler.js";
import { TimerScheduler } from "../ingest/jobs/timer-scheduler.js";
import { FileLog } from "../ingest/log/file-log.js";
import type { Log } from "../ingest/log/log.js";
import { Lake } from "../lake/lake.js";
import { LocalStore } from "../lake/stores/local-store.js";
import type { Store } from "../lake/stores/store.js";

// The only place that knows which adapter a setting chooses.

export function openLogger({ logging }: Config): Logger {
  return createLogger({ level: logging.level, format: logging.format ?? "text" });
}

export async function openStore(config: Config): Promise<Store> {
  return new LocalStore(config.lake.location);
}

export async function openLake(config: Config, { create = true } = {}): Promise<Lake> {
  const { memoryMb, checkpointEvery, keepHistory: keepHistoryMs } = config.lake;
  const concurrency = config.limits.concurrentQueries;
  const logger = openLogger(config);
  return Lake.open(await openStore(config), { create, memoryMb, concurrency, checkpointEvery, keepHistoryMs, logger });
}

export async function openLog(config: Config, lake: Lake): Promise<Log> {
  return new FileLog(join(resolve(config.lake.location), "_log"), lake.logger);
}

export async function openScheduler(_config: Config, lake: Lake): Promise<Scheduler> {
  return new TimerScheduler(lake.logger);
}
