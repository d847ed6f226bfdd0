import { rm } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { explainDiskError, makeFolder } from "../../base/disk.js";
import { messageOf } from "../../base/errors.js";
import { explainDuckDBError } from "./errors.js";

export type LockAttempt = { release(): void } | { heldBy: string };

// The system's locks belong to a process, so they don't keep two holders in one thread apart.
const heldHere = new Set<string>();

/**
 * Takes a lock that the operating system lets go of when the process ends, however it ends. Node has no such lock;
 * DuckDB takes one on every database file that it opens.
 */
export async function tryLock(file: string): Promise<LockAttempt> {
  const path = resolve(file);
  if (heldHere.has(path)) return { heldBy: `process ${process.pid}` };
  heldHere.add(path);
  try {
    await makeFolder(dirname(path));
    const instance = await openLockFile(path);
    return {
      release() {
        instance.closeSync();
        heldHere.delete(path);
      },
    };
  } catch (error) {
    heldHere.delete(path);
    if (!isHeld(error)) throw explainDuckDBError(explainDiskError(error, path), []);
    const pid = /PID (\d+)/.exec(messageOf(error))?.[1];
    return { heldBy: pid && pid !== "0" ? `process ${pid}` : "another process" };
  }
}

function isHeld(error: unknown): boolean {
  return /Could not set lock|used by another process|already open|file handle conflict/i.test(messageOf(error));
}

async function openLockFile(path: string): Promise<DuckDBInstance> {
  const open = (): Promise<DuckDBInstance> => DuckDBInstance.create(path, { threads: "1" });
  try {
    return await open();
  } catch (error) {
    if (isHeld(error)) throw error;
    // Nobody holds it, and it doesn't open: a process was killed while making it.
    await rm(path, { force: true });
    return open();
  }
}
