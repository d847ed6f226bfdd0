import type { LiveHub } from "../../analytics/live/hub.js";
import { LakeCache } from "../../analytics/timetable/lake-cache.js";
import { sleep } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";
import { tripProgress } from "../../lake/tables/performed.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import type { DelayPrediction } from "./predictions.js";

const LOOK_EVERY_MS = SECOND;
/** Without new positions, time alone changes the answer: vehicles fall due, and trips come into view. */
const REFRESH_MS = 30 * SECOND;

const answers = new LakeCache<DelayPrediction[]>(2000, { interruptible: true });

export interface Question {
  feed: string;
  /** Subscribers that give the same name share each answer. */
  name: string;
  answerAt(at: number): Promise<DelayPrediction[]>;
}

/**
 * The answer now, and again whenever it has changed. It is worked out only when the subscriber is ready for it, so a
 * slow one has no backlog. Rejects at once if the question can't be answered.
 */
export async function watchPredictions(
  lake: Lake,
  hub: LiveHub,
  { feed, name, answerAt }: Question,
): Promise<AsyncIterableIterator<DelayPrediction[]>> {
  const channel = hub.channel(feed, vehicleLocations);
  const answer = async (): Promise<DelayPrediction[]> => {
    const { version } = await lake.snapshot(tripProgress);
    // A replayed feed has a clock of its own.
    const now = channel.clock ?? lake.clock();
    return answers.get(lake, [feed, name, version, Math.floor(now / REFRESH_MS)], () => answerAt(now));
  };
  let first: DelayPrediction[] | undefined = await answer();
  let sent: string | undefined;
  const ended = new AbortController();
  const answerUnlessEnded = (): Promise<DelayPrediction[] | undefined> =>
    withQuerySignal(ended.signal, answer).catch((error: unknown) =>
      ended.signal.aborted ? undefined : Promise.reject(error),
    );
  const iterator: AsyncIterableIterator<DelayPrediction[]> = {
    [Symbol.asyncIterator]: () => iterator,
    async next() {
      while (!ended.signal.aborted) {
        const value = first ?? (await answerUnlessEnded());
        first = undefined;
        if (!value) break;
        const text = JSON.stringify(value);
        if (text !== sent) {
          sent = text;
          return { done: false, value };
        }
        await sleep(LOOK_EVERY_MS, ended.signal);
      }
      return { done: true, value: undefined };
    },
    async return() {
      ended.abort();
      return { done: true, value: undefined };
    },
  };
  return iterator;
}
