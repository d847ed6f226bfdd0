import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { silentLogger } from "#dist/base/logger.js";
import { configOf } from "#dist/config/load.js";
import { TimerScheduler } from "#dist/ingest/jobs/timer-scheduler.js";
import { pollJobs } from "#dist/ingest/poll/poll-jobs.js";
import { linkedRequest } from "#dist/ingest/poll/request.js";
import { eventually } from "#support/eventually.js";
import { mockApi } from "#support/movelake.js";
import { positionsMessage, recordingLog } from "#support/traffic.js";

const KEY = "k3y-0123456789";
const payload = positionsMessage([["a", Date.now()]]);

function poller(feeds, settings = {}) {
  const log = recordingLog();
  const jobs = pollJobs(configOf({ feeds, ...settings }), log, silentLogger);
  const tick = (at = 0) => jobs[at].run(new AbortController().signal);
  return { log, jobs, tick, outcomes: () => log.records.map(({ envelope }) => envelope.outcome) };
}

/** Answers each request with the next handler, and with the last one from then on. */
function inTurn(t, ...handlers) {
  return mockApi(t, (request, response) => (handlers.length > 1 ? handlers.shift() : handlers[0])(response, request));
}

const ok = (response) => response.end(payload);
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

test("a tick retries errors, broken connections and time-outs, and logs every attempt", async (t) => {
  const url = await inTurn(
    t,
    status(503),
    (response) => response.destroy(),
    (response) => response.write("x"),
    ok,
  );
  const { log, tick, outcomes } = poller({ f: { url, interval: "40ms", timeout: "2s" } });
  await tick();
  assert.deepEqual(outcomes(), ["http_error", "network_error", "timeout", "ok"]);
  assert.deepEqual(
    log.records.map(({ envelope }) => envelope.attempt),
    [1, 2, 3, 4],
  );
  assert.deepEqual(log.records[3].body, payload);
});

test("retries run out, and a plain 404 gets none", async (t) => {
  const [down, gone] = [await inTurn(t, status(500)), await inTurn(t, status(404))];
  const { tick, log } = poller({ a: { url: down, interval: "20ms", retries: 2 }, b: { url: gone, interval: "20ms" } });
  await Promise.all([tick(0), tick(1)]);
  assert.deepEqual(log.records.map(({ envelope }) => envelope.feed).sort(), ["a", "a", "a", "b"]);
});

test("an ETag is sent back, but only once its payload is in the log", async (t) => {
  const url = await inTurn(t, (response, { headers }) =>
    headers["if-none-match"] === '"1"' ? response.writeHead(304).end() : response.setHeader("etag", '"1"').end(payload),
  );
  const { log, tick, outcomes } = poller({ f: { url } });
  const { append } = log;
  log.append = () => Promise.reject(new Error("disk full"));
  await assert.rejects(tick(), /disk full/);
  log.append = append;
  await tick();
  await tick();
  assert.deepEqual(outcomes(), ["ok", "not_modified"]);
});

test("Retry-After holds off every source that shares the key, and no other", async (t) => {
  const url = await inTurn(t, status(429, { "retry-after": "120" }), ok);
  const { tick, outcomes } = poller({
    a: { url, query: { key: KEY } },
    b: { url, query: { key: KEY } },
    c: { url, interval: "1s" },
  });
  const before = Date.now();
  assert.ok((await tick(0)) >= before + 120_000);
  assert.ok((await tick(1)) >= before + 120_000);
  assert.equal(await tick(2), undefined);
  assert.deepEqual(outcomes(), ["http_error", "ok"]);
});

test("a bad key stops the source, and the key is in nothing that is logged", async (t) => {
  const url = await inTurn(t, (response) =>
    response.end(JSON.stringify({ result: "false", error: `Bad apikey ${KEY}` })),
  );
  const { log, tick, outcomes } = poller({ f: { url: `${url}/?apikey=${KEY}`, format: "warsaw-positions" } });
  await tick();
  await tick();
  assert.deepEqual(outcomes(), ["provider_error"]);
  const [{ envelope, body }] = log.records;
  assert.match(envelope.error, /Bad apikey \[secret\]/);
  assert.ok(!`${JSON.stringify(envelope)}${body}`.includes(KEY));
});

