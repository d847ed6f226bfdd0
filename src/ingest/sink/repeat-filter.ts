import type { AnyRow, Table } from "../../lake/tables/table.js";

const MAX_REMEMBERED = 200_000;

/** Drops a report that only repeats its vehicle's or station's last one, which is most repeats, at little cost. */
export class RepeatFilter {
  readonly #lastTimes = new Map<string, Map<unknown, { time: number }>>();

  /** The rows that may be new. The lake has the last word. */
  filter(table: Table, feed: string, rows: readonly AnyRow[]): readonly AnyRow[] {
    const [subject, time, more] = table.key;
    if (time !== table.time || more !== undefined || table.kind !== "observations") return rows;
    const name = `${table.name}/${feed}`;
    let lastTimes = this.#lastTimes.get(name);
    if (!lastTimes || lastTimes.size > MAX_REMEMBERED) {
      lastTimes = new Map();
      this.#lastTimes.set(name, lastTimes);
    }
    const fresh: AnyRow[] = [];
    for (const row of rows) {
      const [id, at] = [row[subject!], row[time] as number];
      const last = lastTimes.get(id);
      if (last?.time === at) continue;
      if (last) last.time = at;
      else lastTimes.set(id, { time: at });
      fresh.push(row);
    }
    return fresh;
  }
}
