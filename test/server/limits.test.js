import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { buildSchema, getIntrospectionQuery, graphql } from "graphql";
import { openLake } from "#dist/app/adapters.js";
import { configOf } from "#dist/config/load.js";
import { withQuerySignal } from "#dist/lake/duckdb/database.js";
import { rejects } from "#dist/lake/tables/journal.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { guardLists } from "#dist/resolvers/long-lists.js";
import { makeQueriesEndless, metric, startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { post, subscribe } from "#support/movelake.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const VEHICLES = 'vehicles(feed: "f", at: "2024-03-01T10:00:00Z") { id }';
const WINDOWS =
  '{ vehicleWindows(feed: "f", range: {from: "2024-03-01T00:00:00Z", to: "2024-03-02T00:00:00Z"}, size: "1h") { reports } }';
const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join(" ");
const refused = (message) => ({ code: "LIMIT_EXCEEDED", message });
const fleet = (size) => Array.from({ length: size }, (_, id) => ({ vehicle_id: String(id), event_timestamp: T }));

test("size, depth and cost are refused before anything runs, over HTTP and WebSocket", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { depth: 2, requestKb: 200 } });
  const doubling = times(40, (at) => `fragment F${at} on Query { ...F${at + 1} ...F${at + 1} }`);
  const cases = [
    ["{ feeds { tables { name } } }", /3 levels deep/],
    [`{ ${times(101, (at) => `a${at}: feeds { id }`)} }`, /costs 102010/],
    [`{ ...F0 } ${doubling} fragment F40 on Query { feeds { id } }`, /costs \d{15}/],
    [`{ ${times(1001, () => "__typename")} }`, /more than 1000 fields/],
    [`{ feeds(x: ${"[".repeat(50_000)}) }`, /nested too deeply|20000 tokens/],
    [`{ feeds(x: [${"1 ".repeat(20_000)}]) }`, /20000 tokens/],
  ];
  for (const [query, message] of cases) {
    await assert.rejects(post(url, query), refused(message));
    const events = subscribe(t, url, query);
    await eventually(() => assert.match(events[0].errors[0].message, message));
  }
  await assert.rejects(post(url, `{ __typename } #${"x".repeat(205_000)}`), refused(/200 kB/));
  assert.equal(lake.database.queriesRun, 0);
  assert.ok((await post(url, getIntrospectionQuery())).__schema.types.length > 20);
});

test("rows are limited per list and per answer, and a long list comes whole", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { rows: 10_500 }, feeds: { g: {} } });
  await appendRows(lake, vehicleLocations, "f", fleet(10_500));
  await appendRows(lake, vehicleLocations, "g", fleet(10_501));
  assert.equal(new Set((await post(url, `{ ${VEHICLES} }`)).vehicles.map(({ id }) => id)).size, 10_500);
  await assert.rejects(post(url, `{ ${VEHICLES.replace('"f"', '"g"')} }`), refused(/more than 10500 rows/));
  await assert.rejects(post(url, `{ ${times(4, (at) => `a${at}: ${VEHICLES}`)} }`), refused(/31500 rows in all/));
});

test("the time limit interrupts DuckDB", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { queryTime: "200ms" } });
  const running = makeQueriesEndless(lake);
  await assert.rejects(post(url, WINDOWS), { code: "TIMEOUT", message: /200ms/ });
  assert.equal(running(), 0);
});

test("an expensive query holds up no probe, fills its slot, and ends with its connection", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { concurrentRequests: 1, queryTime: "10m" } });
  const running = makeQueriesEndless(lake);
  const caller = new AbortController();
  const body = JSON.stringify({ query: WINDOWS });
  const answer = fetch(`${url}/graphql`, {
    method: "POST",
    body,
    headers: { "content-type": "application/json" },
    signal: caller.signal,
  });
  await eventually(() => assert.equal(running(), 1));
  assert.equal((await fetch(`${url}/healthz`)).status, 200);
  await assert.rejects(post(url, "{ __typename }"), refused(/concurrentRequests/));
  caller.abort();
  await assert.rejects(answer);
  await eventually(() => assert.equal(running(), 0));
  await eventually(() => post(url, "{ __typename }"));
});

test("subscriptions are limited, and give their place back", async (t) => {
  const { url } = await startApiServer(t, { limits: { subscriptions: 1 } });
  const query = 'subscription { vehicles(feed: "f") { id } }';
  await t.test("while one is open", async (inner) => {
    const first = subscribe(inner, url, query);
    await eventually(() => assert.deepEqual(first, [[]]));
    const second = subscribe(inner, url, query);
    await eventually(() => assert.match(second[0].errors[0].message, /limits\.subscriptions/));
  });
  await eventually(async () => assert.equal(await metric(url, "movelake_subscriptions"), 0));
});

test("the request rate is limited for each caller, with a time to wait", async (t) => {
  const { url } = await startApiServer(t, { limits: { requestsPerMinute: 2 }, server: { trustProxy: true } });
  const ask = (caller, path = "/metrics") =>
    fetch(url + path, { headers: { "x-forwarded-for": `made-up, ${caller}` } });
  const replies = [await ask("a"), await ask("a"), await ask("a"), await ask("b"), await ask("a", "/healthz")];
  assert.deepEqual(
    replies.map(({ status }) => status),
    [200, 200, 429, 200, 200],
  );
  assert.ok(Number(replies[2].headers.get("retry-after")) > 0);
});

