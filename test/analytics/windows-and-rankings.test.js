import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { bringUpToDate } from "#dist/app/derivations.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "#support/lake.js";
import { apiOn } from "#support/movelake.js";

// Rows lie in the six hours around a midnight, and arrive in any order, some twice. Rollups are brought up to date
// after some batches and not after others, so answers mix stored rollups with raw rows.
const BASE = Date.parse("2024-03-01T21:00:00Z");
const TEN_MINUTES = 600_000;
const iso = (instant) => new Date(instant).toISOString();
const time = fc.integer({ min: 0, max: 36 }).map((step) => BASE + step * TEN_MINUTES);
const question = fc.record({
  from: fc.constantFrom(-6, 0, 5, 6, 12, 17).map((step) => BASE + step * TEN_MINUTES),
  length: fc.constantFrom(2, 13, 18, 30, 42).map((steps) => steps * TEN_MINUTES),
  size: fc.constantFrom(15, 60, 120, 500),
  slide: fc.constantFrom(null, 25, 60, 180),
  top: fc.integer({ min: 1, max: 3 }),
});
const scenario = (row) =>
  fc.record({
    batches: fc.array(
      fc.tuple(fc.array(row, { minLength: 15, maxLength: 40 }), fc.constantFrom("none", "derive", "derive", "compact")),
      { minLength: 2, maxLength: 3 },
    ),
    questions: fc.array(question, { minLength: 3, maxLength: 3 }),
  });

const sum = (values) => values.reduce((a, b) => a + b, 0);
const distinct = (rows, name) => new Set(rows.map((row) => row[name] ?? null).filter((value) => value !== null)).size;
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "number" ? Number(each.toFixed(6)) : each)));
function groups(rows, name) {
  const keys = [...new Set(rows.map((row) => row[name]))].sort();
  return keys.map((key) => [key, rows.filter((row) => row[name] === key)]);
}

function windowsOf(rows, timeName, { from, length, size, slide }) {
  const windows = [];
  for (let start = from; start < from + length; start += (slide ?? size) * 60_000) {
    const end = Math.min(start + size * 60_000, from + length);
    const inside = rows.filter((row) => row[timeName] >= start && row[timeName] < end);
    if (inside.length > 0) windows.push([{ start: iso(start), end: iso(end) }, inside]);
  }
  return windows;
}

/** Stores a scenario's batches, and calls `check` with the rows that should count, for each of its questions. */
async function holds(t, table, row, check) {
  const lake = await openTestLake(t);
  const ask = await apiOn(lake);
  let run = 0;
  await fc.assert(
    fc.asyncProperty(scenario(row), async ({ batches, questions }) => {
      const feed = `f${run++}`;
      const kept = new Map();
      for (const [rows, then] of batches) {
        await appendRows(lake, table, feed, rows);
        for (const each of rows) {
          const key = table.key.map((name) => each[name]).join();
          if (!kept.has(key)) kept.set(key, each);
        }
        if (then === "derive") await bringUpToDate(lake, ask.services.config, feed);
        if (then === "compact") await runUpkeep(lake, { thorough: true, feed });
      }
      for (const each of questions) {
        const range = `feed: "${feed}", range: {from: "${iso(each.from)}", to: "${iso(each.from + each.length)}"}`;
        const windows = `${range}, size: "${each.size}m", slide: ${each.slide && `"${each.slide}m"`}`;
        await check([...kept.values()], each, { range, windows }, async (query) => rounded(await ask(query)));
      }
    }),
    { seed: 20_240_301, numRuns: 6, endOnFailure: true },
  );
}

