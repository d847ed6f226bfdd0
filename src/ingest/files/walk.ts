import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import yauzl from "yauzl";
import { UserError } from "../../base/errors.js";
import { gunzipChunks, gunzipWholeLines, isGzip, isZstd, unzstdChunks } from "../../feeds/compression.js";
import type { Input } from "../../feeds/format.js";
import { findTimetables } from "../../feeds/gtfs/members.js";
import { headOf } from "../../feeds/input.js";
import { isZip, listZip, listZipBytes, ZIP_OPTIONS } from "../../feeds/zip.js";
import { inNaturalOrder, listFolder, type Unreadable } from "./folders.js";
import { isTar, openSpool, spoolTar } from "./spool.js";
import { diskFile, readFault, type StoredFile, streamedInput } from "./stored-file.js";

const HEAD_BYTES = 512;
const MAX_NESTED_ARCHIVES = 3;

export type WalkItem = { name: string; input: Input } | Unreadable;

export interface WalkOptions {
  /** The most that an input's `bytes()` may return. Streaming has no limit. */
  maxPayloadBytes: number;
  /** Called with each further amount of on-disk bytes consumed. The amounts add up to `totalBytes`. */
  onBytes?: ((bytes: number) => void) | undefined;
}

/** Tells how many of a file's on-disk bytes have been consumed. Only a new high counts. */
interface Meter {
  reach(bytes: number): void;
  add(bytes: number): void;
}

interface Walk {
  maxPayloadBytes: number;
  meter: Meter;
  depth: number;
}

function meterOf(limit: number, report: (bytes: number) => void): Meter {
  let reached = 0;
  const reach = (bytes: number): void => {
    const next = Math.min(limit, Math.floor(bytes));
    if (next > reached) report(next - reached);
    reached = Math.max(reached, next);
  };
  return { reach, add: (bytes) => reach(reached + bytes) };
}

interface OpenFile extends Input {
  /** Present for gzip: the same chunks, but of a file that is cut short they are its whole lines, and no error. */
  wholeLines?(onCut: () => void): Input["chunks"];
}

/** The file without its gzip or zstd layer. Its first bytes decide that, not its name. */
async function openFile(name: string, file: StoredFile, { maxPayloadBytes, meter }: Walk): Promise<OpenFile> {
  const scale = file.diskBytes / Math.max(1, file.size);
  async function* stored(purpose?: "survey"): AsyncIterable<Uint8Array> {
    let length = 0;
    for await (const chunk of file.chunks()) {
      yield chunk;
      length += chunk.length;
      if (purpose !== "survey") meter.reach(length * scale);
    }
  }
  const plain = streamedInput(name, stored, maxPayloadBytes);
  const head = await headOf(plain, HEAD_BYTES);
  const unpacked = (source: Input["chunks"]): Input => streamedInput(name, source, maxPayloadBytes);
  if (isZstd(head)) return unpacked((purpose) => unzstdChunks(stored(purpose)));
  if (isGzip(head)) {
    return {
      ...unpacked((purpose) => gunzipChunks(stored(purpose))),
      wholeLines: (onCut) => unpacked((purpose) => gunzipWholeLines(() => stored(purpose), onCut)).chunks,
    };
  }
  const { read, size } = file;
  if (!read) return plain;
  let lengthRead = 0;
  const meteredRead = async (start: number, end: number, purpose?: "survey"): Promise<Uint8Array> => {
    const bytes = await read(start, end).catch((error: unknown) => Promise.reject(readFault(error)));
    if (purpose !== "survey") lengthRead += bytes.length;
    meter.reach(lengthRead * scale);
    return bytes;
  };
  return { ...plain, randomAccess: { size, read: meteredRead } };
}

function within(walk: Walk, file: StoredFile): Walk {
  return { ...walk, meter: meterOf(file.diskBytes, walk.meter.add) };
}

async function* walkTimetable(
  name: string,
  files: ReadonlyMap<string, StoredFile>,
  walk: Walk,
  zip: Input | undefined,
): AsyncGenerator<WalkItem> {
  const parts = [...files].map(([member, file]) => ({ member, file, walk: within(walk, file) }));
  const members = new Map<string, Input>();
  const unzipped: Input = {
    name,
    async *chunks() {},
    bytes: () => Promise.reject(new UserError("BAD_INPUT", "A timetable can be sent as a payload only when zipped.")),
  };
  try {
    for (const part of parts) members.set(part.member, await openFile(part.member, part.file, part.walk));
    const { chunks, bytes } = zip ?? unzipped;
    yield { name, input: { name, chunks, bytes, members } };
  } catch (error) {
    yield { name, error: readFault(error) };
  }
  for (const part of parts) part.walk.meter.reach(part.file.diskBytes);
}

/** Timetables in loose files come first, since position logs beside them take their zone. */
async function* walkFiles(name: string, files: StoredFile[], walk: Walk, zip?: Input): AsyncGenerator<WalkItem> {
  if (files.length === 0) yield { name, error: new UserError("BAD_INPUT", "It holds no files.") };
  const ordered = inNaturalOrder(files);
  const timetables = findTimetables(ordered);
  const taken = new Set<StoredFile>();
  for (const [folder, members] of timetables) {
    for (const file of members.values()) taken.add(file);
    yield* walkTimetable(join(name, folder), members, walk, timetables.size === 1 ? zip : undefined);
  }
  // Agencies pack licences and notes with a timetable, and those are no feeds.
  const isNote = (file: StoredFile): boolean =>
    timetables.size > 0 && /(\.(pdf|md|html?|docx?|rtf)|(^|\/)(readme|licen[cs]e)[^/]*)$/i.test(file.path);
  for (const file of ordered) {
    if (!taken.has(file) && !isNote(file)) yield* walkFile(join(name, file.path), file, within(walk, file));
  }
}

