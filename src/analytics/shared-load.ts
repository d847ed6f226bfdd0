import { querySignal, withQuerySignal } from "../lake/duckdb/database.js";

/**
 * Starts work that several callers wait for, and returns the way to wait. Each waits until its own query signal
 * aborts, and the work's queries are interrupted once nobody is left. `forget` is called when the work fails or is
 * given up, so that the next caller starts it afresh.
 */
export function sharedLoad<T>(load: () => Promise<T>, forget: () => void): () => Promise<T> {
  const abandoned = new AbortController();
  const result = withQuerySignal(abandoned.signal, load);
  result.catch(() => abandoned.signal.aborted || forget());
  // Those who got their answer still count, so work that is done is never given up.
  let callers = 0;
  return () =>
    new Promise((resolve, reject) => {
      const signal = querySignal();
      const leave = (): void => {
        reject(signal!.reason);
        if (--callers > 0) return;
        abandoned.abort(signal!.reason);
        forget();
      };
      callers += 1;
      if (signal?.aborted) return leave();
      signal?.addEventListener("abort", leave, { once: true });
      result.finally(() => signal?.removeEventListener("abort", leave)).then(resolve, reject);
    });
}
