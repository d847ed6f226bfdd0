// A made-up transit line on a plane, in metres east and north, with the timetable rows and reports to go with it.
import { stopVisitsDerivation } from "#dist/analytics/delays/derive.js";
import { seededRandom } from "#dist/base/random.js";
import { SECOND } from "#dist/base/time.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import * as tables from "#dist/lake/tables/timetable.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";

/** A Tuesday. The default timetable's zone is UTC. */
export const DATE = "2025-03-04";
export const seconds = (time) => time.split(":").reduce((sum, part, at) => sum + part * [3600, 60, 1][at], 0);
export const at = (time, date = DATE) => Date.parse(date) + seconds(time) * SECOND;
export const iso = (instant) => new Date(instant).toISOString();
export const rangeArgument = (from, to) => `feed: "f", range: { from: "${iso(from)}", to: "${iso(to)}" }`;

const METERS_PER_DEGREE = 111_195.08;
export const point = (east, north = 0) => ({
  latitude: north / METERS_PER_DEGREE,
  longitude: 10 + east / METERS_PER_DEGREE,
});

/** Stops A to E lie 1 km apart, going east. */
export const lineOf = (count) =>
  Array.from({ length: count }, (_, index) => [String.fromCharCode(65 + index), 1000 * index]);

/** A trip that takes 100 s from stop to stop, which is 10 m/s. */
export function tripOf(id, start, { stops = lineOf(5), linkSeconds = 100, ...more } = {}) {
  const first = typeof start === "number" ? start : seconds(start);
  return { id, route: "r", calls: stops.map(([stop], index) => [stop, first + linkSeconds * index]), ...more };
}

export async function addTimetable(lake, trips, options = {}) {
  const { id = "v1", recordedAt = at("0:00", "2025-01-01"), zone = "UTC", dates = [DATE], stops = lineOf(5) } = options;
  const add = (table, rows) =>
    appendRows(
      lake,
      table,
      "f",
      rows.map((row) => ({ timetable_id: id, recorded_at: recordedAt, ...row })),
    );
  await add(
    tables.stops,
    stops.map(([stop, east]) => ({
      stop_id: stop,
      stop_name: `Stop ${stop}`,
      parent_station: `station-${stop}`,
      ...point(east),
    })),
  );
  await add(
    tables.trips,
    trips.map(({ id, route, calls, service = "daily" }) => ({
      trip_id: id,
      route_id: route,
      service_id: service,
      direction_id: 0,
      trip_headsign: "East",
      start_seconds: calls[0][1],
      end_seconds: calls.at(-1)[1],
    })),
  );
  await add(
    tables.stopTimes,
    trips.flatMap(({ id, calls }) =>
      calls.map(([stop, time], index) => {
        return {
          trip_id: id,
          stop_sequence: 10 * (index + 1),
          stop_id: stop,
          arrival_seconds: time,
          departure_seconds: time,
        };
      }),
    ),
  );
  await add(
    tables.frequencies,
    trips.flatMap(({ id, frequency }) => (frequency ? [{ trip_id: id, ...frequency }] : [])),
  );
  await add(
    tables.serviceDates,
    dates.map((date) => ({ service_date: date, service_id: "daily" })),
  );
  await add(tables.timetables, [
    { kind: "gtfs", timezone: zone, first_service_date: dates[0], last_service_date: dates.at(-1) },
  ]);
}

/** The reports of a vehicle that leaves 0 m at `start` and drives east at 10 m/s, every 20 s. */
export function drive(tripId, start, { meters = 4000, ...columns } = {}) {
  return Array.from({ length: meters / 200 + 1 }, (_, step) => ({
    vehicle_id: `bus-${tripId}`,
    trip_id: tripId,
    event_timestamp: start + 20 * SECOND * step,
    ...point(200 * step),
    ...columns,
  }));
}

export async function record(lake, reports) {
  await appendRows(lake, vehicleLocations, "f", reports);
  await runDerivation(lake, stopVisitsDerivation);
}

/**
 * A trip every five minutes from 06:00 over twelve stops, reported every 30 s. Every third link takes a minute longer
 * than the timetable says, some drivers are slower than others, and each passage has luck of its own.
 */
export function busyLine(count) {
  const random = seededRandom(7);
  const stops = lineOf(12);
  const trips = Array.from({ length: count }, (_, index) =>
    tripOf(`t${index}`, seconds("6:00") + 300 * index, { stops }),
  );
  const reports = trips.flatMap(({ id, calls }) => {
    const times = [Date.parse(DATE) / SECOND + calls[0][1] + Math.round(60 * random())];
    const driver = 30 * random();
    for (let link = 1; link < stops.length; link++)
      times.push(times.at(-1) + 75 + (link % 3 === 0 ? 60 : 0) + driver + 20 * random());
    const own = [];
    for (let time = times[0] - 60; time < times.at(-1) + 30; time += 30) {
      const next = times.findIndex((each) => each > time);
      const link =
        next < 0
          ? stops.length - 1
          : next === 0
            ? 0
            : next - 1 + (time - times[next - 1]) / (times[next] - times[next - 1]);
      own.push({ vehicle_id: `bus-${id}`, trip_id: id, event_timestamp: time * SECOND, ...point(1000 * link) });
    }
    return own;
  });
  return { stops, trips, reports };
}
