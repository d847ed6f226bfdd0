import { CloseCode, createClient as createSocketClient } from "graphql-ws/client";
import type { Document } from "./document.js";
import { errorFrom, MovelakeError, type ResponseError } from "./errors.js";
import { type Connection, unreachable } from "./http.js";

export interface SubscribeOptions {
  /** Aborting ends the loop without an error. */
  signal?: AbortSignal | undefined;
  /** Told when the connection is made, and when it is lost. */
  onStatus?: ((status: "connected" | "reconnecting") => void) | undefined;
  /** Tries in a row to get a lost connection back before the loop throws. Default: no limit. */
  retryAttempts?: number | undefined;
}

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;
const PING_INTERVAL_MS = 15_000;
const PONG_TIMEOUT_MS = 30_000;

async function webSocketClass(): Promise<unknown> {
  // Node has a global WebSocket only from version 22.
  return (globalThis as { WebSocket?: unknown }).WebSocket ?? (await import("ws")).default;
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    signal.addEventListener("abort", end);
  });
}

function isRefusal(event: unknown): boolean {
  const code = (event as { code?: unknown } | undefined)?.code;
  return code === CloseCode.Forbidden || code === CloseCode.Unauthorized;
}

function failureOf(url: URL, thrown: unknown): MovelakeError {
  if (thrown instanceof MovelakeError) return thrown;
  if (Array.isArray(thrown)) return errorFrom(thrown as ResponseError[], "GRAPHQL_VALIDATION_FAILED", {});
  if (isRefusal(thrown)) {
    return new MovelakeError("UNAUTHENTICATED", "The server refused the connection. Give createClient a valid token.");
  }
  const { code, reason } = (thrown ?? {}) as { code?: unknown; reason?: unknown };
  if (typeof code !== "number" || code < 4000 || !reason) return unreachable(url, thrown);
  return new MovelakeError("BAD_RESPONSE", `The server closed the connection: ${String(reason)}`, { cause: thrown });
}

/** Each subscription has a socket of its own, so leaving the loop frees everything and a client needs no closing. */
export async function* subscribe(
  connection: Connection,
  document: Document,
  { signal, onStatus, retryAttempts = Number.POSITIVE_INFINITY }: SubscribeOptions,
): AsyncGenerator<unknown, void> {
  const webSocketImpl = await webSocketClass();
  if (signal?.aborted) return;
  const url = new URL("graphql", connection.base);
  const ended = new AbortController();
  let hasConnected = false;
  let pongTimer: ReturnType<typeof setTimeout> | undefined;

  const socket = createSocketClient({
    url: url.href.replace(/^http/, "ws"),
    webSocketImpl,
    connectionParams: async () => {
      const token = await connection.token();
      return token ? { authorization: `Bearer ${token}` } : {};
    },
    keepAlive: PING_INTERVAL_MS,
    retryAttempts,
    // An address that has never answered is more likely wrong than down: say so instead of waiting for ever.
    shouldRetry: (event) => hasConnected && !isRefusal(event),
    retryWait: (retries) =>
      pause(Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** retries) * (0.5 + Math.random() / 2), ended.signal),
    on: {
      connected: () => {
        hasConnected = true;
        onStatus?.("connected");
      },
      closed: (event) => {
        clearTimeout(pongTimer);
        if (hasConnected && !ended.signal.aborted && !isRefusal(event)) onStatus?.("reconnecting");
      },
      // A connection that died in silence, as after a laptop's sleep, closes only if we notice.
      ping: (received) => {
        if (!received) pongTimer = setTimeout(() => socket.terminate(), PONG_TIMEOUT_MS);
      },
      pong: (received) => {
        if (received) clearTimeout(pongTimer);
      },
    },
  });

  const results = socket.iterate(document);
  const end = (): void => {
    ended.abort();
    void results.return?.();
  };
  signal?.addEventListener("abort", end);
  try {
    for await (const { data, errors } of results) {
      if (ended.signal.aborted) return;
      if (errors?.length) throw errorFrom(errors, "INTERNAL_SERVER_ERROR", { data });
      yield data;
    }
  } catch (thrown) {
    if (!ended.signal.aborted) throw failureOf(url, thrown);
  } finally {
    signal?.removeEventListener("abort", end);
    end();
    clearTimeout(pongTimer);
    Promise.resolve(socket.dispose()).catch(() => undefined);
  }
}
