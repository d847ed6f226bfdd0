import { type Random, seededRandom } from "../../base/random.js";

/** Keeps the city's sources of chance apart. Changing a number changes the city. */
export const SEEDS = { names: 1, streets: 2, weather: 3, jams: 4, trips: 5, gps: 6, bikes: 7, cars: 8 } as const;

function mix(keys: readonly number[]): number {
  let state = 0x5bd1e995;
  for (const key of keys) {
    state = Math.imul(state ^ (key | 0), 0x2c1b3c6d);
    state ^= state >>> 15;
  }
  return state;
}

/** A generator that depends only on its whole-number keys, so any moment can be simulated without those before it. */
export function randomFor(...keys: number[]): Random {
  return seededRandom(mix(keys));
}

/** One number in [0, 1) for these keys. */
export function chance(...keys: number[]): number {
  return seededRandom(mix(keys))();
}

/** Drifts smoothly between −1 and 1, taking a new value at each whole `x`. */
export function drift(x: number, ...keys: number[]): number {
  const whole = Math.floor(x);
  const before = chance(...keys, whole);
  return 2 * (before + (chance(...keys, whole + 1) - before) * smoothStep(x - whole)) - 1;
}

export function smoothStep(x: number): number {
  const share = clamp(x, 0, 1);
  return share * share * (3 - 2 * share);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

export function pick<T>(items: readonly T[], random: Random): T {
  return items[Math.floor(random() * items.length)]!;
}
