import { setMaxListeners } from "node:events";
import { addAbortSignal } from "node:stream";
import { messageOf } from "../../base/errors.js";
import type { Stop } from "../../base/lifecycle.js";
import type { Config } from "../../config/config.js";
import type { Lake } from "../../lake/lake.js";
import type { Log } from "../log/log.js";
import { followFile } from "./follow-file.js";
import { feedStream } from "./line-feed.js";
import { listenForLines, readSocket } from "./sockets.js";

/** Starts every source that is a stream of lines: files, standard input and sockets. */
export async function startLineSources(config: Config, log: Log, { store, logger }: Lake): Promise<Stop> {
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  const running: Promise<void>[] = [];
  const stop = async (): Promise<void> => {
    stopping.abort();
    await Promise.all(running);
  };
  try {
    for (const { id: feed, sources } of config.feeds) {
      for (const source of sources) {
        const context = { feed, source, log, logger, signal };
        const keep = (work: Promise<void>): number =>
          running.push(work.catch((error: unknown) => logger.error({ feed, source: source.name }, messageOf(error))));
        if (source.file) keep(followFile(context, store));
        if (source.stdin) keep(feedStream(context, addAbortSignal(signal, process.stdin)));
        if (source.tcp) keep(readSocket(context, source.tcp));
        if (source.listen) keep((await listenForLines(context, source.listen)).finished);
      }
    }
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
