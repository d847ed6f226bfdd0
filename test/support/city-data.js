import assert from "node:assert/strict";

const MINUTE = 60_000;
/** Late in a UTC day, so that small recordings cross into the next partition. */
const T0 = Date.parse("2024-05-06T22:00:00Z");

export const minute = (minutes) => T0 + minutes * MINUTE;
export const iso = (minutes) => new Date(minute(minutes)).toISOString();
/** A `range` argument, in minutes from T0. */
export const range = (from, to) => `range: {from: "${iso(from)}", to: "${iso(to)}"}`;

/** The windows of a query, in minutes from T0, worked out the plain way. */
export function plainWindows({ from, to, size, slide }) {
  const windows = [];
  for (let start = from; start < to; start += slide) windows.push({ start, end: Math.min(start + size, to) });
  return windows;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Like deepEqual, but numbers may differ by rounding. */
export function assertClose(actual, expected, path = "answer") {
  if (typeof expected === "number" && typeof actual === "number") {
    const isClose = Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected));
    assert.ok(isClose, `${path} is ${actual}, not ${expected}`);
  } else if (expected && actual && typeof expected === "object") {
    assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort(), `${path} is ${JSON.stringify(actual)}`);
    for (const key of Object.keys(expected)) assertClose(actual[key], expected[key], `${path}.${key}`);
  } else assert.equal(actual, expected, `${path} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
}
