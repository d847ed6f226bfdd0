import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { openLake } from "#dist/app/adapters.js";
import { configOf } from "#dist/config/load.js";
import { tempFolder } from "#support/lake.js";
import { configFile, serve } from "#support/movelake.js";

/** For `eventually`: waits that span a rebalance or a server's start, on a machine that may be busy. */
export const PATIENTLY = { limitMs: 240_000, everyMs: 500 };

export function recordingPath(path) {
  return fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));
}

/** The settings of a new lake on `hdfs`, `s3` or in a `folder`. */
export function storeSettings(services, store, s3Port = services.ports.s3) {
  const name = randomUUID();
  const locations = { hdfs: `${services.address("hdfs")}/${name}`, s3: `s3://movelake/${name}` };
  return {
    lake: { location: locations[store] ?? tempFolder(), flushInterval: "1s" },
    s3: { endpoint: `http://127.0.0.1:${s3Port}`, accessKeyId: "test", secretAccessKey: "test" },
    cache: { folder: tempFolder() },
  };
}

/** The settings of a new log on Kafka, and of jobs on Redis. */
export function queueSettings(services) {
  const name = randomUUID();
  return {
    kafka: { brokers: services.address("kafka"), topic: name, group: name, partitions: 2, deliveryTimeout: "10m" },
    redis: { url: services.address("redis"), prefix: name },
  };
}

// An interrupted run skips the tests' own clean-up.
const children = [];
process.prependListener("exit", () => children.map((child) => child.kill("SIGKILL")));

/** Starts a process with a cache of its own, as on another machine. */
export async function serveAs(t, roles, settings) {
  const server = await serve(t, [
    "--role",
    roles,
    "--config",
    configFile({ ...settings, cache: { folder: tempFolder() } }),
  ]);
  children.push(server.child);
  return server;
}

export async function stopCleanly(...processes) {
  for (const each of processes) assert.equal(await each.stop("SIGTERM"), 0, each.stderr());
}

/** The test's own handle on a lake. */
export async function lakeOf(t, settings) {
  const lake = await openLake(configOf({ ...settings, logging: { level: "silent" } }));
  t.after(() => lake.close());
  return lake;
}

/** Deep equality in which numbers may differ as sums in another order do. */
export function assertAlike(actual, expected, path = "answer") {
  if (typeof actual === "number" && typeof expected === "number") {
    assert.ok(
      Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected)),
      `${path}: ${actual} ≠ ${expected}`,
    );
  } else if (actual && expected && typeof actual === "object" && typeof expected === "object") {
    assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort(), path);
    for (const key of Object.keys(expected)) assertAlike(actual[key], expected[key], `${path}.${key}`);
  } else {
    assert.equal(actual, expected, `${path}: ${actual} ≠ ${expected}`);
  }
}
