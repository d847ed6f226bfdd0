import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { strToU8, zipSync } from "fflate";
import solrClient from "solr-client";
import { bringUpToDate } from "#dist/app/derivations.js";
import { eventually } from "#support/eventually.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { apiOn, configFile, mockApi, movelake, post, startInProcess } from "#support/movelake.js";
import { only, SEARCH, searchContract } from "#support/search-contract.js";
import { addCity, addTrains, NOON, train, trainTrackerReply } from "#support/search-data.js";
import { startServices } from "#support/services.js";

const services = await startServices(["solr"]);
after(() => services.close());
const url = services.address("solr");
const FACETS = ["kind", "feed", "route", "destination", "nextStation", "delayed", "date"];

/** What someone who knows only Solr and docs/search.md would use. */
function plainClient(core) {
  const { hostname: host, port } = new URL(url);
  return solrClient.createClient({ host, port, core, solrVersion: "5.1" });
}

async function admin(path, body) {
  const headers = { "content-type": "application/octet-stream" };
  const reply = await fetch(`${url}/admin/${path}`, body && { method: "POST", headers, body });
  assert.equal(reply.status, 200, await reply.text());
}

async function indexedCity(t, collection) {
  const lake = await openTestLake(t);
  await addCity(lake);
  const ask = await apiOn(lake, { solr: { url, collection } });
  await bringUpToDate(lake, ask.services.config);
  return { lake, ask, index: ask.services.searchIndex };
}

// Its lakes share the one collection, and so also show that they don't see each other.
searchContract("Solr", { solr: { url } });

