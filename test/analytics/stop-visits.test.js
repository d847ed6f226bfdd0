import assert from "node:assert/strict";
import { test } from "node:test";
import { stopVisitsDerivation } from "#dist/analytics/delays/derive.js";
import { serviceDayStart } from "#dist/analytics/timetable/service-day.js";
import { versionsOn } from "#dist/analytics/timetable/versions.js";
import { HOUR, MINUTE } from "#dist/base/time.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { stopVisits, tripProgress, tripsPerformed } from "#dist/lake/tables/performed.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";
import { addTimetable, at, busyLine, DATE, drive, record, seconds, tripOf } from "#support/transit.js";

/** Each trip's service date, id and delay in minutes at its third stop. */
async function delaysAtC(lake) {
  const visits = await rowsOf(lake, stopVisits, { equals: { stop_id: "C" } });
  return visits.map((visit) => [visit.service_date, visit.trip_id_performed, Math.round(visit.delay_seconds / 60) + 0]);
}

const derivedRows = (lake) =>
  Promise.all([stopVisits, tripsPerformed, tripProgress].map((table) => rowsOf(lake, table)));

test("a service day starts at noon minus 12 hours, which is not midnight on either clock-change day", () => {
  const start = (date) => new Date(serviceDayStart(date, "America/New_York")).toISOString();
  assert.equal(start("2025-03-08"), "2025-03-08T05:00:00.000Z");
  assert.equal(start("2025-03-09"), "2025-03-09T04:00:00.000Z");
  assert.equal(start("2025-11-02"), "2025-11-02T05:00:00.000Z");
});

test("the version of a service date is the newest in force, or for an archive the one whose service began last", () => {
  const version = (timetableId, recorded, firstServiceDate, lastServiceDate) => {
    return { timetableId, recordedAt: Date.parse(recorded), zone: "UTC", firstServiceDate, lastServiceDate };
  };
  const versions = [
    version("spring", "2025-05-01", "2025-03-01", "2025-06-30"),
    version("winter", "2025-05-02", "2025-01-01", "2025-04-30"),
    version("summer", "2025-06-10", "2025-06-20", "2025-09-30"),
  ];
  const on = (date) => versionsOn(versions, date).map(({ timetableId }) => timetableId);
  assert.deepEqual(on("2025-02-01"), ["winter"]);
  assert.deepEqual(on("2025-03-15"), ["spring"]);
  assert.deepEqual(on("2025-06-15"), ["spring"]);
  assert.deepEqual(on("2025-06-25"), ["summer", "spring"]);
  assert.deepEqual(on("2025-12-01"), ["summer"]);
  assert.deepEqual(versionsOn([], DATE), []);
});

test("positions imported before their timetable get their visits when it comes", async (t) => {
  const lake = await openTestLake(t);
  await record(lake, drive("t", at("8:02")));
  assert.deepEqual(await delaysAtC(lake), []);
  await addTimetable(lake, [tripOf("t", "8:00")], { recordedAt: at("0:00", "2026-01-01") });
  await runDerivation(lake, stopVisitsDerivation);

  const visits = await rowsOf(lake, stopVisits);
  assert.deepEqual(
    visits.map((visit) => visit.scheduled_stop_sequence),
    [10, 20, 30, 40, 50],
  );
  assert.deepEqual([visits[0].actual_arrival_time, visits[0].actual_departure_time], [null, at("8:02:06")]);
  assert.deepEqual([visits[4].actual_arrival_time, visits[4].actual_departure_time], [at("8:08:25"), null]);
  assert.deepEqual([visits[2].previous_stop_id, visits[2].link_seconds, visits[2].known_at], ["B", 100, at("8:05:40")]);
  const [trip] = await rowsOf(lake, tripsPerformed);
  assert.deepEqual(
    [trip.vehicle_id, trip.actual_trip_start, trip.actual_trip_end, trip.reports, trip.visited_stops],
    ["bus-t", at("8:02:06"), at("8:08:25"), 21, 5],
  );
});

test("a trip past 24:00 belongs to yesterday's service, even if its reports give today's date", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("night", "24:30"), tripOf("midnight", "23:58")], { dates: [DATE, "2025-03-05"] });
  await record(lake, [
    ...drive("night", at("24:31"), { service_date: "2025-03-05" }),
    ...drive("night", at("48:33")),
    ...drive("midnight", at("23:58")),
  ]);
  assert.deepEqual(await delaysAtC(lake), [
    [DATE, "midnight", 0],
    [DATE, "night", 1],
    ["2025-03-05", "night", 3],
  ]);
});

