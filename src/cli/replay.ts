import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { feedTimezone } from "../analytics/feeds/zone.js";
import { openLake, openLog } from "../app/adapters.js";
import { bringUpToDate } from "../app/derivations.js";
import { UserError } from "../base/errors.js";
import { type Stop, stopAll } from "../base/lifecycle.js";
import { FORMATS } from "../feeds/registry.js";
import { FileLog } from "../ingest/log/file-log.js";
import { replayLake } from "../ingest/replay/replay.js";
import { startSink } from "../ingest/sink/sink.js";
import { Lake } from "../lake/lake.js";
import { LocalStore } from "../lake/stores/local-store.js";
import { importPaths } from "./importing.js";
import {
  addReadingOptions,
  type CommonOptions,
  configFrom,
  examples,
  parseFeedId,
  parser,
  type ReadingOptions,
} from "./options.js";
import { formatCount, interruption, plural, showProgress } from "./terminal.js";

type ReplayOptions = CommonOptions & ReadingOptions & { feed: string; speed: number };

async function replay(paths: string[], options: ReplayOptions): Promise<void> {
  const { feed, speed } = options;
  const config = configFrom(options);
  const signal = interruption();
  const lake = await openLake(config);
  const folder = await mkdtemp(join(tmpdir(), "movelake-replay-"));
  const stops: Stop[] = [async () => lake.close(), () => rm(folder, { recursive: true, force: true })];
  try {
    // A lake of its own puts the recording in time order, whatever its size.
    const recording = await Lake.open(new LocalStore(folder));
    stops.push(async () => recording.close());
    const timezone = options.timezone ?? (await feedTimezone(lake, config, feed)) ?? undefined;
    await importPaths(recording, config, paths, { ...options, timezone, signal });

    const log = await openLog(config, lake);
    stops.push(() => log.close());
    // With no server on an embedded lake, nobody else would store what is sent.
    const stopSink = log instanceof FileLog ? await startSink(lake, log, config).catch(unlessTaken) : undefined;
    let progress = "";
    const clearProgress = showProgress(() => progress);
    const sent = await replayLake(recording, log, {
      feed,
      speed,
      signal,
      onProgress(time, rows) {
        progress = `Replaying ${new Date(time).toISOString().slice(0, 19)}Z: ${formatCount(rows)} rows sent`;
      },
    })
      .finally(clearProgress)
      .finally(stopSink);
    if (stopSink && !signal.aborted) await bringUpToDate(lake, config, feed);
    console.log(`Sent ${plural(sent, "row")} to feed ${feed}.`);
  } finally {
    await stopAll(stops);
  }
}

function unlessTaken(error: unknown): undefined {
  if (error instanceof UserError && error.code === "UNAVAILABLE") return undefined;
  throw error;
}

export function define(command: Command): void {
  const speed = parser("a number above 0", (text) =>
    Number(text) > 0 && Number.isFinite(Number(text)) ? Number(text) : undefined,
  );
  command
    .description(
      "Sends a recording through the log at its own pace, so that a running server's subscribers see it as if it " +
        "were live. Rows keep their recorded times, and are stored as an import would store them.",
    )
    .argument("<path...>", "files, folders or archives")
    .option("--feed <id>", "the feed to send it as", parseFeedId, "replay")
    .option("--speed <times>", "how many times faster than it was recorded", speed, 1);
  addReadingOptions(
    command,
    FORMATS.map(({ name }) => name),
  )
    .addHelpText("after", examples("movelake replay recordings/ --feed buses --speed 60"))
    .action(replay);
}
