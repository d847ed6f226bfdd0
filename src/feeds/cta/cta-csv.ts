import { vehicleLocations } from "../../lake/tables/transit.js";
import { coordinatesOf, headingOf } from "../coordinates.js";
import type { Format, Sample } from "../format.js";
import { checkAgainstClock, logClock, type Report } from "../positions/log-clock.js";
import { type Cells, numberOrNull, RowFault, requiredId } from "../tabular/cells.js";
import { hasHeaderOf, openingRows } from "../tabular/header.js";
import type { Layout, Positions } from "../tabular/layout.js";
import { csvRows } from "../tabular/read-csv.js";
import { TimeReader } from "../tabular/times.js";

/** The other spellings are Train Tracker's own. */
const COLUMNS = {
  route_name: ["rt", "route"],
  run_number: ["rn"],
  dest_street: ["destSt"],
  dest_name: ["destNm"],
  next_station_id: ["nextStaId"],
  next_station_name: ["nextStaNm"],
  prediction_ts: ["prdt"],
  arrival_ts: ["arrT"],
  is_delayed: ["isDly"],
  latitude: ["lat"],
  longitude: ["lon"],
  heading: [],
} as const;

type Column = keyof typeof COLUMNS;

const DUMP_ORDER = Object.keys(COLUMNS).filter((name) => name !== "heading") as Column[];

const LAYOUT: Layout<Column> = {
  what: "a Train Tracker dump",
  columns: COLUMNS,
  required: [["run_number"], ["prediction_ts"]],
  decimals: ["latitude", "longitude"],
  headerless: DUMP_ORDER,
};

const ROUTES = /^(red|blue|brn|g|org|p|pexp|pink|y|brown|green|orange|purple|yellow)( line)?$/i;

function isTime(cell = ""): boolean {
  return /\d[T ]\d\d?:\d\d|^\d{5}[.,]\d|^\d{10}/.test(cell);
}

function hasHeaderlessRow({ text }: Sample): boolean {
  for (const { names: cells } of openingRows(Buffer.from(text))) {
    const [route = "", run = "", , , , , predicted, arrival, flag = ""] = cells;
    // A train without a fix leaves the last cells empty.
    if (cells.length > DUMP_ORDER.length || !/^\d+(\.0)?$/.test(run) || !isTime(predicted)) continue;
    if (ROUTES.test(route) || (isTime(arrival) && /^(0|1|true|false)$/i.test(flag))) return true;
  }
  return false;
}

function flagOf(cells: Cells, column: number): boolean | null {
  const text = cells.text(column) ?? "";
  if (/^(1([.,]0)?|true|t|yes|y)$/i.test(text)) return true;
  return /^(0([.,]0)?|false|f|no|n)$/i.test(text) ? false : null;
}

export const ctaCsv: Format = {
  name: "cta-csv",
  description: "Chicago's Train Tracker positions kept as CSV, with or without a header",
  detect: (sample) => hasHeaderOf(sample, LAYOUT) || hasHeaderlessRow(sample),
  async *decode(input, context) {
    const { fetchedAt } = context;
    const options = { ...context, timezone: context.timezone ?? "America/Chicago" };
    const rows = csvRows(input, LAYOUT, options);
    const times = new TimeReader(options, fetchedAt);
    const reportOf = (cells: Cells, at: Positions<Column>): Report => {
      const text = cells.text(at.prediction_ts);
      const instant = text === null ? fetchedAt : times.instant(text, cells);
      if (instant === undefined) throw new RowFault("bad_time", "it has no PREDICTION_TS.");
      return { vehicleId: requiredId(cells, at.run_number, "RUN_NUMBER"), instant };
    };
    const clock = await logClock(rows, times, reportOf, context);
    yield* rows((cells, at, batch) => {
      const { vehicleId, instant } = reportOf(cells, at);
      checkAgainstClock(instant, clock);
      const { latitude, longitude } = coordinatesOf(cells.number(at.latitude), cells.number(at.longitude));
      const destinationId = cells.id(at.dest_street);
      batch.rows(vehicleLocations).push({
        vehicle_id: vehicleId,
        event_timestamp: instant,
        latitude,
        longitude,
        heading: headingOf(numberOrNull(cells, at.heading)),
        route_id: cells.text(at.route_name)?.toLowerCase() ?? null,
        stop_id: cells.id(at.next_station_id),
        stop_name: cells.text(at.next_station_name),
        // A train that goes round the Loop and back has no last stop, and says 0.
        destination_id: destinationId === "0" ? null : destinationId,
        destination: cells.text(at.dest_name),
        predicted_arrival: times.instantOrNull(cells.text(at.arrival_ts), cells),
        is_delayed: flagOf(cells, at.is_delayed),
        time_borrowed: cells.text(at.prediction_ts) === null,
        fetched_at: fetchedAt ?? null,
      });
    });
  },
};
