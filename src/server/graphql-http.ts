import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { fastifyApolloHandler } from "@as-integrations/fastify";
import type { FastifyInstance } from "fastify";
import { apiSchema } from "../resolvers/api.js";
import { type ApiContext, createContext, type Services } from "../resolvers/context.js";
import { presentError } from "../resolvers/errors.js";
import { withDeadline } from "./deadline.js";

export async function serveGraphqlOverHttp(app: FastifyInstance, services: Services): Promise<void> {
  const { lake, config } = services;
  const apollo = new ApolloServer<ApiContext>({
    schema: apiSchema(),
    introspection: true,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    logger: lake.logger,
    formatError: (_formatted, error) => presentError(error, lake.logger),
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
  const handle = fastifyApolloHandler(apollo, { context: async () => createContext(services, false) });
  app.route({
    url: "/graphql",
    method: ["GET", "POST"],
    handler(request, reply) {
      if (request.method === "GET" && request.headers.accept?.includes("text/html"))
        return reply.redirect("playground");
      return withDeadline(
        config.limits.queryTime,
        () => handle.call(this, request, reply),
        (abort) => reply.raw.once("close", abort),
      );
    },
  });
}
