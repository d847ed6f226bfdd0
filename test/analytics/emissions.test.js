import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { distanceMeters } from "#dist/base/geo.js";
import { emissions } from "#dist/lake/tables/road.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { assertClose, iso, minute, plainWindows, range, sum } from "#support/city-data.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const step = (vehicle_id, at, values) => ({ vehicle_id, observed_at: minute(at), step_seconds: 1, ...values });

async function roadsWith(t, rows, settings) {
  const lake = await openTestLake(t);
  await appendRows(lake, emissions, "roads", rows);
  return apiOn(lake, settings);
}

const TRAFFIC = [
  step("car", 0, {
    step_seconds: 0.5,
    link_id: "A",
    vehicle_type: "car",
    co_mg_s: 2000,
    co2_mg_s: 8000,
    hc_mg_s: 200,
    nox_mg_s: 20,
    pmx_mg_s: 2,
    fuel_mg_s: 4000,
  }),
  step("car", 1, { step_seconds: 0.5, vehicle_type: "car", co2_mg_s: 2000 }),
  step("bus", 1, { link_id: "B", vehicle_type: "bus", co2_mg_s: 3000, nox_mg_s: 500 }),
  step("bus", 10, { link_id: "B", vehicle_type: "bus", co2_mg_s: 99_000 }),
];

test("totals are rates times steps, junctions included", async (t) => {
  const ask = await roadsWith(t, TRAFFIC);
  const totals = async (more) =>
    Object.values(
      (
        await ask(
          `{ e: emissionTotals(feed: "roads", ${more}) { coGrams co2Grams hcGrams noxGrams pmxGrams fuelGrams vehicleSeconds } }`,
        )
      ).e,
    );
  assertClose(await totals(range(0, 10)), [1, 8, 0.1, 0.51, 0.001, 2, 2]);
  assertClose(await totals(`${range(0, 10)}, linkId: "B"`), [0, 3, 0, 0.5, 0, null, 1]);
  assertClose(await totals(`${range(0, 10)}, vehicleType: "car"`), [1, 5, 0.1, 0.01, 0.001, 2, 1]);
  assertClose(await totals(range(20, 30)), [0, 0, 0, 0, 0, 0, 0]);
});

test("links and vehicle types are ranked by a pollutant, within the row limit", async (t) => {
  const ask = await roadsWith(t, TRAFFIC);
  const over = `feed: "roads", ${range(0, 10)}`;
  const answer = await ask(`{
    co2: emissionsByLink(${over}) { linkId co2Grams }
    nox: emissionsByLink(${over}, by: NOX, first: 1) { linkId }
    types: emissionsByVehicleType(${over}) { vehicleType vehicles co2Grams } }`);
  assert.deepEqual(answer, {
    co2: [
      { linkId: "A", co2Grams: 4 },
      { linkId: "B", co2Grams: 3 },
    ],
    nox: [{ linkId: "B" }],
    types: [
      { vehicleType: "car", vehicles: 1, co2Grams: 5 },
      { vehicleType: "bus", vehicles: 1, co2Grams: 3 },
    ],
  });
  const strict = await apiOn(ask.services.lake, { limits: { rows: 1 } });
  await assert.rejects(strict(`{ emissionsByLink(${over}) { linkId } }`), {
    code: "LIMIT_EXCEEDED",
    message: /`first`/,
  });
  await assert.rejects(strict(`{ emissionWindows(${over}, size: "1m") { start } }`), { code: "LIMIT_EXCEEDED" });
  await assert.rejects(ask(`{ emissionsByCell(${over}, cellMeters: 0) { west } }`), { code: "BAD_ARGUMENT" });
});

test("windows, whole and by vehicle type, equal a plain calculation", async (t) => {
  const steps = fc.sample(
    fc.record({
      at: fc.nat(240),
      type: fc.constantFrom("bus", "car", null),
      rate: fc.nat(9000),
      seconds: fc.constantFrom(0.1, 1, 5),
    }),
    { seed: 7, numRuns: 120 },
  );
  const ask = await roadsWith(
    t,
    steps.map(({ at, type, rate, seconds }, id) =>
      step(`v${id}`, at, { vehicle_type: type, nox_mg_s: rate, step_seconds: seconds }),
    ),
  );
  const span = fc.integer({ min: 5, max: 90 });
  const question = fc.record({
    from: fc.nat(60),
    to: fc.integer({ min: 130, max: 250 }),
    size: span,
    slide: span,
    split: fc.boolean(),
  });
  const property = fc.asyncProperty(question, async (asked) => {
    const expected = plainWindows(asked).flatMap(({ start, end }) =>
      (asked.split ? ["bus", "car", null] : [null]).flatMap((vehicleType) => {
        const inside = steps.filter(
          ({ at, type }) => at >= start && at < end && (!asked.split || type === vehicleType),
        );
        const noxGrams = sum(inside.map(({ rate, seconds }) => (rate * seconds) / 1000));
        return inside.length === 0 ? [] : [{ start: iso(start), end: iso(end), vehicleType, noxGrams }];
      }),
    );
    const answer = await ask(`{ emissionWindows(feed: "roads", ${range(asked.from, asked.to)}, size: "${asked.size}m",
      slide: "${asked.slide}m", byVehicleType: ${asked.split}) { start end vehicleType noxGrams } }`);
    assertClose(answer.emissionWindows, expected);
  });
  await fc.assert(property, { seed: 7, numRuns: 15 });
});

const CELLS = `{ cells: emissionsByCell(feed: "roads", ${range(0, 1)}, cellMeters: 50) { isGeographic west south east north co2Grams } }`;

test("planar cells hold their west and south edges, on both sides of the origin", async (t) => {
  const places = [
    [0, 0],
    [49.9, 49.9],
    [50, 0],
    [-0.1, -50],
    [null, null],
  ];
  const ask = await roadsWith(
    t,
    places.map(([x, y], id) => step(`v${id}`, 0, { x, y, co2_mg_s: 1000 })),
  );
  assert.deepEqual((await ask(CELLS)).cells.map(Object.values), [
    [false, 0, 0, 50, 50, 2],
    [false, -50, -50, 0, 0, 1],
    [false, 50, 0, 100, 50, 1],
  ]);
});

test("geographic cells are squares on the ground, and hold what was emitted in them", async (t) => {
  const offsets = fc.sample(fc.tuple(fc.nat(200), fc.nat(200)), { seed: 9, numRuns: 60 });
  const places = [
    [52.23, 21.01],
    [-33.45, -70.66],
  ].flatMap(([latitude, longitude]) =>
    offsets.map(([north, east]) => ({ latitude: latitude + north / 1e5, longitude: longitude + east / 1e5 })),
  );
  const ask = await roadsWith(
    t,
    places.map((place, id) => step(`v${id}`, 0, { ...place, co2_mg_s: 1000 })),
  );
  const { cells } = await ask(CELLS);
  assert.equal(sum(cells.map(({ co2Grams }) => co2Grams)), places.length);
  for (const { isGeographic, west, south, east, north, co2Grams } of cells) {
    const inside = places.filter(
      (p) => p.latitude >= south && p.latitude < north && p.longitude >= west && p.longitude < east,
    );
    const corner = { latitude: south, longitude: west };
    const sides = [
      { ...corner, latitude: north },
      { ...corner, longitude: east },
    ].map((end) => Math.round(distanceMeters(corner, end)));
    assert.deepEqual([isGeographic, co2Grams, sides], [true, inside.length, [50, 50]]);
  }
});
