import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import Fastify from "fastify";
import { configOf } from "#dist/config/load.js";
import { serveWebApp } from "#dist/server/web-app.js";
import { startApiServer } from "#support/api-server.js";
import { tempFolder } from "#support/lake.js";

/** Serves a folder with one page, which lies beside a private file. Paths are sent as given, as `fetch` would not. */
async function pages(t) {
  const folder = tempFolder();
  mkdirSync(join(folder, "web"));
  writeFileSync(join(folder, "web", "index.html"), "page");
  writeFileSync(join(folder, "private.txt"), "secret");
  const app = Fastify({ forceCloseConnections: true });
  t.after(() => app.close());
  await serveWebApp(app, configOf({}), join(folder, "web"));
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  return async (path) => {
    const [response] = await once(get(url, { path }), "response");
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
}

test("no path leads out of the pages' folder", async (t) => {
  const ask = await pages(t);
  assert.equal((await ask("/index.html")).body, "page");
  for (const up of ["/../", "/%2e%2e/", "/..%2f", "/..%5c", "/assets/../../", "//../"]) {
    const { status, body } = await ask(`${up}private.txt`);
    assert.ok(status >= 400 && status < 500 && body !== "secret", `${up} gave ${status}`);
  }
});

test("a page may run only this server's scripts, and can't be framed", async (t) => {
  const { headers } = await (await pages(t))("/");
  const rules = headers["content-security-policy"].split("; ");
  assert.deepEqual(
    rules.filter((rule) => /^(default|script|base|frame)-/.test(rule)),
    ["default-src 'self'", "base-uri 'none'", "frame-ancestors 'none'"],
  );
});

test("browsers are told not to guess the type of an answer or a refusal", async (t) => {
  const { url } = await startApiServer(t);
  for (const path of ["/healthz", "/metrics", "/graphql", "/nowhere"]) {
    assert.equal((await fetch(url + path)).headers.get("x-content-type-options"), "nosniff", path);
  }
});
