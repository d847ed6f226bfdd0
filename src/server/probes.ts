import { once } from "node:events";
import { createServer } from "node:http";
import { messageOf } from "../base/errors.js";
import type { Stop } from "../base/lifecycle.js";
import type { Config } from "../config/config.js";
import type { Lake } from "../lake/lake.js";
import { polls } from "../lake/tables/journal.js";

/** They tell nothing of the data, so they need no token. */
export const PROBES: readonly string[] = ["/healthz", "/readyz"];

/** `/healthz`: the process answers. `/readyz`: it can also read the lake. */
export async function probe(lake: Lake, path: string): Promise<{ code: number; status: string }> {
  if (!PROBES.includes(path)) return { code: 404, status: "This process has no api role, and answers only probes." };
  try {
    if (path === "/readyz") await lake.snapshot(polls);
    return { code: 200, status: "ok" };
  } catch (error) {
    lake.logger.warn(`Not ready: ${messageOf(error)}`);
    return { code: 503, status: "The lake can't be read. The server's log has the cause." };
  }
}

/** For a process without the API. Several may share a machine and a configuration, so a taken port is no failure. */
export async function startProbeServer(lake: Lake, { host, port }: Config["server"]): Promise<Stop> {
  const server = createServer(async (request, response) => {
    const { code, status } = await probe(lake, request.url ?? "");
    response.writeHead(code, { "content-type": "application/json" }).end(JSON.stringify({ status }));
  });
  await once(server.listen({ host, port }), "listening").catch((error: unknown) => {
    lake.logger.warn(`This process serves no probes (${messageOf(error)}). Give it a --port of its own.`);
  });
  return async () => {
    server.close();
    server.closeAllConnections();
  };
}
