import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { feedIds } from "../analytics/feeds/inventory.js";
import { explainDiskError } from "../base/disk.js";
import { UserError } from "../base/errors.js";
import { Lake } from "../lake/lake.js";
import { LocalStore } from "../lake/stores/local-store.js";
import { DEMO_FEEDS } from "./settings.js";

/** Raise it when the city changes, so that the new one starts a lake of its own. */
const CITY_VERSION = 1;
const PROGRESS_FILE = "_demo.json";

const progressSchema = z.object({
  /** The times that have been filled in, for each part of the history. */
  covered: z.record(z.string(), z.array(z.object({ from: z.number(), to: z.number() }))),
  /** The models that have learnt from that history. */
  trained: z.array(z.string()),
});

/** How far earlier starts got. Losing it costs only time, since the lake drops rows that it already has. */
export type Progress = z.output<typeof progressSchema>;

export function defaultFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
  return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "movelake", `demo-${CITY_VERSION}`);
}

async function feedsIn(folder: string): Promise<string[]> {
  if (!existsSync(join(folder, "_movelake.json"))) return [];
  const lake = await Lake.open(new LocalStore(folder), { create: false });
  return feedIds(lake, { feeds: [] }).finally(() => lake.close());
}

/** Marks a folder as the demo's. Refuses a lake that the demo didn't make, or that has gained other feeds since. */
export async function claimFolder(folder: string): Promise<void> {
  const advice = "Give --lake a new folder, or leave it out.";
  if (folder.includes("://")) throw new UserError("BAD_ARGUMENT", `The demo keeps its lake on this machine. ${advice}`);
  const isDemos = existsSync(join(folder, PROGRESS_FILE));
  const others = (await feedsIn(folder)).filter((id) => !isDemos || !DEMO_FEEDS.some((own) => own === id));
  // A lake without rows may still have polls in its log, on their way in.
  if (others.length > 0 || (!isDemos && existsSync(join(folder, "_log")))) {
    const held = others.length > 0 ? ` (${others.join(", ")})` : "";
    const next = folder === defaultFolder() ? "Give --lake a new folder." : advice;
    throw new UserError(
      "BAD_ARGUMENT",
      `The lake at ${folder} holds feeds of your own${held}, and simulated data must not mix with them. ${next}`,
    );
  }
  if (!isDemos) await saveProgress(folder, { covered: {}, trained: [] });
}

export async function loadProgress(folder: string): Promise<Progress> {
  try {
    return progressSchema.parse(JSON.parse(await readFile(join(folder, PROGRESS_FILE), "utf8")));
  } catch {
    return { covered: {}, trained: [] };
  }
}

export async function saveProgress(folder: string, progress: Progress): Promise<void> {
  const path = join(folder, PROGRESS_FILE);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(`${path}.new`, JSON.stringify(progress));
    await rename(`${path}.new`, path);
  } catch (error) {
    throw explainDiskError(error, folder);
  }
}
