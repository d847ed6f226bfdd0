import assert from "node:assert/strict";
import { test } from "node:test";
import { coordinatesOf } from "#dist/feeds/coordinates.js";
import { instantOf } from "#dist/feeds/provider-time.js";
import { fromEpoch, reportClock, timeFault } from "#dist/feeds/report-clock.js";

const NOW = Date.parse("2024-05-06T10:00:00Z");
const HOUR = 3_600_000;

test("the clock is the fetch time, else the payload's, else the 90th percentile", () => {
  const times = () => Array.from({ length: 101 }, (_, index) => NOW + 100 - index);
  assert.equal(reportClock(NOW + 7, NOW + 8, times), NOW + 7);
  assert.equal(reportClock(undefined, NOW + 8, times), NOW + 8);
  assert.equal(reportClock(undefined, null, times), NOW + 90);
  assert.equal(reportClock(undefined, 0, times), NOW + 90);
});

test("the latest report is never the clock, and garbled times don't count", () => {
  assert.equal(
    reportClock(undefined, null, () => [NOW, Number.NaN, NOW + 48 * HOUR, NOW - 1, 0]),
    NOW,
  );
});

test("a report may be an hour ahead, and any plausible age", () => {
  const reasonOf = (instant) => timeFault(instant, NOW)?.reason;
  assert.equal(reasonOf(NOW + HOUR), undefined);
  assert.equal(reasonOf(NOW + HOUR + 1), "future_time");
  assert.equal(reasonOf(Date.parse("2001-01-01")), undefined);
  for (const instant of [0, -1, Number.NaN, 1e300, Date.parse("1980-01-06")])
    assert.equal(reasonOf(instant), "bad_time");
});

test("epoch times come in any unit, and with fractions", () => {
  for (const scale of [1e-3, 1, 1e3, 1e6]) assert.equal(fromEpoch((NOW + 250) * scale), NOW + 250);
});

test("a time's own offset wins over the zone, and an impossible time is not rolled over", () => {
  for (const text of ["2024-05-06T10:00:00Z", "2024-05-06 15:30+05:30", "20240506 05:00:00-0500", `${NOW / 1000}`]) {
    assert.equal(instantOf(text, "Europe/Warsaw"), NOW, text);
  }
  for (const text of ["2023-02-29 10:00:00", "2024-05-06 24:30:00", "2024-05-06", "", null, {}]) {
    assert.equal(instantOf(text, "Europe/Warsaw"), Number.NaN);
  }
});

test("only (0, 0) itself is unknown, not the equator or the prime meridian", () => {
  assert.deepEqual(coordinatesOf(51.5, 0), { latitude: 51.5, longitude: 0 });
  for (const [latitude, longitude] of [
    [0, 0],
    [91, 1],
    [1, -181],
    [null, 1],
    [Number.NaN, 1],
  ]) {
    assert.deepEqual(coordinatesOf(latitude, longitude), { latitude: null, longitude: null });
  }
});
