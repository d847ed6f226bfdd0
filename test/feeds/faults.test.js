import assert from "node:assert/strict";
import { test } from "node:test";
import { formatNamed } from "#dist/feeds/registry.js";
import { assertRefused, bytesOf, decode, protobufOf, samples } from "#support/feeds.js";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const fetchedAt = Date.parse("2024-05-06T10:15:00Z");
const WARSAW = ["warsaw-positions", "warsaw-stops", "warsaw-routes"];
const PROVIDERS = [...WARSAW, "gtfs-rt", "cta", "gbfs", "openweather", "meteosource", "open-meteo", "road-json"];
const faultOf = (format, status, body) => formatNamed(format).fault({ status, body: bytesOf(body), fetchedAt });
const WORDS = "the provider's own words";
const ctaJson = (errCd) => ({ ctatt: { tmst: "2024-05-06T05:15:00", errCd, errNm: WORDS } });
const ctaXml = (errCd) => `<?xml version="1.0"?><ctatt><errCd>${errCd}</errCd><errNm>${WORDS}</errNm></ctatt>`;

/** Format, HTTP status, body, reaction, wait. */
const REPLIES = [
  ["warsaw-positions", 200, { result: WORDS }, "retry"],
  ["warsaw-positions", 200, { result: "false", error: WORDS }, "stop"],
  ...[ctaJson, ctaXml].flatMap((spell) => [
    ...["100", "101", "106", "107", "500"].map((code) => ["cta", 200, spell(code), "stop"]),
    ["cta", 200, spell("102"), "wait", 18 * HOUR + 45 * MINUTE],
    ["cta", 200, spell("900"), "retry"],
  ]),
  ["openweather", 401, { cod: 401, message: WORDS }, "stop"],
  ["openweather", 200, { cod: "404", message: WORDS }, "stop"],
  ["openweather", 429, { cod: 429, message: WORDS }, "wait", 10 * MINUTE],
  ["openweather", 502, { cod: "502", message: WORDS }, "retry"],
  ["meteosource", 403, { detail: WORDS }, "stop"],
  ["meteosource", 422, { detail: [{ loc: ["query", "lat"], msg: WORDS }] }, "stop"],
  ["meteosource", 402, { detail: WORDS }, "wait", HOUR],
  ["meteosource", 429, { detail: WORDS }, "wait", MINUTE],
  ["meteosource", 503, { detail: WORDS }, "retry"],
  ["open-meteo", 400, { error: true, reason: WORDS }, "stop"],
  ["open-meteo", 429, { error: true, reason: `Minutely limit exceeded, in ${WORDS}` }, "wait", MINUTE],
  ["open-meteo", 429, { error: true, reason: `Hourly limit exceeded, in ${WORDS}` }, "wait", 45 * MINUTE],
  ["open-meteo", 429, { error: true, reason: `Daily limit exceeded, in ${WORDS}` }, "wait", 13 * HOUR + 45 * MINUTE],
  ["open-meteo", 500, { error: true, reason: WORDS }, "retry"],
];

for (const [format, status, body, reaction, waitMs] of REPLIES) {
  test(`${format}: ${status} ${bytesOf(body).toString().replace(WORDS, "…")} means ${reaction}`, async () => {
    for (const each of format === WARSAW[0] ? WARSAW : [format]) {
      const fault = faultOf(each, status, body);
      assert.deepEqual([fault.reaction, fault.waitMs], [reaction, waitMs]);
      assert.match(fault.message, new RegExp(WORDS));
    }
    // Saved as a file, it is recognised and quoted.
    await assertRefused(decode(body), new RegExp(WORDS));
  });
}

test("a page or plain words with HTTP 200 mean retry; with another status, HTTP decides", () => {
  for (const format of PROVIDERS) {
    for (const body of ["<html><body><h1>Back soon</h1></body></html>", "Back soon"]) {
      assert.equal(faultOf(format, 200, body).reaction, "retry");
      assert.match(faultOf(format, 200, body).message, /Back soon/);
      assert.equal(faultOf(format, 404, body), undefined);
    }
  }
});

test("data, and the absence of data, are not faults", () => {
  for (const { name, format, bytes } of samples().filter(({ format }) => PROVIDERS.includes(format))) {
    assert.equal(faultOf(format, 200, bytes), undefined, name);
  }
  assert.equal(faultOf("warsaw-positions", 200, { result: null }), undefined);
  assert.equal(faultOf("gtfs-rt", 200, protobufOf({ header: { gtfsRealtimeVersion: "2.0" } })), undefined);
});

test("default intervals stay within the free quotas", () => {
  const callsPerDay = (format) => (24 * HOUR) / formatNamed(format).defaultIntervalMs;
  assert.ok(callsPerDay("meteosource") <= 400);
  assert.ok(callsPerDay("cta") <= 100_000);
  assert.deepEqual(WARSAW.map(callsPerDay), [8640, 1, 1]);
});
