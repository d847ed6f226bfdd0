import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { follow, newTrack } from "#dist/analytics/delays/tracker.js";
import { layPattern } from "#dist/analytics/timetable/pattern.js";
import { point } from "#support/transit.js";

const STRAIGHT = [0, 1000, 2000, 3000, 4000].map((east) => [east, 0]);
const pointsOf = (places) => places.map(([east, north]) => point(east, north));
const patternOf = (stops, shape) =>
  layPattern(
    pointsOf(stops).map((each, at) => ({ ...each, stopId: `${stops[at]}` })),
    pointsOf(shape),
  );

/** A run that starts at second 0 and is scheduled at 10 m/s. */
function runOf(stops = STRAIGHT, shape = stops, times = {}) {
  const pattern = patternOf(stops, shape);
  const seconds = pattern.stopMeters.map((meters) => Math.round(meters / 10));
  const stopSequences = stops.map((_, at) => at + 1);
  return { origin: 0, trip: { pattern, stopSequences, arrivalSeconds: seconds, departureSeconds: seconds, ...times } };
}

/** Reports are `[second, east, north, vehicle]`. Gives each visit's second by its stop's index, and the delays. */
function track(run, reports) {
  const state = newTrack();
  const result = { times: {}, visits: [], delays: [] };
  for (const [second, east, north = 0, vehicleId = "bus"] of reports) {
    const step = follow(run, state, { vehicleId, at: second * 1000, ...point(east, north) });
    result.delays.push(step && Math.round(step.progress.delaySeconds) + 0);
    for (const visit of step?.visits ?? []) {
      result.visits.push({ ...visit, knownAt: second * 1000 });
      result.times[visit.stopIndex] = (visit.arrival ?? visit.departure) / 1000;
    }
  }
  return result;
}

/** Reports along a line of corners at 10 m/s. */
function along(corners, { start = 0, every = 20, vehicle } = {}) {
  const places = [corners[0]];
  for (const [east, north] of corners.slice(1)) {
    const [fromEast, fromNorth] = places.at(-1);
    const steps = Math.hypot(east - fromEast, north - fromNorth) / 10;
    for (let step = 1; step <= steps; step++) {
      places.push([fromEast + ((east - fromEast) * step) / steps, fromNorth + ((north - fromNorth) * step) / steps]);
    }
  }
  return places.flatMap((place, second) => (second % every === 0 ? [[start + second, ...place, vehicle]] : []));
}

function assertTimes({ times }, expected, tolerance = 1) {
  assert.deepEqual(Object.keys(times), Object.keys(expected));
  for (const [stop, second] of Object.entries(expected)) {
    assert.ok(Math.abs(times[stop] - second) <= tolerance, `stop ${stop} at ${times[stop]}, not ${second}`);
  }
}

// A departure counts 60 m after the first stop, an arrival 15 m before a stop and 150 m before the last.
const PUNCTUAL = { 0: 6, 1: 98.5, 2: 198.5, 3: 298.5, 4: 385 };
const later = (seconds) => Object.fromEntries(Object.entries(PUNCTUAL).map(([stop, time]) => [stop, time + seconds]));

test("arrivals are interpolated between reports, and known only from a later one", () => {
  const result = track(runOf(), along(STRAIGHT, { start: 45, every: 40 }));
  assertTimes(result, later(45));
  assert.equal(result.visits[1].knownAt, 165_000);
  assert.deepEqual(result.delays.slice(1, 3), [45, 45]);
});

const SQUARE = [
  [0, 0],
  [1000, 0],
  [1000, 1000],
  [0, 1000],
  [0, 0],
];

test("a loop that ends where it began keeps its order", () => {
  assertTimes(track(runOf(SQUARE), along(SQUARE)), PUNCTUAL);
});

test("a vehicle that carries its next trip's id on the last side of a loop hasn't ended that trip", () => {
  const reports = [...along(SQUARE.slice(3), { start: -400 }), [-200, 1, 0], [-20, 2, 0], ...along(SQUARE)];
  assertTimes(track(runOf(SQUARE), reports), PUNCTUAL);
});

