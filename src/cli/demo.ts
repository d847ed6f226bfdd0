import { fork } from "node:child_process";
import { resolve } from "node:path";
import type { Command } from "commander";
import { startMovelake } from "../app/movelake.js";
import { type Stop, stopAll } from "../base/lifecycle.js";
import { configOf, loadConfig } from "../config/load.js";
import { CITY_NAME } from "../demo/city/streets.js";
import { claimFolder, defaultFolder } from "../demo/folder.js";
import { MAX_DAYS } from "../demo/history-plan.js";
import { startProviders } from "../demo/providers.js";
import { demoConfig } from "../demo/settings.js";
import type { HistoryNews, HistoryOrder } from "./demo-history.js";
import { type CommonOptions, examples, parsePort, parser } from "./options.js";
import { runUntilStopped } from "./serving.js";
import { interruption, plural } from "./terminal.js";

interface DemoOptions extends CommonOptions {
  host?: string;
  port?: number;
  openReads?: boolean;
  days: number;
  models: boolean;
}

const parseDays = parser(`a number from 0 to ${MAX_DAYS}`, (text) =>
  /^\d*\.?\d+$/.test(text) && Number(text) <= MAX_DAYS ? Number(text) : undefined,
);

function report(news: HistoryNews): void {
  if (news.stage === "training") console.log("The history is in. Training the models…");
  else if (news.stage === "failed") console.error(`The demo's history is incomplete: ${news.reason}`);
  else if (news.untrained.length === 0) console.log("The demo is complete.");
  else console.log(`The demo is complete. These models need more --days: ${news.untrained.join(", ")}.`);
}

function startHistory(order: HistoryOrder): Stop {
  console.log(`Filling in ${plural(order.days, "day")} of history, newest first…`);
  const child = fork(new URL("demo-history.js", import.meta.url), { stdio: ["ignore", "ignore", "inherit", "ipc"] });
  const ended = new Promise<void>((done) => {
    child.on("error", (error) => {
      if (child.pid !== undefined) return;
      report({ stage: "failed", reason: error.message });
      done();
    });
    child.on("exit", (code, signal) => {
      // Ctrl-C in a terminal reaches both processes.
      const wasAsked = child.killed || signal === "SIGINT" || signal === "SIGTERM";
      if (code !== 0 && !wasAsked) report({ stage: "failed", reason: `its process ended with ${signal ?? code}.` });
      done();
    });
  });
  child.on("message", report);
  child.send(order);
  return () => {
    child.kill("SIGKILL");
    return ended;
  };
}

async function demo({ lake, config: file, host, port, openReads, days, models }: DemoOptions): Promise<void> {
  const interrupted = interruption();
  // A movelake.yaml that happens to lie in the working folder is about the user's own lake.
  const given = file === undefined ? configOf({}) : loadConfig(file, { needsFeedSecrets: false });
  given.server = { ...given.server, host: host ?? given.server.host, port: port ?? given.server.port };
  if (openReads) given.server.openReads = true;
  const folder = lake ?? defaultFolder();
  await claimFolder(folder);

  const providers = await startProviders();
  try {
    const config = demoConfig(resolve(folder), providers.origin, given);
    const running = await startMovelake(config);
    console.log(`Movelake is at ${running.url}/ (GraphQL: ${running.url}/graphql)`);
    console.log(`${CITY_NAME} is a simulated city: none of its data is real. Its lake is ${config.lake.location}`);
    const stops = [running.stop];
    if (days === 0) report({ stage: "complete", untrained: [] });
    else if (!interrupted.aborted) stops.push(startHistory({ config, now: Date.now(), days, models }));
    await runUntilStopped({ ...running, stop: () => stopAll(stops) }, interrupted);
  } finally {
    await providers.stop();
  }
}

const OWN_HELP: Record<string, string> = {
  "--lake": "a folder for the demo's lake (default: one in the user's cache folder)",
  "--config": "a YAML configuration, of which only the server, limits and logging sections are used",
};

export function define(command: Command): void {
  for (const option of command.options) option.description = OWN_HELP[option.long ?? ""] ?? option.description;
  command
    .description("Serves a simulated city, with history and trained models, from a lake of its own.")
    .option("--host <address>", "where to listen (default: 127.0.0.1)")
    .option("--port <number>", "the port; 0 takes any free one (default: 4000)", parsePort)
    .option("--open-reads", "allow listening beyond this machine without a read token")
    .option("--days <number>", `days of history, from 0 to ${MAX_DAYS}; may be a fraction`, parseDays, 3)
    .option("--no-models", "train no models")
    .addHelpText("after", examples("movelake demo", "movelake demo --port 8080 --days 0.25 --no-models"))
    .action(demo);
}