describe("Solr", () => {
  it("gives a plain solr-client program the facet counts of GraphQL, which are those of the embedded index", async (t) => {
    const { lake, ask } = await indexedCity(t, "plain");
    const client = plainClient("plain");
    const field = ["kind", "feed", "route", "destination", "next_station", "delayed", "date"];
    const embedded = await apiOn(lake);
    for (const [q, args] of [
      ["*:*", {}],
      ["kind:report", only({ kind: "report" })],
      ["lodz", { text: "lodz" }],
    ]) {
      const reply = await client.searchAsync(client.query().q(q).rows(0).facet({ field, mincount: 1 }));
      const answer = await ask(SEARCH, { ...args, facets: FACETS });
      assert.ok(answer.search.total > 0);
      assert.equal(reply.response.numFound, answer.search.total);
      assert.deepEqual(
        field.map((name) => reply.facet_counts.facet_fields[name]),
        answer.search.facets.map(({ buckets }) => buckets.flatMap(({ value, count }) => [value, count])),
      );
      assert.deepEqual(answer, await embedded(SEARCH, { ...args, facets: FACETS }));
    }
  });

  it("is sent only what it lacks, whoever took that away", async (t) => {
    const { lake, ask, index } = await indexedCity(t, "plain");
    const client = plainClient("plain");
    const versions = async () => {
      const { response } = await client.searchAsync({ q: `lake:"${lake.id}"`, fl: "kind,id,_version_", rows: 100 });
      return new Map(response.docs.map(({ kind, id, _version_ }) => [`${kind} ${id}`, _version_]));
    };
    const [answer, before] = [await ask(SEARCH), await versions()];
    await index.catchUp();
    assert.deepEqual(await versions(), before);

    await client.deleteByQueryAsync("kind:station OR (kind:report AND route:brn)", { softCommit: true });
    assert.equal((await ask(SEARCH)).search.total, answer.search.total - 2);
    await index.catchUp();
    assert.deepEqual(await ask(SEARCH), answer);

    await addTrains(lake, [train("801", NOON + 60_000, "red", "Howard", "Sheridan")]);
    await index.catchUp();
    const sent = [...(await versions())].filter(([key, version]) => before.get(key) !== version).map(([key]) => key);
    assert.deepEqual(sent.sort(), [
      "report 401@2024-05-06T11:58:00.000Z",
      "report 801@2024-05-06T12:01:00.000Z",
      "station 1",
      ...["102", "401", "801"].map((id) => `vehicle ${id}`),
    ]);
  });

  it("gets its collection from processes that start at once", async (t) => {
    const lake = await openTestLake(t);
    await addTrains(lake, [train("801", NOON, "red", "Howard", "Sheridan")]);
    const rivals = await Promise.all([1, 2, 3].map(() => apiOn(lake, { solr: { url, collection: "raced" } })));
    await assert.rejects(rivals[0](SEARCH), { code: "UNAVAILABLE", message: /no collection raced/ });
    await Promise.all(rivals.map(({ services }) => services.searchIndex.catchUp()));
    assert.equal((await rivals[0](SEARCH)).search.total, 2);
  });

  it("keeps a collection that is someone else's", async (t) => {
    const schema = `<schema name="other" version="1.6"><uniqueKey>id</uniqueKey>
      <fieldType name="string" class="solr.StrField"/><fieldType name="long" class="solr.LongPointField"/>
      <field name="id" type="string"/><field name="_version_" type="long" docValues="true"/></schema>`;
    const config = `<config><luceneMatchVersion>9.0</luceneMatchVersion><schemaFactory class="ClassicIndexSchemaFactory"/>
      <updateHandler><updateLog/></updateHandler><requestHandler name="/select" class="solr.SearchHandler"/></config>`;
    await admin(
      "configs?action=UPLOAD&name=other",
      zipSync({ "schema.xml": strToU8(schema), "solrconfig.xml": strToU8(config) }),
    );
    await admin("collections?action=CREATE&name=other&numShards=1&collection.configName=other");
    await plainClient("other").addAsync({ id: "theirs" }, { commit: true });
    const { searchIndex } = (await apiOn(await openTestLake(t), { solr: { url, collection: "other" } })).services;
    await assert.rejects(searchIndex.catchUp(), { code: "BAD_CONFIG", message: /not made by Movelake/ });
    await assert.rejects(searchIndex.rebuild(), { code: "BAD_CONFIG", message: /not made by Movelake/ });
    assert.equal((await plainClient("other").searchAsync({ q: "*:*" })).response.numFound, 1);
    // Fewer collections make the restart below quicker.
    for (const name of ["other", "raced", "plain"]) await admin(`collections?action=DELETE&name=${name}`);
  });

  it("loses nothing when it is killed mid-stream, or comes back empty", async (t) => {
    const start = Date.now() - 3_600_000;
    let [ticks, limit] = [0, 5];
    const api = await mockApi(t, (_request, response) => {
      ticks = Math.min(ticks + 1, limit);
      response.end(trainTrackerReply(start, ticks));
    });
    const solr = { url, interval: "200ms" };
    const server = await startInProcess(t, { solr, feeds: { trains: { url: api, format: "cta", interval: "100ms" } } });
    const words = ["--config", configFile({ solr }), "--lake", server.config.lake.location];
    const args = { ...only({ kind: "report" }), facets: FACETS, first: 200 };
    const embedded = await apiOn(await openTestLake(t, { folder: server.config.lake.location }));
    const inLake = (count) =>
      eventually(async () => assert.equal((await embedded(SEARCH, args)).search.total, count), { everyMs: 200 });
    const inSolr = async (count) => {
      await inLake(count);
      const expected = await embedded(SEARCH, args);
      await eventually(async () => assert.deepEqual(await post(server.url, SEARCH, args), expected), { everyMs: 200 });
    };
    await inSolr(15);

    limit = 30;
    await eventually(() => assert.ok(ticks >= 10));
    await services.kill("solr");
    await assert.rejects(post(server.url, SEARCH), { code: "UNAVAILABLE", message: /Solr at http.*catches up/ });
    await inLake(90);
    const file = join(tempFolder(), "trains.json");
    writeFileSync(file, trainTrackerReply(start, -1));
    const imported = await movelake(["import", file, "--feed", "trains", ...words]);
    assert.equal(imported.code, 0, imported.stderr);
    assert.match(imported.stderr, /Search is unavailable/);
    await services.start("solr");
    await inSolr(93);

    await admin("collections?action=DELETE&name=movelake");
    limit = 35;
    await inSolr(108);

    await server.stop();
    writeFileSync(file, trainTrackerReply(start, -2));
    await movelake(["import", file, "--feed", "trains", ...words]);
    assert.equal((await plainClient("movelake").searchAsync({ q: "kind:report" })).response.numFound, 111);
    const rebuilt = await movelake(["reindex", ...words]);
    assert.match(rebuilt.stdout, /Search has 114 documents.*report +111/s, rebuilt.stderr);
  });
});
