import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Lake } from "#dist/lake/lake.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";
import { emissions } from "#dist/lake/tables/road.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTab, startBrowser } from "#support/browser.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { configFile, mockApi, movelake, serve } from "#support/movelake.js";
import { card, pageNames, painted, runInPlayground, tour } from "#support/pages.js";

const TOKEN = "0123456789abcdef0123";
const MARKUP = "<img src=x data-injected onerror=alert(1)>";
const SHOWN = /<img src=x data-injected/;
const PIXEL = Buffer.from("R0lGODlhAQABAIAAAP///wAAACH5BAAAAAAALAAAAAABAAEAAAICRAEAOw==", "base64");

/** One bus on one trip and one bike station, with markup for every name and most ids. */
async function townLake() {
  const [folder, lake] = [tempFolder(), tempFolder()];
  const stops = [0, 1, 2, 3];
  const reports = Array.from({ length: 26 }, (_, step) => {
    const time = new Date(Date.parse("2024-05-01T10:00:00Z") + step * 30_000).toISOString();
    return `${MARKUP},${time},${52 + step * 0.001},21,t,${MARKUP}`;
  });
  const gbfs = (station) => [
    JSON.stringify({ last_updated: 1_714_557_600, ttl: 60, data: { stations: [{ station_id: "s", ...station }] } }),
  ];
  const files = {
    "gtfs/agency.txt": ["agency_name,agency_url,agency_timezone", `${MARKUP},https://example.org,UTC`],
    "gtfs/routes.txt": ["route_id,route_short_name,route_long_name,route_type", `${MARKUP},${MARKUP},${MARKUP}!,3`],
    "gtfs/stops.txt": [
      "stop_id,stop_name,stop_lat,stop_lon",
      ...stops.map((at) => `${at},${MARKUP} ${at},${52 + at / 100},21`),
    ],
    "gtfs/trips.txt": ["route_id,service_id,trip_id,trip_headsign", `${MARKUP},day,t,${MARKUP}`],
    "gtfs/calendar_dates.txt": ["service_id,date,exception_type", "day,20240501,1"],
    "gtfs/stop_times.txt": [
      "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
      ...stops
        .map((at) => [String(at * 5).padStart(2, "0"), at])
        .map(([minute, at]) => `t,10:${minute}:00,10:${minute}:00,${at},${at}`),
    ],
    "positions.csv": ["vehicle_id,timestamp,latitude,longitude,trip_id,route_id", ...reports],
    "station_information.json": gbfs({ name: MARKUP, lat: 52.01, lon: 21.01, capacity: 10 }),
    "station_status.json": gbfs({
      num_bikes_available: 0,
      num_docks_available: 10,
      is_installed: 1,
      is_renting: 1,
      is_returning: 1,
    }),
  };
  mkdirSync(join(folder, "gtfs"));
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  const inputs = ["gtfs", ...Object.keys(files).filter((name) => !name.includes("/"))];
  const { code, stderr } = await movelake(["import", ...inputs, "--feed", "town", "--lake", lake], { cwd: folder });
  assert.equal(code, 0, stderr);
  return lake;
}

async function simulationsLake() {
  const folder = tempFolder();
  const lake = await Lake.open(new LocalStore(folder));
  const step = { vehicle_id: "car", observed_at: Date.parse("2024-05-01T10:00:00Z"), step_seconds: 1, co2_mg_s: 2000 };
  await appendRows(lake, emissions, "metres", [{ ...step, x: 250, y: 40 }]);
  await appendRows(lake, emissions, "degrees", [{ ...step, latitude: 52, longitude: 21 }]);
  lake.close();
  return folder;
}

