import assert from "node:assert/strict";
import { test } from "node:test";
import { DESKTOP, openTab, PHONE, startBrowser } from "#support/browser.js";
import { startDemo } from "#support/demo.js";
import { eventually } from "#support/eventually.js";
import { tempFolder } from "#support/lake.js";
import { post } from "#support/movelake.js";
import {
  assertLinksRun,
  card,
  clickMiddleOfMap,
  pageNames,
  painted,
  paramOf,
  runExamples,
  runInPlayground,
  tour,
} from "#support/pages.js";

const ALL_PAGES = ["Map", "Transit", "Traffic", "Bikes", "Emissions", "Search", "Models", "Feeds"];
const minutesAgo = (minutes) =>
  new Date(Math.floor(Date.now() / 60_000 - minutes) * 60_000).toISOString().replace(".000", "");

test("the web app on the demo", async (suite) => {
  const browser = await startBrowser(suite);
  // The least history that trains a model of every kind.
  const { url, printed } = await startDemo(suite, ["--lake", tempFolder(), "--days", "0.6"]);

  const step = (name, path, work, options = DESKTOP) =>
    suite.test(name, async (t) => {
      const tab = await openTab(t, browser, url, options);
      await tab.visit(path);
      await work(tab);
      assert.deepEqual(tab.faults, []);
    });

  await step("a first start opens on the map, before there is any history", "", async ({ shows }) => {
    await shows("[data-count=vehicles]", /^\d\d+$/);
    await shows(".route-picker", /Ferry Terminal/);
  });
  await printed(/The demo is complete/);

  await step("every page has data in every card, with units and a query that runs", "", async (tab) => {
    const { page } = tab;
    assert.deepEqual(await pageNames(page), ALL_PAGES);
    await tab.shows(".top-bar .badge", /^Simulated$/);
    await tour(tab, async (name) => {
      // On a quiet weekend, no station need have been empty.
      const notices = await page.locator("main .notice", { hasNotText: "No station was empty" }).allInnerTexts();
      assert.deepEqual(notices, [], name);
      for (const chart of await page.locator(".chart").all()) {
        assert.match(await chart.locator('[aria-label="y-axis label"]').textContent(), /\S/);
      }
      await assertLinksRun(page, url);
    });
  });

  await step(
    "every page fits a phone, in the dark",
    "",
    async (tab) => {
      assert.equal(await tab.page.locator("html").getAttribute("data-theme"), "dark");
      await tour(tab);
      await tab.page.getByRole("button", { name: "Switch between light and dark" }).click();
      await tab.page.reload();
      await tab.settled();
      assert.equal(await tab.page.locator("html").getAttribute("data-theme"), "light");
    },
    { ...PHONE, colorScheme: "dark" },
  );

  await step(
    "the live map moves, and shows bikes, emissions and wind",
    "#/map",
    async ({ page, shows }) => {
      await shows("[data-count=vehicles]", /^\d\d+$/);
      await shows("[data-count=bikes]", /^46$/);
      await shows(".key", /Up to [\d.]+ k?g of CO₂/);
      await shows(".wind", /°C\s+Wind [NESW]+ \d+ m\/s/);
      const before = await painted(page, "vehicles");
      await eventually(async () => assert.notEqual((await painted(page, "vehicles")).sum, before.sum), {
        everyMs: 500,
      });
      await page.getByRole("checkbox", { name: "Vehicles" }).uncheck();
      await eventually(async () => assert.equal((await painted(page, "vehicles")).count, 0), { everyMs: 200 });
    },
    { ...DESKTOP, reducedMotion: "no-preference" },
  );

  await step(
    "the slider winds the map back, and replay plays and pauses",
    "#/map",
    async ({ page, shows, settled }) => {
      await page.getByRole("slider", { name: "Time slider" }).press("PageDown");
      const wound = await eventually(
        () => paramOf(page, "at") ?? Promise.reject(new Error("The address has no time.")),
      );
      assert.ok(Date.parse(wound) < Date.now() - 30 * 60_000, wound);
      const counts = await post(
        url,
        `{ a: vehicles(feed: "buses", at: "${wound}") { id } b: vehicles(feed: "trains", at: "${wound}") { id } }`,
      );
      await shows("[data-count=vehicles]", new RegExp(`^${counts.a.length + counts.b.length}$`));

      await page.getByRole("button", { name: "Replay", exact: true }).click();
      await eventually(() => assert.ok(Date.parse(paramOf(page, "at")) >= Date.parse(wound) + 60_000));
      await page.getByRole("button", { name: "Pause" }).click();
      await page.getByRole("button", { name: "Replay", exact: true }).waitFor();
      await settled();
      await page.getByRole("button", { name: "Live" }).click();
      assert.equal(paramOf(page, "at"), null);
    },
  );

  await step("a click on a vehicle or a stop shows predicted arrivals", "#/feeds", async ({ page, visit, shows }) => {
    const at = minutesAgo(60);
    const { vehicles } = await post(url, `{ vehicles(feed: "buses", at: "${at}") { id tripId latitude longitude } }`);
    const metersBetween = (a, b) => 111_000 * Math.hypot(a.latitude - b.latitude, a.longitude - b.longitude);
    const isAlone = (place) => vehicles.every((other) => other === place || metersBetween(place, other) > 100);
    let [vehicle, ahead] = [undefined, []];
    for (vehicle of vehicles.filter(isAlone)) {
      ahead = (
        await post(url, `{ predictDelay(feed: "buses", tripId: "${vehicle.tripId}", at: "${at}") { stopId stopName } }`)
      ).predictDelay;
      if (ahead.length > 5) break;
    }
    const lookAt = ({ latitude, longitude }, hidden) =>
      visit(`#/map?feed=buses&at=${at}&view=${latitude},${longitude},17${hidden}`);
    await lookAt(vehicle, "");
    await clickMiddleOfMap(page);
    await shows(".arrivals a", new RegExp(`^${ahead.map(({ stopName }) => stopName).join("\n")}$`));
    assert.equal(paramOf(page, "vehicle"), `buses/${vehicle.id}`);

    const { stop } = await post(url, `{ stop(feed: "buses", id: "${ahead[1].stopId}") { name latitude longitude } }`);
    await lookAt(stop, "&hide=vehicles");
    await clickMiddleOfMap(page);
    await shows(".details", new RegExp(`^${stop.name}\\n[\\s\\S]*Predicted arrivals\\s+\\d\\d:\\d\\d`));
  });

  await step(
    "the keyboard reaches a route, its stops and their arrivals",
    "#/map?feed=buses",
    async ({ page, shows, settled }) => {
      const tabTo = async (selector) => {
        for (let presses = 0; presses < 60; presses++) {
          await page.keyboard.press("Tab");
          if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
        }
        assert.fail(`Tab never reaches ${selector}`);
      };
      await tabTo(".skip");
      await page.keyboard.press("Enter");
      await tabTo(".route-picker");
      await page.keyboard.press("ArrowDown");
      await shows(".details", /on this route/);
      await tabTo("ol.line li:nth-child(3) a");
      const name = await page.locator(":focus").innerText();
      await page.keyboard.press("Enter");
      await shows(".details h2:focus", new RegExp(`^${name}$`));
      await shows(".arrivals time", /^\d\d:\d\d/);
      await page.keyboard.press("Escape");
      await shows(".details", /on this route/);
      await tabTo(".maplibregl-canvas");
      await settled();
      await page.keyboard.press("ArrowRight");
      await eventually(() => assert.match(paramOf(page, "view") ?? "", /^[-\d.]+,[-\d.]+,[\d.]+$/));
    },
  );

  await step(
    "the address keeps the view, through a reload and the Back button",
    "#/transit",
    async ({ page, shows, settled }) => {
      await page.getByRole("combobox", { name: "Route" }).selectOption({ index: 3 });
      await page.getByRole("button", { name: "6 h" }).click();
      const route = paramOf(page, "route");
      await page.reload();
      await settled();
      assert.equal(await page.getByRole("combobox", { name: "Route" }).inputValue(), route);
      await shows('[aria-pressed="true"]', /6 h/);
      assert.equal(await page.locator(".heat-map tbody tr").count(), 1);
      await page.goBack();
      await page.goBack();
      await eventually(async () => assert.equal(await page.locator(".heat-map tbody tr").count(), 9));
    },
  );

  await step("a feed is offered only the pages that it has data for", "#/feeds", async ({ page, shows }) => {
    await page.getByRole("combobox", { name: "Feed", exact: true }).selectOption("weather");
    await eventually(async () => assert.deepEqual(await pageNames(page), ["Weather", "Feeds"]));
    await page.getByRole("link", { name: "Weather", exact: true }).first().click();
    await shows(card("Temperature"), /°C/);
  });

  await step("the what-if form asks the model about the supposed weather", "#/bikes", async ({ page, shows }) => {
    const hour = minutesAgo(120);
    await page.getByLabel("Hour to predict").fill(hour.slice(0, 16));
    await page.getByRole("slider", { name: "Rain" }).press("End");
    const { predictUtilisation } = await post(
      url,
      `{ predictUtilisation(feed: "bikes", time: "${hour}", weather: { precipitationMmPerHour: 15 }) { mean } }`,
    );
    await eventually(async () =>
      assert.match(
        await page.locator(`${card("What if")} > a`).getAttribute("href"),
        /precipitationMmPerHour%22%3A\+15/,
      ),
    );
    await shows(card("What if"), new RegExp(`15.0 mm/h[\\s\\S]*Predicted\\s+${predictUtilisation.mean.toFixed(1)}%`));
  });

  await step("search narrows by facets, and leads to the map", "#/search", async ({ page, shows }) => {
    await page.getByRole("searchbox").fill("fjallgatan");
    await page.getByRole("checkbox", { name: /^Stop/ }).check();
    await shows(".hits .badge", /^(Stop\n?)+$/);
    await shows(".facet", /Report/);
    await shows(".hits a", /^(Fjällgatan\n?)+$/);
    await page.locator(".hits a").first().click();
    await shows(".details h2", /^Fjällgatan$/);
  });

  await step("every kind of model has its page", "#/feeds", async ({ page, visit, shows }) => {
    for (const [feed, model, title] of [
      ["buses", "ARRIVAL_DELAY", "Arrival delay"],
      ["trains", "DELAY_FLAG", "Held-up trains"],
      ["bikes", "UTILISATION", "Utilisation"],
      ["bikes", "STATION_AVAILABILITY", "Bikes at a station"],
      ["roads", "EMISSION.NOX", "Emissions: NOX"],
      ["roads", "HOTSPOTS", "Hotspots"],
    ]) {
      await visit(`#/models?of=${feed}&model=${model}`);
      await shows(card(title), /Skill/);
      await shows(card("Error against the baseline"), /\(baseline\)\s+\d/);
      if (model !== "HOTSPOTS")
        await page
          .locator(`${card("Predicted against actual")} circle`)
          .first()
          .waitFor();
    }
  });

  await step("a chart's link opens its query in the playground", "#/traffic", async ({ page }) => {
    const opened = page.context().waitForEvent("page");
    await page.getByRole("link", { name: "Open in playground: Fastest links" }).click();
    const playground = await opened;
    await playground.locator(".graphiql-query-editor .CodeMirror", { hasText: "fastestLinks" }).waitFor();
    assert.ok((await runInPlayground(playground, "links")).length >= 8);
  });

  await step("the playground's examples run, the subscription too", "#/feeds", async (tab) => {
    assert.deepEqual(await runExamples(tab), [
      "Feeds",
      "Vehicles",
      "Live",
      "Punctuality",
      "Bikes",
      "Traffic",
      "Emissions",
      "Models",
    ]);
  });
});
