import { createHash, randomUUID } from "node:crypto";
import { linkSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { readdir, rm, stat } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import pLimit from "p-limit";
import { syncFile } from "../../base/disk.js";
import { codeOf } from "../../base/errors.js";
import { createSerializer } from "../../base/lifecycle.js";
import { DAY } from "../../base/time.js";
import type { LocalFiles } from "./store.js";

export interface CacheSettings {
  folder: string;
  maxBytes: number;
}

interface Pin {
  users: number;
  ready: Promise<void>;
}

const PARALLEL_DOWNLOADS = 8;
/** The cache is measured whenever this share of it has been added, and is then cut to leave that much room. */
const HEADROOM = 1 / 8;

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

function isUntouchedForADay(path: string): boolean {
  return (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < Date.now() - DAY;
}

/**
 * Local copies of a remote lake's immutable files, in a folder that threads and processes share without a lock.
 * A reader gets a hard link of its own to each copy, so whoever evicts the copy cannot take it from the reader.
 */
export class FileCache {
  readonly scratchFolder: string;
  private readonly copiesFolder: string;
  private readonly pinsFolder: string;
  private readonly pins = new Map<string, Pin>();
  private readonly downloading = pLimit(PARALLEL_DOWNLOADS);
  private readonly oneAtATime = createSerializer();
  /** What may still be added before the cache is measured again. */
  private roomBytes = 0;

  constructor(
    private readonly settings: CacheSettings,
    private readonly location: string,
    private readonly download: (path: string, localPath: string) => Promise<void>,
  ) {
    this.scratchFolder = join(settings.folder, "scratch", hashOf(location).slice(0, 16));
    this.copiesFolder = join(settings.folder, "copies");
    this.pinsFolder = join(settings.folder, "pins", `${hostname()}_${process.pid}_${randomUUID().slice(0, 8)}`);
    for (const folder of [this.scratchFolder, this.copiesFolder, this.pinsFolder]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
    }
    this.removeAbandonedPins();
  }

  async localFiles(paths: readonly string[]): Promise<LocalFiles> {
    // Someone may have emptied the cache's folder in the meantime.
    for (const folder of [this.copiesFolder, this.pinsFolder]) mkdirSync(folder, { recursive: true });
    utimesSync(this.pinsFolder, new Date(), new Date());
    let isReleased = false;
    const release = (): void => {
      if (isReleased) return;
      isReleased = true;
      for (const path of paths) this.unpin(path);
      void this.trim();
    };
    const outcomes = await Promise.allSettled(paths.map((path) => this.pin(path)));
    const failure = outcomes.find((outcome) => outcome.status === "rejected");
    if (failure) {
      release();
      throw failure.reason;
    }
    await this.trim();
    return { paths: paths.map((path) => join(this.pinsFolder, path)), release };
  }

  /** Takes over a file that was just uploaded, which saves downloading it for the next query. */
  async adopt(path: string, localPath: string): Promise<void> {
    mkdirSync(this.copiesFolder, { recursive: true });
    await this.keep(path, localPath);
    await this.trim();
  }

  forget(path: string): void {
    rmSync(this.copyOf(path), { force: true });
  }

  private copyOf(path: string): string {
    return join(this.copiesFolder, hashOf(`${this.location}/${path}`));
  }

  private async keep(path: string, localPath: string): Promise<void> {
    // Data files have unique names. A checkpoint's name comes back with other bytes when a lake is restored or remade.
    if (path.includes("_delta_log/")) {
      rmSync(localPath, { force: true });
      return;
    }
    // After a power cut, a copy that has its name but not its bytes would pass for a damaged file of the lake.
    await syncFile(localPath);
    this.roomBytes -= statSync(localPath).size;
    renameSync(localPath, this.copyOf(path));
  }

  private pin(path: string): Promise<void> {
    const pin = this.pins.get(path) ?? { users: 0, ready: this.link(path) };
    this.pins.set(path, pin);
    pin.users++;
    return pin.ready;
  }

  private unpin(path: string): void {
    if (--this.pins.get(path)!.users > 0) return;
    this.pins.delete(path);
    rmSync(join(this.pinsFolder, path), { force: true });
  }

  private async link(path: string): Promise<void> {
    // The link keeps the lake's folders, whose names carry the partition values.
    const pinned = join(this.pinsFolder, path);
    mkdirSync(dirname(pinned), { recursive: true });
    try {
      linkSync(this.copyOf(path), pinned);
      return;
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw error;
    }
    const partial = join(this.pinsFolder, `${randomUUID()}.download`);
    try {
      await this.downloading(() => this.download(path, partial));
      linkSync(partial, pinned);
      await this.keep(path, partial);
    } finally {
      rmSync(partial, { force: true });
    }
  }

  private trim(): Promise<void> {
    // A cache that could not be trimmed is too big for a while, which is no reason to fail a query.
    return this.oneAtATime(async () => (this.roomBytes < 0 ? this.evict() : undefined)).catch(() => undefined);
  }

  private async evict(): Promise<void> {
    const headroomBytes = this.settings.maxBytes * HEADROOM;
    this.roomBytes = headroomBytes;
    const measure = async (name: string) => {
      const file = join(this.copiesFolder, name);
      const stats = await stat(file).catch(() => undefined);
      // Linking and unlinking set a file's ctime, which makes it the time of the last use.
      return stats ? [{ file, size: stats.size, usedAt: stats.ctimeMs, isPinned: stats.nlink > 1 }] : [];
    };
    const copies = (await Promise.all((await readdir(this.copiesFolder)).map(measure))).flat();
    let excessBytes = copies.reduce((sum, { size }) => sum + size, 0) - (this.settings.maxBytes - headroomBytes);
    for (const { file, size, isPinned } of copies.sort((a, b) => a.usedAt - b.usedAt)) {
      if (excessBytes <= 0) break;
      if (isPinned) continue;
      await rm(file, { force: true });
      excessBytes -= size;
    }
    this.roomBytes -= Math.max(0, excessBytes);
  }

  private removeAbandonedPins(): void {
    const allPins = dirname(this.pinsFolder);
    const abandoned = readdirSync(allPins).filter((name) => {
      const [, host, pid] = /^(.*)_(\d+)_[^_]+$/.exec(name) ?? [];
      return (host === hostname() && hasEnded(Number(pid))) || isUntouchedForADay(join(allPins, name));
    });
    for (const name of abandoned) rmSync(join(allPins, name), { recursive: true, force: true, maxRetries: 2 });
  }
}
