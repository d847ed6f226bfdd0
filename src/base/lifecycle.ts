import { setTimeout as delay } from "node:timers/promises";

/** What starting something returns: it stops that thing, and resolves once it has. */
export type Stop = () => Promise<void>;

/** Waits, but returns early and without an error when `signal` aborts. */
export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  await delay(ms, undefined, { signal }).catch(() => undefined);
}

/** Stops things in the reverse of the order in which they started. One that fails doesn't keep the others running. */
export async function stopAll(stops: readonly Stop[]): Promise<void> {
  const failures: unknown[] = [];
  for (const stop of stops.toReversed()) await stop().catch((error: unknown) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

/** Exponential back-off with jitter: between half and all of `baseMs × 2^attempt`, capped at `maxMs`. */
export function backoffMs(attempt: number, baseMs: number, maxMs: number, random: () => number = Math.random): number {
  return Math.min(maxMs, baseMs * 2 ** attempt) * (0.5 + random() / 2);
}

/** Returns a function that runs the tasks given to it one at a time, in order. */
export function createSerializer(): <T>(task: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
}
