import { stopAll } from "../../base/lifecycle.js";
import type { Config } from "../../config/config.js";
import { startSink } from "../../ingest/sink/sink.js";
import { openLake, openLog } from "../adapters.js";
import { runAsThread } from "./thread.js";

await runAsThread(async (config: Config, _send, end) => {
  const lake = await openLake(config);
  const log = await openLog(config, lake);
  const stopSink = await startSink(lake, log, config, end);
  return () => stopAll([async () => lake.close(), () => log.close(), stopSink]);
});
