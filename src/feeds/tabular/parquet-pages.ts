import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { ColumnDecoder, DataReader, PageHeader } from "hyparquet/src/types.js";

/** Writers pad a page's last run to a whole block. */
const MAX_PADDING_VALUES = 4096;
const MAX_PAGE_BYTES = 2 ** 30;

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Walks the run-length and bit-packed runs that hold `count` values. */
function checkRuns(bytes: Uint8Array, bitWidth: number, count: number): void {
  const reader = readerOf(bytes);
  for (let seen = 0; seen < count && reader.offset < bytes.length; ) {
    const header = readVarInt(reader) >>> 0;
    const isPacked = header % 2 === 1;
    const length = (header >>> 1) * (isPacked ? 8 : 1);
    seen += length;
    if (seen > count + MAX_PADDING_VALUES) throw new Error("a run is longer than its page");
    // Even a run of values without bits takes a byte in hyparquet's reading.
    reader.offset += isPacked ? Math.max(1, (length * bitWidth) / 8) : Math.ceil(bitWidth / 8);
  }
}

function checkDataPage(stored: Uint8Array, header: PageHeader, column: ColumnDecoder, count: number): void {
  const levelWidth = 32 - Math.clz32(getMaxDefinitionLevel(column.schemaPath));
  const unpack = (bytes: Uint8Array, size: number): Uint8Array =>
    decompressPage(bytes, size, column.codec, column.compressors);
  const second = header.type === "DATA_PAGE_V2" ? header.data_page_header_v2 : undefined;
  let values: Uint8Array;
  if (second) {
    const levelBytes = second.repetition_levels_byte_length + second.definition_levels_byte_length;
    if (levelWidth > 0) checkRuns(stored.subarray(second.repetition_levels_byte_length), levelWidth, count);
    values = stored.subarray(levelBytes);
    if (second.is_compressed !== false && values.length > 0)
      values = unpack(values, header.uncompressed_page_size - levelBytes);
  } else {
    const page = unpack(stored, header.uncompressed_page_size);
    if (levelWidth > 0) checkRuns(page.subarray(4), levelWidth, count);
    values = levelWidth > 0 ? page.subarray(4 + readerOf(page).view.getUint32(0, true)) : page;
  }
  const encoding = (second ?? header.data_page_header)?.encoding ?? "";
  if (!/^RLE$|_DICTIONARY$/.test(encoding)) return;
  if (column.type === "BOOLEAN" || (second && encoding === "RLE")) checkRuns(values.subarray(4), 1, count);
  else if (values[0] || second) checkRuns(values.subarray(1), values[0] ?? 0, count);
}

/**
 * Throws when a page of a column claims more values than the column has. hyparquet would fill an array with them, and
 * one of a few hundred million ends the process.
 */
export function checkPages(chunk: Uint8Array, column: ColumnDecoder, rows: number): void {
  const reader = readerOf(chunk);
  for (let left = rows; left > 0 && reader.offset < chunk.length - 1; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: storedSize, uncompressed_page_size: size } = header;
    if (!(storedSize >= 0 && size >= 0 && size <= MAX_PAGE_BYTES)) throw new Error("a page has an impossible size");
    const stored = chunk.subarray(reader.offset, reader.offset + storedSize);
    reader.offset += storedSize;
    const isDictionary = header.type === "DICTIONARY_PAGE";
    const details = header.type === "DATA_PAGE" ? header.data_page_header : header.data_page_header_v2;
    const count = (isDictionary ? header.dictionary_page_header : details)?.num_values ?? -1;
    if (!(count >= 0 && count <= (isDictionary ? size * 8 : left))) throw new Error("a page has an impossible count");
    if (isDictionary) continue;
    checkDataPage(stored, header, column, count);
    left -= count;
  }
}
