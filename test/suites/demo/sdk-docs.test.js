// Runs the examples of docs/sdk.md as they are written, but for the port. It needs curl.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { promisify } from "node:util";
import { startDemo } from "#support/demo.js";
import { tempFolder } from "#support/lake.js";

const page = readFileSync(new URL("../../../docs/sdk.md", import.meta.url), "utf8");

/** What each example must print, in the page's order. */
const PRINTS = [
  /^Bus \d+ on Lighthouse Point – Dune Park\n/,
  /^[1-9]\d* trains reported\n/m,
  /^([3-9]\d|\d{3}) stop visits\n/,
  /^UNKNOWN_FEED: .*trams/,
  /^[1-9]\d+ samples, the first with \d+ bikes\n/,
  /^5 feeds, [1-9]\d+ buses\n/,
  /^{"data":{"vehicles":\[{"id":"\d+","routeId":"(red|blue)"}/,
];

test("the SDK, Apollo Client and curl work as the docs show", async (t) => {
  const demo = await startDemo(t, ["--lake", tempFolder(), "--days", "0.05", "--no-models"]);
  await demo.printed(/The demo is complete\.\n/);
  const examples = [...page.matchAll(/```(js|sh)\n(.*?)```/gs)];
  assert.equal(examples.length, PRINTS.length);
  for (const [index, [, language, text]] of examples.entries()) {
    const code = text.replaceAll("127.0.0.1:4000", new URL(demo.url).host);
    const [command, ...words] = language === "sh" ? ["sh", "-c"] : [process.execPath, "--input-type=module", "-e"];
    const { stdout } = await promisify(execFile)(command, [...words, code], {
      cwd: import.meta.dirname,
      timeout: 120_000,
    });
    assert.match(stdout, PRINTS[index]);
  }
});
