// Starts and stops the servers of one state folder. Only a process whose id is recorded there is ever signalled.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { DEFAULT_PORTS, SERVERS } from "./servers.js";

export const NAMES = Object.keys(SERVERS);
export const PORT_COUNT = Object.keys(DEFAULT_PORTS).length;
const START_LIMIT_MS = 300_000;
const STOP_LIMIT_MS = 30_000;

export function portsFrom(firstPort) {
  return Object.fromEntries(Object.keys(DEFAULT_PORTS).map((name, index) => [name, firstPort + index]));
}

export async function isFree(port) {
  const probe = createServer().listen(port, "127.0.0.1");
  try {
    await once(probe, "listening");
    await once(probe.close(), "close");
    return true;
  } catch {
    return false;
  }
}

export class Services {
  #folder;
  #settings;

  /** Without `ports`, a folder keeps those that it was last started with. `settings.kafka` adds broker settings. */
  constructor({ folder, ports, settings = {} }) {
    this.#folder = resolve(folder);
    this.#settings = settings;
    const saved = join(this.#folder, "ports.json");
    this.ports = ports ?? (existsSync(saved) ? JSON.parse(readFileSync(saved, "utf8")) : DEFAULT_PORTS);
  }

  address(name) {
    return SERVERS[name].address(this.ports);
  }

  /** Undefined unless the server runs. Ids get reused, so the process must also name the server's folder. */
  pid(name) {
    const file = join(this.#folder, name, "pid");
    if (!existsSync(file)) return undefined;
    const pid = readFileSync(file, "utf8");
    const { stdout, error } = spawnSync("ps", ["-ww", "-o", "args=", "-p", pid], { encoding: "utf8" });
    if (error) throw new Error("ps is not on the PATH. Install it (Debian: procps).");
    return stdout.includes(join(this.#folder, name)) ? Number(pid) : undefined;
  }

  /** Resolves when all of them answer. */
  async start(...names) {
    mkdirSync(this.#folder, { recursive: true });
    writeFileSync(join(this.#folder, "ports.json"), JSON.stringify(this.ports));
    // Maven's local repository is not safe for two installs at once.
    const installed = {};
    for (const name of names) installed[name] = await SERVERS[name].install();
    const outcomes = await Promise.allSettled(names.map((name) => this.#startOne(name, installed[name])));
    const failure = outcomes.find(({ status }) => status === "rejected");
    if (failure) throw failure.reason;
  }

  async stop(...names) {
    await Promise.all(names.map((name) => this.#end(name, "SIGTERM")));
  }

  /** Ends servers as a crash would. */
  async kill(...names) {
    await Promise.all(names.map((name) => this.#end(name, "SIGKILL")));
  }

  async restart(...names) {
    await this.stop(...names);
    await this.start(...names);
  }

  async #startOne(name, installed) {
    const folder = join(this.#folder, name);
    const logFile = join(folder, "server.log");
    if (this.pid(name) === undefined) await this.#launch(name, installed, folder, logFile);
    const deadline = Date.now() + START_LIMIT_MS;
    while (!(await SERVERS[name].isReady(this.ports).catch(() => false))) {
      if (this.pid(name) === undefined || Date.now() > deadline) {
        throw new Error(`${name} did not start. The end of ${logFile}:\n${readFileSync(logFile, "utf8").slice(-3000)}`);
      }
      await delay(300);
    }
  }

  async #launch(name, installed, folder, logFile) {
    const server = SERVERS[name];
    for (const port of server.ports.map((each) => this.ports[each])) {
      if (!(await isFree(port))) throw new Error(`${name} needs port ${port}, which is in use. Try --first-port.`);
    }
    mkdirSync(folder, { recursive: true });
    const [command, ...args] = await server.command(installed, folder, this.ports, this.#settings[name]);
    const log = openSync(logFile, "a");
    const child = spawn(command, args.map(String), { cwd: folder, detached: true, stdio: ["ignore", log, log] });
    closeSync(log);
    await once(child, "spawn");
    writeFileSync(join(folder, "pid"), String(child.pid));
    child.unref();
  }

  async #end(name, signal) {
    const pid = this.pid(name);
    if (pid === undefined) return;
    const send = (which) => {
      try {
        process.kill(pid, which);
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    };
    send(signal);
    const deadline = Date.now() + STOP_LIMIT_MS;
    while (this.pid(name) !== undefined) {
      if (Date.now() > deadline) send("SIGKILL");
      await delay(100);
    }
    // A process that is ending loses its name a moment before it lets go of its ports.
    const [port] = SERVERS[name].ports;
    for (let tries = 0; tries < 50 && !(await isFree(this.ports[port])); tries++) await delay(100);
    rmSync(join(this.#folder, name, "pid"), { force: true });
  }
}
