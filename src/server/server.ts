import type { IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import cors from "@fastify/cors";
import Fastify, { type FastifyError, type FastifyInstance } from "fastify";
import { codeOf, UserError } from "../base/errors.js";
import type { Stop } from "../base/lifecycle.js";
import { MINUTE } from "../base/time.js";
import type { Config } from "../config/config.js";
import type { Services } from "../resolvers/context.js";
import { checkRead, checkSite, isCorsOrigin } from "./access.js";
import { serveExports } from "./export-route.js";
import { Gateway } from "./gateway.js";
import { serveGraphqlOverHttp } from "./graphql-http.js";
import { serveGraphqlOverWebSocket, WebSocketOnlyRequest } from "./graphql-ws.js";
import { PROBES, probe } from "./probes.js";
import { type Push, servePushes } from "./push-route.js";
import { HttpRefusal, statusOf } from "./refusals.js";
import { serveWebApp } from "./web-app.js";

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

/** Fastify's own refusals, in the words and codes of ours. */
function translate(error: FastifyError, url: string, { limits }: Config): unknown {
  if (error.statusCode === 413) {
    const limit = url.startsWith("/push/")
      ? `${limits.payloadMb} MB (\`limits.payloadMb\`)`
      : `${limits.requestKb} kB (\`limits.requestKb\`)`;
    return new HttpRefusal(413, "LIMIT_EXCEEDED", `The request is larger than ${limit}.`);
  }
  if (error.statusCode === 415 && url.startsWith("/graphql")) {
    return new HttpRefusal(415, "BAD_INPUT", "Send the request as JSON, with `Content-Type: application/json`.");
  }
  return error.statusCode && error.statusCode < 500
    ? new HttpRefusal(error.statusCode, "BAD_INPUT", error.message)
    : error;
}

/** Every route refuses in GraphQL's shape: `{ errors: [{ message, extensions: { code } }] }`. */
function guard(app: FastifyInstance, gateway: Gateway): void {
  const { config } = gateway.services;
  app.addHook("onRequest", async (request, reply) => {
    reply.header("x-content-type-options", "nosniff");
    if (PROBES.includes(request.routeOptions.url ?? "")) return;
    checkSite(request.headers, config.server);
    if (request.routeOptions.url !== "/push/:feed") gateway.admission.countRequest(request.raw);
  });
  app.setNotFoundHandler(() => {
    throw new UserError("NOT_FOUND", "There is nothing at this address. The API is at /graphql.");
  });
  app.setErrorHandler((thrown: FastifyError, request, reply) => {
    const error = translate(thrown, request.url, config);
    if (error instanceof HttpRefusal && error.retryAfterSeconds) reply.header("retry-after", error.retryAfterSeconds);
    if (statusOf(error) === 401) reply.header("www-authenticate", "Bearer");
    reply.removeHeader("content-disposition").type("application/json");
    return reply.code(statusOf(error)).send({ errors: [gateway.present(error)] });
  });
}

function serveProbes(app: FastifyInstance, { services: { lake, config }, metrics }: Gateway): void {
  for (const path of PROBES) {
    app.get(path, async (_request, reply) => {
      const { code, status } = await probe(lake, path);
      return reply.code(code).send({ status });
    });
  }
  app.get("/metrics", async ({ headers }, reply) => {
    checkRead(headers.authorization, config.server);
    return reply.type(metrics.contentType).send(await metrics.text());
  });
}

export async function startServer(services: Services, push: Push): Promise<RunningServer> {
  const { config } = services;
  const { host, port } = config.server;
  const gateway = new Gateway(services);
  const app = Fastify({
    http: { IncomingMessage: WebSocketOnlyRequest as typeof IncomingMessage },
    forceCloseConnections: true,
    bodyLimit: config.limits.requestKb * 1024,
    requestTimeout: 5 * MINUTE,
  });
  await app.register(cors, {
    origin: (origin, decide) => decide(null, isCorsOrigin(origin, config.server)),
    exposedHeaders: ["content-disposition", "retry-after"],
    maxAge: 600,
  });
  guard(app, gateway);
  serveProbes(app, gateway);
  serveExports(app, gateway);
  await servePushes(app, gateway, push);
  await serveGraphqlOverHttp(app, gateway);
  await serveWebApp(app, config);
  const stopSockets = serveGraphqlOverWebSocket(app.server, gateway);
  try {
    // Subscribers come back all at once after a restart.
    await app.listen({ host, port, backlog: 4096 });
  } catch (error) {
    await app.close();
    const fault = LISTEN_FAULTS[codeOf(error) ?? ""];
    throw fault ? new UserError("BAD_CONFIG", `Cannot listen on ${host}:${port}: ${fault}.`) : error;
  }
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
    async stop() {
      await stopSockets();
      await app.close();
    },
  };
}
