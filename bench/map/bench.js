// The live map with every vehicle in view and in motion. Needs `npm run build`, and Chromium, which draws without a GPU.
import { DESKTOP, openTab, startBrowser } from "#support/browser.js";
import { configFile, mockApi, serve } from "#support/movelake.js";
import { fleetMessage } from "../support/fleet.js";
import { count, inScratch, median, percentile, report, seconds } from "../support/measure.js";

const WATCHED_MS = 20_000;

/** Runs in the page. */
function frameGapsMs(watchedMs) {
  return new Promise((resolve) => {
    const times = [];
    const note = (time) => {
      times.push(time);
      if (time - times[0] < watchedMs) requestAnimationFrame(note);
      else resolve(times.slice(1).map((each, before) => each - times[before]));
    };
    requestAnimationFrame(note);
  });
}

export default function ({ scale }) {
  const vehicles = Math.round(5000 * scale);
  return inScratch(async (lake, scope) => {
    const city = await mockApi(scope, (_request, response) =>
      response.end(fleetMessage(vehicles, () => Math.floor(Date.now() / 1000))),
    );
    const config = configFile({
      lake: { location: lake, flushInterval: "5s" },
      feeds: { f: { url: city, interval: "5s" } },
    });
    const { url } = await serve(scope, ["--config", config]);
    const { page, visit, shows } = await openTab(scope, await startBrowser(scope), url, {
      ...DESKTOP,
      reducedMotion: "no-preference",
    });
    await visit("#/map");
    await shows("[data-count=vehicles]", new RegExp(`^${count(vehicles)}$`));
    await page.evaluate(frameGapsMs, WATCHED_MS / 2);

    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    const busySeconds = async () =>
      (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
    const watch = async (work, meanwhile) => {
      const before = await busySeconds();
      const [gaps] = await Promise.all([page.evaluate(frameGapsMs, WATCHED_MS), meanwhile?.()]);
      const busy = ((await busySeconds()) - before) / gaps.length;
      const frames = `${count((1000 * gaps.length) / WATCHED_MS)} frames a second; median ${seconds(median(gaps) / 1000)}, 99th percentile ${seconds(percentile(gaps, 0.99) / 1000)}`;
      report(work, `${frames}; ${seconds(busy)} of the page's CPU a frame`);
    };
    await watch(`The map with ${count(vehicles)} moving vehicles`);
    await watch("The same while it is dragged", async () => {
      await page.mouse.move(700, 400);
      await page.mouse.down();
      for (const end = Date.now() + WATCHED_MS; Date.now() < end; )
        await page.mouse.move(700 + 100 * Math.sin(Date.now() / 500), 400);
    });
  });
}
