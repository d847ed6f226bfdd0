import type { Server } from "node:http";
import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLError,
  locatedError,
} from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import type { Stop } from "../base/lifecycle.js";
import { apiSchema } from "../resolvers/api.js";
import { createContext, type Services } from "../resolvers/context.js";
import { presentError } from "../resolvers/errors.js";
import { withDeadline } from "./deadline.js";

/** Each event gets a context and a deadline of its own: a subscription may last for weeks, and its loaders may not. */
function executeEvent(services: Services, args: ExecutionArgs): Promise<ExecutionResult> {
  return withDeadline(services.config.limits.queryTime, () =>
    execute({ ...args, contextValue: createContext(services, false) }),
  );
}

async function subscribe(
  services: Services,
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const stream = await createSourceEventStream({ ...args, contextValue: createContext(services, false) });
  if (!(Symbol.asyncIterator in stream)) return stream;
  const events = stream[Symbol.asyncIterator]();
  let failed = false;
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      if (failed) return { done: true, value: undefined };
      try {
        const event = await events.next();
        return event.done ? event : { value: await executeEvent(services, { ...args, rootValue: event.value }) };
      } catch (error) {
        // Thrown from here, it would close the socket, and with it the client's other subscriptions.
        failed = true;
        return { value: { errors: [locatedError(error, undefined, [])] } };
      }
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

export function serveGraphqlOverWebSocket(server: Server, services: Services): Stop {
  const present = (error: GraphQLError): ReturnType<typeof presentError> => presentError(error, services.lake.logger);
  const disposable = useServer(
    {
      schema: apiSchema(),
      execute: (args) => executeEvent(services, args),
      subscribe: (args) => subscribe(services, args),
      onNext: (_socket, _id, _payload, _args, { data, errors }) => ({
        data,
        ...(errors && { errors: errors.map(present) }),
      }),
      onError: (_socket, _id, _payload, errors) => errors.map(present),
    },
    new WebSocketServer({ server, path: "/graphql" }),
  );
  return async () => disposable.dispose();
}
