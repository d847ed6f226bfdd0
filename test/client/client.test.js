import assert from "node:assert/strict";
import { test } from "node:test";
import { createClient, isMovelakeError } from "movelake/client";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { mockApi, startInProcess } from "#support/movelake.js";
import { startRelay } from "#support/relay.js";

const [readToken, writeToken] = ["read-0123456789abcdef", "write-0123456789abcdef"];
const feed = "buses";
const now = Date.now();
const range = { from: new Date(now - 3_600_000), to: new Date(now + 1) };
const ids = ["a", "b", "c", "d", "e"];
const liveBuses = { vehicles: { $: { feed }, id: true } };

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

test("the SDK against a server that wants a token", async (t) => {
  const folder = tempFolder();
  const rows = ids.map((id, index) => ({ vehicle_id: id, event_timestamp: now - 10 + index, speed: index }));
  await appendRows(await openTestLake(t, { folder }), vehicleLocations, feed, rows);
  const { url, stop } = await startInProcess(t, { lake: { location: folder }, server: { readToken, writeToken } }, [
    "api",
  ]);
  const client = createClient({ url, token: async () => readToken });

  await t.test("answers typed and raw queries", async () => {
    const { vehicles } = await client.query({ vehicles: { $: { feed, at: range.to }, id: true, "pace: speed": true } });
    assert.deepEqual(vehicles.at(-1), { id: "e", pace: 4 });
    assert.deepEqual(await client.request("{ feeds { id } }"), { feeds: [{ id: feed }] });
  });

  await t.test("pages through everything once", async () => {
    const selection = { "page: vehicleObservations": { $: { feed, range, first: 2 }, items: { id: true } } };
    const pages = await collect(client.pages(selection));
    assert.deepEqual(
      pages.map(({ page }) => page.items.length),
      [2, 2, 1],
    );
    assert.deepEqual(
      await collect(client.items(selection, ({ page }) => page.items)),
      ids.map((id) => ({ id })),
    );
    await assert.rejects(collect(client.pages({ feeds: { id: true } })), { code: "BAD_ARGUMENT" });
  });

  await t.test("exports a range as an Arrow table", async () => {
    const table = await client.exportTable("vehicle_locations", { feed, from: new Date(now - 8) });
    assert.deepEqual([...table.getChild("vehicle_id")].sort(), ["c", "d", "e"]);
    await assert.rejects(client.exportTable("nothing"), { code: "NOT_FOUND", status: 404, message: /no such table/ });
  });

  await t.test("gives the server's errors their codes", async () => {
    const unknown = { vehicles: { $: { feed: "trams" }, id: true } };
    const error = await client.query(unknown).catch((thrown) => thrown);
    assert.ok(isMovelakeError(error, "UNKNOWN_FEED") && !isMovelakeError(error, "TIMEOUT"));
    assert.deepEqual(error.errors[0].path, ["vehicles"]);
    await assert.rejects(client.subscribe(unknown).next(), { code: "UNKNOWN_FEED" });
    await assert.rejects(client.request("{ nothing }"), { code: "GRAPHQL_VALIDATION_FAILED" });
    await assert.rejects(client.stream("subscription { nothing }").next(), {
      name: "MovelakeError",
      message: /Cannot query field/,
    });
  });

  await t.test("sends its token on every path, and doesn't retry a refusal", async () => {
    const stranger = createClient({ url, token: "wrong" });
    await assert.rejects(stranger.query(liveBuses), { code: "UNAUTHENTICATED" });
    await assert.rejects(stranger.subscribe(liveBuses).next(), { code: "UNAUTHENTICATED" });
    await assert.rejects(stranger.exportTable("vehicle_locations"), { code: "UNAUTHENTICATED" });
    const training = { trainModel: { $: { feed, kind: "DELAY_FLAG" }, kind: true } };
    await assert.rejects(client.mutate(training), { code: "UNAUTHENTICATED" });
  });

  const relay = await startRelay(0, Number(new URL(url).port));
  t.after(relay.stop);
  const relayed = createClient({ url: `http://127.0.0.1:${relay.port}`, token: readToken });

  await t.test("subscribes again after the connection is lost", async () => {
    const statuses = [];
    let batches = 0;
    for await (const { vehicles } of relayed.subscribe(liveBuses, { onStatus: (status) => statuses.push(status) })) {
      assert.equal(vehicles.length, ids.length);
      if (++batches === 2) break;
      await relay.stop();
      await relay.start();
    }
    assert.deepEqual([batches, statuses], [2, ["connected", "reconnecting", "connected"]]);
  });

  await t.test("ends a subscription when aborted, even while it waits to reconnect", async () => {
    const controller = new AbortController();
    const onStatus = (status) => status === "reconnecting" && controller.abort();
    const [aborted, limited] = [{ signal: controller.signal, onStatus }, { retryAttempts: 1 }].map((options) =>
      relayed.subscribe(liveBuses, options),
    );
    await Promise.all([aborted.next(), limited.next()]);
    await relay.stop();
    assert.deepEqual(await aborted.next(), { done: true, value: undefined });
    await assert.rejects(limited.next(), { code: "NETWORK_ERROR" });
  });

  await t.test("outlasts a server that shuts down in good order", async () => {
    const controller = new AbortController();
    const onStatus = (status) => status === "reconnecting" && controller.abort();
    for await (const _batch of client.subscribe(liveBuses, { signal: controller.signal, onStatus })) await stop();
    assert.ok(controller.signal.aborted);
  });

  await t.test("says so when nothing answers", async () => {
    await assert.rejects(relayed.query(liveBuses), { code: "NETWORK_ERROR", message: /No answer from/ });
    await assert.rejects(relayed.subscribe(liveBuses).next(), { code: "NETWORK_ERROR" });
  });
});

test("an aborted query rejects with the signal's reason", async (t) => {
  const controller = new AbortController();
  const url = await mockApi(t, () => controller.abort(new Error("no longer wanted")));
  await assert.rejects(createClient({ url }).query(liveBuses, { signal: controller.signal }), /no longer wanted/);
});

test("a server that is not Movelake is a bad response", async (t) => {
  const url = await mockApi(t, (_request, response) => response.end("<html>"));
  await assert.rejects(createClient({ url }).query(liveBuses), { code: "BAD_RESPONSE", status: 200 });
});
