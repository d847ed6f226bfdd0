import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Stop } from "../base/lifecycle.js";
import type { Clock } from "../base/time.js";
import { ENDPOINTS, type Endpoint } from "./endpoints.js";

export interface Providers {
  /** Such as `http://127.0.0.1:53124`. */
  origin: string;
  stop: Stop;
}

/** Serves the simulated city's feeds on a free loopback port, as its providers' web servers would. */
export async function startProviders(clock: Clock = Date.now): Promise<Providers> {
  const endpoints = new Map<string, Endpoint>(Object.entries(ENDPOINTS));
  let origin = "";
  const server = createServer((request, response) => {
    const path = request.url?.split("?")[0] ?? "";
    const endpoint = endpoints.get(path);
    if (!endpoint) return void response.writeHead(404).end();
    const instant = Math.floor(clock() / endpoint.refreshMs) * endpoint.refreshMs;
    const etag = `"${instant}"`;
    if (request.headers["if-none-match"] === etag) return void response.writeHead(304, { etag }).end();
    const body = endpoint.render(instant, new URL(path, origin));
    response.writeHead(200, { etag, "content-type": endpoint.contentType }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    async stop() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
