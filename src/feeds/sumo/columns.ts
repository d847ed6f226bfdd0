import { type Cells, quoted, RowFault } from "../tabular/cells.js";
import type { Layout } from "../tabular/layout.js";

/** The attributes of `<vehicle>`, and the time of its `<timestep>`. In CSV each has its element's name before it. */
const COLUMNS = {
  time: ["timestep_time"],
  id: ["vehicle_id"],
  lane: ["lane_id"],
  edge: ["edge_id"],
  pos: ["relative_position"],
  speed: [],
  type: [],
  x: [],
  y: [],
  eclass: [],
  co: [],
  co2: [],
  hc: [],
  nox: [],
  pmx: [],
  fuel: [],
  electricity: [],
  noise: [],
} as const;

export type SumoColumn = keyof typeof COLUMNS;

export const SUMO_OUTPUT: Layout<SumoColumn> = {
  what: "SUMO output",
  columns: COLUMNS,
  prefixes: /^vehicle/,
  required: [["time"], ["id"], ["lane", "edge", "co2", "fuel", "x"]],
  decimals: ["time", "pos", "speed", "x", "y", "co2", "fuel"],
};

/** Seconds, or the `HH:MM:SS` or `D:HH:MM:SS` of `--human-readable-time`. */
export function secondsOf(cells: Cells, column: number): number | null {
  try {
    return cells.number(column);
  } catch (error) {
    if (!(error instanceof RowFault)) throw error;
    const text = cells.text(column) ?? "";
    const [, days = 0, hours, minutes, seconds] = /^(?:(\d+):)?(\d+):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text) ?? [];
    if (hours === undefined) throw new RowFault("bad_time", `${quoted(text)} is not a second of a simulation.`);
    return ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
  }
}
