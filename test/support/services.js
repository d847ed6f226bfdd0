import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isFree, NAMES, PORT_COUNT, portsFrom, Services } from "../../scripts/services/services.js";

const SPARE_PORTS = 8;
const BLOCK = 1 + PORT_COUNT + SPARE_PORTS;

/**
 * A restarted server needs its ports back, so they come from below the range that the system hands to outgoing
 * connections. Listening on a block's first port keeps other tests out of the block.
 */
async function reservePorts() {
  for (let tries = 0; tries < 100; tries++) {
    const first = 20_000 + BLOCK * randomInt(500);
    const guard = createServer().listen(first, "127.0.0.1").unref();
    const isOurs = await once(guard, "listening").then(Boolean, () => false);
    const others = Array.from({ length: BLOCK - 1 }, (_, index) => first + 1 + index);
    if (isOurs && (await Promise.all(others.map(isFree))).every(Boolean)) return { guard, ports: others };
    guard.close();
  }
  throw new Error("Found no free block of ports.");
}

/**
 * Starts real servers (kafka, redis, solr, hdfs, s3) with a state folder and ports of their own. The result has
 * `address(name)`, `start`, `stop`, `kill` and `restart(...names)`, `sparePorts`, and `close()`, which removes it all.
 * `settingsFor(services)` may return further settings, as `{ kafka: { name: value } }`.
 */
export async function startServices(names, settingsFor = () => ({})) {
  const folder = mkdtempSync(join(tmpdir(), "movelake-services-"));
  const { guard, ports } = await reservePorts();
  const settings = {};
  const services = new Services({ folder, ports: portsFrom(ports[0]), settings });
  const killAll = () => {
    for (const pid of NAMES.map((name) => services.pid(name))) if (pid !== undefined) process.kill(pid, "SIGKILL");
  };
  const exit = () => process.exit(1);
  process.prependOnceListener("exit", killAll).once("SIGINT", exit).once("SIGTERM", exit);
  Object.assign(services, {
    sparePorts: ports.slice(PORT_COUNT),
    async close() {
      await services.kill(...NAMES);
      process.off("exit", killAll).off("SIGINT", exit).off("SIGTERM", exit);
      guard.close();
      rmSync(folder, { recursive: true, force: true });
    },
  });
  try {
    Object.assign(settings, settingsFor(services));
    await services.start(...names);
  } catch (error) {
    await services.close();
    throw error;
  }
  return services;
}
