import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { createClient, queryDocument, subscriptionDocument } from "movelake/client";

test("a selection becomes readable GraphQL, with every value a variable", () => {
  const feed = '") { hostile';
  const { query, variables } = queryDocument({
    feeds: { id: true },
    vehicles: { $: { feed, routeId: undefined }, id: true, "metersPerSecond: speed": true },
    "trams: vehicles": { $: { feed: "trams", routeId: null }, id: true },
  });
  const expected = `query ($feed: ID!, $feed2: ID!, $routeId: ID) {
  feeds {
    id
  }
  vehicles(feed: $feed) {
    id
    metersPerSecond: speed
  }
  trams: vehicles(feed: $feed2, routeId: $routeId) {
    id
  }
}`;
  assert.equal(query, expected);
  assert.deepEqual(variables, { feed, feed2: "trams", routeId: null });
  assert.match(subscriptionDocument({ vehicles: { $: { feed }, id: true } }).query, /^subscription \(\$feed: ID!\) {/);
});

test("mistakes that plain JavaScript allows are named", () => {
  const refuses = (selection, message) =>
    assert.throws(() => queryDocument(selection), { code: "BAD_ARGUMENT", message });
  refuses({}, /empty/);
  refuses({ "feeds { id }": true }, /not a field's name/);
  refuses({ vehicles: { $: { fead: "a" }, id: true } }, /"vehicles" has no argument "fead"/);
  assert.throws(() => createClient({ url: "localhost:4000" }), { code: "BAD_ARGUMENT", message: /not an address/ });
});

test("the address may end in /graphql, and keeps a path before it", () => {
  const filter = { feed: "a&b", from: new Date(0) };
  for (const url of ["http://lake.test/city", "http://lake.test/city/", "http://lake.test/city/graphql"]) {
    assert.equal(
      createClient({ url }).exportUrl("weather", filter, "csv"),
      "http://lake.test/city/export/weather?feed=a%26b&from=1970-01-01T00%3A00%3A00.000Z&format=csv",
    );
  }
});

test("result types follow the selection, and mistakes don't compile", () => {
  const tsc = join(import.meta.dirname, "../../node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", join(import.meta.dirname, "types")]);
  assert.equal(status, 0, String(stdout));
});
