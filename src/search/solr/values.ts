import { createHash } from "node:crypto";

// Lucene refuses a term of over 32 kB, and one such document would hold up all the others.
const MAX_TERM_LENGTH = 1000;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** The text, or when that is too long for a term, its start and a hash of the whole. */
export function asTerm(text: string): string {
  if (text.length <= MAX_TERM_LENGTH) return text;
  return `${text.slice(0, MAX_TERM_LENGTH - 20).replace(/[\uD800-\uDBFF]$/, "")}…${digest(text)}`;
}

/** A query for documents with one of the values in a string field. Between quotes, only `\` and `"` mean anything. */
export function anyOf(field: string, values: readonly string[]): string {
  const quoted = values.map((value) => `"${asTerm(value).replace(/["\\]/g, "\\$&")}"`);
  return `${field}:(${quoted.join(" OR ")})`;
}

export function asInstant(epochMs: number): string {
  return new Date(epochMs).toISOString();
}
