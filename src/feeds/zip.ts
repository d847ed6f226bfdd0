import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { messageOf, UserError } from "../base/errors.js";

/** The largest national timetables hold a `stop_times.txt` of a few GiB, packed about 20 to 1. */
export const MAX_MEMBER_BYTES = 16 * 2 ** 30;
export const MAX_EXPANSION = 200;
const ANY_EXPANSION_BELOW_BYTES = 64 * 2 ** 20;

/** Names are decoded by us: they never become paths, so an odd one is no reason to refuse an archive. */
export const ZIP_OPTIONS = { lazyEntries: true, autoClose: false, decodeStrings: false } as const;

export interface ZipMember {
  /** With `/` between folders. */
  path: string;
  size: number;
  compressedSize: number;
  chunks(): AsyncIterable<Uint8Array>;
}

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && ((head[2] === 3 && head[3] === 4) || (head[2] === 5 && head[3] === 6));
}

/** Dot files, and what macOS and Windows leave in folders and archives. */
export function isHidden(path: string): boolean {
  return path.split("/").some((part) => /^(\.(?!\.?$)|__MACOSX$|thumbs\.db$|desktop\.ini$|~\$)/i.test(part));
}

function damaged(error: unknown): UserError {
  if (error instanceof UserError) return error;
  return new UserError("BAD_INPUT", `It is a damaged or incomplete zip file (${messageOf(error)}).`);
}

/** The declared sizes can be trusted, because reading stops at the first byte beyond them. */
function refuseBomb(what: string, size: number, compressedSize: number): void {
  if (size <= ANY_EXPANSION_BELOW_BYTES || size <= compressedSize * MAX_EXPANSION) return;
  throw new UserError(
    "LIMIT_EXCEEDED",
    `${what} expands from ${compressedSize} to ${size} bytes, more than the limit of ${MAX_EXPANSION} to 1. ` +
      "If you trust it, unpack it and import the folder.",
  );
}

async function* chunksOf(zip: ZipFile, entry: Entry, path: string): AsyncIterable<Uint8Array> {
  if (entry.isEncrypted())
    throw new UserError("BAD_INPUT", `${path} needs a password. Unpack it and import the folder.`);
  try {
    // yauzl checks sizes but not checksums.
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`the checksum of ${path} is wrong`);
  } catch (error) {
    throw damaged(error);
  }
}

/** The visible files of a zip archive that was opened with `ZIP_OPTIONS`. */
export async function listZip(opening: Promise<ZipFile>): Promise<ZipMember[]> {
  const members: ZipMember[] = [];
  try {
    const zip = await opening;
    let total = 0;
    for await (const entry of zip.eachEntry()) {
      const { generalPurposeBitFlag, fileNameRaw, extraFields, uncompressedSize: size, compressedSize } = entry;
      const path = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
      if (path.endsWith("/") || isHidden(path)) continue;
      if (size > MAX_MEMBER_BYTES) {
        throw new UserError("LIMIT_EXCEEDED", `${path} is larger than 16 GiB. Unpack it and import the folder.`);
      }
      total += size;
      refuseBomb(path, size, compressedSize);
      refuseBomb("The archive", total, zip.fileSize);
      members.push({ path, size, compressedSize, chunks: () => chunksOf(zip, entry, path) });
    }
  } catch (error) {
    throw damaged(error);
  }
  if (members.some(({ path }) => path === "[Content_Types].xml" || path === "META-INF/manifest.xml")) {
    throw new UserError("BAD_INPUT", "It is a workbook or another office document. Save it as CSV and import that.");
  }
  return members;
}

export function listZipBytes(bytes: Uint8Array): Promise<ZipMember[]> {
  return listZip(yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ZIP_OPTIONS));
}
