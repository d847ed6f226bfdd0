import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { distanceMeters } from "#dist/base/geo.js";
import { DAY, HOUR, MINUTE, SECOND } from "#dist/base/time.js";
import { bikeStationsAt } from "#dist/demo/city/bikes.js";
import { LINES } from "#dist/demo/city/lines.js";
import { carsAt } from "#dist/demo/city/roads.js";
import { runsOn, scheduledTime } from "#dist/demo/city/runs.js";
import { vehiclesAt } from "#dist/demo/city/vehicles.js";
import { rainMmPerHourAt } from "#dist/demo/city/weather.js";

const TUESDAY = Date.UTC(2025, 5, 3);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const instants = (from, count, stepMs) => Array.from({ length: count }, (_, index) => from + index * stepMs);

test("a moment is the same in a fresh process as after other moments", () => {
  const at = TUESDAY + 10 * MINUTE;
  for (const other of [at + 3 * DAY, at - HOUR]) assert.ok(vehiclesAt("bus", other).length + carsAt(other).length);
  const script = `
    import { carsAt } from "#dist/demo/city/roads.js";
    import { vehiclesAt } from "#dist/demo/city/vehicles.js";
    console.log(JSON.stringify([vehiclesAt("bus", ${at}).map((bus) => bus.latitude), carsAt(${at})]));`;
  const fresh = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: import.meta.dirname });
  assert.equal(String(fresh).trim(), JSON.stringify([vehiclesAt("bus", at).map((bus) => bus.latitude), carsAt(at)]));
});

test("every line runs at every hour, and no vehicle is in two places", () => {
  for (const at of instants(TUESDAY, 2 * 24 * 6, 10 * MINUTE)) {
    for (const mode of ["bus", "train"]) {
      const runs = vehiclesAt(mode, at).map(({ run }) => run);
      assert.equal(new Set(runs.map((run) => run.trip.line)).size, LINES[mode].length);
      assert.equal(new Set(runs.map((run) => run.vehicleId)).size, runs.length);
    }
    assert.ok(carsAt(at).length > 0);
  }
});

test("nothing jumps, at midnight or in the rush hour", () => {
  const limits = [
    [(at) => vehiclesAt("bus", at).map((bus) => [bus.run.vehicleId, bus]), 25],
    [(at) => vehiclesAt("train", at).map((train) => [train.run.vehicleId, train]), 35],
    [(at) => carsAt(at).map((car) => [car.id, car]), 17],
  ];
  for (const [positionsAt, metersPerSecond] of limits) {
    for (const at of [TUESDAY - 5 * MINUTE, TUESDAY + 8 * HOUR].flatMap((from) => instants(from, 120, 5 * SECOND))) {
      const before = new Map(positionsAt(at - 5 * SECOND));
      for (const [id, now] of positionsAt(at).filter(([each]) => before.has(each))) {
        assert.ok(distanceMeters(before.get(id), now) < 5 * metersPerSecond, `${id} at ${new Date(at).toISOString()}`);
      }
    }
  }
});

test("stops have names of their own", () => {
  const stops = new Map(LINES.bus.flatMap((line) => line.patterns[0].stops).map((stop) => [stop.id, stop.name]));
  assert.equal(new Set(stops.values()).size, stops.size);
});

test("delays grow in the rush hour and in rain, and pass to the bus behind", () => {
  const trips = [0, 1, 2, 7, 8, 9].flatMap((offset) =>
    LINES.bus.flatMap((line) => {
      const runs = runsOn(line, TUESDAY / DAY + offset);
      const delayOf = (run) => (run.arrivals.at(-1) - scheduledTime(run, run.arrivals.length - 1)) / SECOND;
      return runs.slice(2).map((run, index) => ({
        hour: Math.floor(run.trip.startSeconds / 3600),
        isWet: rainMmPerHourAt(run.departures[0]) > 1,
        delay: delayOf(run),
        leaderDelay: delayOf(runs[index]),
      }));
    }),
  );
  const delayWhere = (holds) => mean(trips.filter(holds).map(({ delay }) => delay));
  const atNight = delayWhere(({ hour, isWet }) => hour < 5 && !isWet);
  assert.ok(delayWhere(({ hour, isWet }) => hour === 17 && !isWet) > atNight + 120);
  assert.ok(delayWhere(({ hour, isWet }) => hour < 5 && isWet) > atNight + 30);
  assert.ok(delayWhere(({ hour, leaderDelay }) => hour < 5 && leaderDelay > 120) > atNight + 30);
});

test("bikes gather in the centre by day, and stay docked in rain", () => {
  const fill = (states) => mean(states.map(({ bikes, station }) => bikes / station.capacity));
  const centralFill = (at) => fill(bikeStationsAt(at).filter(({ station }) => station.pull > 0.5));
  assert.ok(centralFill(TUESDAY + 12 * HOUR) > centralFill(TUESDAY + 3 * HOUR) + 0.3);

  const evenings = instants(TUESDAY + 18 * HOUR, 90, DAY);
  const fillWhere = (holds) =>
    mean(evenings.filter((at) => holds(rainMmPerHourAt(at - HOUR))).map((at) => fill(bikeStationsAt(at))));
  assert.ok(fillWhere((rain) => rain > 1) > fillWhere((rain) => rain === 0) + 0.04);
});

test("cars queue at red lights", () => {
  const cars = carsAt(TUESDAY + 8 * HOUR);
  const standing = cars.filter(({ speed }) => speed < 0.01);
  assert.ok(standing.length > 3 && standing.length < cars.length / 2);
});
