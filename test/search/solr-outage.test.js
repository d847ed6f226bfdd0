import assert from "node:assert/strict";
import { it } from "node:test";
import { withQuerySignal } from "#dist/lake/duckdb/database.js";
import { keepingCurrent } from "#dist/search/keep-current.js";
import { openTestLake } from "#support/lake.js";
import { apiOn, mockApi } from "#support/movelake.js";

// The ways in which a Solr can fail that a real one won't show on demand. The cluster suite has the real one.

const QUERY = "{ search { total } }";
const solrError = (status, msg) => (_request, response) =>
  response.writeHead(status).end(JSON.stringify({ error: { msg } }));

const FAULTS = [
  ["never answers", () => undefined, "UNAVAILABLE", /no answer in 100ms/, "100ms"],
  ["hangs up", (request) => request.socket.destroy(), "UNAVAILABLE", /catches up/],
  ["breaks off", (request, response) => response.write("{", () => request.socket.end()), "UNAVAILABLE", /aborted/],
  ["is a web page", (_request, response) => response.end("<html>"), "UNAVAILABLE", /not JSON/],
  ["is starting", solrError(503, "no servers hosting shard"), "UNAVAILABLE", /503 no servers hosting shard/],
  ["wants another password", solrError(401, "Bad credentials"), "BAD_CONFIG", /solr.password/],
];

for (const [name, handler, code, message, timeout] of FAULTS) {
  it(`says so, without the password, when Solr ${name}`, async (t) => {
    const url = (await mockApi(t, handler)).replace("//", "//ada:hunter2@");
    const ask = await apiOn(await openTestLake(t), { solr: { url, timeout } });
    await assert.rejects(ask(QUERY), (error) => {
      assert.equal(error.code, code);
      assert.match(error.message, message);
      return !error.message.includes("hunter2");
    });
  });
}

it("gives Solr its credentials", async (t) => {
  const url = await mockApi(t, ({ headers, url }, response) => {
    const isRight = headers.authorization === `Basic ${btoa("ada:p@ss")}` && url.startsWith("/solr/movelake/select");
    response.end(JSON.stringify({ response: { numFound: isRight ? 0 : -1, docs: [] } }));
  });
  const lake = await openTestLake(t);
  for (const solr of [
    { url, username: "ada", password: "p@ss" },
    { url: `${url.replace("//", "//ada:p%40ss@")}/solr/` },
  ]) {
    assert.equal((await (await apiOn(lake, { solr }))(QUERY)).search.total, 0);
  }
});

it("stops waiting for Solr when the program stops", async (t) => {
  const stopping = new AbortController();
  const url = await mockApi(t, () => stopping.abort(new Error("Stopping.")));
  const { searchIndex } = (await apiOn(await openTestLake(t), { solr: { url, timeout: "1h" } })).services;
  await assert.rejects(
    withQuerySignal(stopping.signal, () => searchIndex.catchUp()),
    /Stopping/,
  );
});

it("logs an outage when it begins and when it ends", async (t) => {
  let isUp = false;
  const url = await mockApi(t, (_request, response) => response.writeHead(isUp ? 200 : 503).end('{"facets":{}}'));
  const { searchIndex } = (await apiOn(await openTestLake(t), { solr: { url } })).services;
  const logged = [];
  const catchUp = keepingCurrent(searchIndex, { warn: () => logged.push("down"), info: () => logged.push("back") });
  for (isUp of [true, false, false, true, true]) await catchUp();
  assert.deepEqual(logged, ["down", "back"]);
});
