import { randomUUID } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { explainDiskError, makeDurableFolder, syncFolder } from "../../base/disk.js";
import { createSerializer } from "../../base/lifecycle.js";
import { tryLock } from "../../lake/duckdb/process-lock.js";
import { encodeFrame } from "./frames.js";
import type { LogRecord } from "./log.js";
import { listPartitions, listSegments, nextSegment, SEGMENT_BYTES, segmentPath } from "./segments.js";

/** Appends to a partition of its own, so that any number of processes can write to one log without taking turns. */
export class SegmentWriter {
  readonly #logFolder: string;
  readonly #inTurn = createSerializer();
  #partition: { folder: string; release(): void } | undefined;
  #segment: { handle: FileHandle; bytes: number } | undefined;
  #waiting: { frames: Uint8Array[][]; written: Promise<void> } | undefined;

  constructor(logFolder: string) {
    this.#logFolder = logFolder;
  }

  /** Records that arrive during a sync share the next one. */
  append(records: readonly LogRecord[]): Promise<void> {
    if (!this.#waiting) {
      const frames: Uint8Array[][] = [];
      const written = this.#inTurn(() => {
        this.#waiting = undefined;
        return this.#write(frames);
      });
      this.#waiting = { frames, written };
    }
    for (const record of records) this.#waiting.frames.push(encodeFrame(record));
    return this.#waiting.written;
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#closeSegment();
      this.#partition?.release();
      this.#partition = undefined;
    });
  }

  async #write(frames: readonly Uint8Array[][]): Promise<void> {
    try {
      for (let at = 0; at < frames.length; ) {
        if (this.#segment && this.#segment.bytes >= SEGMENT_BYTES) await this.#closeSegment();
        this.#segment ??= await this.#openSegment();
        const parts: Uint8Array[] = [];
        for (; at < frames.length && this.#segment.bytes < SEGMENT_BYTES; at++) {
          parts.push(...frames[at]!);
          this.#segment.bytes += frames[at]!.reduce((sum, part) => sum + part.length, 0);
        }
        await this.#segment.handle.writeFile(Buffer.concat(parts));
        await this.#segment.handle.datasync();
      }
    } catch (error) {
      // The segment may now end in part of a frame, so nothing more goes into it.
      await this.#closeSegment().catch(() => undefined);
      throw explainDiskError(error, this.#logFolder);
    }
  }

  async #openSegment(): Promise<{ handle: FileHandle; bytes: number }> {
    this.#partition ??= await this.#claimPartition();
    const { folder } = this.#partition;
    const handle = await open(segmentPath(folder, nextSegment((await listSegments(folder)).at(-1), Date.now())), "wx");
    await syncFolder(folder);
    return { handle, bytes: 0 };
  }

  async #closeSegment(): Promise<void> {
    const segment = this.#segment;
    this.#segment = undefined;
    await segment?.handle.close();
  }

  async #claimPartition(): Promise<{ folder: string; release(): void }> {
    for (const name of [...(await listPartitions(this.#logFolder)), randomUUID()]) {
      const folder = join(this.#logFolder, name);
      await makeDurableFolder(folder);
      const lock = await tryLock(join(folder, "writer.lock"));
      if ("release" in lock) return { folder, release: lock.release };
    }
    return this.#claimPartition();
  }
}
