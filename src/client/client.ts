import type { Table } from "apache-arrow";
import { type Document, documentOf } from "./document.js";
import { MovelakeError } from "./errors.js";
import { type ExportFilter, type ExportFormat, exportTable, exportUrl } from "./export.js";
import { type Connection, execute, type RequestOptions } from "./http.js";
import { pagesOf } from "./paging.js";
import type { Mutation, Query, Subscription } from "./schema.generated.js";
import type { AnySelection, OnlyKnown, Selected, Selection } from "./selection.js";
import { type SubscribeOptions, subscribe } from "./subscription.js";

export interface ClientOptions {
  /** The server's address, with or without `/graphql`. Default: the page's origin, or http://127.0.0.1:4000. */
  url?: string | URL | undefined;
  /** Sent as a bearer token. A function is asked again for each request and connection. */
  token?: string | (() => string | undefined | Promise<string | undefined>) | undefined;
  /** Default: the global one. */
  fetch?: typeof fetch | undefined;
}

export type Variables = Record<string, unknown>;

export interface Client {
  /** The answer has exactly the fields that were selected. */
  query<const S extends Selection<Query>>(
    selection: S & OnlyKnown<Query, S>,
    options?: RequestOptions,
  ): Promise<Selected<Query, S>>;

  mutate<const S extends Selection<Mutation>>(
    selection: S & OnlyKnown<Mutation, S>,
    options?: RequestOptions,
  ): Promise<Selected<Mutation, S>>;

  /** Connects when the loop starts, subscribes again after a lost connection, and disconnects when the loop ends. */
  subscribe<const S extends Selection<Subscription>>(
    selection: S & OnlyKnown<Subscription, S>,
    options?: SubscribeOptions,
  ): AsyncGenerator<Selected<Subscription, S>, void>;

  /** Each page of a query that selects one field with an `after` argument. A page is fetched when the loop wants it. */
  pages<const S extends Selection<Query>>(
    selection: S & OnlyKnown<Query, S>,
    options?: RequestOptions,
  ): AsyncGenerator<Selected<Query, S>, void>;

  /** The items of all pages, one by one. `pick` finds a page's list. */
  items<const S extends Selection<Query>, Item>(
    selection: S & OnlyKnown<Query, S>,
    pick: (page: Selected<Query, S>) => readonly Item[],
    options?: RequestOptions,
  ): AsyncGenerator<Item, void>;

  /** Runs a query or mutation written as GraphQL. `Data` is taken on trust. */
  request<Data = unknown>(query: string, variables?: Variables, options?: RequestOptions): Promise<Data>;

  /** Like `subscribe`, for a subscription written as GraphQL. */
  stream<Data = unknown>(query: string, variables?: Variables, options?: SubscribeOptions): AsyncGenerator<Data, void>;

  /** A table's rows, in memory. */
  exportTable(table: string, options?: ExportFilter & RequestOptions): Promise<Table>;

  /** The address of an export, for a link or for streaming. It holds no token. */
  exportUrl(table: string, filter?: ExportFilter, format?: ExportFormat): string;
}

function baseOf(url: string | URL | undefined): URL {
  const page = (globalThis as { location?: { origin: string } }).location?.origin;
  const address = String(url ?? page ?? "http://127.0.0.1:4000");
  try {
    const base = new URL(address, page);
    base.pathname = base.pathname.replace(/(\/graphql)?\/*$/, "/");
    if (base.protocol === "http:" || base.protocol === "https:") return base;
  } catch {
    // Reported below, like an address with another scheme.
  }
  throw new MovelakeError("BAD_ARGUMENT", `"${address}" is not an address such as http://127.0.0.1:4000.`);
}

export function createClient({ url, token, fetch: fetcher }: ClientOptions = {}): Client {
  const connection: Connection = {
    base: baseOf(url),
    token: async () => (typeof token === "function" ? token() : token),
    // Browsers refuse a `fetch` that is called as another object's method.
    fetch: (input, init) => (fetcher ?? fetch)(input, init),
  };
  const query = async (selection: AnySelection, options: RequestOptions = {}): Promise<unknown> =>
    execute(connection, documentOf("Query", selection), options);
  const pages = (selection: AnySelection, options?: RequestOptions): AsyncGenerator<unknown, void> =>
    pagesOf(selection, (page) => query(page, options));

  // The server's answers are trusted to follow its schema, which is what the types of `Client` come from.
  return {
    query,
    pages,
    async *items(selection: AnySelection, pick: (page: unknown) => readonly unknown[], options?: RequestOptions) {
      for await (const page of pages(selection, options)) yield* pick(page);
    },
    mutate: async (selection: AnySelection, options: RequestOptions = {}) =>
      execute(connection, documentOf("Mutation", selection), options),
    subscribe: (selection: AnySelection, options: SubscribeOptions = {}) =>
      subscribe(connection, documentOf("Subscription", selection), options),
    request: (text, variables = {}, options = {}) => execute(connection, { query: text, variables }, options),
    stream: (text, variables = {}, options = {}) => subscribe(connection, { query: text, variables }, options),
    exportTable: (table, options = {}) => exportTable(connection, table, options),
    exportUrl: (table, filter = {}, format = "arrow") => exportUrl(connection, table, filter, format).href,
  } as Client;
}

/** The GraphQL text and variables that `client.query` sends for a selection. */
export function queryDocument<const S extends Selection<Query>>(selection: S & OnlyKnown<Query, S>): Document {
  return documentOf("Query", selection as AnySelection);
}

export function mutationDocument<const S extends Selection<Mutation>>(selection: S & OnlyKnown<Mutation, S>): Document {
  return documentOf("Mutation", selection as AnySelection);
}

export function subscriptionDocument<const S extends Selection<Subscription>>(
  selection: S & OnlyKnown<Subscription, S>,
): Document {
  return documentOf("Subscription", selection as AnySelection);
}
