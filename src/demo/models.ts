import { UserError } from "../base/errors.js";
import { DAY, HOUR } from "../base/time.js";
import type { Config } from "../config/config.js";
import type { Lake } from "../lake/lake.js";
import { commandName, type ModelKind } from "../ml/models/model.js";
import { trainModels } from "../ml/train.js";
import { CITY_ZONE } from "./city/rhythm.js";
import { loadProgress, saveProgress } from "./folder.js";
import type { DemoFeed } from "./settings.js";

/** Each kind, its feed, and how much of the history it learns from. The slowest to train is last. */
const LESSONS: readonly (readonly [ModelKind, DemoFeed, spanMs: number])[] = [
  ["HOTSPOTS", "roads", DAY],
  ["UTILISATION", "bikes", 28 * DAY],
  ["STATION_AVAILABILITY", "bikes", 12 * DAY],
  ["DELAY_FLAG", "trains", 3 * DAY],
  ["EMISSION", "roads", 6 * HOUR],
  ["ARRIVAL_DELAY", "buses", 3 * DAY],
];

const OPTIONS = { timezone: CITY_ZONE, weatherFeed: "weather", maxReports: 6000 };

/** Trains the kinds that haven't learnt from the present history. Resolves to those for which it is too short. */
export async function trainDemoModels(lake: Lake, config: Config, now: number): Promise<string[]> {
  const folder = config.lake.location;
  const progress = await loadProgress(folder);
  const untrained: string[] = [];
  for (const [kind, feed, spanMs] of LESSONS.filter(([each]) => !progress.trained.includes(each))) {
    const options = { ...OPTIONS, range: { from: now - spanMs, to: now } };
    try {
      await trainModels(lake, feed, kind, options);
      progress.trained.push(kind);
      await saveProgress(folder, progress);
    } catch (error) {
      if (!(error instanceof UserError && error.code === "NOT_ENOUGH_DATA")) throw error;
      untrained.push(commandName(kind));
    }
  }
  return untrained;
}
