import { IANAZone } from "luxon";
import { DAY, MINUTE } from "./time.js";

// Every zone changes its offset on a quarter of an hour, so one look-up serves all instants of a quarter.
const QUARTER = 15 * MINUTE;
const MAX_CACHED_QUARTERS = 100_000;
const offsets = new Map<string, Map<number, number>>();

export function isTimeZone(name: string): boolean {
  return IANAZone.isValidZone(name);
}

/** What a zone's clocks are ahead of UTC at an instant, in milliseconds. */
export function zoneOffsetMs(instant: number, zone: string): number {
  let known = offsets.get(zone);
  if (!known || known.size > MAX_CACHED_QUARTERS) {
    known = new Map();
    offsets.set(zone, known);
  }
  const quarter = Math.floor(instant / QUARTER);
  let offset = known.get(quarter);
  if (offset === undefined) {
    offset = Math.round(IANAZone.create(zone).offset(quarter * QUARTER) * MINUTE);
    known.set(quarter, offset);
  }
  return offset;
}

/**
 * The instant at which a zone's clocks showed `wallClock` (given as if it were UTC). An autumn hour happens twice:
 * the reading nearer to `near` wins, else the first. A spring hour never happens: it is read with the earlier offset.
 */
export function fromWallClock(wallClock: number, zone: string, near?: number): number {
  const first = wallClock - zoneOffsetMs(wallClock - DAY, zone);
  const second = wallClock - zoneOffsetMs(wallClock + DAY, zone);
  if (first === second || second + zoneOffsetMs(second, zone) !== wallClock) return first;
  if (first + zoneOffsetMs(first, zone) !== wallClock) return second;
  return near !== undefined && Math.abs(second - near) < Math.abs(first - near) ? second : first;
}

/** What a zone's clocks show at an instant; read it with the UTC methods of `Date`. */
export function toWallClock(instant: number, zone: string): number {
  return instant + zoneOffsetMs(instant, zone);
}
