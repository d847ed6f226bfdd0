import { stations } from "#dist/lake/tables/bikes.js";
import { feedFormats } from "#dist/lake/tables/journal.js";
import { emissions, linkObservations } from "#dist/lake/tables/road.js";
import { routeStops, routes, stops, timetables, trips } from "#dist/lake/tables/timetable.js";
import { alertListings, alerts, vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";

export const NOON = Date.parse("2024-05-06T12:00:00Z");
export const [MINUTE, DAY] = [60_000, 86_400_000];
/** Has a phrase, a macro and an escape, to Solr's eye. */
export const ODD_NAME = `Clark/Lake "\${x}" \\`;

/** Records a version of a feed's timetable. `parts` is a list of `[table, rows]`. */
export async function addTimetable(lake, feed, timetable_id, recorded_at, parts, kind = "gtfs") {
  for (const [table, rows] of [...parts, [timetables, [{ kind }]]]) {
    await appendRows(
      lake,
      table,
      feed,
      rows.map((row) => ({ timetable_id, recorded_at, ...row })),
    );
  }
}

export function train(vehicle_id, event_timestamp, route_id, destination, stop_name, more) {
  return { vehicle_id, event_timestamp, route_id, destination, stop_name, is_delayed: false, ...more };
}

/** Records reports as Train Tracker's, which are searched one by one unless a setting says otherwise. */
export async function addTrains(lake, rows, feed = "trains") {
  await appendRows(lake, feedFormats, feed, [{ format: "cta", recorded_at: NOON }]);
  await appendRows(lake, vehicleLocations, feed, rows);
}

const stop = (stop_id, stop_name, more) => ({ stop_id, stop_name, ...more });
const north = (meters) => ({ latitude: 52 + meters / 111_195, longitude: 21 });
const call = (route_id, stop_sequence, stop_id) => ({ route_id, variant_id: "a", stop_sequence, stop_id });

/** Four feeds that have every kind of document between them. */
export async function addCity(lake) {
  await addTimetable(lake, "buses", "v1", NOON - DAY, [
    [
      stops,
      [
        stop("s1", "Łódź Fabryczna", north(900)),
        stop("s2", "Market", { ...north(300), parent_station: "hub" }),
        stop("s3", "Market Square", north(2000)),
        stop("s4", "Old Market", north(100)),
        stop("s5", "Abbey", { stop_desc: "Towards the market", stop_code: "7044" }),
        stop("s6", "Große Straße", { stop_desc: "ＪＲ Nº３" }),
        stop("s7", "Πλατεία Συντάγματος"),
        stop("s8", "Marker Lane"),
        stop("s9", "Fish OR Chips"),
        stop("hub", "Interchange", { location_type: 1 }),
      ],
    ],
    [
      routes,
      [
        { route_id: "r10", route_short_name: "10", route_long_name: "Harbour" },
        { route_id: "r9", route_short_name: "9", route_long_name: "Airport" },
      ],
    ],
    [routeStops, [call("r9", 1, "s1"), call("r9", 2, "s2"), { ...call("r10", 1, "s2"), headsign: "Lighthouse" }]],
    [trips, [{ trip_id: "t1", route_id: "r9", service_id: "all", trip_headsign: "Terminal" }]],
  ]);
  await appendRows(lake, vehicleLocations, "buses", [
    { vehicle_id: "b1", event_timestamp: NOON - MINUTE, route_id: "r10" },
    { vehicle_id: "b1", event_timestamp: NOON, vehicle_label: "4021", trip_id: "t1", stop_id: "s1", ...north(500) },
  ]);
  const informed_entities = JSON.stringify([{ route_id: "r10" }, { route_id: null, stop_id: "s1" }]);
  await appendRows(lake, alerts, "buses", [
    { alert_id: "a1", observed_at: NOON - DAY, header: "Bridge works" },
    { alert_id: "a1", observed_at: NOON, header: "Bridge closed", description: "Use the ferry.", informed_entities },
  ]);
  await appendRows(lake, alertListings, "buses", [{ source: "", observed_at: NOON - DAY, alert_ids: '["a1"]' }]);
  await appendRows(lake, stations, "bikes", [
    { station_id: "1", observed_at: NOON - DAY, name: "Docks" },
    { station_id: "1", observed_at: NOON, name: "Quayside", address: "3 Rope Walk", ...north(200) },
  ]);
  const car = { vehicle_id: "c", observed_at: NOON };
  await appendRows(lake, linkObservations, "roads", [
    { ...car, platoon_size: 1, link_id: "W1-E1" },
    { ...car, platoon_size: 1, state: "trip_end" },
  ]);
  await appendRows(
    lake,
    emissions,
    "roads",
    ["W1-E1", "ring#2"].map((link_id, at) => ({ ...car, observed_at: NOON + at, step_seconds: 1, link_id })),
  );
  await addTrains(lake, [
    train("801", NOON - 8 * DAY, "red", "Howard", "Wilson"),
    train("700", NOON - 8 * DAY, "org", "Midway", "Pulaski"),
    train("801", NOON - DAY, "red", "Howard", "Belmont"),
    train("801", NOON, "red", "Howard", "Addison", { is_delayed: true, ...north(50) }),
    train("102", NOON, "blue", "O'Hare", "Belmont"),
    train("102", NOON - MINUTE, "blue", "O'Hare", "Logan Square"),
    train("401", NOON - 2 * MINUTE, "brn", "Loop", ODD_NAME),
  ]);
}

const LINES = [
  ["red", "Howard"],
  ["blue", "O'Hare"],
  ["red", "95th/Dan Ryan"],
];

/** Train Tracker's reply for the `tick`th quarter of a minute after `start`, with a new report of three trains. */
export function trainTrackerReply(start, tick) {
  const prdt = new Date(start + tick * 15_000).toLocaleString("sv", { timeZone: "America/Chicago" }).replace(" ", "T");
  const route = LINES.map(([name, destNm], at) => ({
    "@name": name,
    train: { rn: `${at + 1}01`, prdt, destNm, nextStaNm: `Station ${tick % 4}`, isDly: `${+(tick % 5 === at)}` },
  }));
  return JSON.stringify({ ctatt: { tmst: prdt, errCd: "0", errNm: null, route } });
}
