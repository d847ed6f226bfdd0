import { createHash } from "node:crypto";
import { timetables } from "../../lake/tables/timetable.js";
import type { Batch, DecodeContext } from "../format.js";
import { textOf } from "../json-values.js";
import { WARSAW_ZONE } from "./reply.js";

export interface Version {
  timetable_id: string;
  recorded_at: number;
}

/** Missing is the text `null`. */
export function fieldOf(value: unknown): string | null {
  const text = textOf(value)?.normalize() ?? null;
  return text?.toLowerCase() === "null" ? null : text;
}

/** A copy that went through a spreadsheet has lost the leading zeros. */
function padded(value: unknown, digits: number): string | null {
  const text = fieldOf(value);
  return text !== null && /^\d+$/.test(text) ? text.padStart(digits, "0") : text;
}

/** A stop is a post of a group: post `01` of group `1001` is `100101`. */
export function stopOf(group: unknown, post: unknown): { id: string; group: string; post: string } | undefined {
  const [groupId, postId] = [padded(group, 4), padded(post, 2)];
  return groupId === null || postId === null ? undefined : { id: groupId + postId, group: groupId, post: postId };
}

/**
 * Adds a version of a list: its parts, unless the feed has them, and then the row that announces it. The id is a hash
 * of the decoded entries, so their order and spelling don't matter. An empty list is an outage, not a version.
 */
export function addVersion(
  batch: Batch,
  kind: "stops" | "routes",
  entries: readonly object[],
  context: DecodeContext,
  addParts: (version: Version) => void,
): void {
  if (entries.length === 0) return;
  const lines = entries.map((entry) => JSON.stringify(entry)).sort();
  const id = createHash("sha256").update(lines.join("\n")).digest("hex").slice(0, 16);
  const version = { timetable_id: id, recorded_at: context.receivedAt };
  if (!context.knownTimetables.has(id)) addParts(version);
  batch.rows(timetables).push({ ...version, kind, timezone: WARSAW_ZONE });
}
