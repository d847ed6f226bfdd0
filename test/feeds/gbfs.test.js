import assert from "node:assert/strict";
import { test } from "node:test";
import { parseDiscovery, ttlOf } from "#dist/feeds/gbfs/discovery.js";
import { assertRows, bytesOf, decode, sample } from "#support/feeds.js";

const BASE = "https://example.org/gbfs/gbfs.json";
const status = (last_updated, last_reported) => ({
  last_updated,
  data: { stations: [{ station_id: "1", num_bikes_available: 2, last_reported }] },
});

test("discovery takes the language asked for, else English, else the first", () => {
  const listed = (...tags) =>
    bytesOf({ data: Object.fromEntries(tags.map((tag) => [tag, { feeds: [{ name: "station_status", url: tag }] }])) });
  const chosen = (bytes, language) => parseDiscovery(bytes, BASE, language)[0].url.split("/").at(-1);
  assert.equal(chosen(listed("fr-CA", "en"), "fr"), "fr-CA");
  assert.equal(chosen(listed("fr-CA", "en")), "en");
  assert.equal(chosen(listed("es", "fr"), "de"), "es");
});

test("discovery in 3.0 has no language level, and only web links are followed", () => {
  const feeds = [
    { name: "station_status", url: "status.json" },
    { name: "station_information", url: "file:///stations.json" },
    { url: "https://example.org/nameless" },
  ];
  assert.deepEqual(parseDiscovery(bytesOf({ data: { feeds } }), BASE), [
    { name: "station_status", url: "https://example.org/gbfs/status.json" },
  ]);
});

test("other bodies are not discovery files", () => {
  for (const body of [sample("gbfs/station-status-2.json"), "<html>", "", "null", { data: [] }]) {
    assert.equal(parseDiscovery(bytesOf(body), BASE), undefined);
  }
});

test("ttl is found before or after a long body", () => {
  const data = "x".repeat(100_000);
  assert.equal(ttlOf(bytesOf({ ttl: 30, data })), 30_000);
  assert.equal(ttlOf(bytesOf({ data, ttl: "0" })), 0);
  assert.equal(ttlOf(bytesOf({ ttl: -1, data })), undefined);
});

test("a snapshot without a usable time takes the fetch time, or in a file its stations' reports", async () => {
  const expected = [{ observed_at: "2023-11-14T22:13:20Z" }];
  assertRows(await decode(status(0), { fetchedAt: 1.7e12 }), "station_status", expected);
  assertRows(await decode(status(undefined, 1.7e9)), "station_status", expected);
  assert.deepEqual((await decode(status())).reasons, ["bad_time"]);
});

test("a snapshot from the future is one reject", async () => {
  const { rows, reasons } = await decode(status(1.7e9 + 7200), { fetchedAt: 1.7e12 });
  assert.deepEqual([rows, reasons], [{}, ["future_time"]]);
});
