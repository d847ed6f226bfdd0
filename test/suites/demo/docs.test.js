import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { parseConfig } from "#dist/config/load.js";
import { startDemo } from "#support/demo.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { configFile, post, subscribe } from "#support/movelake.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const found = (pattern) =>
  pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(pattern)].map(([, text]) => ({ page, text })),
  );

test("every GraphQL example in the docs runs on the demo, and every recipe finds something", async (t) => {
  const writeToken = "write-0123456789abcdef";
  const demo = await startDemo(t, [
    "--lake",
    tempFolder(),
    "--days",
    "0.6",
    "--config",
    configFile({ server: { writeToken } }),
  ]);
  await demo.printed(/The demo is complete\.\n/);
  const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
  const variables = { range: { from: hoursAgo(7), to: hoursAgo(1) }, at: hoursAgo(2) };

  const examples = found(/```graphql\n(.*?)```/gs);
  assert.ok(examples.length >= 15);
  for (const { page, text } of examples) {
    await t.test(`${page}: ${/\{\s*(\w+)/.exec(text)[1]}`, async (each) => {
      if (text.trim().startsWith("subscription")) {
        const events = subscribe(each, demo.url, text);
        await eventually(() => assert.ok(events.length > 0));
        return assert.equal(events[0].errors, undefined);
      }
      const data = await post(demo.url, text, variables, { authorization: writeToken });
      if (page === "docs/recipes.md") assert.notDeepEqual(Object.values(data)[0], []);
    });
  }
  assert.equal(await demo.stop(), 0);
});

test("every configuration in the docs is valid", () => {
  const env = new Proxy({}, { get: () => "a-value-0123456789" });
  const examples = found(/```yaml\n(.*?)```/gs);
  assert.ok(examples.length >= 3);
  for (const { page, text } of examples) assert.doesNotThrow(() => parseConfig(text, page, { env }));
});

test("every link between the docs leads to a file", () => {
  const links = found(/\]\((?!https?:|#)([^)#]+)/g);
  assert.ok(links.length > 30);
  assert.deepEqual(
    links.filter(({ page, text }) => !existsSync(join(ROOT, dirname(page), text))),
    [],
  );
});
