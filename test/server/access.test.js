import assert from "node:assert/strict";
import crypto from "node:crypto";
import { once } from "node:events";
import { get, request } from "node:http";
import { syncBuiltinESMExports } from "node:module";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { graphql } from "graphql";
import WebSocket from "ws";
import { configOf } from "#dist/config/load.js";
import { apiSchema } from "#dist/resolvers/api.js";
import { createContext } from "#dist/resolvers/context.js";
import { checkExposure, mayWrite } from "#dist/server/access.js";
import { startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";
import { post, subscribe } from "#support/movelake.js";

const [READ, WRITE] = ["read-0123456789abcdef", "write-0123456789abcdef"];
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const FEEDS = "{ feeds { id } }";
const TRAIN = 'mutation { trainModel(feed: "nope", kind: HOTSPOTS) { kind } }';
const statusOf = async (url, headers) => (await once(get(url, { headers }), "response"))[0].resume().statusCode;
const firstEvent = (events) => eventually(() => events[0] ?? assert.fail("No event yet."));

/** Resolves to the HTTP status of the handshake, or to the code with which the socket is then closed. */
function socketOutcome(url, options, payload) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws", options);
  socket.on("open", () => socket.send(JSON.stringify({ type: "connection_init", payload })));
  return new Promise((resolve) => {
    socket.on("unexpected-response", (_request, response) => resolve(response.statusCode));
    socket
      .on("message", () => resolve("accepted"))
      .on("close", resolve)
      .on("error", () => undefined);
  }).finally(() => socket.terminate());
}

test("a read token guards GraphQL, sockets, exports and metrics, but not the probes", async (t) => {
  const { url } = await startApiServer(t, { server: { readToken: READ, writeToken: WRITE } });
  for (const headers of [{}, bearer("wrong"), bearer(`${READ}x`)]) {
    await assert.rejects(post(url, FEEDS, {}, headers), { code: "UNAUTHENTICATED" });
    for (const path of ["/export/polls", "/metrics", "/graphql?query={__typename}"])
      assert.equal(await statusOf(url + path, headers), 401);
    assert.equal(await socketOutcome(url, {}, headers), 4403);
  }
  for (const headers of [bearer(READ), bearer(WRITE)]) {
    assert.deepEqual(await post(url, FEEDS, {}, headers), { feeds: [{ id: "f" }] });
    for (const path of ["/export/polls", "/metrics"]) assert.equal(await statusOf(url + path, headers), 200);
    assert.equal(await socketOutcome(url, {}, headers), "accepted");
  }
  for (const path of ["/healthz", "/readyz"]) assert.equal(await statusOf(url + path), 200);
});

test("without a write token, mutations and pushes are off", async (t) => {
  const { url, pushed } = await startApiServer(t, { feeds: { f: { push: true } } });
  await assert.rejects(post(url, TRAIN, {}, bearer("undefined")), { code: "FORBIDDEN", message: /server\.writeToken/ });
  assert.equal((await firstEvent(subscribe(t, url, TRAIN))).errors[0].extensions.code, "FORBIDDEN");
  assert.equal((await fetch(`${url}/push/f`, { method: "POST", body: "x" })).status, 403);
  assert.deepEqual(pushed, []);
});

test("mutations and pushes need the write token, and the read token won't do", async (t) => {
  const { url, pushed } = await startApiServer(t, {
    server: { readToken: READ, writeToken: WRITE },
    feeds: { f: { push: true }, g: { url: "http://127.0.0.1/never-polled" } },
  });
  const push = async (path, token) =>
    (await fetch(`${url}/push/${path}`, { method: "POST", body: "x", headers: bearer(token) })).status;
  await assert.rejects(post(url, TRAIN, {}, bearer(READ)), { code: "UNAUTHENTICATED" });
  await assert.rejects(post(url, TRAIN, {}, bearer(WRITE)), { code: "UNKNOWN_FEED" });
  assert.equal((await firstEvent(subscribe(t, url, TRAIN, bearer(READ)))).errors[0].extensions.code, "UNAUTHENTICATED");
  assert.deepEqual(
    [await push("f", READ), await push("g", WRITE), await push("..%2Ff", WRITE), await push("f", WRITE)],
    [401, 404, 404, 202],
  );
  assert.deepEqual(pushed, [{ feed: "f", body: Buffer.from("x") }]);
});

