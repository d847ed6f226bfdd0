import { type FSWatcher, watch } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { makeDurableFolder } from "../../base/disk.js";
import { messageOf, UserError } from "../../base/errors.js";
import { type Stop, sleep } from "../../base/lifecycle.js";
import { type Logger, silentLogger } from "../../base/logger.js";
import { SECOND } from "../../base/time.js";
import { tryLock } from "../../lake/duckdb/process-lock.js";
import type { Log, LogConsumer, LogEntry, LogRecord } from "./log.js";
import { partitionName, SegmentReader } from "./segment-reader.js";
import { SegmentWriter } from "./segment-writer.js";
import { listPartitions, listSegments, SEGMENT_BYTES, segmentPath } from "./segments.js";

// Readers are woken by the file system. They also look by themselves, since not every file system tells.
const LOOK_EVERY_MS = SECOND / 2;
// A sink that is told to stop first reads what is left, but a long backlog can wait for the next start.
const DRAIN_MS = 5 * SECOND;

/** The embedded log: append-only files in a folder. Any number of processes append and tail; one consumes. */
export class FileLog implements Log {
  readonly #folder: string;
  readonly #logger: Logger;
  readonly #writer: SegmentWriter;

  constructor(folder: string, logger: Logger = silentLogger) {
    this.#folder = folder;
    this.#logger = logger;
    this.#writer = new SegmentWriter(folder);
  }

  append(records: readonly LogRecord[]): Promise<void> {
    return this.#writer.append(records);
  }

  async consume(consumer: LogConsumer): Promise<Stop> {
    await makeDurableFolder(this.#folder);
    const lock = await tryLock(join(this.#folder, "sink.lock"));
    if ("heldBy" in lock) {
      throw new UserError(
        "UNAVAILABLE",
        `Another server (${lock.heldBy}) is already recording into this lake. Stop it, choose another lake with --lake, or add a read-only server with --role api.`,
      );
    }
    const stop = this.#follow(
      new Map(),
      async (name) => {
        const offset = await consumer.resume(partitionName(name));
        return new SegmentReader(join(this.#folder, name), offset, this.#logger);
      },
      (entries) => consumer.accept(entries),
    );
    return () => stop().finally(lock.release);
  }

  async tail(listener: (entries: readonly LogEntry[]) => Promise<void>): Promise<Stop> {
    await makeDurableFolder(this.#folder);
    const readers = new Map<string, SegmentReader>();
    for (const name of await listPartitions(this.#folder)) {
      readers.set(name, await SegmentReader.fromEnd(join(this.#folder, name), silentLogger));
    }
    return this.#follow(
      readers,
      async (name) => new SegmentReader(join(this.#folder, name), 0, silentLogger),
      listener,
    );
  }

  async release(partition: string, offset: number): Promise<void> {
    const folder = join(this.#folder, basename(partition));
    const stored = (await listSegments(folder)).filter((segment) => segment < Math.floor((offset - 1) / SEGMENT_BYTES));
    for (const segment of stored) await rm(segmentPath(folder, segment), { force: true });
  }

  close(): Promise<void> {
    return this.#writer.close();
  }

  #follow(
    readers: Map<string, SegmentReader>,
    open: (name: string) => Promise<SegmentReader>,
    deliver: (entries: readonly LogEntry[]) => Promise<void>,
  ): Stop {
    const watchers = new Map<string, FSWatcher | undefined>();
    let wake = new AbortController();
    let stopBy = Number.POSITIVE_INFINITY;
    const watchFolder = (name: string): void => {
      if (watchers.has(name)) return;
      try {
        watchers.set(
          name,
          watch(join(this.#folder, name), () => wake.abort()).on("error", () => undefined),
        );
      } catch {
        watchers.set(name, undefined);
      }
    };
    const readOnce = async (): Promise<boolean> => {
      let found = false;
      watchFolder("");
      for (const name of await listPartitions(this.#folder)) {
        watchFolder(name);
        if (!readers.has(name)) readers.set(name, await open(name));
        const entries = await readers.get(name)!.read();
        if (entries.length === 0) continue;
        found = true;
        await deliver(entries).catch((error: unknown) => {
          // Opening it again goes back to what the consumer has stored.
          readers.delete(name);
          throw error;
        });
      }
      return found;
    };
    const loop = async (): Promise<void> => {
      while (Date.now() < stopBy) {
        const stopping = Number.isFinite(stopBy);
        wake = new AbortController();
        const found = await readOnce().catch(async (error: unknown) => {
          this.#logger.error(`Cannot read on in the log, and will try again: ${messageOf(error)}`);
          await sleep(stopping ? 0 : SECOND);
          return false;
        });
        if (!found && stopping) return;
        if (!found) await sleep(LOOK_EVERY_MS, wake.signal);
      }
    };
    const running = loop();
    return async () => {
      stopBy = Math.min(stopBy, Date.now() + DRAIN_MS);
      wake.abort();
      await running;
      for (const watcher of watchers.values()) watcher?.close();
    };
  }
}