test("pushes are limited in size and number, and are answered only once they are durable", async (t) => {
  const writeToken = "write-0123456789abcdef";
  let settle;
  const settings = {
    limits: { payloadMb: 1, concurrentRequests: 1 },
    server: { writeToken },
    feeds: { f: { push: true } },
  };
  const { url } = await startApiServer(t, settings, () => new Promise((_, reject) => (settle = reject)));
  const push = (body) => fetch(`${url}/push/f`, { method: "POST", body, headers: { authorization: writeToken } });
  // The server may close the connection before the caller has read its refusal.
  assert.equal((await eventually(() => push(Buffer.alloc(2 ** 20 + 1)))).status, 413);
  const answer = eventually(async () => {
    const response = await push("x");
    // The slot of the refused push may not be free yet.
    assert.notEqual(response.status, 429);
    return response;
  });
  await eventually(() => assert.ok(settle));
  assert.equal((await push("")).status, 429);
  settle(new Error("The disk failed."));
  assert.equal((await answer).status, 500);
});

test("metrics show data age, lag, rejects and query times", async (t) => {
  const { url, lake, services } = await startApiServer(t);
  await appendRows(lake, vehicleLocations, "f", [{ vehicle_id: "a", event_timestamp: Date.now() - 600_000 }]);
  await appendRows(lake, rejects, "f", [
    { reject_id: "1", rejected_at: T, reason: "bad_value", detail: "", source: "s" },
  ]);
  services.live.noteFetch("f", Date.now() - 90_000);
  await post(url, WINDOWS);
  assert.ok((await metric(url, 'movelake_feed_data_age_seconds{feed="f"}')) >= 600);
  assert.ok((await metric(url, 'movelake_feed_lag_seconds{feed="f"}')) >= 90);
  assert.equal(await metric(url, 'movelake_feed_rejects{feed="f"}'), 1);
  assert.equal(await metric(url, 'movelake_query_duration_seconds_count{transport="http"}'), 1);
});

test("aliases can't multiply an introspection through fragments", async (t) => {
  const { url } = await startApiServer(t);
  const query = `{ __schema { ${times(30, (at) => `t${at}: queryType { ...Names }`)} } }
    fragment Names on __Type { ${times(30, (at) => `n${at}: name`)} }`;
  await assert.rejects(post(url, query), refused(/introspection has more than 500 fields/));
});

test("a subscription that is posted is told to use a WebSocket", async (t) => {
  const { url } = await startApiServer(t);
  await assert.rejects(post(url, 'subscription { vehicles(feed: "f") { id } }'), {
    code: "BAD_ARGUMENT",
    message: /WebSocket/,
  });
});

test("a query that is posted as a form, as curl does by default, is told which type to send", async (t) => {
  const { url } = await startApiServer(t);
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    body: new URLSearchParams({ query: "{ feeds { id } }" }),
  });
  assert.match((await response.json()).errors[0].message, /Content-Type: application\/json/);
});

test("a query can't get round the limits in a badly escaped URL, or in a batch", async (t) => {
  const { url } = await startApiServer(t, { limits: { depth: 2 } });
  const query = "{ feeds { tables { name } } }";
  const headers = { "content-type": "application/json" };
  const escaped = await fetch(`${url}/graphql?query=${encodeURIComponent(`${query} #`)}%FF`, { headers });
  assert.match(await escaped.text(), /3 levels deep/);
  const batch = await fetch(`${url}/graphql`, { method: "POST", headers, body: JSON.stringify([{ query }]) });
  assert.equal(batch.status, 400);
});

test("without `trustProxy`, a caller can't pass for others", async (t) => {
  const { url } = await startApiServer(t, { limits: { requestsPerMinute: 1 } });
  const ask = async (caller) => (await fetch(`${url}/metrics`, { headers: { "x-forwarded-for": caller } })).status;
  assert.deepEqual([await ask("a"), await ask("b")], [200, 429]);
});

test("queries beyond `concurrentQueries` wait for a slot, unless they are given up", async (t) => {
  const lake = await openLake(configOf({ lake: { location: tempFolder() }, limits: { concurrentQueries: 1 } }));
  t.after(() => lake.close());
  makeQueriesEndless(lake);
  const callers = [new AbortController(), new AbortController()];
  const ended = Promise.allSettled(callers.map(({ signal }) => withQuerySignal(signal, () => lake.query())));
  await nextTurn();
  assert.equal(lake.database.queriesRun, 1);
  const impatient = new AbortController();
  const waiting = withQuerySignal(impatient.signal, () => lake.query());
  impatient.abort(new Error("gone"));
  await assert.rejects(waiting, /gone/);
  callers[0].abort();
  await eventually(() => assert.equal(lake.database.queriesRun, 2));
  callers[1].abort();
  await ended;
});

test("other work gets its turn while a long list is being answered", async () => {
  const schema = buildSchema("type Query { items: [Item] } type Item { isAfterOthers: Boolean }");
  guardLists(schema);
  let othersRan = false;
  const item = {
    isAfterOthers() {
      setImmediate(() => (othersRan = true));
      return othersRan;
    },
  };
  const [rootValue, contextValue] = [{ items: Array(10_001).fill(item) }, { config: configOf({}) }];
  const { data } = await graphql({ schema, source: "{ items { isAfterOthers } }", rootValue, contextValue });
  assert.equal(data.items.at(-1).isAfterOthers, true);
});
