import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { DESKTOP, openTab, startBrowser } from "#support/browser.js";
import { tempFolder } from "#support/lake.js";
import { movelake, serve } from "#support/movelake.js";
import { card, pageNames, painted, runExamples, tour } from "#support/pages.js";

const DATA = fileURLToPath(new URL("../../../../shared/data/", import.meta.url));

const RECORDINGS = {
  warsaw: {
    files: ["warsaw/positions.tar.zst", "warsaw/stops.json.gz"],
    pages: ["Map", "Transit", "Search", "Feeds"],
    overlay: "vehicles",
    // It has stale reports from months before, which must not stretch the range.
    Map: { "[data-count=vehicles]": /^1,5\d\d$/, ".moment": /Europe\/Warsaw/ },
    Transit: {
      ".page-head p": /19 Feb 2024, 15:\d\d – 17:3\d · Europe\/Warsaw/,
      [card("Why there is no")]: /names no trips/,
    },
    Feeds: { [card("Rejects")]: /bad_time\s+4/ },
  },
  wmata: {
    files: ["wmata/gtfs.zip", "wmata/positions-gps-only.csv"],
    pages: ["Map", "Transit", "Search", "Feeds"],
    overlay: "vehicles",
    Map: { ".key": /min late\s+[1-9]/, ".route-picker": /C53[\s\S]*D40[\s\S]*D96/ },
    Transit: {
      ".page-head p": /16 Feb 2026, 10:5\d – 16:00 · America\/New_York/,
      [card("Punctuality")]: /On time\s+\d\d\.\d%/,
      [card("Time and distance")]: /km along the route[\s\S]*15:00/,
    },
  },
  ecobici: {
    files: ["gbfs/ecobici", "--timezone", "America/Mexico_City"],
    pages: ["Map", "Bikes", "Search", "Feeds"],
    overlay: "places",
    Map: { "[data-count=bikes]": /^66\d$/ },
    Bikes: {
      ".page-head p": /22 Apr 2024, 15:0\d · America\/Mexico_City/,
      [card("What if")]: /movelake train utilisation --feed ecobici/,
    },
  },
};

test("the web app on recordings", async (suite) => {
  const lake = tempFolder();
  for (const [feed, { files }] of Object.entries(RECORDINGS)) {
    // Ecobici's has one error page among its files, so the exit code tells nothing.
    const { stdout, stderr } = await movelake(["import", ...files, "--feed", feed, "--lake", lake], { cwd: DATA });
    assert.match(stdout, /rows read/, stderr);
  }
  const { url } = await serve(suite, ["--lake", lake]);
  const browser = await startBrowser(suite);
  // Far from all three cities, so that a time in the browser's own zone would show.
  const options = { ...DESKTOP, timezoneId: "Asia/Tokyo" };

  for (const [feed, expected] of Object.entries(RECORDINGS)) {
    await suite.test(`${feed} opens on its own time, with only its own pages`, async (t) => {
      const tab = await openTab(t, browser, url, options);
      await tab.visit(`#/?feed=${feed}`);
      assert.deepEqual(await pageNames(tab.page), expected.pages);
      assert.equal(await tab.page.getByText("Simulated").count(), 0);
      await tour(tab, async (name) => {
        for (const [selector, pattern] of Object.entries(expected[name] ?? {})) await tab.shows(selector, pattern);
        if (name === "Map") assert.ok((await painted(tab.page, expected.overlay)).count > 3000);
        if (name === "Search") await tab.shows(card("Results"), /[\d,]{3,} matches/);
      });
    });
  }

  await suite.test("the playground's examples ask about the recorded times", async (t) => {
    assert.deepEqual(await runExamples(await openTab(t, browser, url)), ["Feeds", "Vehicles", "Punctuality", "Bikes"]);
  });
});
