import { Batch, type DecodeOptions, type Input, type RandomAccess } from "../format.js";
import { type Layout, ROWS_PER_BATCH, type RowSource, requirePositions } from "./layout.js";
import { RecordReader } from "./records.js";

export function isParquet(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x41 && head[2] === 0x52 && head[3] === 0x31;
}

async function accessOf(input: Input): Promise<RandomAccess> {
  if (input.randomAccess) return input.randomAccess;
  const bytes = await input.bytes();
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

function asJson(names: readonly string[], values: readonly unknown[]): string {
  const row = Object.fromEntries(names.map((name, index) => [name, values[index]]));
  return JSON.stringify(row, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
}

/** Parquet, one row group at a time, and only the columns that the layout knows. */
export function parquetRows<Name extends string>(
  input: Input,
  layout: Layout<Name>,
  options: DecodeOptions,
): RowSource<Name> {
  return async function* (onRow, purpose) {
    // On demand, so that no other command waits for the codecs to load.
    const { openParquet } = await import("./parquet-file.js");
    const file = await openParquet(await accessOf(input), purpose);
    const everyName = file.leaves.map((leaf) => leaf.name);
    const used = Object.values<number>(requirePositions(everyName, layout, options));
    const leaves = file.leaves.filter((_, position) => used.includes(position));
    const names = leaves.map((leaf) => leaf.name);
    const reader = new RecordReader("Row", layout, options);
    let rowNumber = 0;
    for (const group of file.groups) {
      const columns: unknown[][] = [];
      for (const leaf of leaves) columns.push(await file.read(group, leaf));
      const rowCount = Number(group.num_rows);
      for (let first = 0; first < rowCount; first += ROWS_PER_BATCH) {
        const batch = new Batch();
        for (let row = first; row < Math.min(rowCount, first + ROWS_PER_BATCH); row++) {
          const values = columns.map((column) => column[row]);
          reader.read({ names, values }, ++rowNumber, onRow, batch, () => asJson(names, values));
        }
        yield batch;
      }
    }
  };
}
