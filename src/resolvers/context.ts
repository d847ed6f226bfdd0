import DataLoader from "dataloader";
import type { LiveHub } from "../analytics/live/hub.js";
import type { Config } from "../config/config.js";
import type { Lake } from "../lake/lake.js";
import type { Trainer } from "../ml/models/definition.js";
import type { SearchIndex } from "../search/search-index.js";

/** What resolvers work with. The composition root makes it once. */
export interface Services {
  lake: Lake;
  config: Config;
  live: LiveHub;
  train: Trainer;
  searchIndex: SearchIndex;
}

/** One query or mutation, or one event of a subscription. */
export interface ApiContext extends Services {
  /** Whether the caller gave the token that mutations need. */
  canWrite: boolean;
  /**
   * Gathers the keys that fields of one `name` ask for at the same moment into one call of `loadAll`, which returns
   * their values in order. Put into `name` every argument that `loadAll` depends on.
   */
  batched<K, V>(name: string, key: K, loadAll: (keys: readonly K[]) => Promise<readonly V[]>): Promise<V>;
  /** Runs `load` once per `name` in this request. */
  once<V>(name: string, load: () => Promise<V>): Promise<V>;
}

export function createContext(services: Services, canWrite: boolean): ApiContext {
  const loaders = new Map<string, DataLoader<unknown, unknown>>();
  const results = new Map<string, Promise<unknown>>();
  return {
    ...services,
    canWrite,
    batched<K, V>(name: string, key: K, loadAll: (keys: readonly K[]) => Promise<readonly V[]>): Promise<V> {
      if (!loaders.has(name)) loaders.set(name, new DataLoader(loadAll) as DataLoader<unknown, unknown>);
      return loaders.get(name)!.load(key) as Promise<V>;
    },
    once<V>(name: string, load: () => Promise<V>): Promise<V> {
      if (!results.has(name)) results.set(name, load());
      return results.get(name) as Promise<V>;
    },
  };
}
