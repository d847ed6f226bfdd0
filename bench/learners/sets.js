// Each set is `{ features, cases }`; its cases are split by time as the product's are.
import { join } from "node:path";
import { seededRandom } from "#dist/base/random.js";
import { loadCases } from "#dist/ml/arrival-delay/cases.js";
import { FEATURES as ARRIVAL_FEATURES } from "#dist/ml/arrival-delay/features.js";
import { isScored } from "#dist/ml/arrival-delay/measures.js";
import { FEATURES as STATION_FEATURES } from "#dist/ml/availability/features.js";
import { availabilityCases } from "#dist/ml/availability/model.js";
import { encoderOf, vocabularyOf } from "#dist/ml/learners/examples.js";
import { localTime } from "#dist/ml/models/local-time.js";
import { FEATURES as HOUR_FEATURES } from "#dist/ml/utilisation/features.js";
import { utilisationCases } from "#dist/ml/utilisation/model.js";
import { readTable, withRecording } from "./recordings.js";

const named = (names, more) => names.map((name) => ({ name, ...more }));

export function ctaArrivals(data) {
  const rows = readTable(join(data, "tables/cta-arrivals.csv.gz"));
  const labelColumns = [1, 0, 8];
  const encoders = labelColumns.map((column) => encoderOf(vocabularyOf(rows.map((row) => row[column]))));
  const cases = rows.map((cells) => {
    const at = Date.parse(cells[2].replace(/^(\d{4})(\d\d)(\d\d) (.*)/, "$1-$2-$3T$4Z"));
    const { hour, weekday } = localTime(at, "UTC");
    const labels = labelColumns.map((column, index) => encoders[index](cells[column]));
    return { at, knownAt: at, row: [...labels, hour, weekday], actual: Number(cells[6]) };
  });
  const features = [
    ...named(["route", "station", "destination"], { categorical: true }),
    ...named(["hour", "weekday"]),
  ];
  return { features, cases };
}

export function dubaiHours(data) {
  const rows = readTable(join(data, "tables/dubai-hourly-utilisation.csv")).slice(1);
  const cases = rows.slice(0, -1).map(([time, , ...values], index) => {
    const at = Date.parse(`${time.replace(" ", "T")}Z`);
    const { hour, weekday, weekend } = localTime(at, "UTC");
    const row = [...values.slice(0, 5).map(Number.parseFloat), hour, weekday, weekend];
    return { at, knownAt: at, row, actual: Number(rows[index + 1][6]) };
  });
  const names = ["temperature", "wind", "precipitation", "cloud", "utilisation", "hour", "weekday", "weekend"];
  return { features: named(names), cases };
}

export function sumoEmissions(data, pollutant) {
  const [header, ...rows] = readTable(join(data, "sumo/emission.csv.gz"), ";");
  const names = ["speed", "fuel", "electricity", "noise"];
  const [target, ...columns] = [pollutant, ...names].map((name) => header.indexOf(`vehicle_${name}`));
  const cases = rows
    .filter((cells) => cells[target])
    .map((cells) => {
      const at = Number(cells[0]);
      return { at, knownAt: at, row: columns.map((column) => Number(cells[column])), actual: Number(cells[target]) };
    });
  return { features: named(names), cases };
}

export function ecobiciStations(data) {
  return withRecording(data, "ecobici", async (lake) => {
    return { features: STATION_FEATURES, cases: (await availabilityCases(lake, "ecobici", {})).cases };
  });
}

export function ecobiciHours(data) {
  return withRecording(data, "ecobici", async (lake) => {
    return { features: HOUR_FEATURES, cases: (await utilisationCases(lake, "ecobici", {})).cases };
  });
}

/** The change of delay, on the stops that the product is scored on. */
export function arrivals(data, feed) {
  return withRecording(data, feed, async (lake) => {
    const cases = (await loadCases(lake, feed, null, { from: 0, to: Date.now() })).filter(isScored);
    return { features: ARRIVAL_FEATURES, cases: cases.map((item) => ({ ...item, current: item.currentDelay })) };
  });
}

/** Friedman's first test function, with smaller effects of the other fifteen features, and noise. */
export function synthetic(rows, seed) {
  const random = seededRandom(seed);
  const values = new Float32Array(rows * 20).map(random);
  const targets = new Float64Array(rows).map((_, row) => {
    const [a, b, c, d, e, ...rest] = values.subarray(row * 20, (row + 1) * 20);
    const others = rest.reduce((sum, value, at) => sum + value * (at % 4), 0);
    return 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e + others + 3 * random();
  });
  return { features: named(Array.from({ length: 20 }, (_, at) => `x${at}`)), values, targets };
}
