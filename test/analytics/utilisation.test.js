import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { stationStatus, stations } from "#dist/lake/tables/bikes.js";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { assertClose, iso, minute, plainWindows, range, sum } from "#support/city-data.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

const reading = (at, values) => ({ observed_at: minute(at), is_forecast: false, provider: "open-meteo", ...values });

/** One station of 100 docks, whose bikes at each minute are its utilisation. */
async function systemWith(t, bikesByMinute, settings) {
  const lake = await openTestLake(t);
  await appendRows(lake, stations, "bikes", [{ station_id: "a", observed_at: minute(0), capacity: 100 }]);
  const samples = Object.entries(bikesByMinute).map(([at, bikes]) => ({
    station_id: "a",
    observed_at: minute(Number(at)),
    bikes_available: bikes,
  }));
  await appendRows(lake, stationStatus, "bikes", samples);
  return { lake, ask: await apiOn(lake, settings) };
}

test("utilisation windows equal a plain calculation over versioned details", async (t) => {
  const lake = await openTestLake(t);
  const ask = await apiOn(lake);
  const flag = fc.constantFrom(true, true, true, false, null);
  const place = { id: fc.constantFrom("1", "01", "c"), at: fc.nat(24).map((step) => step * 10) };
  const rowsOf = (fields, minLength) =>
    fc.uniqueArray(fc.record({ ...place, ...fields }), {
      minLength,
      maxLength: 40,
      selector: (r) => `${r.id} ${r.at}`,
    });
  const details = rowsOf({ capacity: fc.constantFrom(null, 0, 7, 7, 20, 23), name: fc.constantFrom("x", "y") }, 2);
  const samples = rowsOf({ bikes: fc.option(fc.nat(25)), installed: flag, renting: flag }, 30);
  const question = fc.record({
    from: fc.nat(50),
    to: fc.integer({ min: 150, max: 250 }),
    size: fc.integer({ min: 10, max: 120 }),
    slide: fc.integer({ min: 10, max: 120 }),
    only: fc.constantFrom(null, null, "01"),
  });
  let [feeds, compared] = [0, 0];
  const property = fc.asyncProperty(details, samples, question, async (versions, taken, asked) => {
    const feed = `f${feeds++}`;
    const key = ({ id, at }) => ({ station_id: id, observed_at: minute(at) });
    await appendRows(
      lake,
      stations,
      feed,
      versions.map((v) => ({ ...key(v), capacity: v.capacity, name: v.name })),
    );
    const rows = taken.map((s) => ({
      ...key(s),
      bikes_available: s.bikes,
      is_installed: s.installed,
      is_renting: s.renting,
    }));
    await appendRows(lake, stationStatus, feed, rows);

    const utilisationOf = ({ id, at, bikes, installed, renting }) => {
      const own = versions.filter((version) => version.id === id).sort((a, b) => a.at - b.at);
      const capacity = (own.findLast((version) => version.at <= at) ?? own[0])?.capacity;
      return capacity && bikes !== null && installed !== false && renting !== false ? (100 * bikes) / capacity : null;
    };
    const expected = plainWindows(asked).flatMap(({ start, end }) => {
      const inside = taken.filter(({ id, at }) => at >= start && at < end && id === (asked.only ?? id));
      const values = inside.map(utilisationOf).filter((value) => value !== null);
      if (values.length === 0) return [];
      const mean = sum(values) / values.length;
      const stdDev =
        values.length > 1 ? Math.sqrt(sum(values.map((v) => (v - mean) ** 2)) / (values.length - 1)) : null;
      const [min, max] = [Math.min(...values), Math.max(...values)];
      return { start: iso(start), end: iso(end), samples: values.length, mean, min, max, stdDev };
    });
    const { utilisationWindows, stationHistory } = await ask(
      `query ($only: ID) {
        utilisationWindows(feed: "${feed}", ${range(asked.from, asked.to)}, size: "${asked.size}m", slide: "${asked.slide}m",
          stationId: $only) { start end samples mean min max stdDev }
        stationHistory(feed: "${feed}", ${range(0, 250)}, stationId: "1") { items { utilisation } } }`,
      { only: asked.only },
    );
    assertClose(utilisationWindows, expected);
    const history = taken.filter(({ id }) => id === "1").sort((a, b) => a.at - b.at);
    assertClose(
      stationHistory.items.map(({ utilisation }) => utilisation),
      history.map(utilisationOf),
    );
    compared += expected.length;
  });
  await fc.assert(property, { seed: 3, numRuns: 20, endOnFailure: true });
  assert.ok(compared > 20, `only ${compared} windows had samples`);
});

