import type { GraphiQLProps } from "graphiql";
import { type ExecutionResult, getOperationAST, parse, print, separateOperations } from "graphql";
import { isMovelakeError } from "movelake/client";
import { client } from "../api/client.js";

function failed(thrown: unknown): ExecutionResult {
  if (!isMovelakeError(thrown)) throw thrown;
  const errors =
    thrown.errors.length > 0 ? thrown.errors : [{ message: thrown.message, extensions: { code: thrown.code } }];
  return { errors, data: thrown.data } as unknown as ExecutionResult;
}

/** The SDK sends no operation name, so of several operations only the chosen one is sent. */
function chosenOperation(text: string, name: string | null | undefined): { query: string; isSubscription: boolean } {
  try {
    const document = parse(text);
    const operations = separateOperations(document);
    const chosen = Object.keys(operations).length > 1 ? operations[name ?? ""] : undefined;
    const isSubscription = getOperationAST(chosen ?? document)?.operation === "subscription";
    return { query: chosen ? print(chosen) : text, isSubscription };
  } catch {
    // The server describes the syntax error.
    return { query: text, isSubscription: false };
  }
}

export const fetcher: GraphiQLProps["fetcher"] = ({ query: text, variables, operationName }) => {
  const { query, isSubscription } = chosenOperation(text, operationName);
  if (!isSubscription)
    return client.request<ExecutionResult["data"]>(query, variables).then((data) => ({ data }), failed);
  // An observable, because a generator can't be stopped while it waits for an event.
  return {
    subscribe(observer: unknown) {
      const { next, error, complete } = observer as {
        next(result: unknown): void;
        error(cause: unknown): void;
        complete(): void;
      };
      const stopped = new AbortController();
      const relay = async (): Promise<void> => {
        for await (const data of client.stream(query, variables, { signal: stopped.signal })) next({ data });
      };
      relay()
        .catch((thrown) => next(failed(thrown)))
        .then(() => stopped.signal.aborted || complete(), error);
      return { unsubscribe: () => stopped.abort() };
    },
  };
};
