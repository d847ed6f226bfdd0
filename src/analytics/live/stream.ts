/** What a subscription reads from. */
export interface Tap<T> {
  /** What is new since the last call, if anything is. */
  take(): T | undefined | Promise<T | undefined>;
  close(): void;
}

/**
 * Values are taken only when the reader asks, so a slow reader has no backlog. This is not an async generator
 * because one that is waiting can't be ended: it would stay until its feed next spoke.
 */
export function streamOf<T>(open: (wake: () => void) => Tap<T>): AsyncIterableIterator<T> {
  let wake = (): void => undefined;
  let ended = false;
  const tap = open(() => wake());
  const end = (): IteratorResult<T> => {
    if (!ended) tap.close();
    ended = true;
    wake();
    return { done: true, value: undefined };
  };
  return {
    async next() {
      try {
        while (!ended) {
          const woken = new Promise<void>((resolve) => {
            wake = resolve;
          });
          const value = await tap.take();
          if (value !== undefined && !ended) return { done: false, value };
          await woken;
        }
      } catch (error) {
        end();
        throw error;
      }
      return end();
    },
    return: async () => end(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
