import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";
import { sharedLoad } from "../shared-load.js";

/** Remembers the most recently used answers for each open lake. Callers that ask at once share one load. */
export class LakeCache<T> {
  readonly #entries = new WeakMap<Lake, Map<string, () => Promise<T>>>();
  readonly #limit: number;
  readonly #interruptible: boolean;

  /**
   * An `interruptible` load stops when all its callers have timed out or gone. Others are seen through, or a large
   * timetable might never be loaded.
   */
  constructor(limit: number, { interruptible = false } = {}) {
    this.#limit = limit;
    this.#interruptible = interruptible;
  }

  get(lake: Lake, keyParts: readonly (string | number)[], load: () => Promise<T>): Promise<T> {
    const entries = this.#entries.get(lake) ?? new Map<string, () => Promise<T>>();
    this.#entries.set(lake, entries);
    const key = JSON.stringify(keyParts);
    const entry = entries.get(key) ?? sharedLoad(load, () => entries.delete(key));
    entries.delete(key);
    entries.set(key, entry);
    if (entries.size > this.#limit) entries.delete(entries.keys().next().value!);
    return this.#interruptible ? entry() : withQuerySignal(undefined, entry);
  }
}
