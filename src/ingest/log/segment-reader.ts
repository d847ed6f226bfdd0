import { type FileHandle, open, stat } from "node:fs/promises";
import { basename } from "node:path";
import { readAt, unlessMissing } from "../../base/disk.js";
import type { Logger } from "../../base/logger.js";
import { decodeFrame, FRAME_MARK, frameLength, HEADER_BYTES } from "./frames.js";
import type { LogEntry } from "./log.js";
import { listSegments, SEGMENT_BYTES, segmentPath } from "./segments.js";

const READ_BYTES = 4 * 2 ** 20;

/** Reads one partition forward, while its writer may still be appending. */
export class SegmentReader {
  readonly #folder: string;
  readonly #partition: string;
  readonly #logger: Logger;
  readonly #firstOffset: number;
  #segment: number;
  #position = 0;

  constructor(folder: string, firstOffset: number, logger: Logger) {
    this.#folder = folder;
    this.#partition = partitionName(basename(folder));
    this.#logger = logger;
    this.#firstOffset = firstOffset;
    this.#segment = Math.floor(Math.max(0, firstOffset - 1) / SEGMENT_BYTES);
  }

  /** A reader of what is appended from now on. */
  static async fromEnd(folder: string, logger: Logger): Promise<SegmentReader> {
    const last = (await listSegments(folder)).at(-1) ?? 0;
    const reader = new SegmentReader(folder, 0, logger);
    reader.#segment = last;
    reader.#position = (await unlessMissing(stat(segmentPath(folder, last))))?.size ?? 0;
    return reader;
  }

  /** The next few megabytes of entries. Empty when there is nothing new. */
  async read(): Promise<LogEntry[]> {
    for (;;) {
      // Listed before reading: once a later segment exists, this one is known to be finished.
      const next = (await listSegments(this.#folder)).find((segment) => segment > this.#segment);
      const before = this.#position;
      const handle = await unlessMissing(open(segmentPath(this.#folder, this.#segment), "r"));
      const entries = handle ? await this.#readSegment(handle, next !== undefined).finally(() => handle.close()) : [];
      if (entries.length > 0) return entries;
      if (this.#position > before) continue;
      if (next === undefined) return [];
      [this.#segment, this.#position] = [next, 0];
    }
  }

  async #readSegment(handle: FileHandle, finished: boolean): Promise<LogEntry[]> {
    const left = (await handle.stat()).size - this.#position;
    if (left <= 0) return [];
    let bytes = await readAt(handle, this.#position, Math.min(left, READ_BYTES));
    const first = bytes.length < HEADER_BYTES ? HEADER_BYTES : frameLength(bytes);
    if (first !== undefined && first > left && !finished) return [];
    if (first !== undefined && first > bytes.length && first <= left)
      bytes = await readAt(handle, this.#position, first);

    const entries: LogEntry[] = [];
    let at = 0;
    while (at + HEADER_BYTES <= bytes.length) {
      const length = frameLength(bytes.subarray(at)) ?? Number.POSITIVE_INFINITY;
      const record = at + length <= bytes.length ? decodeFrame(bytes.subarray(at, at + length)) : undefined;
      if (!record) break;
      const offset = this.#segment * SEGMENT_BYTES + this.#position + at;
      if (offset >= this.#firstOffset) entries.push({ ...record, partition: this.#partition, offset });
      at += length;
    }
    this.#position += at > 0 ? at : this.#skipDamage(bytes, left);
    return entries;
  }

  /** How many bytes lie before the next thing that may be a frame. */
  #skipDamage(bytes: Buffer, left: number): number {
    const mark = bytes.indexOf(FRAME_MARK, 1);
    const skipped = mark > 0 ? mark : bytes.length === left ? left : bytes.length - FRAME_MARK.length;
    const where = { file: segmentPath(this.#folder, this.#segment), position: this.#position, bytes: skipped };
    if (skipped === left) {
      this.#logger.warn(where, "The log ends in a torn record: a write that was cut short, and so never acknowledged.");
    } else this.#logger.error(where, "Part of the log is damaged, and was skipped. The records around it are whole.");
    return skipped;
  }
}

export function partitionName(folderName: string): string {
  return `file/${folderName}`;
}
