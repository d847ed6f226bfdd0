export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Epoch milliseconds. `to` is excluded. */
export interface Span {
  from: number;
  to: number;
}

/** Epoch milliseconds, or the API's text. */
export type Instant = number | string;

export const iso = (instant: number): string => new Date(instant).toISOString().replace(".000", "");
export const rangeOf = ({ from, to }: Span): { from: string; to: string } => ({ from: iso(from), to: iso(to) });

const clocks = new Map<string, Intl.DateTimeFormat>();
const offsets = new Map<string, number>();

/** Zones change their offset only at quarter hours, and asking `Intl` for each point of a chart is slow. */
function offsetMs(instant: number, zone: string): number {
  const quarter = Math.floor(instant / (15 * MINUTE)) * 15 * MINUTE;
  const key = `${zone} ${quarter}`;
  if (!offsets.has(key)) {
    if (!clocks.has(zone))
      clocks.set(zone, new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" }));
    const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d+):(\d+)/.exec(clocks.get(zone)!.format(quarter)) ?? [];
    offsets.set(key, (sign === "+" ? 1 : -1) * (Number(hours) * HOUR + Number(minutes) * MINUTE));
  }
  return offsets.get(key)!;
}

/** A date whose UTC fields read as the zone's clocks did. Charts put these on a UTC axis. */
export function wallClock(instant: Instant, zone: string): Date {
  const ms = new Date(instant).getTime();
  return new Date(ms + offsetMs(ms, zone));
}

/** The value of a `datetime-local` input, and back. */
export const toInput = (instant: number, zone: string): string => wallClock(instant, zone).toISOString().slice(0, 16);

export function fromInput(value: string, zone: string): number | undefined {
  const wall = Date.parse(`${value}Z`);
  // A year that is still being typed is 0002, then 0020.
  return wall > 0 ? wall - offsetMs(wall - offsetMs(wall, zone), zone) : undefined;
}

const DAY_FORMAT = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });

export const clockText = (at: Instant, zone: string): string => wallClock(at, zone).toISOString().slice(11, 16);
export const dayText = (at: Instant, zone: string): string => DAY_FORMAT.format(wallClock(at, zone));
export const dateText = (at: Instant, zone: string): string =>
  `${dayText(at, zone)} ${wallClock(at, zone).getUTCFullYear()}`;
export const momentText = (at: Instant, zone: string): string => `${dateText(at, zone)}, ${clockText(at, zone)}`;

export function spanText(from: Instant, to: Instant, zone: string): string {
  const isOneDay = dateText(from, zone) === dateText(to, zone);
  return `${momentText(from, zone)} – ${isOneDay ? clockText(to, zone) : momentText(to, zone)}`;
}

/** The date at midnight, and the time otherwise. */
export function tickText(at: Instant, zone: string): string {
  const clock = clockText(at, zone);
  return clock === "00:00" ? dayText(at, zone) : clock;
}

const STEPS = [
  ...[10, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 30].map((count) => count * DAY),
];

/** The shortest round length that cuts a span into at most `count` parts. */
export function roundStep({ from, to }: Span, count: number, leastMs = 0): number {
  return (
    STEPS.find((step) => step >= leastMs && (to - from) / step <= count) ?? Math.ceil((to - from) / count / DAY) * DAY
  );
}

/** The last time at or before `instant` when the zone's clocks showed a whole multiple of `stepMs`. */
export function floorInZone(instant: number, stepMs: number, zone: string): number {
  return instant - (wallClock(instant, zone).getTime() % Math.min(stepMs, DAY));
}