test("a daily source rests after a success, but not after a failure", async (t) => {
  const { tick, jobs } = poller({ f: { url: await inTurn(t, status(500), ok), interval: "1d", retries: 0 } });
  assert.equal(jobs[0].everyMs, 300_000);
  assert.equal(await tick(), undefined);
  assert.ok((await tick()) > Date.now() + 23 * 3_600_000);
});

test("method, body and headers are settings", async (t) => {
  let seen;
  const url = await inTurn(t, async (response, request) => {
    seen = [request.method, request.headers.authorization, Buffer.concat(await request.toArray()).toString()];
    ok(response);
  });
  await poller({ f: { url, method: "POST", body: '{"type":1}', headers: { Authorization: KEY } } }).tick();
  assert.deepEqual(seen, ["POST", KEY, '{"type":1}']);
});

test("credentials follow a redirect within the origin, and not beyond it", async (t) => {
  const seen = [];
  const note = ({ url, headers }) => seen.push([url, headers["x-token"]]);
  const other = await inTurn(t, (response, request) => note(request) && ok(response));
  const url = await inTurn(
    t,
    status(302, { location: "/moved" }),
    (response, request) => note(request) && status(302, { location: `${other}/cdn?key=${KEY}&v=1` })(response),
  );
  const { tick, outcomes } = poller({ f: { url, query: { key: KEY }, headers: { "x-token": KEY } } });
  await tick();
  assert.deepEqual(seen, [
    [`/moved?key=${KEY}`, KEY],
    ["/cdn?v=1", undefined],
  ]);
  assert.deepEqual(outcomes(), ["ok"]);
});

test("a redirect to a file, and a reply that expands past the limit, are refused", async (t) => {
  const bomb = (response) => response.setHeader("content-encoding", "gzip").end(gzipSync(Buffer.alloc(8 * 2 ** 20)));
  const url = await inTurn(t, status(302, { location: "file:///no/such/file" }), bomb);
  const { log, tick } = poller({ f: { url } }, { limits: { payloadMb: 1 } });
  await tick();
  await tick();
  assert.match(log.records[0].envelope.error, /Only HTTP and HTTPS/);
  assert.match(log.records[1].envelope.error, /larger than 1 MB/);
});

test("one gbfs.json leads to its files: ttl is honoured, a 404 is no failure, and keys stay home", async (t) => {
  const file = (data, ttl = 0) => JSON.stringify({ last_updated: 1_700_000_000, ttl, data });
  const asked = [];
  const other = await mockApi(t, (request, response) => {
    asked.push(`other ${request.url} ${request.headers["x-token"]}`);
    response.end(file({ stations: [{ station_id: "1", name: "A", lat: 1, lon: 1 }] }));
  });
  const url = await mockApi(t, (request, response) => {
    asked.push(`${request.url} ${request.headers["x-token"]}`);
    const links = {
      station_information: `${other}/info`,
      station_status: "/status",
      free_bike_status: "/none",
      system_information: "file:///x",
    };
    const feeds = Object.entries(links).map(([name, link]) => ({ name, url: link }));
    if (request.url === "/none") return response.writeHead(404).end();
    const stations = [{ station_id: "1", num_bikes_available: 1 }];
    response.end(request.url === "/status" ? file({ stations }, 600) : file({ en: { feeds } }));
  });
  const { tick, outcomes } = poller({ f: { url: `${url}/gbfs.json`, headers: { "x-token": KEY } } });
  await tick();
  await tick();
  assert.deepEqual(asked, [`/gbfs.json ${KEY}`, "other /info undefined", `/status ${KEY}`, `/none ${KEY}`]);
  assert.deepEqual(outcomes(), ["ok", "ok", "ok", "absent"]);
});

