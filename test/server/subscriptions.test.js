import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import WebSocket from "ws";
import { watchWindows } from "#dist/analytics/live/live-windows.js";
import { routeReportCounts } from "#dist/analytics/live/measures.js";
import { watchView } from "#dist/analytics/live/view.js";
import { watchVehicles } from "#dist/analytics/vehicles/live-vehicles.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";
import { subscribe } from "#support/movelake.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const report = (id, seconds, route = "a") => ({ vehicle_id: id, event_timestamp: T + seconds * 1000, route_id: route });
const hasLength = (events, length) => eventually(() => assert.equal(events.length, length));

async function liveServer(t, table = vehicleLocations) {
  const server = await startApiServer(t);
  return { ...server, publish: (...rows) => server.services.live.channel("f", table).publish(rows, Date.now()) };
}

test("vehicles: the current ones from the lake and the log, then only those that changed", async (t) => {
  const { url, lake, publish } = await liveServer(t);
  await appendRows(lake, vehicleLocations, "f", [report("stored", 0), report("stale", -3600)]);
  publish(report("unflushed", 10), report("other-route", 10, "b"));
  const events = subscribe(t, url, 'subscription { vehicles(feed: "f", routeId: "a") { id } }');
  await hasLength(events, 1);
  publish(report("stored", 20), report("unflushed", 5), report("other-route", 20, "b"), report("stale", -3500));
  await hasLength(events, 2);
  assert.deepEqual(events, [[{ id: "stored" }, { id: "unflushed" }], [{ id: "stored" }]]);
});

test("a reader that falls behind gets each vehicle's latest state, not a backlog", async (t) => {
  const { lake, services, publish } = await liveServer(t);
  const [slow, quick] = await Promise.all([0, 1].map(() => watchVehicles(lake, services.live, "f", {})));
  await Promise.all([slow.next(), quick.next()]);
  for (let seconds = 1; seconds <= 20; seconds++) {
    publish(report("a", seconds));
    await quick.next();
  }
  assert.deepEqual(
    (await slow.next()).value.map(({ observedAt }) => observedAt),
    [T + 20_000],
  );
  const waiting = slow.next();
  await Promise.all([slow.return(), quick.return()]);
  assert.equal((await waiting).done, true);
});

test("report counts in the three output modes, with repeats, late rows and rows that are too late", async (t) => {
  const { url, lake, publish } = await liveServer(t);
  await appendRows(lake, vehicleLocations, "f", [report("x", 1)]);
  publish(report("x", 1), report("y", 2, "b"));
  const watch = (mode) =>
    subscribe(
      t,
      url,
      `subscription { routeReportCounts(feed: "f", size: "1m", lateness: "30s", mode: ${mode}) { start routeId reports } }`,
    );
  const [append, update, complete] = ["APPEND", "UPDATE", "COMPLETE"].map(watch);
  await Promise.all([hasLength(update, 1), hasLength(complete, 1)]);
  await eventually(async () => assert.match(await (await fetch(`${url}/metrics`)).text(), /movelake_subscriptions 3/));
  const steps = [
    [report("x", 70)],
    [report("z", 50), report("x", 70)],
    [report("x", 95)],
    [report("late", 10), report("x", 100)],
  ];
  for (const [at, rows] of steps.entries()) {
    publish(...rows);
    await Promise.all([hasLength(update, at + 2), hasLength(complete, at + 2)]);
  }
  await hasLength(append, 1);
  const brief = (events) =>
    events.map((rows) => rows.map((row) => `${row.start.slice(14, 16)}${row.routeId}=${row.reports}`).join(" "));
  assert.deepEqual(brief(append), ["00a=2 00b=1"]);
  assert.deepEqual(brief(update), ["00a=1 00b=1", "01a=1", "00a=2", "01a=2", "01a=3"]);
  assert.deepEqual(brief(complete).slice(-2), ["00a=2 00b=1 01a=2", "00a=2 00b=1 01a=3"]);
});

test("link windows slide, and weigh platoons", async (t) => {
  const { url, publish } = await liveServer(t, linkObservations);
  const events = subscribe(
    t,
    url,
    'subscription { linkWindows(feed: "f", size: "2m", slide: "1m", linkId: "A") { start vehicles meanSpeed } }',
  );
  await hasLength(events, 1);
  const seen = (id, size, speed, link = "A") => ({
    vehicle_id: id,
    observed_at: T,
    platoon_size: size,
    speed,
    link_id: link,
  });
  publish(seen("1", 3, 10), seen("2", 1, 30), seen("3", 1, null), seen("4", 1, 99, "B"), seen("5", 1, 99, null));
  await hasLength(events, 2);
  assert.deepEqual(
    events[1],
    ["09:59", "10:00"].map((start) => ({ start: `2024-03-01T${start}:00.000Z`, vehicles: 5, meanSpeed: 15 })),
  );
});

