import assert from "node:assert/strict";
import { test } from "node:test";
import iconv from "iconv-lite";
import { assertRefused, assertRows, decode } from "#support/feeds.js";
import { lines, timetableFiles, zipOf } from "#support/files.js";

const timetable = async (changes, options) => decode(await zipOf(timetableFiles(changes)), options);
const calls = (...rows) => ({
  "stop_times.txt": lines("trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled", ...rows),
});
const column = (result, table, name) => result.rows[table].map((row) => row[name]);
const idOf = (result) => result.rows.timetables[0].timetable_id;

test("a timetable fills its tables, and is listed last", async () => {
  const result = await timetable();
  assert.equal(Object.keys(result.rows).at(-1), "timetables");
  assert.equal(result.batchSizes.at(-1), 1);
  assertRows(result, "timetables", [
    {
      kind: "gtfs",
      timezone: "Europe/Warsaw",
      agency_name: "River Buses",
      first_service_date: "2024-05-06",
      last_service_date: "2024-05-13",
      recorded_at: "2025-06-01T12:00:00Z",
    },
  ]);
  assertRows(result, "routes", [{ route_id: "007", route_type: 3, route_color: "009933" }]);
  assertRows(result, "trips", [{ trip_id: "t1", start_seconds: 28_800, end_seconds: 30_000, shape_id: null }]);
  assert.deepEqual(column(result, "stop_times", "departure_seconds"), [28_800, 29_160, 30_000]);
  assert.deepEqual(column(result, "stops", "latitude"), [50, 50.01, 50.04]);
  assert.deepEqual(column(result, "service_dates", "service_date"), ["2024-05-06", "2024-05-07", "2024-05-13"]);
  assert.deepEqual(result.rejects, []);
});

test("a version is its content, whatever the sub-folder, order, compression or __MACOSX", async () => {
  const plain = await timetable();
  const moved = Object.entries(timetableFiles())
    .toReversed()
    .flatMap(([name, text]) => [
      [`export/${name.toUpperCase()}`, text],
      [`__MACOSX/export/._${name}`, "junk"],
    ]);
  assert.deepEqual((await decode(await zipOf(Object.fromEntries(moved), { compress: false }))).rows, plain.rows);
  const changed = await timetable(calls("t1,09:00:00,09:00:00,A,1,"));
  assert.notEqual(idOf(changed), idOf(plain));
  assertRows(changed, "trips", [{ trip_id: "t1", timetable_id: idOf(changed) }]);
});

test("a known version gives only its listing", async () => {
  const plain = await timetable();
  const again = await timetable({}, { knownTimetables: new Set([idOf(plain)]) });
  assert.deepEqual(again.rows, { timetables: plain.rows.timetables });
});

test("times pass 24:00, lack a leading zero, or wrap at midnight", async () => {
  const result = await timetable(calls("t1,8:05:00,,A,1,", "t1,,11:58 PM,B,2,", "t1,00:03:00,25:10:00,C,3,"));
  assert.deepEqual(column(result, "stop_times", "arrival_seconds"), [29_100, 86_280, 86_580]);
  assert.deepEqual(column(result, "stop_times", "departure_seconds"), [29_100, 86_280, 90_600]);
});

test("blank times follow the shape, else the distance between stops, else the count of stops", async () => {
  const middle = async (distances, stop) => {
    const rows = [`t1,00:00:00,00:01:00,A,1,`, `t1,,,${stop},2,`, `t1,00:09:00,00:10:00,C,3,`];
    const { rows: tables } = await timetable(calls(...rows.map((row, index) => row + distances[index])));
    assert.deepEqual(
      tables.stop_times.map((row) => row.interpolated),
      [false, true, false],
    );
    return tables.stop_times[1].arrival_seconds;
  };
  assert.equal(await middle([0, 300, 400], "B"), 420);
  assert.equal(await middle(["", "", ""], "B"), 180);
  assert.equal(await middle(["", "", ""], "unlisted"), 300);
  const open = await timetable(calls("t1,08:00:00,,A,1,", "t1,,,B,2,"));
  assert.deepEqual(column(open, "stop_times", "arrival_seconds"), [28_800, null]);
});

test("unsorted calls make variants, in which a stop may come twice", async () => {
  const result = await timetable({
    "trips.txt": lines(
      "route_id,service_id,trip_id,trip_headsign",
      "007,week,t1,Ring",
      "007,week,t2,Ring",
      "007,week,t3,Quay",
      "007,week,t4,",
    ),
    ...calls(
      "t2,09:20:00,,A,30,",
      "t1,08:20:00,,A,10,",
      "t3,07:00:00,,C,1,",
      "t1,08:00:00,,A,1,",
      "t2,09:00:00,,A,0,",
      "t1,08:10:00,,B,2,",
      "t2,09:10:00,,B,5,",
    ),
  });
  const [ring, sameRing, other, none] = column(result, "trips", "variant_id");
  assert.deepEqual([sameRing, none], [ring, null]);
  assertRows(result, "route_stops", [
    { variant_id: ring, stop_sequence: 1, stop_id: "A", headsign: "Ring", trips: 2 },
    { variant_id: ring, stop_sequence: 2, stop_id: "B" },
    { variant_id: ring, stop_sequence: 3, stop_id: "A" },
    { variant_id: other, stop_sequence: 1, stop_id: "C", headsign: "Quay", trips: 1 },
  ]);
  assert.deepEqual(column(result, "trips", "start_seconds"), [28_800, 32_400, 25_200, null]);
});

