import type { ExecutionResult } from "graphql";
import type { OnGone } from "./deadline.js";

export type Results = AsyncIterableIterator<ExecutionResult>;

const DONE = { done: true, value: undefined } as const;

/**
 * graphql-ws passes a client's `complete` on only to an iterator that it already holds. So it is given this one at
 * once, for queries too, and the operation starts inside it.
 */
export function cancellable(start: (onGone: OnGone) => Promise<Results | ExecutionResult>): Results {
  const aborts: (() => void)[] = [];
  let isOver = false;
  let stream: Results | undefined;
  const results: Results = {
    async next() {
      if (isOver) return DONE;
      if (stream) return stream.next();
      const outcome = await start((abort) => aborts.push(abort));
      if (Symbol.asyncIterator in outcome) stream = outcome;
      if (isOver) return results.return!();
      if (stream) return stream.next();
      isOver = true;
      return { value: outcome as ExecutionResult };
    },
    async return() {
      isOver = true;
      for (const abort of aborts) abort();
      await stream?.return?.();
      return DONE;
    },
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}
