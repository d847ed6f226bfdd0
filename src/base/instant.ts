const RFC_3339 = /^(\d{4}-\d{2}-\d{2})[T ]\d{2}:\d{2}(:\d{2}(\.\d+)?)?(Z|[+-]\d{2}:\d{2})$/i;

export const INSTANT_HINT = "an instant with its offset, such as 2024-09-20T08:00:00Z or 2024-09-20T10:00:00+02:00";

/** Epoch milliseconds of an RFC 3339 instant; undefined for anything else, such as 30 February or a missing offset. */
export function parseInstant(text: string): number | undefined {
  const date = RFC_3339.exec(text.trim())?.[1];
  const instant = Date.parse(text.trim().toUpperCase().replace(" ", "T"));
  if (!date || Number.isNaN(instant)) return undefined;
  return new Date(date).toISOString().startsWith(date) ? instant : undefined;
}
