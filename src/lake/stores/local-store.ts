import { randomUUID } from "node:crypto";
import { link, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { explainDiskError, makeDurableFolder, syncFile, syncFolder, unlessMissing } from "../../base/disk.js";
import { codeOf } from "../../base/errors.js";
import type { LocalFiles, Store, StoredObject } from "./store.js";

/** A lake in a folder. Objects are written aside, synced, and then given their name in one step. */
export class LocalStore implements Store {
  readonly location: string;
  readonly scratchFolder: string;

  constructor(folder: string) {
    this.location = resolve(folder);
    this.scratchFolder = join(this.location, "_scratch");
  }

  get(path: string): Promise<Uint8Array | undefined> {
    return unlessMissing(readFile(join(this.location, path)));
  }

  async put(path: string, bytes: Uint8Array): Promise<void> {
    await this.#viaDraft(path, bytes, (draft) => this.#publish(draft, path, rename));
  }

  async putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    try {
      // Unlike a rename, a link fails when its name is taken.
      await this.#viaDraft(path, bytes, (draft) => this.#publish(draft, path, link));
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST" && (error as NodeJS.ErrnoException).syscall === "link") return false;
      throw error;
    }
  }

  async putFile(path: string, localPath: string): Promise<void> {
    await this.#publish(localPath, path, rename).catch((error: unknown) => {
      throw explainDiskError(error, join(this.location, path));
    });
  }

  async list(folder: string): Promise<StoredObject[]> {
    const entries = (await unlessMissing(readdir(join(this.location, folder), { withFileTypes: true }))) ?? [];
    const found = await Promise.all(
      entries.map(async (entry): Promise<StoredObject[]> => {
        const path = folder === "" ? entry.name : `${folder.replace(/\/$/, "")}/${entry.name}`;
        if (entry.isDirectory()) return this.list(path);
        const facts = await unlessMissing(stat(join(this.location, path)));
        return facts ? [{ path, size: facts.size, modifiedAt: facts.mtimeMs }] : [];
      }),
    );
    return found.flat().sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  async delete(path: string): Promise<void> {
    await rm(join(this.location, path), { force: true });
  }

  async localFiles(paths: readonly string[]): Promise<LocalFiles> {
    return { paths: paths.map((path) => join(this.location, path)), release: () => undefined };
  }

  async #publish(draft: string, path: string, name: (from: string, to: string) => Promise<void>): Promise<void> {
    const target = join(this.location, path);
    await Promise.all([syncFile(draft), makeDurableFolder(dirname(target))]);
    await name(draft, target);
    await syncFolder(dirname(target));
  }

  async #viaDraft(path: string, bytes: Uint8Array, use: (draft: string) => Promise<void>): Promise<void> {
    const draft = join(this.scratchFolder, randomUUID());
    try {
      await makeDurableFolder(this.scratchFolder);
      await writeFile(draft, bytes);
      await use(draft);
    } catch (error) {
      throw explainDiskError(error, join(this.location, path));
    } finally {
      await unlessMissing(rm(draft, { force: true }));
    }
  }
}
