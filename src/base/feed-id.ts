export const FEED_ID_HINT = "1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit";

/**
 * A feed's id names folders, so it holds nothing that a path, URL or glob reads as syntax. Readers of partitioned
 * folders take `null` for a missing value, and Windows drops a final dot.
 */
export function isFeedId(id: string): boolean {
  return /^[A-Za-z0-9][\w.-]{0,63}$/.test(id) && !id.endsWith(".") && id.toLowerCase() !== "null";
}
