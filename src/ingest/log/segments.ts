import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { unlessMissing } from "../../base/disk.js";

// A partition is a folder of numbered segments. A frame's offset is its segment's number times SEGMENT_BYTES, plus
// its position there. A writer never returns to a segment, so an offset is never given out twice, even after a
// power cut has taken frames that a sink had already read.
export const SEGMENT_BYTES = 2 ** 24;

export function segmentPath(folder: string, segment: number): string {
  return join(folder, `${String(segment).padStart(10, "0")}.log`);
}

export async function listSegments(folder: string): Promise<number[]> {
  const names = (await unlessMissing(readdir(folder))) ?? [];
  return names
    .filter((name) => /^\d{10}\.log$/.test(name))
    .map((name) => Number.parseInt(name, 10))
    .sort((a, b) => a - b);
}

/** Numbers also follow the clock, so that a log restored from an older backup doesn't reuse offsets either. */
export function nextSegment(last: number | undefined, now: number): number {
  return Math.max((last ?? 0) + 1, Math.floor((now - Date.UTC(2024, 0, 1)) / 10_000));
}

export async function listPartitions(logFolder: string): Promise<string[]> {
  return ((await unlessMissing(readdir(logFolder))) ?? []).filter((name) => /^[0-9a-f-]{36}$/.test(name)).sort();
}
