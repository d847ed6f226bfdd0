import assert from "node:assert/strict";
import { test } from "node:test";
import bindings from "gtfs-realtime-bindings";
import { assertRefused, assertRows, decode, protobufOf, sample, samples } from "#support/feeds.js";

const { FeedMessage } = bindings.transit_realtime;
const NOW = Date.parse("2024-05-06T10:00:00Z") / 1000;
const header = { gtfsRealtimeVersion: "2.0", timestamp: NOW };
const report = (id, timestamp = NOW) => ({ id, vehicle: { timestamp } });
const headerBytes = protobufOf({ header });
const entityBytes = (...entity) => protobufOf({ header, entity }).subarray(headerBytes.length);
const idsOf = (result) => result.rows.vehicle_locations.map((row) => row.vehicle_id);

for (const { name, bytes } of samples().filter(({ format }) => format === "gtfs-rt")) {
  test(`${name} reads the same as protobuf, in snake case, and with enums as numbers`, async () => {
    const expected = await decode(bytes);
    const protobuf = protobufOf(JSON.parse(bytes));
    const snakeCase = bytes.toString().replace(/"\w+":/g, (key) => key.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`));
    const numbers = FeedMessage.toObject(FeedMessage.decode(protobuf), { longs: Number });
    const halves = FeedMessage.toObject(FeedMessage.decode(protobuf));
    for (const twin of [protobuf, snakeCase, numbers, halves]) {
      const { format, rows, reasons } = await decode(twin);
      assert.deepEqual([format, rows, reasons], ["gtfs-rt", expected.rows, expected.reasons]);
    }
  });
}

test("observed, published and fetched times stay apart, and the fetch time is the clock", async () => {
  const message = protobufOf({
    header,
    entity: [report("a", NOW - 5), report("b", NOW + 4000), report("c", NOW + 6000)],
  });
  const result = await decode(message, { fetchedAt: "2024-05-06T10:10:00Z" });
  assertRows(result, "vehicle_locations", [
    {
      event_timestamp: "2024-05-06T09:59:55Z",
      published_at: "2024-05-06T10:00:00Z",
      fetched_at: "2024-05-06T10:10:00Z",
    },
    { vehicle_id: "b" },
  ]);
  const later = await decode(message, { fetchedAt: "2024-05-06T10:11:00Z" });
  assert.equal(later.rejects[0].content, result.rejects[0].content, "A reject that recurs can be kept once.");
});

test("without a header's time, a live report borrows the fetch time, and one in a file is refused", async () => {
  const message = protobufOf({ header: { gtfsRealtimeVersion: "1.0" }, entity: [{ id: "a", vehicle: {} }] });
  assertRows(await decode(message, { fetchedAt: NOW * 1000 }), "vehicle_locations", [
    { event_timestamp: "2024-05-06T10:00:00Z", time_borrowed: true, published_at: null },
  ]);
  assert.deepEqual((await decode(message)).reasons, ["bad_time"]);
});

test("one entity may hold several kinds", async () => {
  const entity = [{ ...report("a"), tripUpdate: { trip: { tripId: "t" } }, alert: {} }];
  const { rows } = await decode(protobufOf({ header, entity }));
  assert.deepEqual(Object.keys(rows), ["vehicle_locations", "stop_time_updates", "alerts", "alert_listings"]);
});

test("extensions are skipped, and the header may come last", async () => {
  const extension = [0xca, 0x3e, 3, 1, 2, 3]; // Field 1001, three bytes.
  const entity = [0x0a, 1, 0x61, ...extension, 0x22, extension.length, ...extension];
  const bytes = Buffer.from([0x12, entity.length, ...entity, ...extension, ...headerBytes]);
  assertRows(await decode(bytes), "vehicle_locations", [{ vehicle_id: "a", event_timestamp: "2024-05-06T10:00:00Z" }]);
});

test("an empty live message ends its source's alerts; a file or a differential one doesn't", async () => {
  const live = { fetchedAt: NOW * 1000, source: "alerts" };
  assertRows(await decode(headerBytes, live), "alert_listings", [{ source: "alerts", alert_ids: "[]" }]);
  assert.deepEqual((await decode(headerBytes)).rows, {});
  assert.deepEqual((await decode("", { ...live, format: "gtfs-rt" })).rows, {});
  const differential = { header: { ...header, incrementality: "DIFFERENTIAL" }, entity: [{ id: "a", alert: {} }] };
  assert.deepEqual(Object.keys((await decode(protobufOf(differential), live)).rows), ["alerts"]);
  assertRows(await decode(protobufOf({ header, entity: [report("a")] }), live), "alert_listings", []);
});

test("a message without alerts ends them if it has the kind of entity that they came among", async () => {
  const [alert, vehicle, update] = [{ id: "x", alert: {} }, report("a"), { id: "u", tripUpdate: {} }];
  const listed = async (messages, options) => {
    const recording = messages.map((entity) => JSON.stringify({ header, entity })).join("\n");
    return (await decode(recording, options)).rows.alert_listings?.map((row) => row.alert_ids);
  };
  assert.deepEqual(await listed([[vehicle, alert], [vehicle]]), ['["x"]', "[]"]);
  assert.deepEqual(await listed([[update, alert], [vehicle], [update]]), ['["x"]', "[]"]);
  assert.deepEqual(await listed([[update, alert], []]), ['["x"]', "[]"]);
  assert.deepEqual(await listed([[alert], [vehicle], [update], []]), ['["x"]']);
  const polled = { fetchedAt: NOW * 1000, isPolled: true };
  assert.deepEqual(await listed([[alert], [vehicle]], polled), ['["x"]', "[]"]);
  assert.equal(await listed([[vehicle], [vehicle]], polled), undefined);
});

test("a message that is cut inside an entity is an error, wherever the cut", async () => {
  const entities = JSON.parse(sample("gtfs-rt/updates-and-alerts.json")).entity;
  const whole = protobufOf({ header, entity: entities });
  const boundaries = entities.map((_, count) => protobufOf({ header, entity: entities.slice(0, count) }).length);
  for (let length = headerBytes.length; length < whole.length; length++) {
    if (!boundaries.includes(length)) await assertRefused(decode(whole.subarray(0, length)), /cut short/);
  }
});

test("a length of gigabytes is an error, not an allocation", async () => {
  await assertRefused(decode(Buffer.from([...headerBytes, 0x12, 0xff, 0xff, 0xff, 0xff, 0x7f, 1])), /cut short/);
});

test("a damaged entity costs no other", async () => {
  const damaged = Buffer.from([0x12, 3, 0x22, 9, 1]);
  const result = await decode(
    Buffer.concat([headerBytes, entityBytes(report("a")), damaged, entityBytes(report("b"))]),
  );
  assert.deepEqual([idsOf(result), result.reasons], [["a", "b"], ["bad_row"]]);
});

test("messages that were appended to one file each keep their own header", async () => {
  const at = (timestamp) => protobufOf({ header: { ...header, timestamp }, entity: [{ id: "a", vehicle: {} }] });
  assertRows(await decode(Buffer.concat([at(NOW), at(NOW + 7200)])), "vehicle_locations", [
    { event_timestamp: "2024-05-06T10:00:00Z" },
    { event_timestamp: "2024-05-06T12:00:00Z" },
  ]);
});

test("numbers that don't fit their columns are null", async () => {
  const position = { latitude: Number.NaN, longitude: 1, speed: Number.POSITIVE_INFINITY, bearing: 720 };
  const entity = [{ id: "a", vehicle: { position, currentStopSequence: 2 ** 32 - 1 } }];
  assertRows(await decode(protobufOf({ header, entity })), "vehicle_locations", [
    { latitude: null, longitude: null, speed: null, heading: null, scheduled_stop_sequence: null },
  ]);
});

test("a huge message comes in batches", async () => {
  const entity = Array.from({ length: 20_001 }, (_, index) => report(`${index}`));
  assert.deepEqual((await decode(protobufOf({ header, entity }))).batchSizes, [20_000, 1]);
});
