import { randomUUID } from "node:crypto";
import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { makeFolder, unlessMissing } from "../../base/disk.js";
import type { Store } from "./store.js";

/** Runs `work` with an empty local folder, and removes the folder afterwards. */
export async function withScratchFolder<T>(store: Store, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = join(store.scratchFolder, randomUUID());
  await makeFolder(folder);
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Removes the drafts that killed processes left behind. */
export async function sweepScratch(store: Store, untouchedSince: number): Promise<void> {
  const names = (await unlessMissing(readdir(store.scratchFolder))) ?? [];
  for (const name of names.filter((each) => /^[0-9a-f-]{36}$/.test(each))) {
    const path = join(store.scratchFolder, name);
    const facts = await unlessMissing(stat(path));
    if (facts && facts.mtimeMs < untouchedSince) await rm(path, { recursive: true, force: true });
  }
}
