import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { apiSchema } from "../resolvers/api.js";
import { type ApiContext, createContext } from "../resolvers/context.js";
import { checkRead, mayWrite } from "./access.js";
import { withDeadline } from "./deadline.js";
import type { Gateway } from "./gateway.js";

/** Reads a URL as Apollo does. Fastify leaves a badly escaped value undecoded, which hides it from the limits. */
function parametersOf({ method, body, url }: FastifyRequest): Record<string, unknown> | undefined {
  if (method === "POST") return body as Record<string, unknown> | undefined;
  return Object.fromEntries(new URL(url, "http://localhost").searchParams);
}

export async function serveGraphqlOverHttp(app: FastifyInstance, gateway: Gateway): Promise<void> {
  const { services, admission, metrics } = gateway;
  const { lake, config } = services;
  const apollo = new ApolloServer<ApiContext>({
    schema: apiSchema(),
    introspection: true,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    logger: lake.logger,
    formatError: (_formatted, error) => gateway.present(error),
    // Nothing is sent to Apollo's service, whatever the environment says, and no page loads from its CDN.
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginCacheControlDisabled(),
    ],
  });
  await apollo.start();
  app.addHook("onClose", () => apollo.stop());
  const handle = fastifyApolloHandler(apollo, {
    context: async ({ headers }) => createContext(services, mayWrite(headers.authorization, config.server)),
  });
  app.route({
    url: "/graphql",
    method: ["GET", "POST"],
    async onRequest({ method, headers }, reply) {
      if (method === "GET" && headers.accept?.includes("text/html")) return reply.redirect("playground/");
      checkRead(headers.authorization, config.server);
    },
    async handler(request, reply) {
      const given = parametersOf(request);
      gateway.checkOperation(given?.query, given?.operationName, request.headers.authorization);
      const [release, stopTimer] = [admission.requests.take(), metrics.timeQuery("http")];
      const answering = withDeadline(
        config.limits.queryTime,
        () => handle.call(this, request, reply),
        (abort) => reply.raw.once("close", abort),
      );
      return answering.finally(release).finally(stopTimer);
    },
  });
}
