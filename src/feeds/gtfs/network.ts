import { UserError } from "../../base/errors.js";
import type { Point } from "../../base/geo.js";
import { isTimeZone } from "../../base/zone.js";
import { frequencies, routes, shapes, stops } from "../../lake/tables/timetable.js";
import { isPosition } from "../coordinates.js";
import type { Batch } from "../format.js";
import { type Cells, integerOrNull, numberOrNull, quoted, RowFault, requiredKey } from "../tabular/cells.js";
import { sequenceOf, serviceSeconds } from "./service-time.js";
import { gtfsLayout, rowsOf, type TimetableFiles, type Version } from "./timetable-files.js";

const AGENCY = gtfsLayout("agency.txt", [], ["agency_name", "agency_timezone"]);
const ROUTES = gtfsLayout(
  "routes.txt",
  ["route_id"],
  ["route_short_name", "route_long_name", "route_type", "route_color", "agency_id"],
);
const STOPS = gtfsLayout(
  "stops.txt",
  ["stop_id"],
  ["stop_name", "stop_code", "stop_desc", "stop_lat", "stop_lon", "parent_station", "location_type"],
);
const SHAPES = gtfsLayout(
  "shapes.txt",
  ["shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon"],
  ["shape_dist_traveled"],
);
const FREQUENCIES = gtfsLayout(
  "frequencies.txt",
  ["trip_id", "start_time", "end_time", "headway_secs"],
  ["exact_times"],
);

/** The first value in a column of `agency.txt`. */
export async function agencyValue(files: TimetableFiles, column: keyof typeof AGENCY.columns): Promise<string | null> {
  let value: string | null = null;
  const rows = rowsOf(
    files,
    AGENCY,
  )((cells, at) => {
    value ??= cells.text(at[column]);
  });
  for await (const _ of rows);
  return value;
}

/** All of a timetable's times are in its agency's zone, so they mean nothing without it. */
export async function agencyZone(files: TimetableFiles): Promise<string> {
  const named = await agencyValue(files, "agency_timezone");
  const zone = [named?.replaceAll(" ", "_"), files.options.timezone].find((each) => each && isTimeZone(each));
  if (zone) return zone;
  const cause = named === null ? "names no time zone" : `names the unknown time zone ${quoted(named)}`;
  throw new UserError("BAD_INPUT", `agency.txt ${cause}. Name one with --timezone, such as --timezone Europe/Warsaw.`);
}

/** The row's id, which no earlier row has. */
export function newKey(cells: Cells, column: number, name: string, known: { has(key: string): boolean }): string {
  const key = requiredKey(cells, column, name);
  if (/^(```|(grand )?totals?:?$)/i.test(key)) throw new RowFault("bad_row", `${quoted(key)} is a remark, not an id.`);
  if (known.has(key)) throw new RowFault("duplicate_id", `an earlier row has the ${name} ${quoted(key)}.`);
  return key;
}

function colourOf(text: string | null): string | null {
  // A spreadsheet takes 009933 for the number 9933.
  const digits = text !== null && /^\d+$/.test(text) ? text.padStart(6, "0") : text?.replace(/^#/, "");
  return digits && /^[\da-f]{6}$/i.test(digits) ? digits : null;
}

export function readRoutes(files: TimetableFiles, version: Version): AsyncIterable<Batch> {
  const known = new Set<string>();
  return rowsOf(
    files,
    ROUTES,
  )((cells, at, batch) => {
    const id = newKey(cells, at.route_id, "route_id", known);
    batch.rows(routes).push({
      ...version,
      route_id: id,
      route_short_name: cells.text(at.route_short_name),
      route_long_name: cells.text(at.route_long_name),
      route_type: integerOrNull(cells, at.route_type),
      route_color: colourOf(cells.text(at.route_color)),
      agency_id: cells.text(at.agency_id),
    });
    known.add(id);
  });
}

/** Fills `places` with where each stop is. */
export function readStops(
  files: TimetableFiles,
  version: Version,
  places: Map<string, Point | null>,
): AsyncIterable<Batch> {
  return rowsOf(
    files,
    STOPS,
  )((cells, at, batch) => {
    const id = newKey(cells, at.stop_id, "stop_id", places);
    const [latitude, longitude] = [cells.number(at.stop_lat), cells.number(at.stop_lon)];
    const place = isPosition(latitude, longitude) ? { latitude: latitude!, longitude: longitude! } : null;
    batch.rows(stops).push({
      ...version,
      stop_id: id,
      stop_name: cells.text(at.stop_name),
      stop_code: cells.text(at.stop_code),
      stop_desc: cells.text(at.stop_desc),
      latitude: place?.latitude ?? null,
      longitude: place?.longitude ?? null,
      parent_station: cells.text(at.parent_station),
      location_type: integerOrNull(cells, at.location_type),
    });
    places.set(id, place);
  });
}

export function readShapes(files: TimetableFiles, version: Version): AsyncIterable<Batch> {
  return rowsOf(
    files,
    SHAPES,
  )((cells, at, batch) => {
    const id = requiredKey(cells, at.shape_id, "shape_id");
    const sequence = sequenceOf(cells, at.shape_pt_sequence, "shape_pt_sequence");
    const [latitude, longitude] = [cells.number(at.shape_pt_lat), cells.number(at.shape_pt_lon)];
    if (!isPosition(latitude, longitude)) throw new RowFault("bad_position", "its point is not a place on Earth.");
    batch.rows(shapes).push({
      timetable_id: version.timetable_id,
      recorded_at: version.recorded_at,
      shape_id: id,
      shape_pt_sequence: sequence,
      latitude: latitude!,
      longitude: longitude!,
      shape_dist_traveled: numberOrNull(cells, at.shape_dist_traveled),
    });
  });
}

export function readFrequencies(files: TimetableFiles, version: Version): AsyncIterable<Batch> {
  return rowsOf(
    files,
    FREQUENCIES,
  )((cells, at, batch) => {
    const id = requiredKey(cells, at.trip_id, "trip_id");
    const [start, end] = [serviceSeconds(cells, at.start_time), serviceSeconds(cells, at.end_time)];
    if (start === null || end === null) throw new RowFault("bad_time", "it has no start_time or no end_time.");
    const headway = integerOrNull(cells, at.headway_secs) ?? 0;
    if (headway <= 0) throw new RowFault("bad_number", "its headway_secs is not a whole number above 0.");
    batch.rows(frequencies).push({
      ...version,
      trip_id: id,
      start_seconds: start,
      end_seconds: end,
      headway_seconds: headway,
      exact_times: integerOrNull(cells, at.exact_times) === 1,
    });
  });
}