async function* walkZip(input: Input, file: StoredFile, walk: Walk): AsyncGenerator<WalkItem> {
  const onDisk = input.randomAccess && file.diskPath;
  const opening = onDisk ? yauzl.openPromise(onDisk, ZIP_OPTIONS) : undefined;
  try {
    const members = await (opening ? listZip(opening) : listZipBytes(await input.bytes()));
    const files = members.map((member) => ({ ...member, diskBytes: member.compressedSize }));
    yield* walkFiles(input.name, files, walk, input);
  } finally {
    await opening?.then((zip) => zip.close()).catch(() => undefined);
  }
}

async function* walkTar(input: Input, diskBytes: number, walk: Walk): AsyncGenerator<WalkItem> {
  const spool = await openSpool();
  try {
    const files: StoredFile[] = [];
    try {
      for await (const file of spoolTar(input.chunks("survey"), spool)) files.push(file);
    } catch (error) {
      if (files.length === 0) throw error;
      // The files before the damage are whole.
      yield { name: input.name, error: readFault(error) };
    }
    const size = files.reduce((sum, file) => sum + file.size, 1);
    for (const file of files) file.diskBytes = Math.floor((file.size / size) * diskBytes);
    yield* walkFiles(input.name, files, walk);
  } finally {
    await spool.close();
  }
}

/** A streamed format keeps what comes before a cut, which is then reported. One that is read whole fails by itself. */
async function* walkContent({ wholeLines, ...input }: OpenFile): AsyncGenerator<WalkItem> {
  const { name } = input;
  const seen = { isCut: false, isReadWhole: false };
  const onCut = (): void => {
    seen.isCut = true;
  };
  const chunks = wholeLines?.(onCut) ?? input.chunks;
  const bytes = (): Promise<Uint8Array> => {
    seen.isReadWhole = true;
    return input.bytes();
  };
  yield { name, input: { ...input, chunks, bytes } };
  if (!seen.isCut || seen.isReadWhole) return;
  yield { name, error: new UserError("BAD_INPUT", "It is an incomplete gzip file. Its whole lines have been read.") };
}

async function* walkFile(name: string, file: StoredFile, walk: Walk): AsyncGenerator<WalkItem> {
  try {
    const input = await openFile(name, file, walk);
    const chunks = input.wholeLines?.(() => undefined) ?? input.chunks;
    const head = await headOf({ ...input, chunks: () => chunks("survey") }, HEAD_BYTES);
    const inside = { ...walk, depth: walk.depth + 1 };
    if (!isZip(head) && !isTar(head)) yield* walkContent(input);
    else if (inside.depth > MAX_NESTED_ARCHIVES) {
      throw new UserError("LIMIT_EXCEEDED", `It is an archive inside ${walk.depth} others. Unpack the outer ones.`);
    } else if (isZip(head)) yield* walkZip(input, file, inside);
    else yield* walkTar(input, file.diskBytes, inside);
  } catch (error) {
    yield { name, error: readFault(error) };
  }
  walk.meter.reach(file.diskBytes);
}

async function* walkPath(path: string, options: WalkOptions): AsyncGenerator<WalkItem> {
  const walkOf = (bytes: number): Walk => ({
    maxPayloadBytes: options.maxPayloadBytes,
    meter: meterOf(bytes, (more) => options.onBytes?.(more)),
    depth: 0,
  });
  const stats = await stat(path);
  if (stats.isFile()) {
    yield* walkFile(path, diskFile(path, path, stats.size), walkOf(stats.size));
  } else if (stats.isDirectory()) {
    const { files, unreadable } = await listFolder(path);
    const bytes = sizeOf(files);
    const walk = walkOf(bytes);
    yield* unreadable;
    if (files.length > 0 || unreadable.length === 0) yield* walkFiles(path, files, walk);
    walk.meter.reach(bytes);
  } else {
    // A pipe, as in `import <(curl …)`.
    const spool = await openSpool();
    try {
      yield* walkFile(path, await spool.add(path, createReadStream(path)), walkOf(0));
    } finally {
      await spool.close();
    }
  }
}

/**
 * Every input in some files, folders and archives. A GTFS timetable is one input. What can't be opened is an error
 * item, and the walk goes on. An input can be read until the next item is asked for.
 */
export async function* walkInputs(paths: readonly string[], options: WalkOptions): AsyncGenerator<WalkItem> {
  for (const path of paths) {
    try {
      yield* walkPath(path, options);
    } catch (error) {
      yield { name: path, error: readFault(error) };
    }
  }
}

function sizeOf(files: readonly StoredFile[]): number {
  return files.reduce((sum, file) => sum + file.diskBytes, 0);
}

/** The on-disk size of what `walkInputs` will read. */
export async function totalBytes(paths: readonly string[]): Promise<number> {
  let total = 0;
  for (const path of paths) total += sizeOf((await listFolder(path)).files);
  return total;
}
