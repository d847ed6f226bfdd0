/** Providers spell one value many ways. Each reader here takes anything, and gives null for what it can't use. */

export type JsonObject = Readonly<Record<string, unknown>>;

const NOTHING: JsonObject = Object.freeze({});
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
// With three digits after it, a comma could as well separate thousands.
const DECIMAL_COMMA = /^[-+]?\d+,(?!\d{3}$)\d+$/;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The object, or one without members, so that a path through absent parts needs no checks. */
export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : NOTHING;
}

/** A list, whether it came as one, as its only item, or not at all. */
export function listOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null || value === "" ? [] : [value];
}

/** Text or an id, without the spaces around it. */
export function textOf(value: unknown): string | null {
  if (typeof value === "string") return value.trim() || null;
  return typeof value === "number" ? String(value) : null;
}

export function numberOf(value: unknown): number | null {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value !== "string") return null;
  const text = value.trim();
  if (DECIMAL.test(text)) return numberOf(Number(text));
  return DECIMAL_COMMA.test(text) ? numberOf(Number(text.replace(",", "."))) : null;
}

/** A whole number that fits an `integer` column. */
export function integerOf(value: unknown): number | null {
  const number = numberOf(value);
  return number !== null && (number | 0) === number ? number | 0 : null;
}

export function countOf(value: unknown): number | null {
  const count = integerOf(value);
  return count !== null && count >= 0 ? count : null;
}

export function booleanOf(value: unknown): boolean | null {
  const spelled = typeof value === "string" ? value.trim().toLowerCase() : value;
  if (spelled === true || spelled === 1 || spelled === "true" || spelled === "1") return true;
  return spelled === false || spelled === 0 || spelled === "false" || spelled === "0" ? false : null;
}

/** The address, if it is an HTTP or HTTPS link. */
export function webLinkOf(value: unknown, base?: string): string | null {
  const text = textOf(value);
  if (text === null || !URL.canParse(text, base)) return null;
  const url = new URL(text, base);
  return url.protocol === "http:" || url.protocol === "https:" ? url.href : null;
}
