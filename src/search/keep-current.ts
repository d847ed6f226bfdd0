import { UserError } from "../base/errors.js";
import type { Logger } from "../base/logger.js";
import type { SearchIndex } from "./search-index.js";

/** Returns `index.catchUp`, but an outage is no failure: it is logged when it begins and when it ends. */
export function keepingCurrent(index: SearchIndex, logger: Logger): (feed?: string) => Promise<void> {
  let isDown = false;
  return async (feed) => {
    try {
      await index.catchUp(feed);
      if (isDown) logger.info("Search is back, and has caught up.");
      isDown = false;
    } catch (error) {
      if (!(error instanceof UserError && error.code === "UNAVAILABLE")) throw error;
      if (!isDown) logger.warn(error.message);
      isDown = true;
    }
  };
}
