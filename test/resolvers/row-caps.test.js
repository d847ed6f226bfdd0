import assert from "node:assert/strict";
import { test } from "node:test";
import { freeVehicles, stationStatus } from "#dist/lake/tables/bikes.js";
import { polls } from "#dist/lake/tables/journal.js";
import { emissions, linkObservations } from "#dist/lake/tables/road.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";
import { addTimetable, at, drive, iso, point, rangeArgument, record, tripOf } from "#support/transit.js";

const DAY = rangeArgument(at("0:00"), at("24:00"));
const PLACE = 'feed: "f", latitude: 0, longitude: 0';

/** Each has two rows or more. */
const LISTS = [
  `emissionsByLink(${DAY})`,
  `fastestLinks(${DAY}, top: 2)`,
  `fastestStopLinks(${DAY}, top: 2, minPassages: 1)`,
  `fewestVehicleLinks(${DAY}, top: 2)`,
  `freeVehicles(feed: "f", at: "${iso(at("8:00"))}")`,
  `headwaysByStop(${DAY})`,
  `linkWindows(${DAY}, size: "24h")`,
  `longestLinkSpans(${DAY}, top: 2)`,
  `longestTrips(${DAY}, top: 2)`,
  `outages(${DAY})`,
  `punctualityByStop(${DAY})`,
  `routeWindows(${DAY}, size: "10m")`,
  `slowestStopLinks(${DAY}, top: 2, minPassages: 1)`,
  `stationAvailability(${DAY})`,
  `timeDistance(${DAY}, routeId: "r")`,
];
const COUNTED = [
  `emissionsByLink(${DAY}, first: 2)`,
  `linkObservations(${DAY}, first: 2)`,
  `missedTrips(${DAY}, first: 2)`,
  `nearestStations(${PLACE}, first: 2)`,
  `nearestStops(${PLACE}, first: 2)`,
  `predictions(${DAY}, kind: ARRIVAL_DELAY, first: 2)`,
  `rejects(${DAY}, first: 2)`,
  "search(first: 2)",
  `stationHistory(${DAY}, stationId: "a", first: 2)`,
  `stopVisits(${DAY}, first: 2)`,
  'upcomingArrivals(feed: "f", stopId: "A", first: 2)',
  `vehicleTrack(${DAY}, vehicleId: "a", first: 2)`,
];

test("each list refuses to pass `limits.rows`, rather than be cut short", async (t) => {
  const lake = await openTestLake(t);
  const addTwo = (table, rowOf) =>
    appendRows(
      lake,
      table,
      "f",
      ["a", "b"].map((id) => ({ observed_at: at("8:00"), ...rowOf(id) })),
    );
  await addTimetable(lake, [tripOf("a", "8:00"), tripOf("b", "8:10")]);
  await record(lake, [...drive("a", at("8:00"), { route_id: "r" }), ...drive("b", at("8:10"), { route_id: "r" })]);
  await addTwo(linkObservations, (id) => ({
    vehicle_id: id,
    link_id: id,
    platoon_size: 1,
    speed: 10,
    position_meters: 5,
  }));
  await addTwo(emissions, (id) => ({ vehicle_id: id, link_id: id, step_seconds: 1, co2_mg_s: 1 }));
  await addTwo(freeVehicles, (id) => ({ vehicle_id: id, ...point(0) }));
  for (const observed_at of [at("8:00"), at("8:01")]) {
    await addTwo(stationStatus, (id) => ({ station_id: id, observed_at, bikes_available: 1, docks_available: 1 }));
  }
  await addTwo(polls, (id) => ({ poll_id: id, polled_at: at("8:00"), source: id, outcome: "timeout" }));
  const ask = await apiOn(lake, { limits: { rows: 1 } });
  for (const field of [...LISTS, ...COUNTED]) {
    const message = LISTS.includes(field) ? /more than 1 rows\. / : /`first` is 2\. Give at most 1\./;
    await t.test(field.replace(DAY, "…"), () =>
      assert.rejects(ask(`{ ${field} { __typename } }`), { code: "LIMIT_EXCEEDED", message }),
    );
  }
});
