import { openServices } from "#dist/app/services.js";
import { configOf } from "#dist/config/load.js";
import { startServer } from "#dist/server/server.js";
import { openTestLake } from "./lake.js";

/** The HTTP and WebSocket server alone, on a new lake, until test `t` ends. Pushes are collected in `pushed`. */
export async function startApiServer(t, { server, ...settings } = {}, push = undefined) {
  let running;
  t.after(() => running?.stop());
  const lake = await openTestLake(t);
  const services = await openServices(
    lake,
    configOf({ feeds: { f: {} }, ...settings, server: { port: 0, ...server } }),
  );
  const pushed = [];
  running = await startServer(services, push ?? (async (feed, _source, body) => void pushed.push({ feed, body })));
  return { url: running.url, lake, services, pushed };
}
