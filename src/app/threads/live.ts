import { LIVE_TABLES } from "../../analytics/live/hub.js";
import { stopAll } from "../../base/lifecycle.js";
import type { Config } from "../../config/config.js";
import { followLiveRows, type LiveRows } from "../../ingest/live/live-rows.js";
import { openLake, openLog } from "../adapters.js";
import { runAsThread } from "./thread.js";

await runAsThread(async (config: Config, send: (message: LiveRows) => void) => {
  const lake = await openLake(config);
  const log = await openLog(config, lake);
  const stopFollowing = await followLiveRows(lake, log, config, LIVE_TABLES, send);
  return () => stopAll([async () => lake.close(), () => log.close(), stopFollowing]);
});
