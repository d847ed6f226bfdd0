import { DAY, HOUR, MINUTE, SECOND } from "./time.js";

const UNIT_MS: Record<string, number> = { w: 7 * DAY, d: DAY, h: HOUR, m: MINUTE, s: SECOND, ms: 1 };
const NUMBER = String.raw`\d+(?:\.\d+)?`;
const SHORT = new RegExp(String.raw`^(?:${NUMBER}\s*(?:ms|[wdhms])\s*)+$`);
// Months and years have no fixed length, so the ISO form is accepted without them.
const ISO = new RegExp(
  `^p(?=.)(?:${NUMBER}w)?(?:${NUMBER}d)?(?:t(?=.)(?:${NUMBER}h)?(?:${NUMBER}m)?(?:${NUMBER}s)?)?$`,
);
const TERM = new RegExp(String.raw`(${NUMBER})\s*(ms|[wdhms])`, "g");

export const DURATION_HINT = "a length of time such as 30s, 5m, 1h, 7d or PT5M";

/** Milliseconds of `30s`, `1h30m` or `PT5M`; undefined for anything else. */
export function parseDuration(text: string): number | undefined {
  const spelled = text.trim().toLowerCase();
  if (!SHORT.test(spelled) && !ISO.test(spelled)) return undefined;
  let total = 0;
  for (const [, amount, unit] of spelled.matchAll(TERM)) total += Number(amount) * UNIT_MS[unit!]!;
  return Number.isSafeInteger(Math.round(total)) ? Math.round(total) : undefined;
}

/** The shortest exact spelling in one unit, which `parseDuration` reads back. */
export function formatDuration(ms: number): string {
  const unit = ["d", "h", "m", "s"].find((name) => ms !== 0 && ms % UNIT_MS[name]! === 0) ?? "ms";
  return `${ms / UNIT_MS[unit]!}${unit}`;
}
