import assert from "node:assert/strict";
import { test } from "node:test";
import { assertRefused, assertRows, decode, sample } from "#support/feeds.js";

const openWeather = (temp) => ({ main: { temp }, wind: { speed: 3 }, dt: 1.7e9, cod: 200 });

test("OpenWeather's units are asked for when the numbers contradict them", async () => {
  await assertRefused(decode(openWeather(18.5)), /18.5 can't be in Kelvin.*--units/);
  await assertRefused(decode(openWeather(290), { units: "metric" }), /only be in Kelvin/);
  await assertRefused(decode(openWeather(290), { units: "mg" }), /standard, metric or imperial/);
  assertRows(await decode(openWeather(18.5), { units: "metric" }), "weather", [
    { temperature_c: 18.5, wind_speed_mps: 3 },
  ]);
});

test("current weather from the future is rejected, and a forecast is not", async () => {
  assert.deepEqual((await decode(openWeather(290), { fetchedAt: 1.6e12 })).reasons, ["future_time"]);
  const forecast = await decode(sample("openweather/forecast-imperial.json"), { units: "imperial", fetchedAt: 1.6e12 });
  assertRows(forecast, "weather", [{ is_forecast: true }, { is_forecast: true }]);
});

test("several places in one reply are refused, since their rows would collide", async () => {
  await assertRefused(decode({ list: [1, 2].map((id) => ({ ...openWeather(290), id })) }), /several places/);
  const place = JSON.parse(sample("open-meteo/clock-change.json"));
  await assertRefused(decode([place, place]), /several places/);
});

test("Meteosource's current weather takes the fetch time, and has none in a file without a forecast", async () => {
  const reply = { lat: "1N", lon: "2E", units: "metric", current: { temperature: 5 } };
  assertRows(await decode(reply, { fetchedAt: "2024-05-06T10:07:00Z" }), "weather", [
    { observed_at: "2024-05-06T10:07:00Z", time_borrowed: true, latitude: 1, longitude: 2 },
  ]);
  assert.deepEqual((await decode(reply)).reasons, ["bad_time"]);
});

test("Meteosource in other units and a local zone, through the repeated hour", async () => {
  const hour = (date) => ({ date, temperature: 50, wind: { speed: 10 }, precipitation: { total: 0.1 }, pressure: 30 });
  const data = ["00", "01", "01", "02"].map((each) => hour(`2024-11-03T${each}:00:00`));
  assertRows(await decode({ units: "us", timezone: "America/Chicago", hourly: { data } }), "weather", [
    { observed_at: "2024-11-03T05:00:00Z", temperature_c: 10, wind_speed_mps: 4.4704, precipitation_mm: 2.54 },
    { observed_at: "2024-11-03T06:00:00Z", pressure_hpa: 1015.917, timezone: "America/Chicago" },
    { observed_at: "2024-11-03T07:00:00Z" },
    { observed_at: "2024-11-03T08:00:00Z" },
  ]);
  await assertRefused(decode({ units: "us", hourly: { data } }), /--timezone/);
  await assertRefused(decode({ timezone: "UTC", hourly: { data } }), /units=metric/);
});

test("Open-Meteo's wind is in km/h unless it says otherwise", async () => {
  const reply = (unit) => ({ current_units: { wind_speed_10m: unit }, current: { time: 1.7e9, wind_speed_10m: 36 } });
  for (const [unit, speed] of [
    [undefined, 10],
    ["m/s", 36],
    ["kn", 18.52],
    ["mp/h", 16.09344],
  ]) {
    assertRows(await decode(reply(unit)), "weather", [{ wind_speed_mps: speed }]);
  }
  await assertRefused(decode(reply("beaufort")), /unknown unit, "beaufort"/);
});

test("Open-Meteo's older names are read, and current weather on the hour is one row with that hour", async () => {
  const reply = {
    utc_offset_seconds: 0,
    current_weather: { time: "2024-05-06T10:00", temperature: 7, windspeed: 18, winddirection: 45 },
    hourly: { time: ["2024-05-06T10:00"], temperature_2m: [6], cloudcover: [80] },
  };
  assertRows(await decode(reply), "weather", [
    { temperature_c: 7, wind_speed_mps: 5, wind_direction_degrees: 45, cloud_cover_percent: 80, is_forecast: false },
  ]);
});

test("Open-Meteo's archive is observations, and live hours after the fetch are forecasts", async () => {
  const reply = { hourly: { time: ["2024-05-06T10:00", "2024-05-06T11:00"], temperature_2m: [6, 7] } };
  assertRows(await decode(reply), "weather", [{ is_forecast: false }, { is_forecast: false }]);
  const live = await decode(reply, { fetchedAt: "2024-05-06T10:30:00Z" });
  assertRows(live, "weather", [{ is_forecast: false }, { is_forecast: true }]);
});
