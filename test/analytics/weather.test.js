import assert from "node:assert/strict";
import { test } from "node:test";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { iso, minute, range } from "#support/city-data.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

async function skyWith(t, readings) {
  const lake = await openTestLake(t, { clock: () => minute(100) });
  const rows = readings.map(([at, values]) => ({
    observed_at: minute(at),
    is_forecast: false,
    provider: "openweather",
    ...values,
  }));
  await appendRows(lake, weather, "sky", rows);
  return apiOn(lake, { feeds: { buses: { weather: "sky" }, sky: {} } });
}

test("wind direction is averaged as a vector", async (t) => {
  const cases = [
    {
      winds: [
        [350, 2],
        [10, 9],
      ],
      mean: 0,
    },
    {
      winds: [
        [340, 1],
        [350, null],
      ],
      mean: 345,
    },
    {
      winds: [
        [90, 3],
        [270, 3],
      ],
      mean: null,
    },
    {
      winds: [
        [0, 0],
        [200, 4],
      ],
      mean: 200,
    },
    {
      winds: [
        [0, 0],
        [null, 4],
      ],
      mean: null,
    },
  ];
  const ask = await skyWith(
    t,
    cases.flatMap(({ winds }, hour) =>
      winds.map(([from, speed], at) => [hour * 60 + at, { wind_direction_degrees: from, wind_speed_mps: speed }]),
    ),
  );
  const { weatherWindows } = await ask(
    `{ weatherWindows(feed: "sky", ${range(0, 300)}, size: "1h") { windDirectionDegrees } }`,
  );
  assert.deepEqual(
    weatherWindows.map((window) => window.windDirectionDegrees),
    cases.map(({ mean }) => mean),
  );
});

test("sliding windows average the rate of rain, and leave forecasts and empty windows out", async (t) => {
  const ask = await skyWith(t, [
    [0, { precipitation_mm: 2, temperature_c: -1 }],
    [20, { precipitation_mm: 2, temperature_c: 2 }],
    [40, { precipitation_mm: 5, temperature_c: 5 }],
    [100, { precipitation_mm: 50, is_forecast: true }],
  ]);
  const { weatherWindows } = await ask(`{ weatherWindows(feed: "buses", ${range(0, 150)}, size: "1h", slide: "30m") {
    start observations rain: precipitationMmPerHour most: maxPrecipitationMmPerHour low: minTemperatureC cloudCoverPercent } }`);
  assert.deepEqual(weatherWindows, [
    { start: iso(0), observations: 3, rain: 3, most: 5, low: -1, cloudCoverPercent: null },
    { start: iso(30), observations: 1, rain: 5, most: 5, low: 5, cloudCoverPercent: null },
  ]);
});

test("the weather at an instant is the last observation that is recent enough", async (t) => {
  const ask = await skyWith(t, [
    [0, { temperature_c: 1 }],
    [60, { temperature_c: 2 }],
    [90, { temperature_c: 3, is_forecast: true }],
  ]);
  const at = async (more) => (await ask(`{ weather(feed: "buses" ${more}) { temperatureC } }`)).weather?.temperatureC;
  assert.equal(await at(""), 2);
  assert.equal(await at(`at: "${iso(59)}"`), 1);
  assert.equal(await at(`at: "${iso(60)}"`), 2);
  assert.equal(await at(`at: "${iso(-1)}"`), undefined);
  assert.equal(await at(`at: "${iso(241)}"`), undefined);
  assert.equal(await at(`at: "${iso(241)}", maxAge: "3650d"`), 2);
});

test("a histogram's edges are round, whatever floating point makes of them", async (t) => {
  const values = [-0.1, 0.3, 0.3, 0.29, null];
  const ask = await skyWith(
    t,
    values.map((temperature_c, at) => [at, { temperature_c }]),
  );
  const { weatherHistogram } = await ask(
    `{ weatherHistogram(feed: "sky", ${range(0, 60)}, variable: TEMPERATURE, binWidth: 0.1) { bins { from count } } }`,
  );
  assert.deepEqual(
    weatherHistogram.bins.map(({ from, count }) => [from, count]),
    [
      [-0.1, 1],
      [0, 0],
      [0.1, 0],
      [0.2, 1],
      [0.3, 2],
    ],
  );
});