test("a page from another site, or under another name, is refused", async (t) => {
  const { url } = await startApiServer(t, {
    server: { corsOrigins: "https://maps.example", allowedHosts: "lake.example" },
  });
  for (const headers of [
    { origin: "https://other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { host: "rebound.example" },
  ]) {
    assert.equal(await statusOf(`${url}/export/polls`, headers), 403);
    assert.equal(await socketOutcome(url, { headers }), 403);
  }
  for (const headers of [
    { origin: url },
    { origin: "https://maps.example" },
    { host: "localhost:1" },
    { host: "lake.example" },
  ]) {
    assert.equal(await statusOf(`${url}/export/polls`, headers), 200);
    assert.equal(await socketOutcome(url, { headers }), "accepted");
  }
  const allowedFor = async (origin) => {
    const headers = { origin, "access-control-request-method": "POST" };
    return (await fetch(`${url}/graphql`, { method: "OPTIONS", headers })).headers.get("access-control-allow-origin");
  };
  assert.deepEqual(
    [await allowedFor("https://maps.example"), await allowedFor("https://other.example")],
    ["https://maps.example", null],
  );
});

test("listening beyond loopback takes a read token or an explicit setting", () => {
  const check = (server) => checkExposure(configOf({ server }).server);
  for (const host of ["0.0.0.0", "::", "127.example"])
    assert.throws(() => check({ host, writeToken: WRITE }), /openReads/);
  for (const server of [
    {},
    { host: "::1" },
    { host: "0.0.0.0", readToken: READ },
    { host: "0.0.0.0", openReads: true },
  ]) {
    assert.doesNotThrow(() => check(server));
  }
});

test("a client that offers to upgrade to HTTP/2, as Java's does, is answered", async (t) => {
  const { url } = await startApiServer(t);
  const headers = {
    connection: "Upgrade, HTTP2-Settings",
    upgrade: "h2c",
    "http2-settings": "",
    "content-type": "application/json",
  };
  const sent = request(`${url}/graphql`, { method: "POST", headers }).end(JSON.stringify({ query: FEEDS }));
  const [response] = await once(sent, "response");
  assert.deepEqual(await json(response), { data: { feeds: [{ id: "f" }] } });
});

test("with no `allowedHosts`, another name will do only when there is a read token", async (t) => {
  const statusWith = async (server) =>
    statusOf(`${(await startApiServer(t, { server })).url}/metrics`, { host: "rebound.example", ...bearer(READ) });
  assert.deepEqual([await statusWith({}), await statusWith({ readToken: READ })], [403, 200]);
});

test("a token of any length is judged by a constant-time comparison alone", (t) => {
  const compare = t.mock.method(crypto, "timingSafeEqual", (given, wanted) => given.length === wanted.length);
  syncBuiltinESMExports();
  const verdicts = ["", "x", `${WRITE}x`].map((given) => mayWrite(given, { writeToken: WRITE }));
  compare.mock.restore();
  syncBuiltinESMExports();
  assert.deepEqual(verdicts, [true, true, true]);
});

test("a mutation's resolver checks for itself that the caller may write", async (t) => {
  const contextValue = createContext((await startApiServer(t)).services, false);
  const { errors } = await graphql({ schema: apiSchema(), source: TRAIN, contextValue });
  assert.equal(errors[0].originalError.code, "FORBIDDEN");
});

test("a server that can't read its lake is alive but not ready, and keeps the cause from callers", async (t) => {
  const { url, lake } = await startApiServer(t);
  lake.snapshot = () => Promise.reject(new Error("A private detail."));
  assert.deepEqual([await statusOf(`${url}/healthz`), await statusOf(`${url}/readyz`)], [200, 503]);
  await assert.rejects(post(url, FEEDS), { code: "INTERNAL_SERVER_ERROR", message: /Its log has the details/ });
});
