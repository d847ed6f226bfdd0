import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";

/** Remembers the most recently used answers for each open lake. Callers that ask at once share one load. */
export class LakeCache<T> {
  readonly #entries = new WeakMap<Lake, Map<string, Promise<T>>>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(lake: Lake, keyParts: readonly (string | number)[], load: () => Promise<T>): Promise<T> {
    const entries = this.#entries.get(lake) ?? new Map<string, Promise<T>>();
    this.#entries.set(lake, entries);
    const key = JSON.stringify(keyParts);
    let entry = entries.get(key);
    if (!entry) {
      // One caller's timeout must not fail the others.
      entry = withQuerySignal(undefined, load);
      entry.catch(() => entries.delete(key));
    }
    entries.delete(key);
    entries.set(key, entry);
    if (entries.size > this.#limit) entries.delete(entries.keys().next().value!);
    return entry;
  }
}
