import assert from "node:assert/strict";
import { test } from "node:test";
import iconv from "iconv-lite";
import { assertRefused, assertRows, decode, sample } from "#support/feeds.js";

test("route may be one object, or absent", async () => {
  const route = { "@name": "y", train: { rn: "590", prdt: "2024-01-15T08:00:00" } };
  assertRows(await decode({ ctatt: { errCd: "0", route } }), "vehicle_locations", [
    { route_id: "y", event_timestamp: "2024-01-15T14:00:00Z" },
  ]);
  assert.deepEqual((await decode({ ctatt: { errCd: "0" } })).rows, {});
  assert.deepEqual((await decode("<ctatt><errCd>0</errCd></ctatt>")).rows, {});
});

test("the repeated autumn hour is resolved by the fetch time, and a prediction may cross the change", async () => {
  const train = { rn: "1", prdt: "2024-11-03T01:59:00", arrT: "2024-11-03T01:02:00" };
  const reply = { ctatt: { tmst: "2024-11-03T01:59:30", route: [{ "@name": "red", train }] } };
  assertRows(await decode(reply, { fetchedAt: "2024-11-03T06:59:31Z" }), "vehicle_locations", [
    { event_timestamp: "2024-11-03T06:59:00Z", predicted_arrival: "2024-11-03T07:02:00Z" },
  ]);
  assertRows(await decode(reply, { fetchedAt: "2024-11-03T07:59:31Z" }), "vehicle_locations", [
    { event_timestamp: "2024-11-03T07:59:00Z" },
  ]);
});

test("XML is read in the code page that it declares", async () => {
  const text = sample("cta/trains.xml").toString().replace("utf-8", "IBM850");
  assert.equal((await decode(iconv.encode(text, "cp850"))).rows.vehicle_locations[0].destination, "Lake & Café");
});

test("XML that is cut short, nested deeply or defines entities is refused", async () => {
  await assertRefused(decode(sample("cta/trains.xml").subarray(0, 700)), /cut short/);
  await assertRefused(decode(`<ctatt>${"<a>".repeat(10_000)}`), /nested more than 100/);
  await assertRefused(
    decode('<!DOCTYPE ctatt [<!ENTITY a "0">]><ctatt><errCd>&a;</errCd></ctatt>'),
    /undefined entity/,
  );
});

test("arrivals are not mistaken for an empty city", async () => {
  await assertRefused(decode({ ctatt: { errCd: "0", eta: [{ rn: "1" }] } }), /ttpositions/);
});
