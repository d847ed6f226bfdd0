import { LIVE_TABLES } from "../../analytics/live/hub.js";
import { stopAll } from "../../base/lifecycle.js";
import type { Config } from "../../config/config.js";
import { followLiveRows } from "../../ingest/live/live-rows.js";
import type { AnyRow } from "../../lake/tables/table.js";
import { openLake, openLog } from "../adapters.js";
import { runAsThread } from "./thread.js";

export interface LiveMessage {
  feed: string;
  table: string;
  rows: readonly AnyRow[];
  fetchedAt: number;
}

await runAsThread(async (config: Config, send: (message: LiveMessage) => void) => {
  const lake = await openLake(config);
  const log = await openLog(config, lake);
  const stopFollowing = await followLiveRows(lake, log, config, LIVE_TABLES, (feed, table, rows, fetchedAt) => {
    send({ feed, table: table.name, rows, fetchedAt });
  });
  return () => stopAll([async () => lake.close(), () => log.close(), stopFollowing]);
});
