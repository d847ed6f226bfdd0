import assert from "node:assert/strict";
import { test } from "node:test";
import { MINUTE, SECOND } from "#dist/base/time.js";
import { polls } from "#dist/lake/tables/journal.js";
import { stopTimeUpdates } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";
import { addTimetable, at, drive, iso, lineOf, rangeArgument, record, seconds, tripOf } from "#support/transit.js";

const DAY = rangeArgument(at("0:00"), at("24:00"));

async function cityOf(t, trips, reports, options) {
  const lake = await openTestLake(t);
  await addTimetable(lake, trips, options);
  await record(lake, reports);
  return Object.assign(await apiOn(lake), { lake });
}

/** A poll a minute, which fails when `isDown`. */
function addPolls(lake, from, to, isDown = () => false) {
  const times = Array.from({ length: (to - from) / MINUTE }, (_, minute) => from + minute * MINUTE);
  const rows = times.map((time) => {
    return { poll_id: `${time}`, polled_at: time, source: "positions", outcome: isDown(time) ? "timeout" : "ok" };
  });
  return appendRows(lake, polls, "f", rows);
}

test("punctuality", async (t) => {
  const delays = [-61, -60, 0, 300, 301];
  const trips = delays.map((_, index) =>
    tripOf(`t${index}`, seconds("8:00") + 1800 * index, { route: index < 3 ? "r" : "s" }),
  );
  // The first stop's departure is timed 6 s after the vehicle sets off.
  const reports = delays.flatMap((delay, index) =>
    drive(`t${index}`, at("8:00") + (1800 * index + delay - 6) * SECOND),
  );
  const ask = await cityOf(t, trips, reports);
  const atA = `${DAY}, stopId: "A"`;

  await t.test("on time is 60 s early to 300 s late, both included, unless the caller says otherwise", async () => {
    const fields = "visits onTimeShare earlyShare lateShare medianDelaySeconds p25DelaySeconds meanDelaySeconds";
    assert.deepEqual(
      await ask(
        `{ usual: punctuality(${atA}) { ${fields} } strict: punctuality(${atA}, earlySeconds: 0, lateSeconds: 0) { onTimeShare } }`,
      ),
      {
        usual: {
          visits: 5,
          onTimeShare: 0.6,
          earlyShare: 0.2,
          lateShare: 0.2,
          medianDelaySeconds: 0,
          p25DelaySeconds: -60,
          meanDelaySeconds: 96,
        },
        strict: { onTimeShare: 0.2 },
      },
    );
    await assert.rejects(ask(`{ punctuality(${DAY}, earlySeconds: -60) { visits } }`), { code: "BAD_ARGUMENT" });
  });

  await t.test("a visit counts at its actual time, and an empty range gives nulls", async () => {
    const within = async (from, to) =>
      (await ask(`{ punctuality(${rangeArgument(from, to)}) { visits onTimeShare } }`)).punctuality;
    assert.deepEqual(await within(at("7:58:59"), at("7:59")), { visits: 1, onTimeShare: 0 });
    assert.deepEqual(await within(at("7:00"), at("7:58:59")), { visits: 0, onTimeShare: null });
  });

  await t.test("by route, stop, hour and window", async () => {
    const answer = await ask(`{
      routes: punctualityByRoute(${atA}) { routeId visits }
      stops: punctualityByStop(${DAY}, routeId: "s") { stopName visits }
      hours: punctualityByHour(${atA}) { hour visits }
      cells: punctualityByRouteAndHour(${atA}) { routeId hour visits }
      windows: punctualityWindows(${rangeArgument(at("8:00"), at("10:00"))}, stopId: "A", size: "1h", slide: "30m") { start visits }
    }`);
    const table = (name) => answer[name].map((row) => Object.values(row).join(" "));
    assert.deepEqual(table("routes"), ["r 3", "s 2"]);
    assert.deepEqual(table("stops"), ["Stop A 2", "Stop B 2", "Stop C 2", "Stop D 2", "Stop E 2"]);
    assert.deepEqual(table("hours"), ["7 1", "8 1", "9 2", "10 1"]);
    assert.deepEqual(table("cells"), ["r 7 1", "r 8 1", "r 9 1", "s 9 1", "s 10 1"]);
    assert.deepEqual(
      table("windows"),
      ["8:00 1", "8:30 1", "9:00 2", "9:30 1"].map((row) => `${iso(at(row.split(" ")[0]))} ${row.at(-1)}`),
    );
  });

  await t.test("pages of visits join up", async () => {
    const seen = [];
    for (let after = null, pages = 0; after !== null || pages === 0; pages++) {
      const { stopVisits } = await ask(
        `query ($after: String) { stopVisits(${DAY}, first: 9, after: $after) { nextCursor items { tripId stopId } } }`,
        { after },
      );
      seen.push(...stopVisits.items.map(({ tripId, stopId }) => tripId + stopId));
      after = stopVisits.nextCursor;
    }
    assert.deepEqual(
      seen,
      trips.flatMap(({ id, calls }) => calls.map(([stop]) => id + stop)),
    );
    await assert.rejects(ask(`{ stopVisits(${DAY}, after: "x") { nextCursor } }`), { code: "BAD_ARGUMENT" });
  });

  await t.test("a vehicle has the delay and the route of the moment that is asked for", async () => {
    const vehiclesAt = async (time) =>
      (await ask(`{ vehicles(feed: "f", at: "${iso(time)}") { routeId delaySeconds } }`)).vehicles;
    assert.deepEqual(await vehiclesAt(at("8:31")), [{ routeId: "r", delaySeconds: -66 }]);
    assert.deepEqual(await vehiclesAt(at("10:07")), [{ routeId: "s", delaySeconds: 295 }]);
    assert.deepEqual(await vehiclesAt(at("10:13")), [{ routeId: "s", delaySeconds: 280 }]);
  });
});

