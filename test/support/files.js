import { buffer } from "node:stream/consumers";
import yazl from "yazl";

/** A zip of `{ path: content }`. */
export function zipOf(files, options) {
  const zip = new yazl.ZipFile();
  for (const [path, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), path, options);
  zip.end();
  return buffer(zip.outputStream);
}

export function lines(...rows) {
  return `${rows.join("\n")}\n`;
}

/** An input that arrives `size` bytes at a time. */
export function inPieces(content, size) {
  const bytes = Buffer.from(content);
  return {
    name: "pieces",
    bytes: async () => bytes,
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

/** A small timetable. A file that `changes` sets to undefined is left out. */
export function timetableFiles(changes) {
  const files = {
    "agency.txt": lines("agency_name,agency_timezone", "River Buses,Europe/Warsaw"),
    "routes.txt": lines("route_id,route_short_name,route_type,route_color", "007,7,3,009933"),
    "stops.txt": lines(
      "stop_id,stop_name,stop_lat,stop_lon",
      "A,Mill,50.00,20",
      "B,Bridge,50.01,20",
      "C,Quay,50.04,20",
    ),
    "trips.txt": lines("route_id,service_id,trip_id,trip_headsign,direction_id", "007,week,t1,Quay,0"),
    "stop_times.txt": lines(
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
      "t1,08:00:00,08:00:00,A,1",
      "t1,08:05:00,08:06:00,B,2",
      "t1,08:20:00,08:20:00,C,3",
    ),
    "calendar.txt": lines(
      "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
      "week,1,1,0,0,0,0,0,20240506,20240513",
    ),
    ...changes,
  };
  return Object.fromEntries(Object.entries(files).filter(([, content]) => content !== undefined));
}
