import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import type { UserError } from "../../base/errors.js";
import { isHidden } from "../../feeds/zip.js";
import { diskFile, readFault, type StoredFile } from "./stored-file.js";

export interface Unreadable {
  name: string;
  error: UserError;
}

const collator = new Intl.Collator("en", { numeric: true });

/** `2.json` comes before `10.json`. */
export function inNaturalOrder<File extends { path: string }>(files: readonly File[]): File[] {
  return files.toSorted((a, b) => collator.compare(a.path, b.path));
}

/** The visible files under a folder. Links are followed, and a folder that they lead to twice is listed once. */
export async function listFolder(root: string): Promise<{ files: StoredFile[]; unreadable: Unreadable[] }> {
  const files: StoredFile[] = [];
  const unreadable: Unreadable[] = [];
  const visited = new Set<string>();
  async function visit(path: string): Promise<void> {
    const diskPath = join(root, path);
    try {
      const stats = await stat(diskPath);
      if (stats.isFile()) files.push(diskFile(diskPath, path, stats.size));
      if (!stats.isDirectory()) return;
      const real = await realpath(diskPath);
      if (visited.has(real)) return;
      visited.add(real);
      for (const name of await readdir(diskPath)) {
        if (!isHidden(name)) await visit(path === "" ? name : `${path}/${name}`);
      }
    } catch (error) {
      unreadable.push({ name: diskPath, error: readFault(error) });
    }
  }
  await visit("");
  return { files, unreadable };
}