const everyTenMinutes = (count) =>
  Array.from({ length: count }, (_, index) => tripOf(`t${index}`, seconds("8:00") + 600 * index));
const leaving = (minutes) =>
  minutes.flatMap((minute, index) => (minute === null ? [] : drive(`t${index}`, at("8:00") + minute * MINUTE)));

test("headways of 10, 10, 10, 28, 1 and 1 minutes give a mean wait of 9.05, which is 4.05 in excess", async (t) => {
  const ask = await cityOf(t, everyTenMinutes(7), leaving([0, 10, 20, 30, 58, 59, 60]));
  const { headways, headwaysByStop, headwaysByRoute, headwaysByHour } = await ask(`{
    headways(${DAY}, stopId: "C") {
      headways meanHeadwaySeconds scheduledHeadwaySeconds bunchedShare meanWaitSeconds scheduledWaitSeconds excessWaitSeconds
    }
    headwaysByStop(${DAY}) { stopId } headwaysByRoute(${DAY}) { routeId headways } headwaysByHour(${DAY}, stopId: "A") { hour headways }
  }`);
  assert.deepEqual(headways, {
    headways: 6,
    meanHeadwaySeconds: 600,
    scheduledHeadwaySeconds: 600,
    bunchedShare: 2 / 6,
    meanWaitSeconds: 543,
    scheduledWaitSeconds: 300,
    excessWaitSeconds: 243,
  });
  assert.deepEqual(
    headwaysByStop.map(({ stopId }) => stopId),
    ["A", "B", "C", "D"],
  );
  assert.deepEqual(headwaysByRoute, [{ routeId: "r", headways: 24 }]);
  assert.deepEqual(headwaysByHour, [
    { hour: 8, headways: 5 },
    { hour: 9, headways: 1 },
  ]);
});

test("bunched is under a quarter of the scheduled headway, not at it", async (t) => {
  const ask = await cityOf(t, everyTenMinutes(3), leaving([15, 17.5, 17.5 + 149 / 60]));
  assert.deepEqual(await ask(`{ headways(${DAY}, stopId: "B") { bunchedShare } }`), {
    headways: { bunchedShare: 0.5 },
  });
});

test("a stop has headways although a timetable in whole minutes gives it the time of the last stop", async (t) => {
  const trips = everyTenMinutes(3);
  for (const { calls } of trips) calls[3][1] = calls[4][1];
  const ask = await cityOf(t, trips, leaving([0, 10, 20]));
  assert.deepEqual(await ask(`{ headways(${DAY}, stopId: "D") { headways scheduledHeadwaySeconds } }`), {
    headways: { headways: 2, scheduledHeadwaySeconds: 600 },
  });
});

test("a trip that never ran is missed and leaves a gap, but not while polling was down", async (t) => {
  const trips = [...everyTenMinutes(9), tripOf("sunday", "8:05", { service: "sundays" })];
  const ask = await cityOf(t, trips, leaving([0, null, 20, 30, null, null, 60, null, 80]));
  await addPolls(ask.lake, at("7:30"), at("10:00"), (time) => time >= at("8:40") && time < at("9:00"));
  const cancellation = {
    trip_key: "t7",
    stop_key: "",
    observed_at: at("8:00"),
    trip_id: "t7",
    trip_schedule_relationship: "CANCELED",
  };
  await appendRows(ask.lake, stopTimeUpdates, "f", [cancellation]);
  const { missedTrips, headways } = await ask(`{
    missedTrips(${DAY}) { expected missed unwatched missedShare trips { tripId scheduledStart cancelled } }
    headways(${DAY}, stopId: "B") { headways meanHeadwaySeconds }
  }`);
  assert.deepEqual(missedTrips, {
    expected: 7,
    missed: 2,
    unwatched: 2,
    missedShare: 2 / 7,
    trips: [
      { tripId: "t1", scheduledStart: iso(at("8:10")), cancelled: false },
      { tripId: "t7", scheduledStart: iso(at("9:10")), cancelled: true },
    ],
  });
  assert.deepEqual(headways, { headways: 3, meanHeadwaySeconds: 1000 });
});

