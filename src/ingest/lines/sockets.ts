import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { addAbortSignal } from "node:stream";
import { messageOf, UserError } from "../../base/errors.js";
import { backoffMs, sleep } from "../../base/lifecycle.js";
import { SECOND } from "../../base/time.js";
import type { Address } from "../../config/values.js";
import { deliver, feedStream, type LineContext } from "./line-feed.js";

const MAX_CONNECTIONS = 100;
const KEEP_ALIVE_MS = 30 * SECOND;

/** Reads lines from a server, such as `nc -lk 9999`, and connects again whenever it goes away. */
export async function readSocket(context: LineContext, { host, port }: Address): Promise<void> {
  const { feed, source, logger, signal } = context;
  for (let failures = 0; !signal.aborted; failures++) {
    const socket = addAbortSignal(
      signal,
      connect({ host, port, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS }),
    );
    const failure = await once(socket, "connect").then(() => undefined, messageOf);
    if (failure === undefined) {
      await feedStream(context, socket);
      failures = 0;
    } else if (!signal.aborted) {
      const error = `Cannot connect to ${host}:${port}: ${failure}`;
      if (failures <= 1) logger.warn({ feed, source: source.name }, `${error}. Trying again.`);
      await deliver(context, [new Uint8Array()], { outcome: "network_error", error });
    }
    await sleep(backoffMs(failures, SECOND / 2, 30 * SECOND), signal);
  }
}

/** A web page can make a browser post lines of its choosing to a local port. */
async function* unlessHttp(socket: Socket): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    if (isFirst && /^(GET|POST|PUT|HEAD|OPTIONS) \//.test(chunk.toString("latin1", 0, 16))) {
      throw new Error("it is an HTTP request, and this port takes plain lines. For HTTP, use a `push` source.");
    }
    isFirst = false;
    yield chunk;
  }
}

/** Takes lines from all who connect. Resolves once it listens; `finished` resolves after the program stops. */
export async function listenForLines(
  context: LineContext,
  { host, port }: Address,
): Promise<{ finished: Promise<void> }> {
  const { feed, logger, signal } = context;
  const reading = new Set<Promise<void>>();
  const server = createServer({ keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS }, (socket) => {
    const read = feedStream(context, unlessHttp(addAbortSignal(signal, socket)))
      .catch((error: unknown) => logger.error({ feed }, messageOf(error)))
      .finally(() => reading.delete(read));
    reading.add(read);
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen({ host, port, signal }), "listening").catch((error: unknown) => {
    throw new UserError("BAD_CONFIG", `Feed ${feed} cannot listen on ${host}:${port}: ${messageOf(error)}`);
  });
  return { finished: once(server, "close").then(async () => void (await Promise.all(reading))) };
}
