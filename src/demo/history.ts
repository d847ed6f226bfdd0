import { HOUR, mergeRanges } from "../base/time.js";
import { type Config, feedConfig } from "../config/config.js";
import { inputOf } from "../feeds/input.js";
import { formatNamed } from "../feeds/registry.js";
import { Intake, Tally } from "../ingest/sink/intake.js";
import type { Lake } from "../lake/lake.js";
import { loadProgress, saveProgress } from "./folder.js";
import { type Gap, instantsOf, keyOf, planHistory } from "./history-plan.js";

/** With less new history than this, the models of the last start are kept. */
const RETRAIN_AFTER_MS = 12 * HOUR;

/** Takes the replies that a poller would have got through the sink's own decoders and writer. */
async function record(lake: Lake, config: Config, gaps: readonly Gap[]): Promise<void> {
  const intake = new Intake(lake, []);
  const commit = async (): Promise<void> => {
    await intake.swap().commit();
  };
  const hooks = { tally: new Tally(), onFull: commit };
  for (const gap of gaps) {
    const { feed, source, render } = gap.part;
    const format = formatNamed(gap.part.format);
    const reading = feedConfig(config, feed)?.reading;
    for (const instant of instantsOf(gap)) {
      const reply = render(instant);
      const input = inputOf(typeof reply === "string" ? Buffer.from(reply) : reply, source);
      const context = {
        ...reading,
        source,
        fetchedAt: instant,
        receivedAt: instant,
        knownTimetables: new Set<string>(),
      };
      const failure = await intake.take({ feed, input, format, context, givenTimezone: reading?.timezone }, hooks);
      if (failure) throw failure.error;
    }
  }
  await commit();
}

/** Adds what the lake lacks of the `days` before `now`, newest first. It may be killed at any moment and run again. */
export async function fillHistory(lake: Lake, config: Config, now: number, days: number): Promise<void> {
  const folder = config.lake.location;
  const progress = await loadProgress(folder);
  for (const gaps of planHistory(now, days, progress.covered)) {
    await record(lake, config, gaps);
    for (const { part, range } of gaps) {
      progress.covered[keyOf(part)] = mergeRanges([...(progress.covered[keyOf(part)] ?? []), range]);
      if (range.to - range.from >= RETRAIN_AFTER_MS) progress.trained = [];
    }
    await saveProgress(folder, progress);
  }
}
