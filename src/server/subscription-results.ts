import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  locatedError,
  print,
} from "graphql";
import { createContext, type Services } from "../resolvers/context.js";
import type { Results } from "./cancellable.js";
import { type OnGone, withDeadline } from "./deadline.js";

const SHARE_FOR_MS = 250;

interface SharedResult {
  items: unknown[];
  at: number;
  result: Promise<ExecutionResult>;
}

/** By an event's first item, and then by the request, oldest first. They go when the item does. */
const recentResults = new WeakMap<object, Map<string, SharedResult>>();

/** Subscribers that make the same request, and are handed the very same items at one moment, share an execution. */
function shared(request: string, items: unknown, run: () => Promise<ExecutionResult>): Promise<ExecutionResult> {
  if (!Array.isArray(items) || typeof items[0] !== "object" || items[0] === null) return run();
  const results = recentResults.get(items[0]) ?? new Map<string, SharedResult>();
  recentResults.set(items[0], results);
  const now = performance.now();
  for (const [key, { at }] of results) {
    if (now - at < SHARE_FOR_MS) break;
    results.delete(key);
  }
  const known = results.get(request);
  if (known?.items.length === items.length && items.every((item, at) => item === known.items[at])) return known.result;
  const result = run();
  results.delete(request);
  results.set(request, { items, at: now, result });
  return result;
}

/**
 * Like graphql-js's `subscribe`, but the start and each event get a context and a deadline of their own: a
 * subscription may last for weeks, and its loaders' caches may not.
 */
export async function subscriptionResults(
  services: Services,
  args: ExecutionArgs,
  onGone: OnGone,
): Promise<Results | ExecutionResult> {
  const { queryTime } = services.config.limits;
  const open = () => createSourceEventStream({ ...args, contextValue: createContext(services, false) });
  const stream = await withDeadline(queryTime, open, onGone);
  if (!(Symbol.asyncIterator in stream)) return stream;
  const events = stream[Symbol.asyncIterator]();
  const resultOf = (rootValue: unknown): Promise<ExecutionResult> =>
    withDeadline(queryTime, () => execute({ ...args, rootValue, contextValue: createContext(services, false) }));
  const request = JSON.stringify([print(args.document), args.operationName, args.variableValues]);
  let failed = false;
  const results: Results = {
    async next() {
      if (failed) return { done: true, value: undefined };
      try {
        const event = await events.next();
        return event.done ? event : { value: await shared(request, event.value, () => resultOf(event.value)) };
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
