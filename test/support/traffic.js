import bindings from "gtfs-realtime-bindings";

const { FeedMessage } = bindings.transit_realtime;

/** A GTFS Realtime message with `[id, epochMs, routeId?, latitude?]` for each vehicle. */
export function positionsMessage(reports) {
  const entity = reports.map(([id, at, routeId = "r1", latitude = 52.1]) => ({
    id,
    vehicle: {
      vehicle: { id },
      trip: { routeId },
      timestamp: Math.floor(at / 1000),
      position: { latitude, longitude: 21 },
    },
  }));
  return FeedMessage.encode(FeedMessage.fromObject({ header: { gtfsRealtimeVersion: "2.0" }, entity })).finish();
}

/** A road-traffic message, as a line. Its time is in UTC. */
export function roadLine(name, at, link = "A", speed = 10) {
  const [, year, month, day, clock] = /(\d+)-(\d+)-(\d+)T([\d:]+)/.exec(new Date(at).toISOString());
  const time = `${day}/${month}/${year} ${clock}`;
  return `${JSON.stringify({ name, origin: "N", destination: "S", time, link, position: 1, spacing: -1, speed })}\n`;
}

/** A log that only remembers what was appended. */
export function recordingLog() {
  const records = [];
  return { records, append: async (more) => void records.push(...more) };
}
