import type { AsyncBuffer, ParquetParsers, SchemaTree } from "hyparquet";
import { messageOf, UserError } from "../../base/errors.js";
import { DAY, utcDate } from "../../base/time.js";
import { Batch, type DecodeOptions, type Input, type RandomAccess } from "../format.js";
import { isPlausible } from "../report-clock.js";
import { type Layout, ROWS_PER_BATCH, type RowSource, requirePositions } from "./layout.js";
import { RecordReader } from "./records.js";

/** A row group is decoded whole. Writers stay far below this unless told otherwise. */
const MAX_ROWS_IN_GROUP = 20_000_000;

const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (millis) => Number(millis),
  timestampFromMicroseconds: (micros) => Number(micros / 1000n),
  timestampFromNanoseconds: (nanos) => Number(nanos / 1_000_000n),
  dateFromDays: (days) => (isPlausible(days * DAY) ? utcDate(days * DAY) : null),
};

interface Leaf {
  path: readonly string[];
  /** A timestamp without a zone, as data frames write them by default. */
  isWallClock: boolean;
}

export function isParquet(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x41 && head[2] === 0x52 && head[3] === 0x31;
}

/** The single values of a row, however deep in structs. Lists and maps have no place in a flat row. */
function leavesOf({ children, element, path }: SchemaTree): Leaf[] {
  if (element.repetition_type === "REPEATED" && path.length > 0) return [];
  if (children.length > 0) return children.flatMap(leavesOf);
  const type = element.logical_type;
  return [{ path, isWallClock: type?.type === "TIMESTAMP" && !type.isAdjustedToUTC }];
}

function valueAt(top: unknown, { path, isWallClock }: Leaf): unknown {
  let value = top;
  for (let depth = 1; depth < path.length; depth++) value = (value as Record<string, unknown> | null)?.[path[depth]!];
  return isWallClock && typeof value === "number" && isPlausible(value)
    ? new Date(value).toISOString().slice(0, -1)
    : value;
}

async function accessOf(input: Input): Promise<RandomAccess> {
  if (input.randomAccess) return input.randomAccess;
  const bytes = await input.bytes();
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

function fileOf({ size, read }: RandomAccess, purpose: "survey" | undefined): AsyncBuffer {
  return {
    byteLength: size,
    slice: async (start, end = size) =>
      new Uint8Array(await read(Math.max(0, start), Math.min(end, size), purpose)).buffer,
  };
}

function refuse(error: unknown): never {
  if (error instanceof UserError) throw error;
  throw new UserError("BAD_INPUT", `It is a damaged or incomplete Parquet file (${messageOf(error)}).`);
}

/** Parquet, one row group at a time, and only the columns that the layout knows. */
export function parquetRows<Name extends string>(
  input: Input,
  layout: Layout<Name>,
  options: DecodeOptions,
): RowSource<Name> {
  return async function* (onRow, purpose) {
    // The codecs compile WebAssembly as they load, which no other command should wait for.
    const [{ parquetScan, parquetSchema }, { compressors }] = await Promise.all([
      import("hyparquet"),
      import("hyparquet-compressors"),
    ]);
    const file = fileOf(await accessOf(input), purpose);
    const { scan, everyLeaf } = await parquetScan({ file, compressors, parsers: PARSERS, geoparquet: false })
      .then((opened) => ({ scan: opened, everyLeaf: leavesOf(parquetSchema(opened.metadata)) }))
      .catch(refuse);
    const nameOf = (leaf: Leaf): string => leaf.path.join(".");
    const used = Object.values<number>(requirePositions(everyLeaf.map(nameOf), layout, options));
    const leaves = everyLeaf.filter((_, position) => used.includes(position));
    const names = leaves.map(nameOf);
    const reader = new RecordReader("Row", layout, options);
    for (const range of scan.ranges) {
      const rowCount = range.rowEnd - range.rowStart;
      if (rowCount > MAX_ROWS_IN_GROUP) {
        throw new UserError("LIMIT_EXCEEDED", `It has a row group of ${rowCount} rows. Write it with smaller ones.`);
      }
      const tops = new Map<string, ArrayLike<unknown>>();
      for (const column of new Set(leaves.map(({ path }) => path[0]!))) {
        const values = await (async () => scan.readColumn({ ...range, column }))().catch(refuse);
        if (values.length !== rowCount) refuse(`${column} has ${values.length} values for ${rowCount} rows`);
        tops.set(column, values);
      }
      const columns = leaves.map(({ path }) => tops.get(path[0]!)!);
      for (let first = 0; first < rowCount; first += ROWS_PER_BATCH) {
        const batch = new Batch();
        for (let row = first; row < Math.min(rowCount, first + ROWS_PER_BATCH); row++) {
          const values = leaves.map((leaf, index) => valueAt(columns[index]![row], leaf));
          reader.read({ names, values }, range.rowStart + row + 1, onRow, batch, () => asJson(names, values));
        }
        yield batch;
      }
    }
  };
}

function asJson(names: readonly string[], values: readonly unknown[]): string {
  const row = Object.fromEntries(names.map((name, index) => [name, values[index]]));
  return JSON.stringify(row, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
}