test("the web app with odd data and settings", async (suite) => {
  const [lake, browser] = [await townLake(), await startBrowser(suite)];
  const start = async (t, server = {}, location = lake) => {
    const running = await serve(t, ["--config", configFile({ lake: { location }, server })]);
    return { ...running, ...(await openTab(t, browser, running.url)) };
  };

  await suite.test("markup in a feed stays text", async (t) => {
    const tab = await start(t);
    const assertOnlyText = async () => assert.equal(await tab.page.locator("[data-injected]").count(), 0);
    await tab.visit("");
    await tour(tab, async (name) => {
      if (["Transit", "Search"].includes(name)) await tab.shows("main", SHOWN);
      if (name === "Transit") {
        await tab.page
          .locator(`${card("Time and distance")} [aria-label=line] path`)
          .last()
          .hover({ force: true });
      }
      await assertOnlyText();
    });
    const named = encodeURIComponent(`town/${MARKUP}`);
    for (const pick of [`route=${named}`, `vehicle=${named}`, "stop=town/3", "station=town/s"]) {
      await tab.visit(`#/map?at=2024-05-01T10:06:00Z&${pick}`);
      await tab.shows(".details h2", SHOWN);
      await assertOnlyText();
    }
    assert.deepEqual(tab.faults, []);
  });

  await suite.test("a garbled address falls back, or says what to do", async (t) => {
    const { visit, shows, faults } = await start(t);
    await visit("#/nowhere?at=soon&view=a,b,c&route=town&speed=0");
    await shows("[data-count=vehicles]", /^1$/);
    await visit("#/transit?range=ever&from=2030-01-01&to=2020-01-01&until=x&direction=9");
    await shows(".page-head p", /1 May 2024/);
    await visit("#/transit?from=2020-01-01&to=2020-01-02");
    await shows(card("Punctuality"), /Nothing to show\s+Choose a longer or another time range/);
    await visit("#/map?feed=gone");
    await shows("main", /There is no feed "gone"\s+Choose another/);
    await visit("#/models");
    await shows("main", /movelake train/);
    assert.deepEqual(faults, []);
  });

  await suite.test("a simulation has a map only if it has a place on Earth", async (t) => {
    const { page, visit, shows } = await start(t, {}, await simulationsLake());
    await visit("#/map?feed=degrees");
    await shows(".key", /CO/);
    assert.equal((await pageNames(page))[0], "Map");
    await visit("#/map?feed=metres");
    await shows("main", /There is no data for this page/);
    assert.deepEqual(await pageNames(page), ["Emissions", "Search", "Feeds"]);
  });

  await suite.test("a read token is asked for, kept, shared with the playground, and forgotten", async (t) => {
    const { page, visit, shows, faults } = await start(t, { readToken: TOKEN });
    const enter = async (token) => {
      await page.getByLabel("Token", { exact: true }).fill(token);
      await page.keyboard.press("Enter");
    };
    await visit("#/transit");
    await shows("h1", /needs a token/);
    await enter("not-the-token");
    await shows("[role=alert]", /did not accept/);
    await enter(TOKEN);
    await shows(card("Punctuality"), /On time\s+\d/);
    assert.ok(!page.url().includes(TOKEN));

    await visit(`playground/#query=${encodeURIComponent('subscription { stations(feed: "town") { id } }')}`);
    await page.locator(".graphiql-query-editor .CodeMirror", { hasText: "stations" }).waitFor();
    assert.ok(Array.isArray(await runInPlayground(page, "stations")));

    await visit("#/feeds");
    await page.getByRole("button", { name: "Forget the token" }).click();
    await page.getByRole("heading", { name: "This server needs a token" }).waitFor();
    // Chromium itself logs each refusal.
    assert.deepEqual(
      faults.filter((fault) => !fault.includes("status of 401")),
      [],
    );
  });

  await suite.test("an empty lake and a lost server each say what to do", async (t) => {
    const { visit, shows, stop } = await start(t, {}, tempFolder());
    await visit("");
    await shows("main", /The lake is empty[\s\S]*movelake import/);
    await stop();
    await shows("[role=alert]", /Check the address, and that the server is running/);
  });

  for (const path of ["{z}/{x}/{y}.gif", "style.json"]) {
    await suite.test(`a base map of ${path} is drawn, and the map does without it when it is down`, async (t) => {
      let [isUp, tiles] = [false, 0];
      const host = await mockApi(t, (request, response) => {
        response.writeHead(isUp ? 200 : 503, { "access-control-allow-origin": "*", "cache-control": "no-store" });
        if (request.url.endsWith(".gif")) return response.end(PIXEL, () => (tiles += Number(isUp)));
        const sources = { base: { type: "raster", tiles: [`${host}/{z}/{x}/{y}.gif`] } };
        response.end(JSON.stringify({ version: 8, sources, layers: [{ id: "base", type: "raster", source: "base" }] }));
      });
      const { page, visit, shows, settled } = await start(t, { baseMap: `${host}/${path}` });
      await visit("#/map");
      await shows("[role=alert]", /The base map can't be reached/);
      await eventually(async () => assert.ok((await painted(page, "vehicles")).count > 100));

      isUp = true;
      await page.reload();
      await eventually(() => assert.ok(tiles > 0));
      await settled();
      assert.equal(await page.getByRole("alert").count(), 0);
    });
  }
});
