import { sleep } from "./lifecycle.js";

/**
 * For those who can do with an old answer but must not stall. The returned function loads anew each time, and gives
 * the last answer instead when that fails or takes over `patienceMs`. While a load is overdue, no other starts and
 * nobody waits. Only until a first load has succeeded are callers kept waiting, and told of failures.
 */
export function lastKnown<T>(load: () => Promise<T>, patienceMs: number): () => Promise<T> {
  let last: { value: T } | undefined;
  let isLoading = false;
  return async () => {
    if (!last) {
      last = { value: await load() };
    } else if (!isLoading) {
      isLoading = true;
      const settled = new AbortController();
      load()
        .then((value) => {
          last = { value };
        })
        .catch(() => undefined)
        .finally(() => {
          isLoading = false;
          settled.abort();
        });
      await sleep(patienceMs, settled.signal);
    }
    return last.value;
  };
}
