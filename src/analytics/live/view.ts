import { UserError } from "../../base/errors.js";
import { createSerializer } from "../../base/lifecycle.js";
import type { AnyRow } from "../../lake/tables/table.js";
import { sharedLoad } from "../shared-load.js";
import type { Channel } from "./hub.js";
import { streamOf } from "./stream.js";

const MAX_UNREAD = 100_000;

/** State that follows a channel. Subscriptions that ask for the same view share one. */
export interface View<T> {
  /** Loads the starting state from the lake. */
  seed(): Promise<void>;
  /** Takes in rows, some of which it may have seen, and returns the items that changed. */
  apply(rows: readonly AnyRow[]): T[] | Promise<T[]>;
  current(): T[];
  /** Called once, after the last `apply`. */
  close?(): void;
}

export interface Watch<T> {
  /** Of unread items with one id, only the latest is kept. */
  idOf(item: T): string;
  accepts(item: T): boolean;
  /** `changes` begins with the current items. `whole` sends all of them each time. `news` sends only what changes. */
  sends: "changes" | "whole" | "news";
}

interface Watcher<T> {
  changed(items: readonly T[]): void;
  failed(error: unknown): void;
}

interface SharedView<T> {
  view: View<T>;
  watchers: Set<Watcher<T>>;
  /** Watchers, and those that wait for `ready`. */
  users: number;
  ready(): Promise<void>;
  close(): void;
}

const sharedViews = new WeakMap<Channel, Map<string, SharedView<unknown>>>();

function shareView<T>(channel: Channel, key: string, create: () => View<T>): SharedView<T> {
  const views = (sharedViews.get(channel) ?? new Map()) as Map<string, SharedView<T>>;
  sharedViews.set(channel, views as Map<string, SharedView<unknown>>);
  const existing = views.get(key);
  if (existing) return existing;

  const view = create();
  const inTurn = createSerializer();
  const watchers = new Set<Watcher<T>>();
  // Taken before the lake is read, so that no row falls between the two.
  const recent = channel.recentRows();
  const seed = async (): Promise<void> => {
    await view.seed();
    await view.apply(recent);
  };
  const ready = sharedLoad(
    () => inTurn(seed),
    () => shared.close(),
  );
  const stopListening = channel.listen((rows) => {
    inTurn(async () => {
      const items = await view.apply(rows);
      if (items.length > 0) for (const watcher of watchers) watcher.changed(items);
    }).catch((error: unknown) => {
      for (const watcher of watchers) watcher.failed(error);
      shared.close();
    });
  });
  const close = (): void => {
    stopListening();
    if (views.get(key) !== shared) return;
    views.delete(key);
    void inTurn(async () => view.close?.());
  };
  const shared: SharedView<T> = { view, watchers, users: 0, ready, close };
  views.set(key, shared);
  return shared;
}

/** Batches of a view's items. `key` tells views of one channel apart. */
export async function watchView<T>(
  channel: Channel,
  key: string,
  create: () => View<T>,
  { idOf, accepts, sends }: Watch<T>,
): Promise<AsyncIterableIterator<T[]>> {
  const shared = shareView(channel, key, create);
  const leave = (): void => {
    if (--shared.users === 0) shared.close();
  };
  shared.users += 1;
  await shared.ready().catch((error: unknown) => {
    leave();
    throw error;
  });
  return streamOf((wake) => {
    const unread = new Map<string, T>();
    let isFirst = sends !== "news";
    let failure: unknown;
    const watcher: Watcher<T> = {
      changed(items) {
        for (const item of items) if (accepts(item)) unread.set(idOf(item), item);
        if (unread.size > MAX_UNREAD) {
          watcher.failed(
            new UserError("LIMIT_EXCEEDED", `This client is over ${MAX_UNREAD} rows behind. Subscribe again.`),
          );
        } else if (unread.size > 0) wake();
      },
      failed(error) {
        failure = error;
        unread.clear();
        shared.watchers.delete(watcher);
        wake();
      },
    };
    shared.watchers.add(watcher);
    return {
      take() {
        if (failure) throw failure;
        if (!isFirst && unread.size === 0) return undefined;
        const items = isFirst || sends === "whole" ? shared.view.current().filter(accepts) : [...unread.values()];
        isFirst = false;
        unread.clear();
        return items;
      },
      close() {
        shared.watchers.delete(watcher);
        leave();
      },
    };
  });
}