test("calendar_dates.txt changes a calendar, or stands alone", async () => {
  const exceptions = {
    "calendar_dates.txt": lines("service_id,date,exception_type", "week,20240506,2", "week,20240511,1"),
  };
  assert.deepEqual(column(await timetable(exceptions), "service_dates", "service_date"), [
    "2024-05-07",
    "2024-05-11",
    "2024-05-13",
  ]);
  const alone = await timetable({ ...exceptions, "calendar.txt": undefined });
  assert.deepEqual(column(alone, "service_dates", "service_date"), ["2024-05-11"]);
  assert.deepEqual((await timetable({ "calendar.txt": "" })).reasons, ["no_service"]);
});

test("a calendar without end is expanded to a horizon, and spreadsheet dates are read", async () => {
  const withPeriod = (period) =>
    timetable({ "calendar.txt": timetableFiles()["calendar.txt"].replace("20240506,20240513", period) });
  assertRows(await withPeriod("19700101,99991231"), "timetables", [
    { first_service_date: "2000-01-03", last_service_date: "2050-12-27" },
  ]);
  assertRows(await withPeriod("06/05/2024,13/05/2024"), "timetables", [{ first_service_date: "2024-05-06" }]);
  await assertRefused(withPeriod("06/05/2024,07/05/2024"), /^calendar.txt: Line 2: .*--date-order/);
});

test("frequencies are kept and not expanded, and shapes are read", async () => {
  const result = await timetable({
    "frequencies.txt": lines(
      "trip_id,start_time,end_time,headway_secs,exact_times",
      "t1,6:00:00,25:00:00,600,1",
      "t1,5:00:00,6:00:00,0,",
    ),
    "shapes.txt": lines("shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence", "s,50,20,1", "s,0,0,2"),
  });
  assertRows(result, "frequencies", [
    { start_seconds: 21_600, end_seconds: 90_000, headway_seconds: 600, exact_times: true },
  ]);
  assertRows(result, "shapes", [{ shape_id: "s", latitude: 50, longitude: 20 }]);
  assert.equal(result.rows.stop_times.length, 3);
  assert.deepEqual(result.reasons, ["bad_number", "bad_position"]);
});

test("byte-order marks, code pages, short rows and ids that look like nulls are read", async () => {
  const result = await timetable({
    "routes.txt": "\ufeffroute_id,route_long_name,route_color\r\nNA\r\n",
    "stops.txt": iconv.encode(
      lines("stop_id;stop_name;stop_lat;stop_lon", "A;Poznań;52,4;16,9", "B;Toruń;0;0"),
      "windows-1250",
    ),
  });
  assertRows(result, "routes", [{ route_id: "NA", route_long_name: null }]);
  assertRows(result, "stops", [
    { stop_name: "Poznań", latitude: 52.4 },
    { stop_name: "Toruń", latitude: null },
  ]);
});

test("a bad row names its file and line, and costs no other", async () => {
  const result = await timetable(
    calls("t1,08:00:00,,A,1,", "gone,08:00:00,,A,1,", "t1,8h,,B,2,", "t1,,,B,3000000000,", "t1,08:01:00,,B,1,"),
  );
  assert.deepEqual(result.reasons, ["unknown_trip", "bad_time", "bad_number", "duplicate_id"]);
  assert.match(result.rejects[0].detail, /^stop_times.txt: Line 3: /);
  assertRows(result, "stop_times", [{ stop_id: "A" }]);
});

test("what is no whole timetable is refused with the cause", async () => {
  await assertRefused(timetable({ "stop_times.txt": undefined }), /stop_times.txt is missing/);
  await assertRefused(timetable({ "trips.txt": "trip_id,route_id\n" }), /^trips.txt: It has no column for service_id/);
  await assertRefused(timetable({ "agency.txt": undefined }), /--timezone/);
  assertRows(await timetable({ "agency.txt": undefined }, { timezone: "UTC" }), "timetables", [{ timezone: "UTC" }]);
  await assertRefused(decode(await zipOf({ "notes.txt": "hello" })), /without a timetable/);
  await assertRefused(decode((await zipOf(timetableFiles())).subarray(0, 300)), /damaged or incomplete zip/);
  await assertRefused(decode("<html><title>Gone</title></html>", { format: "gtfs" }), /web page/);
  const altered = await zipOf(timetableFiles(), { compress: false });
  altered.write("Hill", altered.indexOf("Mill"));
  await assertRefused(decode(altered), /checksum of stops.txt/);
});

test("a code fence and a row of totals are no stops, and one name in an unclear code page asks for it", async () => {
  const result = await timetable({ "stops.txt": lines("```", "stop_id,stop_name", "A,Mill", "Total,", "```") });
  assertRows(result, "stops", [{ stop_id: "A" }]);
  assert.deepEqual(result.reasons, ["bad_row"]);
  const chinese = iconv.encode(lines("stop_id,stop_name", "A,Mill", "B,北京站"), "gbk");
  await assertRefused(timetable({ "stops.txt": chinese }), /^stops.txt: Line 3: .*--encoding/);
});
