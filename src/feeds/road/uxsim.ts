import { linkObservations } from "../../lake/tables/road.js";
import type { Format } from "../format.js";
import { isInt32, RowFault, requiredId } from "../tabular/cells.js";
import { hasHeaderOf } from "../tabular/header.js";
import type { Layout } from "../tabular/layout.js";
import { csvRows } from "../tabular/read-csv.js";
import { measureOf, stateOf } from "./link-state.js";
import { requireStart, simulatedInstant } from "./simulation-time.js";

const COLUMNS = {
  name: [],
  dn: ["platoon_size"],
  orig: ["origin"],
  dest: ["destination"],
  t: [],
  link: ["link_id"],
  x: ["position"],
  s: ["spacing"],
  v: ["speed"],
} as const;

const LAYOUT: Layout<keyof typeof COLUMNS> = {
  what: "UXsim output",
  columns: COLUMNS,
  required: [["name"], ["t"], ["link"]],
  decimals: ["t", "x", "s", "v"],
};

export const uxsim: Format = {
  name: "uxsim",
  description: "UXsim's vehicle log, as CSV",
  detect: (sample) => hasHeaderOf(sample, LAYOUT),
  async *decode(input, context) {
    const start = requireStart(context, "UXsim");
    const rows = csvRows(input, LAYOUT, context);
    yield* rows((cells, at, batch) => {
      const vehicleId = requiredId(cells, at.name, "name");
      const observedAt = simulatedInstant(start, cells.number(at.t));
      const link = cells.id(at.link);
      if (link === null) throw new RowFault("missing_link", "it has no link.");
      const platoonSize = at.dn < 0 ? 1 : cells.number(at.dn);
      if (platoonSize === null || platoonSize < 1 || !isInt32(platoonSize)) {
        throw new RowFault("bad_number", "its dn is not a whole number of vehicles.");
      }
      const state = stateOf(link);
      batch.rows(linkObservations).push({
        vehicle_id: vehicleId,
        observed_at: observedAt,
        link_id: state === null ? link : null,
        state,
        platoon_size: platoonSize,
        position_meters: measureOf(cells.number(at.x)),
        spacing_meters: measureOf(cells.number(at.s)),
        speed: measureOf(cells.number(at.v)),
        origin: cells.id(at.orig),
        destination: cells.id(at.dest),
        fetched_at: context.fetchedAt ?? null,
      });
    });
  },
};
