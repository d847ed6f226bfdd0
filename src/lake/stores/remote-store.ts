import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { codeOf, messageOf, UserError } from "../../base/errors.js";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import { type CacheSettings, FileCache } from "./file-cache.js";
import { type Body, readAll } from "./http.js";
import type { LocalFiles, Store, StoredObject } from "./store.js";

/** One try at each operation of a remote file system. A `UserError` is final; after any other, it is tried again. */
export interface Remote {
  readonly location: string;
  /** Undefined when there is no such object. */
  read(path: string): Promise<Readable | undefined>;
  /** False when `ifAbsent` was asked for and the object exists. */
  write(path: string, body: Body, ifAbsent: boolean): Promise<boolean>;
  list(folder: string): Promise<StoredObject[]>;
  delete(path: string): Promise<void>;
}

export interface RemoteStoreSettings {
  cache: CacheSettings;
  /** How long an operation is tried before the store counts as unavailable. */
  retryForMs: number;
}

/** Makes a store of a remote file system, by adding retries and the local cache. */
export class RemoteStore implements Store {
  readonly location: string;
  readonly scratchFolder: string;
  private readonly cache: FileCache;
  private lastOutage: { at: number; error: UserError } | undefined;

  constructor(
    private readonly remote: Remote,
    private readonly settings: RemoteStoreSettings,
  ) {
    this.location = remote.location;
    this.cache = new FileCache(settings.cache, remote.location, (path, localPath) => this.download(path, localPath));
    this.scratchFolder = this.cache.scratchFolder;
  }

  get(path: string): Promise<Uint8Array | undefined> {
    return this.retrying(async () => {
      const content = await this.remote.read(path);
      return content && readAll(content);
    });
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    await this.retrying(() => this.remote.write(path, bytes, false));
    this.cache.forget(path);
  }

  async putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    let tries = 0;
    const isWritten = await this.retrying(() => {
      tries++;
      return this.remote.write(path, bytes, true);
    });
    if (isWritten || tries === 1) return isWritten;
    // An earlier try may have gone through and only lost its reply. Then the object in the way is our own.
    const stored = await this.get(path);
    return stored !== undefined && Buffer.compare(stored, bytes) === 0;
  }

  async putFile(path: string, localPath: string): Promise<void> {
    const { size } = await stat(localPath);
    await this.retrying(() => this.remote.write(path, { localPath, size }, false));
    await this.cache.adopt(path, localPath);
  }

  async list(folder: string): Promise<StoredObject[]> {
    const objects = await this.retrying(() => this.remote.list(folder));
    return objects.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  async delete(path: string): Promise<void> {
    await this.retrying(() => this.remote.delete(path));
    this.cache.forget(path);
  }

  localFiles(paths: readonly string[]): Promise<LocalFiles> {
    return this.cache.localFiles(paths);
  }

  private download(path: string, localPath: string): Promise<void> {
    // Downloads wait in a queue. Without this, each of a query's files would sit out the whole outage in turn.
    if (this.lastOutage && Date.now() - this.lastOutage.at < SECOND) return Promise.reject(this.lastOutage.error);
    return this.retrying(async () => {
      const content = await this.remote.read(path);
      if (!content) throw new UserError("LAKE_ERROR", `The lake at ${this.location} has no file ${path}.`);
      await pipeline(content, createWriteStream(localPath));
    });
  }

  private async retrying<T>(operation: () => Promise<T>): Promise<T> {
    const deadline = Date.now() + this.settings.retryForMs;
    for (let attempt = 0; ; attempt++) {
      try {
        const result = await operation();
        this.lastOutage = undefined;
        return result;
      } catch (cause) {
        if (cause instanceof UserError || codeOf(cause) === "ENOSPC") throw cause;
        // Always a second try: the first may have met a kept-alive connection that the server had closed.
        if (attempt > 0 && Date.now() >= deadline) {
          const reason = messageOf(cause) || codeOf(cause);
          const error = new UserError("UNAVAILABLE", `The lake at ${this.location} cannot be reached: ${reason}`, {
            cause,
          });
          this.lastOutage = { at: Date.now(), error };
          throw error;
        }
        await sleep(backoffMs(attempt, 50, 2 * SECOND));
      }
    }
  }
}
