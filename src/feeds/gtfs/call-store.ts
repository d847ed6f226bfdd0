/** One row of `stop_times.txt`. */
export interface Call {
  sequence: number;
  stopId: string;
  arrival: number | null;
  departure: number | null;
  distance: number | null;
  interpolated: boolean;
}

/** The end of a trip's chain of calls. */
export const NO_CALL = -1;

const BLOCK_CALLS = 1 << 14;
const FIELDS = 5;
const BLANK = -1;

/**
 * Every call of a timetable, in 20 bytes each and 8 more with a distance. `stop_times.txt` may come in any order, so
 * all of it is held before one trip is known to be whole. Each call points to the one added to its trip before it.
 */
export class CallStore {
  private readonly blocks: Int32Array[] = [];
  private readonly distances: (Float64Array | undefined)[] = [];
  private readonly stopIds: string[] = [];
  private readonly stopNumbers = new Map<string, number>();
  private count = 0;

  /** Returns the trip's new last call. */
  add(previous: number, call: Call): number {
    const block = Math.floor(this.count / BLOCK_CALLS);
    const slot = this.count % BLOCK_CALLS;
    if (slot === 0) this.blocks.push(new Int32Array(BLOCK_CALLS * FIELDS));
    let stop = this.stopNumbers.get(call.stopId);
    if (stop === undefined) {
      stop = this.stopIds.push(call.stopId) - 1;
      this.stopNumbers.set(call.stopId, stop);
    }
    const fields = this.blocks[block]!;
    const at = slot * FIELDS;
    fields[at] = previous;
    fields[at + 1] = call.sequence;
    fields[at + 2] = stop;
    fields[at + 3] = call.arrival ?? BLANK;
    fields[at + 4] = call.departure ?? BLANK;
    if (call.distance !== null) {
      this.distances[block] ??= new Float64Array(BLOCK_CALLS).fill(Number.NaN);
      this.distances[block][slot] = call.distance;
    }
    return this.count++;
  }

  /** A trip's calls by sequence, and in the order of the file where that ties. */
  callsEndingAt(last: number): Call[] {
    const calls: Call[] = [];
    for (let index = last; index !== NO_CALL; ) {
      const block = Math.floor(index / BLOCK_CALLS);
      const slot = index % BLOCK_CALLS;
      const fields = this.blocks[block]!;
      const at = slot * FIELDS;
      const distance = this.distances[block]?.[slot] ?? Number.NaN;
      calls.push({
        sequence: fields[at + 1]!,
        stopId: this.stopIds[fields[at + 2]!]!,
        arrival: fields[at + 3] === BLANK ? null : fields[at + 3]!,
        departure: fields[at + 4] === BLANK ? null : fields[at + 4]!,
        distance: Number.isNaN(distance) ? null : distance,
        interpolated: false,
      });
      index = fields[at]!;
    }
    return calls.reverse().sort((a, b) => a.sequence - b.sequence);
  }
}
