import { strToU8, zipSync } from "fflate";
import { LINES, type Mode, tripsOf } from "../city/lines.js";
import { CITY_ZONE } from "../city/rhythm.js";
import { CITY_NAME } from "../city/streets.js";

const AGENCY = "larkhaven";
const SERVICE = "daily";
const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const ROUTE_TYPE = { bus: 3, train: 1 };

/** None of the city's names holds a comma or a quote. */
function csv(rows: readonly Record<string, string | number>[]): Uint8Array {
  const lines = [Object.keys(rows[0]!), ...rows.map((row) => Object.values(row))];
  return strToU8(lines.map((cells) => `${cells.join(",")}\r\n`).join(""));
}

function gtfsTime(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** A mode's timetable as a GTFS zip. It covers the years before and after, so its bytes change only at New Year. */
export function gtfsZip(mode: Mode, instant: number): Uint8Array {
  const year = new Date(instant).getUTCFullYear();
  const lines = LINES[mode];
  const trips = lines.flatMap(tripsOf);
  const stops = new Map(lines.flatMap((line) => line.patterns[0].stops).map((stop) => [stop.id, stop]));
  const files = {
    "agency.txt": csv([
      {
        agency_id: AGENCY,
        agency_name: `${CITY_NAME} Transit (simulated)`,
        agency_url: "https://larkhaven.example",
        agency_timezone: CITY_ZONE,
      },
    ]),
    "calendar.txt": csv([
      {
        service_id: SERVICE,
        ...Object.fromEntries(WEEKDAYS.map((weekday) => [weekday, 1])),
        start_date: `${year - 1}0101`,
        end_date: `${year + 1}1231`,
      },
    ]),
    "routes.txt": csv(
      lines.map((line) => ({
        route_id: line.id,
        agency_id: AGENCY,
        route_short_name: line.shortName,
        route_long_name: line.longName,
        route_type: ROUTE_TYPE[mode],
        route_color: line.color,
        route_text_color: "FFFFFF",
      })),
    ),
    "stops.txt": csv(
      [...stops.values()].map((stop) => ({
        stop_id: stop.id,
        stop_name: stop.name,
        stop_lat: stop.latitude.toFixed(6),
        stop_lon: stop.longitude.toFixed(6),
      })),
    ),
    "trips.txt": csv(
      trips.map(({ id, line, pattern }) => ({
        route_id: line.id,
        service_id: SERVICE,
        trip_id: id,
        trip_headsign: pattern.stops.at(-1)!.name,
        direction_id: pattern.direction,
        shape_id: `${line.id}-${pattern.direction}`,
      })),
    ),
    "stop_times.txt": csv(
      trips.flatMap(({ id, pattern, startSeconds }) =>
        pattern.stops.map((stop, index) => {
          const time = gtfsTime(startSeconds + pattern.stopSeconds[index]!);
          return { trip_id: id, arrival_time: time, departure_time: time, stop_id: stop.id, stop_sequence: index + 1 };
        }),
      ),
    ),
    "shapes.txt": csv(
      lines.flatMap((line) =>
        line.patterns.flatMap(({ path, direction }) =>
          path.points.map((point, index) => ({
            shape_id: `${line.id}-${direction}`,
            shape_pt_lat: point.latitude.toFixed(6),
            shape_pt_lon: point.longitude.toFixed(6),
            shape_pt_sequence: index + 1,
          })),
        ),
      ),
    ),
  };
  // A zip holds local time, so a local date gives the same bytes in every zone.
  return zipSync(files, { level: 1, mtime: new Date(year, 0, 1) });
}