test("out and back along one street visits each stop twice, by sequence", () => {
  const stops = [
    [0, 0],
    [1000, 0],
    [2000, 0],
    [1000, 0],
    [0, 0],
  ];
  const run = runOf(stops, [
    [0, 0],
    [2000, 0],
    [0, 0],
  ]);
  assert.deepEqual(run.trip.pattern.stopMeters.map(Math.round), [0, 1000, 2000, 3000, 4000]);
  assertTimes(track(run, along(stops)), PUNCTUAL);
});

test("noise towards the other side of the street doesn't put a vehicle on the way back", () => {
  const shape = [
    [0, 0],
    [2000, 0],
    [2000, 10],
    [0, 10],
  ];
  const stops = [
    [0, 0],
    [1000, 0],
    [2000, 0],
    [1000, 10],
    [0, 10],
  ];
  const reports = along(shape).map(([second, east, north]) => [second, east, 10 - north]);
  assertTimes(track(runOf(stops, shape), reports), PUNCTUAL, 3);
});

test("without a shape, or with one that is drawn backwards or elsewhere, the stops are joined by straight lines", () => {
  const bowed = along(STRAIGHT).map(([second, east]) => [
    second,
    east,
    250 * Math.abs(Math.sin((east * Math.PI) / 1000)),
  ]);
  for (const shape of [
    [],
    STRAIGHT.toReversed(),
    [
      [0, 9000],
      [4000, 9000],
    ],
  ]) {
    assertTimes(track(runOf(STRAIGHT, shape), bowed), PUNCTUAL);
  }
});

test("a stop that the shape misses is placed between its neighbours", () => {
  const { stopMeters } = patternOf(
    [
      [0, 0],
      [1000, 0],
      [2000, 900],
      [3000, 0],
      [4000, 0],
    ],
    STRAIGHT,
  );
  assert.deepEqual(stopMeters.map(Math.round), [0, 1000, 2000, 3000, 4000]);
});

test("outliers change nothing, whether off the route, far ahead on it or far behind", () => {
  const outliers = { 60: [60, 600, 5000], 120: [120, 3900], 260: [260, 300] };
  assertTimes(
    track(
      runOf(),
      along(STRAIGHT).map((report) => outliers[report[0]] ?? report),
    ),
    PUNCTUAL,
  );
});

test("the first stop's time is the departure, and layover is not delay", () => {
  const result = track(runOf(), [[-600, 5], [-300, 20], [-30, 0], [30, 3], ...along(STRAIGHT, { start: 60 })]);
  assert.deepEqual(result.delays.slice(0, 4), [0, 0, 0, 30]);
  assert.equal(result.visits[0].arrival, null);
  assertTimes(result, later(60), 2);
});

test("driving to a layover along the route, and back, is not the trip", () => {
  const toLayover = along(
    [
      [0, 0],
      [1200, 0],
    ],
    { start: -1500 },
  );
  const waiting = [-1200, -900, -600, -300].map((second) => [second, 1200]);
  const result = track(runOf(), [
    ...toLayover,
    ...waiting,
    ...along(
      [
        [1200, 0],
        [0, 0],
      ],
      { start: -200 },
    ),
    ...along(STRAIGHT),
  ]);
  assertTimes(result, PUNCTUAL);
  assert.ok(result.delays.slice(0, -1).every((delay) => delay === 0));
});

test("a vehicle that is still coming in when its trip is due is late, not early", () => {
  const comingIn = [1800, 1600, 1400, 1200].map((east, step) => [10 + 20 * step, east]);
  assert.deepEqual(track(runOf(), comingIn).delays.slice(1), [30, 50, 70]);
});

