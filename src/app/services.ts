import { LiveHub } from "../analytics/live/hub.js";
import { SECOND } from "../base/time.js";
import type { Config } from "../config/config.js";
import type { Lake } from "../lake/lake.js";
import type { Services } from "../resolvers/context.js";
import { openSearchIndex } from "./adapters.js";
import { createTrainer } from "./training.js";

/** What resolvers need, for a server and for `movelake query` alike. */
export async function openServices(lake: Lake, config: Config, stopping?: AbortSignal): Promise<Services> {
  return {
    lake,
    config,
    train: createTrainer(config, stopping),
    live: new LiveHub(config.lake.flushInterval + 5 * SECOND),
    searchIndex: await openSearchIndex(config, lake),
  };
}