test("trips run on time on both clock-change days", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("t", "8:00")], { zone: "America/New_York", dates: ["2025-03-09", "2025-11-02"] });
  await record(lake, [...drive("t", at("12:00", "2025-03-09")), ...drive("t", at("13:00", "2025-11-02"))]);
  assert.deepEqual(await delaysAtC(lake), [
    ["2025-03-09", "t", 0],
    ["2025-11-02", "t", 0],
  ]);
  assert.ok((await rowsOf(lake, stopVisits)).every((visit) => visit.local_hour === 8));
});

test("versions reuse a trip id, each on its own dates, and a later timetable corrects its day", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("t", "8:00"), tripOf("dropped", "9:00")], { dates: [DATE, "2025-03-05"] });
  await record(lake, [...drive("t", at("8:10")), ...drive("t", at("32:10")), ...drive("dropped", at("33:00"))]);
  await addTimetable(lake, [tripOf("t", "8:08")], { id: "v2", recordedAt: at("36:00"), dates: [DATE, "2025-03-05"] });
  await runDerivation(lake, stopVisitsDerivation);
  assert.deepEqual(await delaysAtC(lake), [
    [DATE, "t", 10],
    ["2025-03-05", "dropped", 0],
    ["2025-03-05", "t", 2],
  ]);
  assert.deepEqual(
    (await rowsOf(lake, tripsPerformed)).map((trip) => trip.timetable_id),
    ["v1", "v1", "v2"],
  );
});

test("the runs of a trip that repeats are told apart by their start time", async (t) => {
  const lake = await openTestLake(t);
  const frequency = { start_seconds: seconds("8:00"), end_seconds: seconds("9:00"), headway_seconds: 600 };
  await addTimetable(lake, [tripOf("t", "0:00", { frequency })]);
  await record(lake, [
    ...drive("t", at("8:01"), { vehicle_id: "one", trip_start_time: "8:00:00" }),
    ...drive("t", at("8:13"), { vehicle_id: "two", trip_start_time: "08:10:00" }),
    ...drive("t", at("8:20"), { vehicle_id: "nameless" }),
  ]);
  assert.deepEqual(await delaysAtC(lake), [
    [DATE, "t@08:00:00", 1],
    [DATE, "t@08:10:00", 3],
  ]);
});

test("added trips, and reports hours from the trip's time, are not matched", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("t", "8:00")]);
  await record(lake, [...drive("t", at("8:30"), { schedule_relationship: "ADDED" }), ...drive("t", at("17:00"))]);
  assert.deepEqual(await rowsOf(lake, tripsPerformed), []);
});

test("arriving in pieces, late, and through two processes gives the same rows as one import", async (t) => {
  const { trips, stops, reports } = busyLine(5);
  const whole = await openTestLake(t);
  await addTimetable(whole, trips, { stops });
  await record(whole, reports);

  const folder = tempFolder();
  const [one, other] = [await openTestLake(t, { folder }), await openTestLake(t, { folder })];
  await addTimetable(one, trips, { stops });
  const isLate = (report, index) => report.trip_id === "t1" && index % 3 === 0;
  const pieceOf = (report, index) =>
    Math.floor((report.event_timestamp - at("5:55")) / (8 * MINUTE)) + (isLate(report, index) ? 2 : 0);
  for (const [piece, lake] of [one, one, one, other, one, one, one].entries()) {
    await record(
      lake,
      reports.filter((report, index) => pieceOf(report, index) === piece),
    );
  }
  const expected = await derivedRows(whole);
  assert.equal(expected[0].length, 60);
  assert.deepEqual(await derivedRows(one), expected);
});

test("new reports of a running trip are matched without reading its old ones or rewriting a visit", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("t", "8:00")]);
  const reports = drive("t", at("8:00"));
  await record(lake, reports.slice(0, 15));
  const before = (await lake.snapshot(stopVisits)).files();

  const stream = t.mock.method(lake, "stream", async function* (query) {
    for await (const rows of lake.database.stream(query)) {
      assert.ok(rows.every((row) => row.at >= reports[15].event_timestamp));
      yield rows;
    }
  });
  await record(lake, reports.slice(15));
  assert.equal(stream.mock.callCount(), 1);
  const after = await lake.snapshot(stopVisits);
  assert.ok(before.every((file) => after.has(file.path)));
  assert.equal((await rowsOf(lake, stopVisits)).length, 5);
});

test("a pass that fails half-way is repeated without doubling rows", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(lake, [tripOf("t", "8:00"), tripOf("u", "9:00")]);
  const reports = drive("t", at("8:00"));
  await record(lake, reports.slice(0, 10));
  const commit = t.mock.method(lake.log(stopVisits), "commit", () => Promise.reject(new Error("disk full")));
  await assert.rejects(record(lake, reports.slice(10)), /disk full/);
  commit.mock.restore();
  await record(lake, drive("u", at("8:00") + HOUR));
  assert.deepEqual(
    (await derivedRows(lake)).map((rows) => rows.length),
    [10, 2, 42],
  );
});
