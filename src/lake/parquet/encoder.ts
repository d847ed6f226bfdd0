// Encodes large row groups on a second thread, while the first goes on decoding.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { ColumnValues } from "./columns.js";
import { type EncodedColumn, encodeColumn } from "./pages.js";

/** Fewer values are quicker to encode than to hand over. */
const MIN_VALUES_FOR_THREAD = 200_000;
/** When the thread is this far behind, the caller does the work itself. That also bounds the memory. */
const MAX_JOBS = 3;

interface Job {
  slab: SharedArrayBuffer;
  resolve(columns: EncodedColumn[]): void;
  reject(error: unknown): void;
}

/** The thread answers them in order. */
const jobs: Job[] = [];
// Shared memory, used again and again: once a buffer has been transferred, V8 checks every access to a typed array.
const spareSlabs: SharedArrayBuffer[] = [];
let thread: Worker | undefined;

function startThread(): Worker {
  const worker = new Worker(new URL("./encoder-thread.js", import.meta.url), { execArgv: [] });
  worker.on("message", (columns: EncodedColumn[]) => {
    const job = jobs.shift()!;
    spareSlabs.push(job.slab);
    if (jobs.length === 0) worker.unref();
    job.resolve(columns);
  });
  worker.on("error", (error) => {
    thread = undefined;
    for (const job of jobs.splice(0)) job.reject(error);
  });
  return worker;
}

function slabFor(values: number): SharedArrayBuffer {
  const spare = spareSlabs.pop();
  const bytes = values * Float64Array.BYTES_PER_ELEMENT;
  return spare && spare.byteLength >= bytes ? spare : new SharedArrayBuffer(2 ** Math.ceil(Math.log2(bytes)));
}

/** The columns may be changed as soon as this returns. */
export async function encodeRowGroup(columns: readonly ColumnValues[]): Promise<EncodedColumn[]> {
  const count = columns.reduce((sum, { known }) => sum + known, 0);
  if (count < MIN_VALUES_FOR_THREAD || jobs.length >= MAX_JOBS || availableParallelism() === 1) {
    return columns.map(encodeColumn);
  }
  const slab = slabFor(count);
  let free = new Float64Array(slab);
  const copies = columns.map(({ type, isBounded, length, known, values, validity, distinct }): ColumnValues => {
    const copy = free.subarray(0, known);
    copy.set(values.subarray(0, known));
    free = free.subarray(known);
    return { type, isBounded, length, known, values: copy, validity, distinct };
  });
  thread ??= startThread();
  thread.ref();
  thread.postMessage(copies);
  return new Promise((resolve, reject) => jobs.push({ slab, resolve, reject }));
}
