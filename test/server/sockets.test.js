import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import WebSocket from "ws";
import { makeQueriesEndless, metric, openSocket, startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";

// Without its guard, each of these would wait for ever.
const BOUNDED = { timeout: 120_000 };
const refusalIn = (messages) => eventually(() => messages.find(({ type }) => type === "error").payload[0].message);

test("a message that is too large closes the socket, and writes no stack trace among the logs", BOUNDED, async (t) => {
  const { url } = await startApiServer(t, { limits: { requestKb: 1 } });
  const printed = t.mock.method(console, "error");
  const { socket, send } = await openSocket(t, url);
  send("subscribe", "1", `{ __typename } #${"x".repeat(1024)}`);
  const [code] = await Promise.race([once(socket, "close"), once(socket, "message")]);
  assert.deepEqual([code, printed.mock.callCount()], [1009, 0]);
});

test("variables can't be nested without end", async (t) => {
  const { send, messages } = await openSocket(t, (await startApiServer(t)).url);
  const deep = JSON.parse(`${"[".repeat(100)}${"]".repeat(100)}`);
  send("subscribe", "1", 'subscription { vehicles(feed: "f") { id } }', { deep });
  assert.match(await refusalIn(messages), /nested more than 100 levels/);
});

test("queries on a socket take the same slots as those over HTTP", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { concurrentRequests: 1, queryTime: "10m" } });
  const running = makeQueriesEndless(lake);
  const { socket, send, messages } = await openSocket(t, url);
  send("subscribe", "1", '{ rejectCounts(feed: "f") { count } }');
  send("subscribe", "2", "{ __typename }");
  assert.match(await refusalIn(messages), /limits\.concurrentRequests/);
  socket.terminate();
  await eventually(async () => assert.equal(running() + (await metric(url, "movelake_requests_under_way")), 0));
});

test("opening a socket, and each operation on it, counts as a request", async (t) => {
  const { url } = await startApiServer(t, { limits: { requestsPerMinute: 2 } });
  const { send, messages } = await openSocket(t, url);
  for (const id of ["1", "2"]) send("subscribe", id, "{ __typename }");
  assert.match(await refusalIn(messages), /limits\.requestsPerMinute/);
  await assert.rejects(openSocket(t, url), /429/);
});

test("there may be twice as many sockets as subscriptions", async (t) => {
  const { url } = await startApiServer(t, { limits: { subscriptions: 1 } });
  const [{ socket }] = [await openSocket(t, url), await openSocket(t, url)];
  await assert.rejects(openSocket(t, url), /429/);
  socket.terminate();
  await eventually(() => openSocket(t, url));
});

test("a client is dropped when it never introduces itself, or answers no ping", BOUNDED, async (t) => {
  const { url } = await startApiServer(t);
  t.mock.timers.enable({ apis: ["setInterval", "setTimeout"] });
  const [silent, healthy] = [await openSocket(t, url, { autoPong: false }), await openSocket(t, url)];
  const stranger = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  await once(stranger, "open");
  const expectPong = async () => {
    healthy.send("ping");
    assert.equal(JSON.parse(await once(healthy.socket, "message").then(([data]) => data)).type, "pong");
  };

  t.mock.timers.tick(10_000);
  assert.equal((await once(stranger, "close"))[0], 4408);
  t.mock.timers.tick(20_000);
  await once(healthy.socket, "ping");
  await expectPong();
  t.mock.timers.tick(30_000);
  await once(silent.socket, "close");
  await expectPong();
  t.mock.timers.reset();
});

test("a client that sends on without reading the replies is dropped", BOUNDED, async (t) => {
  const { url } = await startApiServer(t);
  // graphql-ws prints each reply that could not be sent.
  t.mock.method(console, "error", () => undefined);
  const ping = JSON.stringify({ type: "ping", payload: { text: "x".repeat(1_000_000) } });
  const reader = await openSocket(t, url);
  for (let sent = 0; sent < 20; sent++) {
    reader.socket.send(ping);
    await once(reader.socket, "message");
  }
  const { socket } = await openSocket(t, url);
  socket.on("error", () => undefined).pause();
  let failure;
  for (let sent = 0; sent < 100 && !failure; sent++) failure = await new Promise((done) => socket.send(ping, done));
  assert.ok(failure, "The server took 100 MB.");
});
