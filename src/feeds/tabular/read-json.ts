import { isUtf8 } from "node:buffer";
import { messageOf, UserError } from "../../base/errors.js";
import { Batch, type DecodeOptions, type Input } from "../format.js";
import { parseJson } from "../json.js";
import { ItemSplitter } from "../json-items.js";
import { RowFault } from "./cells.js";
import { createLegacyDecoder } from "./code-page.js";
import { utf8Chunks } from "./encoding.js";
import { type Layout, ROWS_PER_BATCH, type RowSource, requirePositions } from "./layout.js";
import { flatten, RecordReader } from "./records.js";

const RECORDS_THAT_SHOW_THE_COLUMNS = 200;
/** A list of records that is the first list in a wrapper object, as GeoJSON and many exports have it. */
const WRAPPER =
  /^\s*\{(?:[^{[\]}]|\{(?:[^{[\]}]|\{[^{[\]}]*\})*\})*?"(?:features|data|records|rows|items|results|buses|trains|vehicles|\w{0,20}(?:positions|locations))"\s*:\s*\[\s*(?=\{)/i;

/** Whether text is JSON, perhaps below a comment or inside the code fence that it was copied with. */
export function looksLikeJson(text: string): boolean {
  return /^\s*((```|\/\/|#).*[\r\n]\s*){0,5}(\{|\[\s*[{\]])/.test(text);
}

function wrapperLength(text: string): number {
  const isLines = /^\s*\{.*\}[ \t]*[\r\n]+\{/.test(text);
  return isLines ? 0 : (WRAPPER.exec(text.slice(0, 4096))?.[0].length ?? 0);
}

/** The names in the first records of some JSON, which may stop anywhere. */
export function openingNames(text: string): string[] {
  const names = new Set<string>();
  for (const item of new ItemSplitter()
    .write(text.slice(wrapperLength(text)))
    .slice(0, RECORDS_THAT_SHOW_THE_COLUMNS)) {
    try {
      for (const name of flatten(parseJson(item)).names) names.add(name);
    } catch {
      // A damaged record shows no names. It is rejected when its turn comes.
    }
  }
  return [...names];
}

/** Each record's bytes, one character to a byte, with the chunk that it ended in. */
async function* itemsOf(chunks: AsyncIterable<Buffer>): AsyncIterable<{ items: string[]; chunk: Buffer }> {
  const splitter = new ItemSplitter();
  let chunk: Buffer = Buffer.alloc(0);
  let skipped: number | undefined;
  // What follows a wrapper's list is its other members, not records.
  const records = (items: string[]): string[] =>
    items.filter((item) => (skipped ? item.startsWith("{") : !/^(```|\/\/|#)/.test(item)));
  for await (chunk of chunks) {
    const text = chunk.toString("latin1").replace(/\r(?!\n)/g, "\n");
    const from = skipped === undefined ? wrapperLength(text) : 0;
    skipped ??= from;
    yield { items: records(splitter.write(text.slice(from))), chunk };
  }
  yield { items: records(splitter.end()), chunk };
}

/** JSON objects, flat or nested: one to a line, or in a list. */
export function jsonRows<Name extends string>(
  input: Input,
  layout: Layout<Name>,
  options: DecodeOptions,
): RowSource<Name> {
  return async function* (onRow, purpose) {
    const reader = new RecordReader("Record", layout, options);
    const decodeLegacy = createLegacyDecoder(options);
    let batch = new Batch();
    let count = 0;
    for await (const { items, chunk } of itemsOf(utf8Chunks(input.chunks(purpose), options.encoding))) {
      if (count === 0 && items.length > 0) {
        const names = openingNames(
          Buffer.from(items.slice(0, RECORDS_THAT_SHOW_THE_COLUMNS).join("\n"), "latin1").toString(),
        );
        if (names.length > 0) requirePositions(names, layout, options);
      }
      for (let item of items) {
        const place = `Record ${++count}`;
        let record: unknown;
        try {
          const bytes = /[\x80-\xff]/.test(item) ? Buffer.from(item, "latin1") : undefined;
          if (bytes) item = isUtf8(bytes) ? bytes.toString() : decodeLegacy(bytes, chunk, place);
          record = parseRecord(item);
        } catch (error) {
          if (!(error instanceof RowFault)) throw error;
          batch.reject(error.reason, `${place}: ${error.detail}`, item);
        }
        if (record !== undefined) reader.read(flatten(record), count, onRow, batch, () => item);
        if (count % ROWS_PER_BATCH !== 0) continue;
        yield batch;
        batch = new Batch();
      }
    }
    if (batch.size > 0) yield batch;
  };
}

function parseRecord(item: string): unknown {
  try {
    // The byte-order mark of another file that was appended.
    return item === "\ufeff" ? undefined : parseJson(item);
  } catch (error) {
    throw error instanceof UserError ? new RowFault("bad_row", messageOf(error)) : error;
  }
}
