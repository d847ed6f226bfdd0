import { useSyncExternalStore } from "react";

/** A value that lives outside React, and redraws the components that use it. */
export interface Store<T> {
  get(): T;
  set(value: T): void;
  subscribe(listener: () => void): () => void;
}

export function createStore<T>(initial: T): Store<T> {
  let value = initial;
  const listeners = new Set<() => void>();
  return {
    get: () => value,
    set(next) {
      value = next;
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export function useStore<T>(store: Store<T>): T {
  return useSyncExternalStore(store.subscribe, store.get);
}

/** Browsers that block site data throw at any touch of `localStorage`. Settings then last as long as the page. */
export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`movelake:${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(`movelake:${key}`);
    else localStorage.setItem(`movelake:${key}`, value);
  } catch {
    // See `recall`.
  }
}
