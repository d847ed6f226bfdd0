import { type FileHandle, mkdir, open } from "node:fs/promises";
import { dirname } from "node:path";
import { codeOf, UserError } from "./errors.js";

const DISK_FAULTS: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space",
  EDQUOT: "the disk quota is used up. Free some space",
  EFBIG: "the file would pass the system's limit on file size. Raise that limit",
  EROFS: "the file system is read-only. Choose another folder with --lake",
  EACCES: "this user may not write there. Change the folder's permissions, or choose another with --lake",
  EPERM: "this user may not write there. Change the folder's permissions, or choose another with --lake",
  ENOTDIR: "part of that path is a file, not a folder. Choose another folder with --lake",
};

/** Turns a failed write into a message that says what to do. Other errors pass through. */
export function explainDiskError(error: unknown, path: string): unknown {
  const fault = DISK_FAULTS[codeOf(error) ?? ""];
  return fault ? new UserError("LAKE_ERROR", `Cannot write ${path}: ${fault}.`, { cause: error }) : error;
}

/** Resolves to undefined when the file or folder doesn't exist. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Up to `length` bytes: fewer where the file ends. */
export async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function sync(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

export function syncFile(path: string): Promise<void> {
  return sync(path, "r+");
}

/** A new name survives a power cut only once its folder is synced. Windows can't open a folder, and needs no sync. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform !== "win32") await sync(path, "r");
}

/** Not `mkdir`'s own recursion, which reports a full or read-only disk as a missing folder. */
export async function makeFolder(path: string, onMade?: (path: string) => Promise<void>): Promise<void> {
  try {
    await mkdir(path);
  } catch (error) {
    if (codeOf(error) === "EEXIST") return;
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw explainDiskError(error, path);
    await makeFolder(dirname(path), onMade);
    await mkdir(path).catch(
      (again: unknown) => codeOf(again) === "EEXIST" || Promise.reject(explainDiskError(again, path)),
    );
  }
  await onMade?.(path);
}

export function makeDurableFolder(path: string): Promise<void> {
  return makeFolder(path, (made) => syncFolder(dirname(made)));
}