test("vehicle windows equal a plain calculation", async (t) => {
  const report = fc.record({
    vehicle_id: fc.constantFrom("1", "01", "2"),
    event_timestamp: time,
    route_id: fc.constantFrom("a", "b", null),
  });
  await holds(t, vehicleLocations, report, async (rows, each, { windows }, ask) => {
    const expected = (some) =>
      windowsOf(some, "event_timestamp", each).map(([bounds, inside]) => ({
        ...bounds,
        reports: inside.length,
        vehicles: distinct(inside, "vehicle_id"),
        routes: distinct(inside, "route_id"),
      }));
    const fields = "{ start end reports vehicles routes }";
    assert.deepEqual(
      await ask(
        `{ all: vehicleWindows(${windows}) ${fields} one: vehicleWindows(${windows}, routeId: "a") ${fields} }`,
      ),
      {
        all: expected(rows),
        one: expected(rows.filter((row) => row.route_id === "a")),
      },
    );
  });
});

test("link windows and rankings equal a plain calculation", async (t) => {
  const observation = fc
    .record({
      vehicle: fc.integer({ min: 1, max: 6 }),
      observed_at: time,
      link_id: fc.constantFrom("A", "B", "C", "D", null),
      speed: fc.constantFrom(null, 0, 0.1, 7.3, 30),
      position_meters: fc.constantFrom(null, 0, 150, 500),
    })
    .map(({ vehicle, ...row }) => ({
      ...row,
      vehicle_id: String(vehicle),
      platoon_size: vehicle % 2 ? 5 : 1,
      state: row.link_id ? null : "trip_end",
    }));
  const vehicles = (rows) => sum(groups(rows, "vehicle_id").map(([, [row]]) => row.platoon_size));
  const meanSpeed = (rows) => {
    const timed = rows.filter((row) => row.speed !== null);
    return timed.length === 0
      ? null
      : sum(timed.map((row) => row.speed * row.platoon_size)) / sum(timed.map((row) => row.platoon_size));
  };
  const extreme = (pick, values) =>
    values.some((value) => value !== null) ? pick(...values.filter((value) => value !== null)) : null;
  const perInstant = (rows, measure) => groups(rows, "observed_at").map(([, some]) => measure(some));
  const span = (rows) => {
    const positions = rows.map((row) => row.position_meters);
    return extreme(Math.max, positions) === null ? null : extreme(Math.max, positions) - extreme(Math.min, positions);
  };

  await holds(t, linkObservations, observation, async (all, each, { range, windows }, ask) => {
    const rows = all.filter((row) => row.link_id !== null);
    const inRange = rows.filter((row) => row.observed_at >= each.from && row.observed_at < each.from + each.length);
    const ranking = (measure, sign) => {
      const links = rounded(
        groups(inRange, "link_id").map(([linkId, some]) => ({ linkId, value: measure(some) })),
      ).filter(({ value }) => value !== null);
      const best = [...new Set(links.map(({ value }) => value))].sort((a, b) => sign * (a - b)).slice(0, each.top);
      return best.flatMap((value, at) =>
        links.filter((link) => link.value === value).map((link) => ({ rank: at + 1, ...link })),
      );
    };
    const ranked = (field, by = "") =>
      `${field}(${range}, top: ${each.top} ${by && `by: ${by}`}) { rank linkId value }`;
    const answer = await ask(`{
      linkWindows(${windows}) { start end linkId vehicles meanSpeed }
      fewest: ${ranked("fewestVehicleLinks")} emptiest: ${ranked("fewestVehicleLinks", "LOWEST_INSTANT")}
      fastest: ${ranked("fastestLinks")} peak: ${ranked("fastestLinks", "HIGHEST_INSTANT")} longest: ${ranked("longestLinkSpans")}
    }`);
    assert.deepEqual(
      answer,
      rounded({
        linkWindows: windowsOf(rows, "observed_at", each).flatMap(([bounds, inside]) =>
          groups(inside, "link_id").map(([linkId, some]) => ({
            ...bounds,
            linkId,
            vehicles: vehicles(some),
            meanSpeed: meanSpeed(some),
          })),
        ),
        fewest: ranking(vehicles, 1),
        emptiest: ranking((some) => extreme(Math.min, perInstant(some, vehicles)), 1),
        fastest: ranking(meanSpeed, -1),
        peak: ranking((some) => extreme(Math.max, perInstant(some, meanSpeed)), -1),
        longest: ranking(span, -1),
      }),
    );
  });
});
