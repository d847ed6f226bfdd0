import type { ColumnValues } from "./columns.js";

/** Subjects that each come only once or twice would fill the memory. */
const MAX_SUBJECTS = 100_000;

/** Watches whether the times of each vehicle, station or other subject only rise. If so, no key comes twice. */
export class TimeOrder {
  /** False when that isn't certain. */
  isRising = true;
  readonly #lastTimes = new Map<unknown, number>();

  /** Takes the next row group's columns, in which every row has both values. */
  check(subjects: ColumnValues, times: ColumnValues): void {
    if (!this.isRising) return;
    const { distinct, values: places, length } = subjects;
    const lastTimes = Float64Array.from(distinct, (id) => this.#lastTimes.get(id) ?? Number.NEGATIVE_INFINITY);
    for (let at = 0; at < length; at++) {
      const place = places[at]! | 0;
      const time = times.values[at]!;
      // Times are stored as whole milliseconds.
      if (time < lastTimes[place]! + 1) this.isRising = false;
      lastTimes[place] = time;
    }
    for (const [place, id] of distinct.entries()) this.#lastTimes.set(id, lastTimes[place]!);
    if (this.#lastTimes.size > MAX_SUBJECTS) this.isRising = false;
    if (!this.isRising) this.#lastTimes.clear();
  }
}