test("a feed that hangs delays no other, and builds up no backlog", async (t) => {
  let hanging = 0;
  const stuck = await mockApi(t, () => (hanging += 1));
  const { jobs, log } = poller({
    a: { url: stuck, interval: "10ms", timeout: "10m" },
    b: { url: await inTurn(t, ok), interval: "10ms" },
  });
  const stop = await new TimerScheduler().schedule("polls", jobs);
  await eventually(() => assert.ok(log.records.length >= 10 && hanging > 0));
  await stop();
  assert.equal(hanging, 1);
  assert.ok(log.records.every(({ envelope }) => envelope.feed === "b"));
});

test("polls keep to their interval when it is detected, or is no multiple of five minutes", async (t) => {
  const url = await inTurn(t, ok);
  const { jobs, tick } = poller({ detected: { url }, odd: { url, interval: "7m" } });
  for (const [at, intervalMs] of [15_000, 420_000].entries()) {
    const startedAt = Date.now();
    const restMs = (await tick(at)) - startedAt;
    assert.equal(Math.ceil(restMs / jobs[at].everyMs) * jobs[at].everyMs, intervalMs);
  }
});

test("a login in the URL may hold a percent sign, and is blotted out of a reply that repeats it", async (t) => {
  const logins = [];
  const url = await inTurn(t, (response, { headers }) => {
    const sent = headers.authorization.slice("Basic ".length);
    logins.push(atob(sent));
    response.writeHead(401).end(`${sent} ${atob(sent)}`);
  });
  const feedAs = (login) => ({ url: url.replace("//", `//${login}@`) });
  const { log, tick } = poller({ a: feedAs("me:100%safe"), b: feedAs("me:p%40ssword"), c: feedAs(KEY) });
  for (const at of [0, 1, 2]) await tick(at);
  assert.deepEqual(logins, ["me:100%safe", "me:p@ssword", `${KEY}:`]);
  assert.deepEqual(
    log.records.map(({ body }) => String(body)),
    ["[secret] me:[secret]", "[secret] me:[secret]", "[secret] [secret]:"],
  );
});

test("jobs go on when the clock is set back", async (t) => {
  let runs = 0;
  t.after(await new TimerScheduler().schedule("polls", [{ id: "job", everyMs: 20, run: async () => void runs++ }]));
  const { now } = Date;
  t.mock.method(Date, "now", () => now() - 3_600_000);
  await eventually(() => assert.ok(runs > 3));
});

test("an error page from a source of detected format is retried", async (t) => {
  const { tick, outcomes } = poller({
    f: { url: await inTurn(t, ok, (response) => response.end("<html>Down</html>"), ok), interval: "20ms" },
  });
  await tick();
  await tick();
  assert.deepEqual(outcomes(), ["ok", "provider_error", "ok"]);
});

test("a redirect to another origin gets no body, and is not followed with the key in its path", async (t) => {
  const seen = [];
  const other = await inTurn(t, async (response, request) => {
    seen.push([request.url, String(Buffer.concat(await request.toArray()))]);
    ok(response);
  });
  const url = await inTurn(
    t,
    status(307, { location: `${other}/cdn` }),
    status(302, { location: `${other}/${KEY}/x` }),
  );
  const { log, tick } = poller({ f: { url, body: `key=${KEY}`, query: { key: KEY } } });
  await tick();
  await tick();
  assert.deepEqual(seen, [["/cdn", ""]]);
  assert.match(log.records[1].envelope.error, /key in the address, so it was not followed/);
});

test("the same host under another scheme is another origin", () => {
  const from = { url: new URL("https://127.0.0.1/feed"), method: "GET", headers: { "x-token": KEY } };
  assert.deepEqual(linkedRequest(from, new URL("http://127.0.0.1/feed"), [KEY]).headers, {});
});

test("a poll follows five redirects and no more", async (t) => {
  let asked = 0;
  const url = await inTurn(t, (response) => status(302, { location: `/${++asked}` })(response));
  const { log, tick } = poller({ f: { url } });
  await tick();
  assert.deepEqual([asked, log.records[0].envelope.error], [6, "It redirects more than 5 times."]);
});