test("a window takes its weather from the argument, the setting or its own feed, and is kept without any", async (t) => {
  const { lake, ask } = await systemWith(t, { 0: 10, 60: 20, 120: 30 });
  await appendRows(lake, weather, "bikes", [reading(10, { temperature_c: 1 })]);
  await appendRows(lake, weather, "other", [reading(10, { temperature_c: 3 })]);
  await appendRows(lake, weather, "sky", [
    reading(0, { temperature_c: 10 }),
    reading(50, { temperature_c: 14 }),
    reading(70, { temperature_c: 99, is_forecast: true }),
    reading(120, { temperature_c: 0 }),
  ]);
  const temperatures = async (api, more = "") => {
    const { utilisationWindows } = await api(
      `{ utilisationWindows(feed: "bikes", ${range(0, 180)}, size: "1h" ${more}) { weather { temperatureC } } }`,
    );
    return utilisationWindows.map((window) => window.weather.temperatureC);
  };
  const configured = await apiOn(lake, { feeds: { bikes: { weather: "sky" }, sky: {} } });
  assert.deepEqual(await temperatures(ask), [1, null, null]);
  assert.deepEqual(await temperatures(configured), [12, null, 0]);
  assert.deepEqual(await temperatures(configured, 'weatherFeed: "other"'), [3, null, null]);
  await assert.rejects(temperatures(ask, 'weatherFeed: "skye"'), { code: "UNKNOWN_FEED" });
});

test("an hourly observation holds for the short windows of its hour, and no longer", async (t) => {
  const { lake, ask } = await systemWith(t, { 0: 1, 20: 1, 40: 1, 60: 1, 80: 1 });
  await appendRows(lake, weather, "bikes", [reading(0, { temperature_c: 7 })]);
  const { utilisationWindows } = await ask(
    `{ utilisationWindows(feed: "bikes", ${range(20, 100)}, size: "20m") { weather { temperatureC observations } } }`,
  );
  assert.deepEqual(
    utilisationWindows.map((window) => window.weather),
    [7, 7, null, null].map((temperatureC) => ({ temperatureC, observations: 0 })),
  );
});

test("histograms keep empty bins, and put a value on an edge in the bin that starts there", async (t) => {
  const { ask } = await systemWith(t, { 0: 10, 10: 10, 20: 30, 60: 50, 70: 90 });
  const histogram = async (more, over = range(0, 120)) => {
    const answer = await ask(
      `{ h: utilisationHistogram(feed: "bikes", ${over}, ${more}) { count mean bins { from to count } } }`,
    );
    return { ...answer.h, bins: answer.h.bins.map(({ from, to, count }) => `${from}-${to}: ${count}`) };
  };
  assert.deepEqual(await histogram("bins: 4"), {
    count: 5,
    mean: 38,
    bins: ["10-30: 2", "30-50: 1", "50-70: 1", "70-90: 1"],
  });
  assert.deepEqual((await histogram("binWidth: 30")).bins, ["0-30: 2", "30-60: 2", "60-90: 0", "90-120: 1"]);
  assert.deepEqual((await histogram('binWidth: 50, size: "1h"')).bins, ["0-50: 1", "50-100: 1"]);
  assert.deepEqual((await histogram("bins: 4", range(0, 20))).bins, ["10-10: 2"]);
  assert.deepEqual(await histogram('size: "1h"', range(500, 600)), { count: 0, mean: null, bins: [] });
  await assert.rejects(histogram("bins: 0"), { code: "BAD_ARGUMENT", message: /1 to 1000/ });
  await assert.rejects(histogram("binWidth: 0"), { code: "BAD_ARGUMENT" });
  await assert.rejects(histogram("binWidth: 0.001"), { code: "LIMIT_EXCEEDED", message: /greater `binWidth`/ });
});

test("correlations use the windows where both variables are known, and are null for a constant", async (t) => {
  const { lake, ask } = await systemWith(t, { 0: 10, 60: 20, 120: 30, 180: 40, 240: 77 });
  const steady = { precipitation_mm: 0, pressure_hpa: 1013.1 };
  await appendRows(lake, weather, "bikes", [
    reading(0, { ...steady, temperature_c: 1, wind_speed_mps: 9, cloud_cover_percent: 5 }),
    reading(60, { ...steady, temperature_c: 3, wind_speed_mps: 6, cloud_cover_percent: 50 }),
    reading(120, { ...steady, temperature_c: 2, wind_speed_mps: 3 }),
    reading(180, { ...steady, temperature_c: 4 }),
  ]);
  const { matrix } = await ask(
    `{ matrix: utilisationCorrelations(feed: "bikes", ${range(0, 300)}, size: "1h") { variables coefficients pairs } }`,
  );
  assert.deepEqual(matrix.variables.slice(0, 5), [
    "UTILISATION",
    "TEMPERATURE",
    "WIND_SPEED",
    "PRECIPITATION",
    "CLOUD_COVER",
  ]);
  assertClose(matrix.coefficients[0], [1, 0.8, -1, null, null, null, null]);
  assertClose(matrix.coefficients[1].slice(0, 3), [0.8, 1, -0.5]);
  assert.deepEqual(matrix.pairs[0], [5, 4, 3, 4, 2, 0, 4]);
});
