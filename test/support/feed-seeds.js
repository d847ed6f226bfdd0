import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { zipSync } from "fflate";

const TIMETABLE = {
  "agency.txt": "agency_name,agency_timezone\nHarbour Lines,Europe/Lisbon",
  "routes.txt": "route_id,route_short_name,route_type\nr,7,3",
  "stops.txt": "stop_id,stop_name,stop_lat,stop_lon\na,Quay,38.70,-9.10\nb,Hill,38.71,-9.11\nc,Park,38.72,-9.12",
  "trips.txt": "route_id,service_id,trip_id,shape_id\nr,s,t,p",
  "stop_times.txt":
    "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,8:00:00,8:00:00,a,1\nt,,,b,2\nt,24:10:00,24:10:00,c,3",
  "calendar.txt":
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\ns,1,1,1,1,1,0,0,20240501,20240510",
  "calendar_dates.txt": "service_id,date,exception_type\ns,20240504,1",
  "frequencies.txt": "trip_id,start_time,end_time,headway_secs\nt,8:00:00,9:00:00,600",
  "shapes.txt": "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\np,38.70,-9.10,1\np,38.72,-9.12,2",
};

export function timetableZip(rewrite = (bytes) => bytes) {
  const members = Object.entries(TIMETABLE).map(([name, text]) => [name, rewrite(Buffer.from(text))]);
  return zipSync(Object.fromEntries(members), { mtime: Date.UTC(2024, 0, 2) });
}

async function parquetLog() {
  const folder = await mkdtemp(join(tmpdir(), "movelake-"));
  const database = await DuckDBInstance.create();
  try {
    const connection = await database.connect();
    await connection.run(
      `COPY (SELECT 'bus ' || n % 3 AS vehicle_id, 1714989600 + n AS "timestamp", 50 + n / 100 AS lat, -3.5::DOUBLE AS lon
             FROM range(20) AS numbers(n)) TO $1 (FORMAT parquet, COMPRESSION uncompressed)`,
      [join(folder, "log.parquet")],
    );
    connection.closeSync();
    return await readFile(join(folder, "log.parquet"));
  } finally {
    database.closeSync();
    await rm(folder, { recursive: true });
  }
}

/** Inputs for the fuzzer in formats that are not text. `repack` changes the text inside, and leaves the container whole. */
export async function binarySeeds() {
  return [
    { format: "gtfs", name: "timetable.zip", bytes: timetableZip(), repack: timetableZip },
    { format: "positions", name: "log.parquet", bytes: await parquetLog() },
  ];
}
