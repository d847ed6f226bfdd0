import { fork } from "node:child_process";
import { once } from "node:events";
import { type ErrorCode, UserError } from "../base/errors.js";
import { createSerializer } from "../base/lifecycle.js";
import { MINUTE } from "../base/time.js";
import { type Config, feedConfig } from "../config/config.js";
import { commandName, type ModelKind, type ScheduledTraining } from "../config/models.js";
import type { Job } from "../ingest/jobs/scheduler.js";
import type { Lake } from "../lake/lake.js";
import type { Trainer, TrainingOptions } from "../ml/models/definition.js";
import { listModels, type SavedModel } from "../ml/models/saved.js";

export interface TrainingRequest {
  config: Config;
  feed: string;
  kind: ModelKind;
  options: TrainingOptions;
}

export type TrainingReply = { models: SavedModel[] } | { code: ErrorCode | undefined; text: string };

const HEAP_MB = 1536;
const MAX_WAITING = 16;
const MAX_CHECK_INTERVAL = 10 * MINUTE;

/** The options that were given, on top of the feed's own settings. */
export function withFeedSettings(config: Config, feed: string, options: TrainingOptions): TrainingOptions {
  const settings = feedConfig(config, feed);
  return {
    ...options,
    timezone: options.timezone ?? settings?.reading.timezone,
    weatherFeed: options.weatherFeed ?? settings?.weather,
    clusters:
      options.clusters ?? config.models.find((each) => each.feed === feed && each.kind === "HOTSPOTS")?.clusters,
  };
}

/**
 * Training gets a process rather than a thread: it can then run at a low priority, be stopped in the middle of a
 * query, and run out of memory without harm to the server.
 */
async function trainApart(request: TrainingRequest, signal?: AbortSignal): Promise<SavedModel[]> {
  const stopped = new UserError(
    "UNAVAILABLE",
    "The server is stopping, so nothing was trained. Ask again once it is back.",
  );
  if (signal?.aborted) throw stopped;
  const child = fork(new URL("training-process.js", import.meta.url), {
    execArgv: [`--max-old-space-size=${HEAP_MB}`],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    killSignal: "SIGKILL",
    signal,
  });
  const replies: TrainingReply[] = [];
  child.on("message", (reply: TrainingReply) => replies.push(reply));
  // Sending fails only when the child has ended, which is reported below.
  child.send({ ...request, options: withFeedSettings(request.config, request.feed, request.options) }, () => undefined);
  const [exitCode, exitSignal] = await once(child, "close").catch((error: unknown) => {
    throw signal?.aborted ? stopped : error;
  });
  const [reply] = replies;
  if (!reply) {
    const how = exitSignal ?? `exit code ${exitCode}`;
    throw new UserError("UNAVAILABLE", `Training was cut short (${how}). If memory ran out, give a shorter range.`);
  }
  if ("models" in reply) return reply.models;
  throw reply.code ? new UserError(reply.code, reply.text) : new Error(reply.text);
}

/** Trains one model at a time. Callers that ask for the same at once share one run. */
export function createTrainer(config: Config, signal?: AbortSignal): Trainer {
  const inTurn = createSerializer();
  const waiting = new Map<string, Promise<SavedModel[]>>();
  return async (feed, kind, options) => {
    const key = JSON.stringify([feed, kind, options]);
    if (!waiting.has(key)) {
      if (waiting.size >= MAX_WAITING) {
        throw new UserError("LIMIT_EXCEEDED", `${MAX_WAITING} models are waiting to be trained. Ask again later.`);
      }
      const run = inTurn(() => trainApart({ config, feed, kind, options }, signal));
      waiting.set(
        key,
        run.finally(() => waiting.delete(key)),
      );
    }
    return waiting.get(key)!;
  };
}

/** A job looks at the age of the newest version, so that a restart doesn't train again, and a failure is soon retried. */
export function trainingJobs(lake: Lake, config: Config): Job[] {
  const inTurn = createSerializer();
  const trainIfDue = async (schedule: ScheduledTraining, checkMs: number, signal: AbortSignal): Promise<void> => {
    const { feed, kind, every, history, clusters } = schedule;
    const [newest] = await listModels(lake, feed, { kind });
    const now = lake.clock();
    if (newest && now - newest.trainedAt < every - checkMs / 2) return;
    const range = history === undefined ? undefined : { from: now - history, to: now };
    try {
      const models = await trainApart({ config, feed, kind, options: { range, clusters } }, signal);
      const serving = models
        .filter((model) => model.serving)
        .map(({ target, algorithm, skill }) => ({ target, algorithm, skill }));
      lake.logger.info({ feed, serving }, `Trained version ${models[0]!.version} of ${commandName(kind)}.`);
    } catch (error) {
      if (!(error instanceof UserError && error.code === "NOT_ENOUGH_DATA")) throw error;
      lake.logger.info({ feed }, `No ${commandName(kind)} model yet. ${error.message}`);
    }
  };
  return config.models.map((schedule) => {
    const everyMs = Math.min(schedule.every, MAX_CHECK_INTERVAL);
    return {
      id: `train/${schedule.feed}/${commandName(schedule.kind)}`,
      everyMs,
      run: (signal) => inTurn(() => trainIfDue(schedule, everyMs, signal)).then(() => undefined),
    };
  });
}
