import { createContext, Script } from "node:vm";
import {
  type FileMetaData,
  type LogicalType,
  type ParquetParsers,
  parquetMetadataAsync,
  parquetSchema,
  type RowGroup,
  type SchemaTree,
} from "hyparquet";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { compressors } from "hyparquet-compressors";
import { codeOf, messageOf, UserError } from "../../base/errors.js";
import { DAY, SECOND, utcDate } from "../../base/time.js";
import type { RandomAccess } from "../format.js";
import { isPlausible } from "../report-clock.js";
import { checkPages } from "./parquet-pages.js";

/** A column of a row group is decoded whole. Writers stay far below this unless told otherwise. */
const MAX_ROWS_IN_GROUP = 20_000_000;
/** Far more than decoding takes, even on a machine that is busy with other things. */
const DECODING_LIMIT = { baseMs: 10 * SECOND, msPerRow: 0.02 };

const UNITS_PER_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

const PARSERS: ParquetParsers = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: (millis) => Number(millis),
  timestampFromMicroseconds: (micros) => Number(micros / 1000n),
  timestampFromNanoseconds: (nanos) => Number(nanos / 1_000_000n),
  dateFromDays: (days) => (isPlausible(days * DAY) ? utcDate(days * DAY) : null),
};

/** A column with one value in a row, however deep in structs. */
export interface Leaf {
  /** Such as `position.latitude`. */
  name: string;
  /** From the root of the schema to the column. */
  schemaPath: SchemaTree[];
}

export interface ParquetFile {
  leaves: Leaf[];
  groups: RowGroup[];
  read(group: RowGroup, leaf: Leaf): Promise<unknown[]>;
}

function refuse(error: unknown): never {
  if (error instanceof UserError) throw error;
  const cause = codeOf(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? "a page never ends" : messageOf(error);
  throw new UserError("BAD_INPUT", `It is a damaged or incomplete Parquet file (${cause}).`);
}

const callWork = new Script("work()");
const workContext = createContext({});

/** For damage that `checkPages` doesn't look for, as in delta encodings, which can keep hyparquet in a loop. */
function withinTime<T>(timeout: number, work: () => T): T {
  workContext.work = work;
  try {
    return callWork.runInContext(workContext, { timeout }) as T;
  } finally {
    workContext.work = undefined;
  }
}

/** Lists and maps have no place in a flat row. */
function leavesUnder(schemaPath: SchemaTree[]): Leaf[] {
  const { children, element, path } = schemaPath.at(-1)!;
  if (element.repetition_type === "REPEATED" && path.length > 0) return [];
  if (children.length === 0) return [{ name: path.join("."), schemaPath }];
  return children.flatMap((child) => leavesUnder([...schemaPath, child]));
}

/** Each optional struct above a value wraps it in a list. Times of day, and timestamps without a zone, become text. */
function plainValue(wrapped: unknown, type: LogicalType | undefined): unknown {
  let value = wrapped;
  while (Array.isArray(value)) value = value[0];
  if (type?.type === "TIMESTAMP" && !type.isAdjustedToUTC && typeof value === "number" && isPlausible(value)) {
    return new Date(value).toISOString().slice(0, -1);
  }
  if (type?.type !== "TIME" || value === null || value === undefined) return value;
  const millis = Number(value) / UNITS_PER_MS[type.unit];
  return millis >= 0 && millis < DAY ? new Date(millis).toISOString().slice(11, 23).replace(".000", "") : null;
}

type Slice = (start: number, end?: number) => Promise<ArrayBuffer>;

async function readLeaf(slice: Slice, group: RowGroup, { name, schemaPath }: Leaf): Promise<unknown[]> {
  const rows = Number(group.num_rows);
  if (rows > MAX_ROWS_IN_GROUP) {
    throw new UserError("LIMIT_EXCEEDED", `It has a row group of ${rows} rows. Write it with smaller ones.`);
  }
  const chunk = group.columns.find((each) => each.meta_data?.path_in_schema.join(".") === name)?.meta_data;
  if (!chunk) throw new Error(`a row group lacks ${name}`);
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const reader = { view: new DataView(await slice(start, start + Number(chunk.total_compressed_size))), offset: 0 };
  const { element, path } = schemaPath.at(-1)!;
  const decoder = { ...chunk, pathInSchema: path, element, schemaPath, parsers: PARSERS, compressors };
  const whole = { groupStart: 0, selectStart: 0, selectEnd: rows, groupRows: rows };
  const timeout = Math.ceil(DECODING_LIMIT.baseMs + rows * DECODING_LIMIT.msPerRow);
  const pages = withinTime(timeout, () => {
    checkPages(new Uint8Array(reader.view.buffer), decoder, rows);
    return readColumn(reader, whole, decoder).data;
  });
  const count = pages.reduce((sum, page) => sum + page.length, 0);
  if (count !== rows) throw new Error(`${name} has ${count} values for ${rows} rows`);
  const values: unknown[] = [];
  for (const page of pages) for (const value of page) values.push(plainValue(value, element.logical_type));
  return values;
}

export async function openParquet({ size, read }: RandomAccess, purpose?: "survey"): Promise<ParquetFile> {
  const slice: Slice = async (start, end = size) =>
    new Uint8Array(await read(Math.max(0, start), Math.min(end, size), purpose)).buffer;
  const describe = (metadata: FileMetaData): ParquetFile => ({
    leaves: leavesUnder([parquetSchema(metadata)]),
    groups: metadata.row_groups.filter((group) => group.num_rows > 0n),
    read: (group, leaf) => readLeaf(slice, group, leaf).catch(refuse),
  });
  return parquetMetadataAsync({ byteLength: size, slice }, { geoparquet: false }).then(describe).catch(refuse);
}
