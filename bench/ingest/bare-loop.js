// The least that could do the job: decode with the official bindings, append to DuckDB, write Parquet.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import bindings from "gtfs-realtime-bindings";
import { plainDuckDB } from "../support/duckdb.js";

const [log, out] = process.argv.slice(2);
const connection = await plainDuckDB();
const began = performance.now();
await connection.run(`
  CREATE TABLE reports (vehicle_id VARCHAR, seconds DOUBLE, latitude DOUBLE, longitude DOUBLE, speed DOUBLE, heading DOUBLE,
                        route_id VARCHAR, trip_id VARCHAR, stop_id VARCHAR, scheduled_stop_sequence INTEGER)`);
const appender = await connection.createAppender("reports");
const lastTimes = new Map();
for (const name of readdirSync(log)
  .filter((each) => each.endsWith(".log"))
  .sort()) {
  const bytes = readFileSync(join(log, name));
  for (let at = 0; at < bytes.length; ) {
    const start = at + 16 + bytes.readUInt32LE(at + 8);
    at = start + bytes.readUInt32LE(at + 12);
    for (const { vehicle: report } of bindings.transit_realtime.FeedMessage.decode(bytes.subarray(start, at)).entity) {
      const { vehicle, position, trip } = report;
      const time = report.timestamp.toNumber();
      if (lastTimes.get(vehicle.id) === time) continue;
      lastTimes.set(vehicle.id, time);
      appender.appendVarchar(vehicle.id);
      for (const value of [time, position.latitude, position.longitude, position.speed, position.bearing])
        appender.appendDouble(value);
      for (const text of [trip.routeId, trip.tripId, report.stopId]) appender.appendVarchar(text);
      appender.appendInteger(report.currentStopSequence);
      appender.endRow();
    }
  }
}
appender.closeSync();
await connection.run(`
  COPY (SELECT * EXCLUDE (seconds), to_timestamp(seconds) AS event_timestamp FROM reports) TO '${out}/reports.parquet' (COMPRESSION zstd)`);
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000 }));
