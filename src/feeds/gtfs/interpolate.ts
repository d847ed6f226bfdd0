import { distanceMeters, type Point } from "../../base/geo.js";
import type { Call } from "./call-store.js";
import { DAY_SECONDS } from "./service-time.js";

export type Places = ReadonlyMap<string, Point | null>;

/** The length of each leg: along the shape if the timetable says, else as the crow flies, else all alike. */
function legLengths(stretch: readonly Call[], places: Places): number[] {
  const legs = (length: (from: Call, to: Call) => number): number[] =>
    stretch.slice(1).map((to, index) => length(stretch[index]!, to));
  const isUsable = (lengths: number[]): boolean =>
    lengths.every((length) => length >= 0 && length < 1e12) && lengths.some((length) => length > 0);
  const alongShape = legs((from, to) => (to.distance ?? Number.NaN) - (from.distance ?? Number.NaN));
  if (isUsable(alongShape)) return alongShape;
  const direct = legs((from, to) => {
    const [a, b] = [places.get(from.stopId), places.get(to.stopId)];
    return a && b ? distanceMeters(a, b) : Number.NaN;
  });
  return isUsable(direct) ? direct : legs(() => 1);
}

/** Times the calls between the first and the last of `stretch`, which have times. */
function fillStretch(stretch: readonly Call[], places: Places): void {
  const start = stretch[0]!.departure!;
  const duration = Math.max(0, stretch.at(-1)!.arrival! - start);
  const lengths = legLengths(stretch, places);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  let covered = 0;
  for (const [index, call] of stretch.slice(1, -1).entries()) {
    covered += lengths[index]!;
    call.arrival = start + Math.round((duration * covered) / total);
    call.departure = call.arrival;
    call.interpolated = true;
  }
}

/** Some timetables go from 23:58 to 00:03 where they should go to 24:03. */
function unwrapped(seconds: number, before: number): number {
  return seconds < DAY_SECONDS && before - seconds > DAY_SECONDS / 2 ? seconds + DAY_SECONDS : seconds;
}

/** Fills in a trip's blank times. Blanks before its first time or after its last stay: nothing says what they are. */
export function completeTimes(calls: readonly Call[], places: Places): void {
  let lastTimed = -1;
  for (let index = 0; index < calls.length; index++) {
    const call = calls[index]!;
    const arrival = call.arrival ?? call.departure;
    if (arrival === null) continue;
    call.arrival = unwrapped(arrival, lastTimed < 0 ? 0 : calls[lastTimed]!.departure!);
    call.departure = unwrapped(call.departure ?? arrival, call.arrival);
    if (lastTimed >= 0 && index > lastTimed + 1) fillStretch(calls.slice(lastTimed, index + 1), places);
    lastTimed = index;
  }
}