test("each exact run of a repeating trip is expected, and is cancelled by itself", async (t) => {
  const frequency = {
    start_seconds: seconds("8:00"),
    end_seconds: seconds("8:30"),
    headway_seconds: 600,
    exact_times: true,
  };
  const ask = await cityOf(
    t,
    [tripOf("t", "5:00", { frequency })],
    drive("t", at("8:10"), { trip_start_time: "08:10:00" }),
  );
  await addPolls(ask.lake, at("7:30"), at("9:00"));
  const cancellation = {
    trip_key: "t",
    stop_key: "",
    observed_at: at("7:50"),
    trip_id: "t",
    trip_start_time: "8:20:00",
  };
  await appendRows(ask.lake, stopTimeUpdates, "f", [{ ...cancellation, trip_schedule_relationship: "CANCELED" }]);
  const { missedTrips } = await ask(`{ missedTrips(${DAY}) { expected trips { tripId cancelled } } }`);
  assert.deepEqual(missedTrips, {
    expected: 3,
    trips: [
      { tripId: "t@08:00:00", cancelled: false },
      { tripId: "t@08:20:00", cancelled: true },
    ],
  });
});

test("links are ranked by speed, and a short trip shares the chart's axis with the long ones", async (t) => {
  const trips = [tripOf("long", "8:00"), tripOf("short", "8:30", { stops: lineOf(5).slice(2) })];
  const heldUp = drive("long", at("8:00")).map((report, step) => ({
    ...report,
    event_timestamp: report.event_timestamp + (step > 7 ? 100 * SECOND : 0),
  }));
  const ask = await cityOf(t, trips, [...heldUp, ...drive("short", at("8:26:40")).slice(10)]);
  const { slowestStopLinks, fastestStopLinks, timeDistance } = await ask(`{
    slowestStopLinks(${DAY}, minPassages: 1) { rank fromStopName toStopId routeIds medianSeconds scheduledSeconds }
    fastestStopLinks(${DAY}, minPassages: 2, top: 9) { fromStopId meanSpeed }
    timeDistance(${DAY}, routeId: "r") { stops { stopId } trips { tripId points { distanceMeters } } }
  }`);
  assert.deepEqual(slowestStopLinks, [
    { rank: 1, fromStopName: "Stop B", toStopId: "C", routeIds: ["r"], medianSeconds: 200, scheduledSeconds: 100 },
  ]);
  assert.deepEqual(fastestStopLinks.map((link) => [link.fromStopId, Math.round(link.meanSpeed)]).sort(), [
    ["C", 10],
    ["D", 10],
  ]);
  assert.deepEqual(
    timeDistance[0].trips.map(({ tripId, points }) => [tripId, ...points.map((each) => each.distanceMeters)]),
    [
      ["long", 0, 1000, 2000, 3000, 4000],
      ["short", 2000, 3000, 4000],
    ],
  );
});

test("the match rate counts trip ids that the timetable lacks, and those outside its calendar", async (t) => {
  const trips = [tripOf("known", "8:00"), tripOf("sunday", "8:00", { service: "sundays" })];
  const reports = ["known", "sunday", "stranger", "ghost", null].flatMap((id) => drive(id, at("8:00")));
  const ask = await cityOf(t, trips, reports);
  const { tripMatching } = await ask(`{
    tripMatching(${DAY}) { reports reportsWithTrip trips matchedTrips matchRate outsideCalendar placedShare unmatchedTripIds }
  }`);
  assert.deepEqual(tripMatching, {
    reports: 105,
    reportsWithTrip: 84,
    trips: 4,
    matchedTrips: 2,
    matchRate: 0.5,
    outsideCalendar: 1,
    placedShare: 1,
    unmatchedTripIds: ["ghost", "stranger"],
  });
});

test("a feed without a timetable has empty answers over any range, and says why it can't predict", async (t) => {
  const lake = await openTestLake(t);
  await record(lake, drive("t", at("8:00")));
  const ask = await apiOn(lake);
  for (const range of [rangeArgument(0, Date.parse("2999-01-01")), rangeArgument(0, 0)]) {
    const answer = await ask(`{
      punctuality(${range}) { visits } headways(${range}) { headways } missedTrips(${range}) { expected trips { tripId } }
      timeDistance(${range}, routeId: "r") { directionId } slowestStopLinks(${range}) { rank } tripMatching(${range}) { matchedTrips }
      vehicles(feed: "f", at: "${iso(at("8:01"))}") { delaySeconds }
    }`);
    assert.deepEqual(Object.values(answer), [
      { visits: 0 },
      { headways: 0 },
      { expected: 0, trips: [] },
      [],
      [],
      { matchedTrips: 0 },
      [{ delaySeconds: null }],
    ]);
  }
  await assert.rejects(ask(`{ predictDelay(feed: "f", tripId: "t") { stopId } }`), {
    code: "NOT_FOUND",
    message: /no timetable/,
  });
});
