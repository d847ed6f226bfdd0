// Preloaded into a server and its threads. KILL_AT="phase:count:before|after" ends the process with SIGKILL at that
// write, so that every phase is certain to be hit, which a timer alone can't promise.
import { writeSync } from "node:fs";
import { open } from "node:fs/promises";
import { LocalStore } from "#dist/lake/stores/local-store.js";

const [phase, count, when] = process.env.KILL_AT.split(":");
let left = Number(count);

function die() {
  writeSync(2, `killed during ${phase}\n`);
  process.kill(process.pid, "SIGKILL");
}

function killAt(method, matches) {
  const original = LocalStore.prototype[method];
  LocalStore.prototype[method] = async function (path, content) {
    const isDue = matches(path, content) && --left === 0;
    if (isDue && when === "before") die();
    const result = await original.call(this, path, content);
    if (isDue) die();
    return result;
  };
}

const commitOf = (operation) => (path, bytes) =>
  path.startsWith("vehicle_locations/") && bytes.includes(`"${operation}"`);
if (phase === "commit") killAt("putIfAbsent", commitOf("WRITE"));
if (phase === "compaction") killAt("putIfAbsent", commitOf("OPTIMIZE"));
if (phase === "checkpoint") killAt("putFile", (path) => path.endsWith(".checkpoint.parquet"));
if (phase === "append") {
  const handle = await open(process.execPath);
  const { writeFile } = Object.getPrototypeOf(handle);
  Object.getPrototypeOf(handle).writeFile = async function (bytes) {
    if (--left !== 0) return writeFile.call(this, bytes);
    await writeFile.call(this, when === "before" ? bytes.subarray(0, bytes.length >> 1) : bytes);
    die();
  };
  await handle.close();
}