test("a planned wait at a stop is neither early nor late", () => {
  const run = runOf(STRAIGHT, STRAIGHT, {
    arrivalSeconds: [0, 100, 200, 600, 700],
    departureSeconds: [0, 100, 500, 600, 700],
  });
  const { delays } = track(run, [...along(STRAIGHT.slice(0, 3)), [300, 2001], [480, 2002], [530, 2003]]);
  assert.deepEqual(delays.slice(-3), [0, 0, 30]);
});

test("nothing is interpolated over a long silence, and what is long depends on the feed's interval", () => {
  const stops = Array.from({ length: 9 }, (_, at) => [2500 * at, 0]);
  const silentFrom600To1200 = along(stops).filter(([second]) => second <= 600 || second >= 1200);
  assert.deepEqual(Object.keys(track(runOf(stops), silentFrom600To1200).times), ["0", "1", "2", "5", "6", "7", "8"]);
  const everyFiveMinutes = along(stops, { every: 300 }).filter(([second]) => second !== 900);
  assert.deepEqual(Object.keys(track(runOf(stops), everyFiveMinutes).times), ["0", "1", "2", "3", "4", "5", "6", "7"]);
});

test("old coordinates under a new time don't make a moving vehicle late", () => {
  const stale = along(STRAIGHT).map(([second]) => [second, Math.floor(second / 80) * 800]);
  const result = track(runOf(), stale);
  assertTimes(result, PUNCTUAL);
  assert.ok(result.delays.slice(4, -1).every((delay) => delay === 0));
});

test("the same coordinates from a vehicle that really stands do", () => {
  const standing = [100, 120, 140, 160].map((second) => [second, 800]);
  const result = track(runOf(), [
    ...along([
      [0, 0],
      [800, 0],
    ]),
    ...standing,
    ...along(
      [
        [1000, 0],
        [4000, 0],
      ],
      { start: 180 },
    ),
  ]);
  assertTimes(result, { ...later(80), 0: 6 });
  assert.deepEqual(result.delays.slice(5, 9), [20, 40, 60, 80]);
});

test("a trip may change its vehicle, and a second one that is parked under its id is ignored", () => {
  const relieved = along(STRAIGHT).map(([second, east]) => [second, east, 0, second < 250 ? "first" : "second"]);
  const parked = [90, 150, 270, 330].map((second) => [second, 0, 0, "parked"]);
  const result = track(
    runOf(),
    [...relieved, ...parked].sort(([a], [b]) => a - b),
  );
  assertTimes(result, PUNCTUAL);
  assert.deepEqual(
    result.visits.map(({ vehicleId }) => vehicleId),
    ["first", "first", "first", "second", "second"],
  );
});

test("whatever is reported, no stop is visited twice, times never go back, and none is known before it happens", () => {
  const step = fc.tuple(
    fc.integer({ min: 0, max: 200 }),
    fc.integer({ min: -700, max: 1200 }),
    fc.constantFrom("a", "a", "a", "b"),
  );
  const corners = along(SQUARE, { every: 1 });
  let visited = 0;
  const property = fc.property(
    fc.array(step, { minLength: 10, maxLength: 60 }),
    fc.integer({ min: -900, max: 900 }),
    (steps, start) => {
      let [second, meters] = [start, 0];
      const reports = steps.map(([wait, advance, vehicle]) => {
        [second, meters] = [second + wait, Math.min(4000, Math.max(0, meters + advance))];
        return [second, ...corners[Math.round(meters / 10)].slice(1, 3), vehicle];
      });
      const { visits } = track(runOf(SQUARE), reports);
      visited += visits.length;
      const times = visits.flatMap(({ arrival, departure }) => [arrival, departure].filter((time) => time !== null));
      assert.deepEqual(
        times,
        times.toSorted((a, b) => a - b),
      );
      assert.ok(visits.every((visit, at) => at === 0 || visit.stopIndex > visits[at - 1].stopIndex));
      assert.ok(visits.every(({ arrival, departure, knownAt }) => (departure ?? arrival) <= knownAt));
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
  assert.ok(visited > 400);
});
