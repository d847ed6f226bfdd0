import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { ColumnType, Table } from "../tables/table.js";
import type { EncodedColumn } from "./pages.js";
import { type ColumnStatistics, mergeStatistics } from "./statistics.js";

type Metadata = Parameters<typeof writeMetadata>[1];
type RowGroup = Metadata["row_groups"][number];
type SchemaElement = Metadata["schema"][number];

const MAGIC = Buffer.from("PAR1");
/** The types that DuckDB gives the same columns, so that its files and these read as one. */
const PARQUET_TYPES: Record<ColumnType, Omit<SchemaElement, "name">> = {
  string: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  binary: { type: "BYTE_ARRAY" },
  integer: { type: "INT32", converted_type: "INT_32" },
  long: { type: "INT64", converted_type: "INT_64" },
  float: { type: "FLOAT" },
  double: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
  date: { type: "INT32", converted_type: "DATE" },
  timestamp: {
    type: "INT64",
    converted_type: "TIMESTAMP_MICROS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" },
  },
};

export interface ParquetFile {
  /** One after another, they are the file. */
  parts: readonly Uint8Array[];
  bytes: number;
  rows: number;
  statistics: ReadonlyMap<string, ColumnStatistics>;
}

function describeChunk(
  column: EncodedColumn,
  { name, type }: SchemaElement,
  start: number,
): RowGroup["columns"][number] {
  const { bytes, dictionaryBytes, statistics } = column;
  const { nulls, min, max } = statistics;
  const bound = (value: number | string): bigint | string =>
    typeof value === "number" ? BigInt(value) * 1000n : value;
  return {
    file_offset: 0n,
    meta_data: {
      type: type!,
      encodings: dictionaryBytes > 0 ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
      path_in_schema: [name],
      codec: "ZSTD",
      num_values: BigInt(column.rows),
      total_uncompressed_size: BigInt(column.uncompressedBytes),
      total_compressed_size: BigInt(bytes.length),
      data_page_offset: BigInt(start + dictionaryBytes),
      ...(dictionaryBytes > 0 && { dictionary_page_offset: BigInt(start) }),
      statistics: {
        null_count: BigInt(nulls),
        ...(min !== undefined && max !== undefined && { min_value: bound(min), max_value: bound(max) }),
      },
    },
  };
}

/** Puts row groups, each with the table's columns in their order, between a Parquet file's head and its footer. */
export function assembleFile(table: Table, groups: readonly (readonly EncodedColumn[])[]): ParquetFile {
  const schema = Object.entries(table.columns).map(
    ([name, { type }]): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...PARQUET_TYPES[type] }),
  );
  let offset = MAGIC.length;
  const rowGroups = groups.map(
    (columns): RowGroup => ({
      num_rows: BigInt(columns[0]!.rows),
      total_byte_size: BigInt(columns.reduce((sum, column) => sum + column.uncompressedBytes, 0)),
      columns: columns.map((column, at) => {
        offset += column.bytes.length;
        return describeChunk(column, schema[at]!, offset - column.bytes.length);
      }),
    }),
  );
  const rows = groups.reduce((sum, columns) => sum + columns[0]!.rows, 0);
  const footer = new ByteWriter();
  writeMetadata(footer, {
    version: 1,
    created_by: "Movelake version 1",
    schema: [{ name: table.name, num_children: schema.length }, ...schema],
    num_rows: BigInt(rows),
    row_groups: rowGroups,
    metadata_length: 0,
  });
  const statisticsAt = (at: number): ColumnStatistics =>
    groups.map((columns) => columns[at]!.statistics).reduce(mergeStatistics);
  return {
    parts: [MAGIC, ...groups.flat().map(({ bytes }) => bytes), footer.getBytes(), MAGIC],
    bytes: offset + footer.offset + MAGIC.length,
    rows,
    statistics: new Map(schema.map(({ name }, at) => [name, statisticsAt(at)])),
  };
}
