import {
  type Document,
  type OnlyKnown,
  type Query,
  queryDocument,
  type Selected,
  type Selection,
} from "movelake/client";
import { useEffect, useState } from "react";
import { createStore } from "../view/store.js";
import { client, reportFailure } from "./client.js";

export interface Answer<Data> {
  /** While a changed question is loading, the answer to the one before. */
  data: Data | undefined;
  error: string | undefined;
  isLoading: boolean;
  document: Document;
  retry(): void;
}

interface QueryOptions {
  /** Asks nothing, and has no data. */
  skip?: boolean;
  /** Asks again this long after each answer, while the page is visible. */
  refreshMs?: number | undefined;
}

/** How many questions await their first answer. */
export const openQuestions = createStore(0);

export function useQuery<const S extends Selection<Query>>(
  selection: S & OnlyKnown<Query, S>,
  { skip = false, refreshMs }: QueryOptions = {},
): Answer<Selected<Query, S>> {
  type Data = Selected<Query, S>;
  const asked = queryDocument<S>(selection);
  const [attempt, setAttempt] = useState(0);
  const question = JSON.stringify({ ...asked, attempt });
  const [last, setLast] = useState<{ question?: string; data?: Data | undefined; error?: string }>({});

  useEffect(() => {
    if (skip) return;
    const { query, variables } = JSON.parse(question) as Document;
    const left = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const ask = async (isRefresh: boolean): Promise<void> => {
      try {
        if (!(isRefresh && document.hidden)) {
          const data = await client.request<Data>(query, variables, { signal: left.signal });
          if (!left.signal.aborted) setLast({ question, data });
        }
      } catch (thrown) {
        if (left.signal.aborted) return;
        const error = reportFailure(thrown);
        setLast(({ data }) => ({ question, error, data: isRefresh ? data : undefined }));
      }
      if (refreshMs && !left.signal.aborted) timer = setTimeout(() => void ask(true), refreshMs);
    };
    openQuestions.set(openQuestions.get() + 1);
    void ask(false).finally(() => openQuestions.set(openQuestions.get() - 1));
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [question, skip, refreshMs]);

  const isLoading = !skip && last.question !== question;
  return {
    data: skip ? undefined : last.data,
    error: skip || isLoading ? undefined : last.error,
    isLoading,
    document: asked,
    retry: () => setAttempt(attempt + 1),
  };
}
