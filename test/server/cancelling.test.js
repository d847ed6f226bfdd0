import assert from "node:assert/strict";
import { test } from "node:test";
import { buildSchema, parse } from "graphql";
import { LiveHub } from "#dist/analytics/live/hub.js";
import { watchPredictions } from "#dist/ml/arrival-delay/watch.js";
import { subscriptionResults } from "#dist/server/subscription-results.js";
import { makeQueriesEndless, metric, openSocket, startApiServer } from "#support/api-server.js";
import { eventually } from "#support/eventually.js";
import { openTestLake } from "#support/lake.js";
import { subscribe } from "#support/movelake.js";
import { addTimetable, at, drive, record, tripOf } from "#support/transit.js";

const QUERY = '{ rejectCounts(feed: "f") { count } }';
const VEHICLES = 'subscription { vehicles(feed: "f") { id } }';
const counts = (size) => `subscription { routeReportCounts(feed: "f", size: "${size}") { reports } }`;
const PATIENT = { limits: { queryTime: "10m" } };

const becomes = (count, expected) => eventually(async () => assert.equal(await count(), expected));

test("cancelling one query on a socket interrupts it alone, and closing the socket interrupts the rest", async (t) => {
  const { url, lake } = await startApiServer(t, PATIENT);
  const running = makeQueriesEndless(lake);
  const { socket, send, messages } = await openSocket(t, url);
  for (const id of ["1", "2"]) send("subscribe", id, QUERY);
  await becomes(running, 2);
  send("complete", "1");
  await becomes(() => metric(url, "movelake_requests_under_way"), 1);
  assert.equal(running(), 1);
  send("subscribe", "3", "{ __typename }");
  await becomes(() => messages.map(({ id, type }) => `${id} ${type}`).join(), "3 next,3 complete");
  socket.terminate();
  await becomes(running, 0);
});

test("the time limit holds for a query on a socket, and for the start of every kind of subscription", async (t) => {
  const { url, lake } = await startApiServer(t, { limits: { queryTime: "100ms" } });
  await addTimetable(lake, [tripOf("t", "8:00")]);
  await record(lake, drive("t", at("8:00")));
  const running = makeQueriesEndless(lake);
  for (const query of [
    QUERY,
    VEHICLES,
    counts("1m"),
    'subscription { predictDelay(feed: "f", tripId: "t") { delaySeconds } }',
  ]) {
    const events = subscribe(t, url, query);
    await becomes(() => events[0].errors[0].extensions.code, "TIMEOUT");
    await becomes(running, 0);
  }
});

test("a start that subscribers share is interrupted when the last of them leaves, and the next one starts anew", async (t) => {
  const { url, lake } = await startApiServer(t, PATIENT);
  const running = makeQueriesEndless(lake);
  const [first, second] = [await openSocket(t, url), await openSocket(t, url)];
  for (const { send } of [first, second]) send("subscribe", "1", VEHICLES);
  await becomes(() => metric(url, "movelake_subscriptions"), 2);
  await becomes(running, 1);
  first.send("complete", "1");
  await becomes(() => metric(url, "movelake_subscriptions"), 1);
  assert.deepEqual([running(), second.messages], [1, []]);
  second.socket.terminate();
  await becomes(running, 0);

  delete lake.query;
  const events = subscribe(t, url, VEHICLES);
  await eventually(() => assert.deepEqual(events, [[]]));
});

test("window subscriptions read the lake two at a time", async (t) => {
  const { url, lake } = await startApiServer(t, PATIENT);
  const running = makeQueriesEndless(lake);
  const stream = t.mock.method(lake, "stream");
  const { socket, send } = await openSocket(t, url);
  for (const size of ["1m", "2m", "3m"]) send("subscribe", size, counts(size));
  await becomes(() => metric(url, "movelake_subscriptions"), 3);
  await becomes(running, 2);
  send("complete", "1m");
  await becomes(() => stream.mock.callCount(), 3);
  await becomes(() => metric(url, "movelake_subscriptions"), 2);
  assert.equal(running(), 2);
  socket.terminate();
  await becomes(running, 0);
});

test("a prediction that is being worked out again is interrupted when its subscriber leaves", async (t) => {
  let now = 0;
  const lake = await openTestLake(t, { clock: () => now });
  const question = { feed: "f", name: "slow", answerAt: async (instant) => (instant === 0 ? [] : lake.query()) };
  const answers = await watchPredictions(lake, new LiveHub(1000), question);
  await answers.next();
  const running = makeQueriesEndless(lake);
  now = 3_600_000;
  const waiting = answers.next();
  await becomes(running, 1);
  await answers.return();
  assert.equal((await waiting).done, true);
  await becomes(running, 0);
});

test("each event of a subscription has the time limit too", { timeout: 120_000 }, async (t) => {
  const { lake, services } = await startApiServer(t, { limits: { queryTime: "50ms" } });
  makeQueriesEndless(lake);
  const results = await subscriptionResults(services, {
    schema: buildSchema("type Query { other: Int } type Subscription { slow: Int }"),
    document: parse("subscription { slow }"),
    rootValue: {
      async *slow() {
        yield { slow: () => lake.query() };
      },
    },
  });
  assert.equal((await results.next()).value.errors[0].originalError.code, "TIMEOUT");
});
