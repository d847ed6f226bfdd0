import { compress, init } from "@bokuweb/zstd-wasm";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { ColumnValues } from "./columns.js";
import { definitionLevels, encodeValues } from "./encodings.js";
import { type ColumnStatistics, statisticsOf } from "./statistics.js";

await init();

type PageHeader = Parameters<typeof writePageHeader>[1];

/** WebAssembly's memory never shrinks, so a huge page, such as a rejected payload, becomes several zstd frames. */
const FRAME_BYTES = 4 * 2 ** 20;
/** Leaves out the entropy coding, which takes twice the time on floating-point numbers and gains nothing. */
const FAST_LEVEL = -1;

export interface EncodedColumn {
  /** A data page, after a dictionary's page when it has one. */
  bytes: Uint8Array;
  dictionaryBytes: number;
  uncompressedBytes: number;
  rows: number;
  statistics: ColumnStatistics;
}

interface Page {
  parts: Uint8Array[];
  bytes: number;
  uncompressedBytes: number;
}

function pageOf(body: Uint8Array, level: number, kind: Omit<PageHeader, `${string}_page_size`>): Page {
  const frames = Array.from({ length: Math.ceil(body.length / FRAME_BYTES) }, (_, at) =>
    compress(body.subarray(at * FRAME_BYTES, (at + 1) * FRAME_BYTES), level),
  );
  const size = frames.reduce((sum, frame) => sum + frame.length, 0);
  const header = new ByteWriter(48);
  writePageHeader(header, { ...kind, uncompressed_page_size: body.length, compressed_page_size: size });
  return {
    parts: [header.getBytes(), ...frames],
    bytes: header.offset + size,
    uncompressedBytes: header.offset + body.length,
  };
}

function pagesOf(column: ColumnValues): { dictionary: Page | undefined; data: Page } {
  const { dictionary, data } = encodeValues(column);
  const plainLevel = column.type === "double" ? FAST_LEVEL : 1;
  return {
    dictionary:
      dictionary &&
      pageOf(dictionary.bytes, plainLevel, {
        type: "DICTIONARY_PAGE",
        dictionary_page_header: { num_values: dictionary.count, encoding: "PLAIN" },
      }),
    data: pageOf(Buffer.concat([...definitionLevels(column), ...data]), dictionary ? 1 : plainLevel, {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: column.length,
        encoding: dictionary ? "RLE_DICTIONARY" : "PLAIN",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    }),
  };
}

export function encodeColumn(column: ColumnValues): EncodedColumn {
  const { dictionary, data } = pagesOf(column);
  return {
    bytes: Buffer.concat([...(dictionary?.parts ?? []), ...data.parts]),
    dictionaryBytes: dictionary?.bytes ?? 0,
    uncompressedBytes: (dictionary?.uncompressedBytes ?? 0) + data.uncompressedBytes,
    rows: column.length,
    statistics: statisticsOf(column),
  };
}
