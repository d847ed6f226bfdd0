import { Batch } from "./format.js";

export const BATCH_ROWS = 20_000;

/** The rows and rejects of a payload that was decoded whole, in order, in batches of a size that writers expect. */
export function* inBatches(whole: Batch): Generator<Batch> {
  if (whole.size <= BATCH_ROWS) {
    yield whole;
    return;
  }
  for (let at = 0; at < whole.rejects.length; at += BATCH_ROWS) {
    const batch = new Batch();
    batch.rejects.push(...whole.rejects.slice(at, at + BATCH_ROWS));
    yield batch;
  }
  for (const [table, rows] of whole.tables) {
    for (let at = 0; at < rows.length; at += BATCH_ROWS) {
      const batch = new Batch();
      batch.tables.set(table, rows.slice(at, at + BATCH_ROWS));
      yield batch;
    }
  }
}