test("a subscription with a bad argument gets its code", async (t) => {
  const { url } = await liveServer(t);
  for (const [field, code] of [
    ['vehicles(feed: "nope") { id }', "UNKNOWN_FEED"],
    ['routeReportCounts(feed: "f", size: "61s", slide: "1s") { start }', "LIMIT_EXCEEDED"],
  ]) {
    const events = subscribe(t, url, `subscription { ${field} }`);
    await hasLength(events, 1);
    assert.equal(events[0].errors[0].extensions.code, code);
  }
});

test("a subscription under the id of a cancelled query is counted, and ends with its socket", async (t) => {
  const { url, lake, services } = await liveServer(t);
  const channel = services.live.channel("f", vehicleLocations);
  const listen = channel.listen.bind(channel);
  let [endQuery, isListening] = [undefined, false];
  channel.listen = (listener) => {
    const stop = listen(listener);
    isListening = true;
    return () => (isListening = !stop());
  };
  t.mock.method(lake, "query", () => new Promise((resolve) => (endQuery = resolve)), { times: 1 });
  const socket = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  t.after(() => socket.terminate());
  const send = (type, query) => socket.send(JSON.stringify({ id: "1", type, payload: query && { query } }));
  await once(socket, "open");
  send("connection_init");
  await once(socket, "message");
  send("subscribe", '{ rejectCounts(feed: "f") { count } }');
  await eventually(() => assert.ok(endQuery));
  send("complete");
  send("subscribe", 'subscription { vehicles(feed: "f") { id } }');
  await once(socket, "message");
  endQuery([]);
  await once(socket, "message");
  assert.match(await (await fetch(`${url}/metrics`)).text(), /^movelake_subscriptions 1$/m);
  socket.close();
  await eventually(() => assert.equal(isListening, false));
});

test("window subscriptions share one bound on memory, and a small one is spared", async (t) => {
  const { lake, services, publish } = await liveServer(t);
  const watch = async (minutes) => {
    const options = { feed: "f", sizeMs: minutes * 60_000, slideMs: 60_000, latenessMs: 0, mode: "UPDATE" };
    const stream = await watchWindows(lake, services.live, routeReportCounts, options);
    t.after(() => stream.return());
    await stream.next();
    return stream;
  };
  const [, , third, small] = [await watch(60), await watch(59), await watch(58), await watch(1)];
  publish(...Array.from({ length: 25_000 }, (_, at) => ({ vehicle_id: "a", event_timestamp: at })));
  await assert.rejects(third.next(), { code: "LIMIT_EXCEEDED", message: /share of this server/ });
  assert.equal((await small.next()).value[0].row.reports, 25_000);
});

test("subscribers to the same vehicles each get the fields that they asked for", async (t) => {
  const { url, publish } = await liveServer(t);
  const all = ["id", "id", "routeId"].map((field) =>
    subscribe(t, url, `subscription { vehicles(feed: "f") { ${field} } }`),
  );
  await Promise.all(all.map((events) => hasLength(events, 1)));
  publish(report("x", 0));
  await Promise.all(all.map((events) => hasLength(events, 2)));
  assert.deepEqual(
    all.map((events) => events[1]),
    [[{ id: "x" }], [{ id: "x" }], [{ routeId: "a" }]],
  );
});

test("one window subscription can't hold more than two million reports", async (t) => {
  const { lake, services, publish } = await liveServer(t);
  const options = { feed: "f", sizeMs: 3_600_000, slideMs: 60_000, latenessMs: 0, mode: "UPDATE" };
  const stream = await watchWindows(lake, services.live, routeReportCounts, options);
  await stream.next();
  publish(...Array.from({ length: 33_334 }, (_, at) => ({ vehicle_id: "a", event_timestamp: at })));
  await assert.rejects(stream.next(), { code: "LIMIT_EXCEEDED", message: /more than 2000000 reports\./ });
});

test("a subscriber that must be sent every row is cut off when it is 100,000 behind", async (t) => {
  const { services, publish } = await liveServer(t);
  const view = { seed: async () => undefined, apply: (rows) => rows.flatMap(({ items }) => items), current: () => [] };
  const watch = { idOf: String, accepts: () => true, sends: "news" };
  const stream = await watchView(services.live.channel("f", vehicleLocations), "rows", () => view, watch);
  const fallBehind = (count) => publish({ event_timestamp: T, items: [...Array(count).keys()] });
  fallBehind(100_000);
  assert.equal((await stream.next()).value.length, 100_000);
  fallBehind(100_001);
  await assert.rejects(stream.next(), { code: "LIMIT_EXCEEDED", message: /100000 rows behind/ });
});
