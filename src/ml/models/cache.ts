import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";

/** Keeps a lake's most recently used results. Callers that ask for the same key at once share one computation. */
export function createCache<T>(limit: number): (lake: Lake, key: string, compute: () => Promise<T>) => Promise<T> {
  const byLake = new WeakMap<Lake, Map<string, Promise<T>>>();
  return (lake, key, compute) => {
    const entries = byLake.get(lake) ?? new Map<string, Promise<T>>();
    byLake.set(lake, entries);
    // One caller's hanging up must not interrupt work that others wait for.
    const result = entries.get(key) ?? withQuerySignal(undefined, compute);
    entries.delete(key);
    entries.set(key, result);
    if (entries.size > limit) entries.delete(entries.keys().next().value!);
    result.catch(() => entries.get(key) === result && entries.delete(key));
    return result;
  };
}
