import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { eventually } from "./eventually.js";

export const DESKTOP = { viewport: { width: 1360, height: 820 } };
export const PHONE = { viewport: { width: 390, height: 780 }, isMobile: true, hasTouch: true };

function chromiumPath() {
  const folders = process.env.PATH.split(delimiter);
  const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CHROMIUM ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
  return path;
}

/** A headless Chromium with WebGL in software, until test `t` ends. */
export async function startBrowser(t) {
  const args = ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic"];
  const browser = await chromium.launch({ executablePath: chromiumPath(), args, timeout: 180_000 });
  t.after(() => browser.close());
  return browser;
}

/** Runs in the page. */
async function staysIdle() {
  for (let turn = 0; turn < 4; turn++) {
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 30));
    if (document.querySelector('[aria-busy="true"], .chart:empty')) return false;
  }
  return true;
}

/**
 * A tab with storage of its own, until test `t` ends. `faults` gains each console error, uncaught exception and request
 * to anywhere but `url`. Motion is reduced unless the options say otherwise, since it takes a whole core without a GPU.
 */
export async function openTab(t, browser, url, options = DESKTOP) {
  const context = await browser.newContext({ reducedMotion: "reduce", locale: "en-GB", ...options });
  t.after(() => context.close());
  context.setDefaultTimeout(90_000);
  const faults = [];
  const checkAddress = (address) => {
    const { protocol, host } = new URL(address);
    if (/^(http|ws)/.test(protocol) && host !== new URL(url).host) faults.push(`Request to ${address}`);
  };
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (failure) => faults.push(String(failure.error().stack)));
  context.on("request", (request) => checkAddress(request.url()));
  const page = await context.newPage();
  page.on("websocket", (socket) => checkAddress(socket.url()));

  /** Resolves once nothing has been loading for a few frames in a row. */
  const settled = async () => {
    await page.locator("main").waitFor();
    await eventually(async () => assert.ok(await page.evaluate(staysIdle), "The page is still loading."));
  };
  return {
    page,
    faults,
    settled,
    async visit(path) {
      await page.goto(`${url}/${path}`);
      await settled();
    },
    /** Waits until the text of what `selector` finds matches. */
    shows: (selector, pattern) =>
      eventually(async () => assert.match((await page.locator(selector).allInnerTexts()).join("\n"), pattern), {
        everyMs: 100,
        limitMs: 90_000,
      }),
  };
}
