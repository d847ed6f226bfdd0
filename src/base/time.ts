export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Instants are epoch milliseconds everywhere in the program. Includes `from`, excludes `to`. */
export interface TimeRange {
  from: number;
  to: number;
}

export const ALL_TIME: Readonly<TimeRange> = { from: Number.NEGATIVE_INFINITY, to: Number.POSITIVE_INFINITY };

export type Clock = () => number;

/** The UTC date of an instant, as `YYYY-MM-DD`. */
export function utcDate(instant: number): string {
  return new Date(instant).toISOString().slice(0, 10);
}

/** The instants of a UTC date. */
export function dayRange(date: string): TimeRange {
  const from = Date.parse(`${date}T00:00:00Z`);
  return { from, to: from + DAY };
}

export function overlaps(a: TimeRange, b: TimeRange): boolean {
  return a.from < b.to && b.from < a.to;
}

/** Widens a range to whole multiples of `grainMs`. */
export function alignOutward({ from, to }: TimeRange, grainMs: number): TimeRange {
  return { from: Math.floor(from / grainMs) * grainMs, to: Math.ceil(to / grainMs) * grainMs };
}

/** The same instants as disjoint ranges in time order. */
export function mergeRanges(ranges: readonly TimeRange[]): TimeRange[] {
  const merged: TimeRange[] = [];
  for (const range of ranges.filter(({ from, to }) => from < to).sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && range.from <= last.to) last.to = Math.max(last.to, range.to);
    else merged.push({ from: range.from, to: range.to });
  }
  return merged;
}

/** What is left of `range` once `holes` are taken out. */
export function subtractRanges(range: TimeRange, holes: readonly TimeRange[]): TimeRange[] {
  const left: TimeRange[] = [];
  let from = range.from;
  for (const hole of mergeRanges(holes).filter((each) => overlaps(each, range))) {
    if (hole.from > from) left.push({ from, to: hole.from });
    from = hole.to;
  }
  if (from < range.to) left.push({ from, to: range.to });
  return left;
}
