// One server records 200 feeds of 250 vehicles, each every 10 s, and answers a query every second.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { configFile, mockApi, post, serve } from "#support/movelake.js";
import { fleetMessage } from "../support/fleet.js";
import { count, inScratch, megabytes, memoryOf, report, verdict } from "../support/measure.js";

const [FEEDS, VEHICLES, SAMPLE_SECONDS] = [200, 250, 10];
const WATCH_MS = 50;
const LEVEL_WITHIN = 1.15;

/** Open files swing with every round of polls, so only a close watch sees each round's peak. */
function watchOpenFiles(scope, pid) {
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, readdirSync(`/proc/${pid}/fd`).length)), WATCH_MS);
  const stop = () => clearInterval(timer);
  scope.after(stop);
  const takePeak = () => {
    const taken = peak;
    peak = 0;
    return taken;
  };
  return { takePeak, stop };
}

async function sample(server, openFiles) {
  const { feeds } = await post(server.url, "{ feeds { tables { name rows files } } }");
  const tables = feeds.flatMap((feed) => feed.tables);
  return {
    memory: memoryOf(server.child.pid),
    openFiles: openFiles.takePeak(),
    dataFiles: tables.reduce((sum, { files }) => sum + files, 0),
    reports: tables.reduce((sum, { name, rows }) => sum + (name === "vehicle_locations" ? rows : 0), 0),
  };
}

export default function ({ minutes }) {
  return inScratch(async (lake, scope) => {
    let [served, latest] = [0, { second: 0 }];
    const city = await mockApi(scope, (_request, response) => {
      const second = Math.floor(Date.now() / 1000);
      if (latest.second !== second) latest = { second, body: fleetMessage(VEHICLES, () => second) };
      served += 1;
      response.end(latest.body);
    });
    const feeds = Object.fromEntries(
      Array.from({ length: FEEDS }, (_, at) => [`f${at}`, { url: `${city}/${at}`, interval: "10s" }]),
    );
    const server = await serve(scope, ["--config", configFile({ lake: { location: lake }, feeds })]);

    const openFiles = watchOpenFiles(scope, server.child.pid);
    const samples = [];
    const end = Date.now() + minutes * 60_000;
    for (let second = 1; Date.now() < end; second++) {
      await Promise.all([delay(1000), post(server.url, `{ vehicles(feed: "f${second % FEEDS}") { id } }`)]);
      if (second % SAMPLE_SECONDS === 0) samples.push(await sample(server, openFiles));
      if (second % 60 === 0) console.error(JSON.stringify(samples.at(-1)));
    }
    openFiles.stop();
    const peakBytes = memoryOf(server.child.pid, "VmHWM");
    assert.ok(samples.at(-1).reports >= (served - 6 * FEEDS) * VEHICLES, "The sink fell behind.");
    assert.equal(await server.stop(), 0);

    report(
      `${FEEDS} feeds for ${minutes} minutes: ${count(samples.at(-1).reports)} reports`,
      `peak ${megabytes(peakBytes)}`,
      "",
      "",
      verdict("under 1.5 GB", peakBytes < 1.5e9),
    );
    // Compaction makes the count of files a sawtooth, so the peaks of the second and the last third are compared.
    const third = Math.floor(samples.length / 3);
    for (const [field, name, show] of [
      ["memory", "memory", megabytes],
      ["openFiles", "open files", count],
      ["dataFiles", "data files in use", count],
    ]) {
      const [middle, last] = [samples.slice(third, 2 * third), samples.slice(2 * third)].map((part) =>
        Math.max(...part.map((each) => each[field])),
      );
      report(
        `its ${name}`,
        `last third: ${show(last)}`,
        `second third: ${show(middle)}`,
        last / middle,
        verdict("level", last / middle <= LEVEL_WITHIN),
      );
    }
  });
}
