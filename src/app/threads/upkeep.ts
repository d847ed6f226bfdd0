import { stopAll } from "../../base/lifecycle.js";
import type { Config } from "../../config/config.js";
import { openLake, openScheduler } from "../adapters.js";
import { upkeepJobs } from "../upkeep-jobs.js";
import { runAsThread } from "./thread.js";

await runAsThread(async (config: Config) => {
  const lake = await openLake(config);
  const stopJobs = await (await openScheduler(config, lake)).schedule("upkeep", await upkeepJobs(lake, config));
  return () => stopAll([async () => lake.close(), stopJobs]);
});
