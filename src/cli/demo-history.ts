// The process in which `movelake demo` makes its history and models. Training can't be interrupted, and a thread can't
// safely be ended inside DuckDB; a process can be killed at any moment, since the lake survives that.
import { once } from "node:events";
import { constants, setPriority } from "node:os";
import { openLake } from "../app/adapters.js";
import { bringUpToDate } from "../app/derivations.js";
import { messageOf } from "../base/errors.js";
import { sleep } from "../base/lifecycle.js";
import type { Config } from "../config/config.js";
import { fillHistory } from "../demo/history.js";
import { trainDemoModels } from "../demo/models.js";
import type { Lake } from "../lake/lake.js";
import { stations } from "../lake/tables/bikes.js";
import { timetables } from "../lake/tables/timetable.js";

export interface HistoryOrder {
  config: Config;
  now: number;
  days: number;
  models: boolean;
}

export type HistoryNews =
  { stage: "training" } | { stage: "complete"; untrained: string[] } | { stage: "failed"; reason: string };

function tell(news: HistoryNews): Promise<unknown> {
  return new Promise((resolve) => process.send!(news, resolve));
}

/** Delays need the timetables, and utilisation the stations' sizes. The pollers bring both. */
async function untilReferencesArrive(lake: Lake): Promise<void> {
  const feedsOf = async (table: typeof timetables | typeof stations): Promise<number> =>
    (await lake.snapshot(table)).feeds().length;
  while ((await feedsOf(timetables)) < 2 || (await feedsOf(stations)) < 1) await sleep(250);
}

async function carryOut({ config, now, days, models }: HistoryOrder): Promise<string[]> {
  const lake = await openLake(config);
  try {
    await untilReferencesArrive(lake);
    await fillHistory(lake, config, now, days);
    await bringUpToDate(lake, config);
    if (!models) return [];
    await tell({ stage: "training" });
    return await trainDemoModels(lake, config, now);
  } finally {
    lake.close();
  }
}

process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
const [order] = (await once(process, "message")) as [HistoryOrder];
try {
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // It already runs at a lower priority, which only an administrator may raise.
}
await tell(
  await carryOut(order).then(
    (untrained) => ({ stage: "complete", untrained }),
    (error: unknown) => ({ stage: "failed", reason: messageOf(error) }),
  ),
);
process.exit(0);
