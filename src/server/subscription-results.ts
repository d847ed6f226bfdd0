import { createSourceEventStream, type ExecutionArgs, type ExecutionResult, execute, locatedError } from "graphql";
import { createContext, type Services } from "../resolvers/context.js";
import { withDeadline } from "./deadline.js";

/**
 * Like graphql-js's `subscribe`, but each event gets a context and a deadline of its own: a subscription may last
 * for weeks, and its loaders' caches may not.
 */
export async function subscriptionResults(
  services: Services,
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const stream = await createSourceEventStream({ ...args, contextValue: createContext(services, false) });
  if (!(Symbol.asyncIterator in stream)) return stream;
  const events = stream[Symbol.asyncIterator]();
  const resultOf = (rootValue: unknown): Promise<ExecutionResult> =>
    withDeadline(services.config.limits.queryTime, () =>
      execute({ ...args, rootValue, contextValue: createContext(services, false) }),
    );
  let failed = false;
  const results: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      if (failed) return { done: true, value: undefined };
      try {
        const event = await events.next();
        return event.done ? event : { value: await resultOf(event.value) };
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
