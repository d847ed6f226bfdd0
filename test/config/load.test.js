import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { parseDuration } from "#dist/base/duration.js";
import { loadConfig, parseConfig } from "#dist/config/load.js";
import { tempFolder } from "#support/lake.js";

const variable = (name) => `\${${name}}`;
const CLEAN = `lake:
  flushInterval: 5s
feeds:
  "007":
    name: Łódź
    url: https://example.org/positions.pb
    headers: { x-api-key: ${variable("CITY_KEY")} }
    interval: PT1M
`;
const options = { env: { CITY_KEY: "s3cr3t: #x" }, formats: ["gtfs-rt"] };
const faultOf = (text) => {
  try {
    parseConfig(text, "city.yaml", options);
  } catch (error) {
    assert.equal(error.code, "BAD_CONFIG");
    return error.message;
  }
};

test("settings get their defaults, and variables their values, which are never read as YAML", () => {
  const { lake, server, feeds, secrets } = parseConfig(CLEAN, "city.yaml", options);
  assert.deepEqual([lake.flushInterval, lake.location, server.host, server.port], [5000, "lake", "127.0.0.1", 4000]);
  const [{ id, sources }] = feeds;
  assert.deepEqual([id, sources[0].name, sources[0].interval], ["007", "positions.pb", 60_000]);
  assert.deepEqual(sources[0].headers, { "x-api-key": "s3cr3t: #x" });
  assert.ok(secrets.includes("s3cr3t: #x"));
});

test("a file as people save it equals its clean twin", () => {
  const expected = parseConfig(CLEAN, "city.yaml", options);
  const twins = [
    Buffer.from(`\ufeff${CLEAN}`),
    Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    Buffer.from(CLEAN.replaceAll("\n", "\r\n")),
    Buffer.from(CLEAN.replace("flushInterval", "Flush_Interval").replace("url:", "URL:").replace("5s", "5 s  ")),
    Buffer.from(`# My city\n\n${CLEAN}    timezone:\n    weather: NULL\nserver:\n`),
  ];
  for (const bytes of twins) {
    const path = join(tempFolder(), "city.yaml");
    writeFileSync(path, bytes);
    assert.deepEqual(loadConfig(path, options), expected);
  }
});

test("a mistake is reported with its key and its line", () => {
  assert.match(faultOf(CLEAN.replace("5s", "5")), /^city\.yaml, line 2: lake\.flushInterval must be a length of time/);
  assert.match(
    faultOf(CLEAN.replace("interval: PT", "intervall: PT")),
    /line 8: feeds\.007\.intervall is not a setting/,
  );
  assert.match(faultOf(CLEAN.replace("https:", "file:")), /line 6: feeds\.007\.url must be an http/);
  assert.match(faultOf(CLEAN.replace('"007"', "../up")), /line 4: feeds\.\.\.\/up is no valid name/);
  assert.match(faultOf(CLEAN.replace("CITY_KEY", "OTHER")), /line 7: .*x-api-key needs the environment variable OTHER/);
  assert.match(faultOf(`${CLEAN}    format: gtfsrt\n`), /line 9: feeds\.007\.format must be one of: gtfs-rt/);
  assert.match(
    faultOf(`${CLEAN}    sources:\n      - name: x\n`),
    /line 10: feeds\.007\.sources\.0 must have exactly one/,
  );
  assert.match(faultOf(`${CLEAN}\tinterval: 1s\n`), /line 9: this is not valid YAML/);
  assert.match(faultOf("server:\n  readToken: short\n"), /line 2: server\.readToken must be at least 16/);
});

test("a command that polls nothing works without the feeds' keys", () => {
  assert.equal(parseConfig(CLEAN, "city.yaml", { env: {}, needsFeedSecrets: false }).feeds.length, 1);
});

test("durations", () => {
  const read = ["30s", "1h30m", "7d", "PT5M", "P1DT0.5S", "250ms", "5", "P1M", "-1s", "P", ""].map(parseDuration);
  assert.deepEqual(read, [30_000, 5_400_000, 604_800_000, 300_000, 86_400_500, 250, ...Array(5).fill(undefined)]);
});

test("the units in a request are those of its reply, unless the feed says otherwise", () => {
  const unitsOf = (more) =>
    parseConfig(`feeds:\n  w: { url: "https://example.org/?units=imperial"${more} }`, "w").feeds[0].reading.units;
  assert.deepEqual(
    [unitsOf(""), unitsOf(", query: { units: metric }"), unitsOf(", units: standard")],
    ["imperial", "metric", "standard"],
  );
});

test("a key in a URL's path never becomes the source's name, which is logged and stored", () => {
  const keys = [`${variable("CITY_KEY")}.pb`, "0f8fad5b-d9cb-469f-a165-70867728950e"];
  const text = `feeds: { f: { sources: [${keys.map((key) => `https://example.org/${key}`)}] } }`;
  const { sources } = parseConfig(text, "city.yaml", { env: { CITY_KEY: "open-sesame" } }).feeds[0];
  assert.deepEqual(
    sources.map(({ name }) => name),
    ["url-1", "url"],
  );
});

test("a star without quotes is explained, and a real reference works", () => {
  for (const value of ["*", "[*]", "*.example.org"]) {
    assert.match(faultOf(`server:\n  allowedHosts: ${value}\n`), /line 2: .* in quotes/);
  }
  const { feeds } = parseConfig("feeds:\n  a: &same { lateness: 5s }\n  b: { <<: *same }\n", "city.yaml");
  assert.equal(feeds[1].lateness, 5000);
});

test("a time limit of a year fits a timer, and ~ is the home folder", () => {
  const { limits, lake } = parseConfig("limits: { queryTime: 365d }\nlake: { location: ~/lake }", "city.yaml");
  assert.deepEqual([limits.queryTime, lake.location], [parseDuration("24d"), `${homedir()}/lake`]);
});

test("no-break spaces from a web page are spaces, and a guessed code page is said", () => {
  const pasted = CLEAN.replace(/^ +|: /gm, (gap) => gap.replaceAll(" ", "\u00a0"));
  assert.deepEqual(parseConfig(pasted, "city.yaml", options), parseConfig(CLEAN, "city.yaml", options));
  const [file, warnings] = [join(tempFolder(), "city.yaml"), []];
  for (const encoding of ["utf8", "latin1"]) {
    writeFileSync(file, "feeds:\n  f:\n    name: Zürich\n", encoding);
    assert.equal(loadConfig(file, { warn: (message) => warnings.push(message) }).feeds[0].name, "Zürich");
  }
  assert.match(warnings.join("\n"), /^.*line 3: this is not UTF-8.*$/);
});

test("settings with which every poll would fail are mistakes in the file", () => {
  const faultWith = (settings) => faultOf(`feeds:\n  f:\n    url: https://example.org/\n    ${settings}\n`);
  assert.match(faultWith("headers: { api key: x }"), /line 4: .*must be one word/);
  assert.match(faultWith("headers: { key: “x” }"), /line 4: .*plain Latin text/);
  assert.match(faultWith("method: GET\n    body: x"), /line 4: .*must be POST/);
  assert.match(faultWith("encoding: klingon"), /line 4: .*known encoding/);
});
