import { type ErrorCode, errorFrom, MovelakeError, type ResponseError } from "./errors.js";

/** Where the server is, and how to be let in. */
export interface Connection {
  /** Ends in a slash. */
  base: URL;
  token(): Promise<string | undefined>;
  fetch: typeof fetch;
}

export interface RequestOptions {
  /** Aborting rejects with the signal's reason, and stops the query on the server. */
  signal?: AbortSignal | undefined;
}

const CODE_OF_STATUS: Record<number, ErrorCode> = {
  400: "BAD_REQUEST",
  401: "UNAUTHENTICATED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  413: "LIMIT_EXCEEDED",
  429: "LIMIT_EXCEEDED",
  502: "UNAVAILABLE",
  503: "UNAVAILABLE",
  504: "TIMEOUT",
};

interface Body {
  data?: unknown;
  errors?: ResponseError[];
}

interface Reply {
  status: number;
  bytes: Uint8Array;
}

/** Sends `json` by POST, or without it a GET, and reads the whole reply. */
async function exchange(connection: Connection, url: URL, json: unknown, { signal }: RequestOptions): Promise<Reply> {
  const token = await connection.token();
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const post = json ? { method: "POST", body: JSON.stringify(json) } : {};
  if (json) headers["content-type"] = "application/json";
  try {
    const response = await connection.fetch(url, { ...post, headers, signal: signal ?? null });
    return { status: response.status, bytes: new Uint8Array(await response.arrayBuffer()) };
  } catch (cause) {
    signal?.throwIfAborted();
    throw unreachable(url, cause);
  }
}

export function unreachable(url: URL, cause: unknown): MovelakeError {
  const message = `No answer from ${url.origin}. Check the address, and that the server is running.`;
  return new MovelakeError("NETWORK_ERROR", message, { cause });
}

function bodyOf({ bytes }: Reply): Body {
  try {
    return (JSON.parse(new TextDecoder().decode(bytes)) as Body | null) ?? {};
  } catch {
    return {};
  }
}

function failureOf(url: URL, { status }: Reply, { data, errors }: Body): MovelakeError {
  const code = CODE_OF_STATUS[status] ?? "BAD_RESPONSE";
  if (Array.isArray(errors) && errors.length > 0) return errorFrom(errors, code, { data, status });
  const message = `${url.origin}${url.pathname} answered with HTTP ${status}, and not as Movelake does. Check the address.`;
  return new MovelakeError(code, message, { status });
}

export async function execute(connection: Connection, document: object, options: RequestOptions): Promise<unknown> {
  const url = new URL("graphql", connection.base);
  const reply = await exchange(connection, url, document, options);
  const body = bodyOf(reply);
  if (reply.status !== 200 || !body.data || body.errors?.length) throw failureOf(url, reply, body);
  return body.data;
}

export async function download(connection: Connection, url: URL, options: RequestOptions): Promise<Uint8Array> {
  const reply = await exchange(connection, url, undefined, options);
  if (reply.status !== 200) throw failureOf(url, reply, bodyOf(reply));
  return reply.bytes;
}
