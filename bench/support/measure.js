import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pythonWith } from "../../scripts/services/install.js";

const CACHE = process.env.MOVELAKE_BENCH_CACHE || fileURLToPath(new URL("../../.cache/bench", import.meta.url));

export const fileBeside = (moduleUrl, name) => fileURLToPath(new URL(name, moduleUrl));
export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1) + 0.5)];
export const median = (values) => percentile(values, 0.5);
export const seconds = (value) => (value < 1 ? `${(value * 1000).toPrecision(3)} ms` : `${value.toPrecision(3)} s`);
export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
export const count = (value) => Math.round(value).toLocaleString("en-US");
export const verdict = (target, isMet) => `${target}: ${isMet ? "met" : "MISSED"}`;

export function report(work, ours, peer = "", ratio = "", target = "") {
  console.log(
    `| ${[work, ours, peer, typeof ratio === "number" ? `${ratio.toPrecision(3)}×` : ratio, target].join(" | ")} |`,
  );
}

/** The interpreter that has bench/requirements.txt. */
export function python() {
  const requirements = readFileSync(new URL("../requirements.txt", import.meta.url), "utf8");
  return pythonWith(
    "bench-python",
    requirements.split("\n").filter((line) => line !== ""),
  );
}

/** A folder of generated input, which `make` fills the first time. Delete .cache/bench to make it again. */
export async function cached(name, make) {
  const folder = join(CACHE, name);
  if (!existsSync(join(folder, ".done"))) {
    console.error(`Making ${name}…`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await make(folder);
    writeFileSync(join(folder, ".done"), "");
  }
  return folder;
}

/** Runs `work` with an empty folder, on the same disk as the input, and with the `after` of a test's context. */
export async function inScratch(work) {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "run-"));
  const cleanups = [];
  try {
    return await work(folder, { after: (cleanup) => cleanups.push(cleanup) });
  } finally {
    for (const cleanup of cleanups.reverse()) await cleanup();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `VmRSS` or `VmHWM` of a process and its descendants, in bytes. 0 once it has ended. */
export function memoryOf(pid, measure = "VmRSS") {
  try {
    const own = Number(new RegExp(`${measure}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "),
    );
    // Between its fork and its exec, a child shows its parent's memory as its own.
    const commandOf = (id) => readFileSync(`/proc/${id}/cmdline`, "utf8");
    const others = children.filter((child) => child !== "" && commandOf(child) !== commandOf(pid));
    return others.reduce((sum, child) => sum + memoryOf(child, measure), own);
  } catch {
    return 0;
  }
}

/** Runs a program to its end. Its `seconds` are the whole run's, unless its last line is JSON that gives its own. */
export async function measure(command, args, options = {}) {
  const began = performance.now();
  const env = { ...process.env, UV_THREADPOOL_SIZE: "32", ...options.env };
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options, env });
  let peakBytes = 0;
  const sampler = setInterval(() => (peakBytes = Math.max(peakBytes, memoryOf(child.pid, "VmHWM"))), 100);
  const [output, errors, [code]] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    once(child, "close"),
  ]);
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} exited ${code}:\n${errors.join("").slice(-3000)}`);
  const last = output.join("").trim().split("\n").at(-1);
  return { seconds: (performance.now() - began) / 1000, peakBytes, ...(last.startsWith("{") ? JSON.parse(last) : {}) };
}

/**
 * Runs the contestants in turn, `runs` times over, so that a slow spell of the machine falls on all alike. Each
 * resolves to `{ seconds, peakBytes, answer }`, and every answer must equal the first.
 */
export async function contest(runs, contestants) {
  const results = new Map(Object.keys(contestants).map((name) => [name, []]));
  let agreed;
  for (let run = 0; run < runs; run++) {
    for (const [name, contestant] of Object.entries(contestants)) {
      const result = await inScratch(contestant);
      agreed ??= JSON.stringify(result.answer);
      if (JSON.stringify(result.answer) !== agreed)
        throw new Error(`${name} answers ${JSON.stringify(result.answer)}, not ${agreed}.`);
      results.get(name).push(result);
    }
  }
  const middle = (all, field) => median(all.map((each) => each[field]));
  return Object.fromEntries(
    [...results].map(([name, all]) => [
      name,
      { seconds: middle(all, "seconds"), peakBytes: middle(all, "peakBytes"), answer: all[0].answer },
    ]),
  );
}

/** Runs the product's sink in a process of its own, with the settings of V8 that its thread has in a server. */
export function measureSink(...runs) {
  const program = fileBeside(import.meta.url, "sink.js");
  const flags = ["--max-semi-space-size=32", "--no-allocation-site-pretenuring"];
  return measure(process.execPath, [...flags, program, JSON.stringify(runs)]);
}
