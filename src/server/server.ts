import type { AddressInfo } from "node:net";
import Fastify from "fastify";
import { codeOf, UserError } from "../base/errors.js";
import type { Stop } from "../base/lifecycle.js";
import type { Services } from "../resolvers/context.js";
import { serveGraphqlOverHttp } from "./graphql-http.js";
import { serveGraphqlOverWebSocket } from "./graphql-ws.js";

export interface RunningServer {
  /** Without a final slash. */
  url: string;
  stop: Stop;
}

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: "the port is taken. Choose another with --port",
  EACCES: "this user may not open that port. Choose one above 1023 with --port",
  EADDRNOTAVAIL: "this machine has no such address. Choose another with --host",
  ENOTFOUND: "that name is unknown. Choose another with --host",
};

export async function startServer(services: Services): Promise<RunningServer> {
  const { host, port } = services.config.server;
  const app = Fastify({ forceCloseConnections: true });
  app.get("/healthz", async () => ({ status: "ok" }));
  await serveGraphqlOverHttp(app, services);
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const fault = LISTEN_FAULTS[codeOf(error) ?? ""];
    throw fault ? new UserError("BAD_CONFIG", `Cannot listen on ${host}:${port}: ${fault}.`) : error;
  }
  const stopSockets = serveGraphqlOverWebSocket(app.server, services);
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    async stop() {
      await stopSockets();
      await app.close();
    },
  };
}
