import { messageOf, UserError } from "../../base/errors.js";
import type { DecodeOptions, Format, Input } from "../../feeds/format.js";
import { headOf } from "../../feeds/input.js";
import { detectFormat, formatNamed } from "../../feeds/registry.js";
import type { Lake } from "../../lake/lake.js";
import type { Table } from "../../lake/tables/table.js";
import { Intake, Tally } from "../sink/intake.js";
import type { WalkItem } from "./walk.js";

// A larger file that fails is not copied into `rejects`: it is still where the user keeps it.
const MAX_REJECTED_FILE_BYTES = 2 ** 20;

export interface ImportOptions {
  feed: string;
  /** Default: detected for each file. */
  format?: Format | undefined;
  reading?: DecodeOptions;
  secrets?: readonly string[];
  /** Once it aborts, no further batch is read. What has been read is committed. */
  signal?: AbortSignal;
  /** Counts as the import goes, for showing progress. */
  tally?: Tally;
}

export interface ImportSummary {
  /** Files that were read to their end. */
  files: number;
  failures: { name: string; message: string }[];
  tally: Tally;
  /** Rows that the lake didn't have. */
  added: Map<Table, number>;
}

/** Decodes inputs straight into the lake, in bounded memory. A file that fails doesn't stop the others. */
export async function importInputs(
  lake: Lake,
  items: AsyncIterable<WalkItem> | Iterable<WalkItem>,
  options: ImportOptions,
): Promise<ImportSummary> {
  const { feed, reading = {}, signal, tally = new Tally() } = options;
  const summary: ImportSummary = { files: 0, failures: [], tally, added: new Map() };
  const intake = new Intake(lake, options.secrets ?? []);
  let committing: Promise<void> = Promise.resolve();
  const flush = async (): Promise<void> => {
    await committing;
    committing = intake
      .swap()
      .commit()
      .then((added) => {
        for (const [table, count] of added) summary.added.set(table, (summary.added.get(table) ?? 0) + count);
      });
    committing.catch(() => undefined);
  };
  const onFull = async (): Promise<void> => {
    await flush();
    signal?.throwIfAborted();
  };

  const importOne = async (input: Input, receivedAt: number): Promise<{ error: unknown } | undefined> => {
    const format = await formatOf(input, options).catch((error: unknown) => ({ error }));
    if ("error" in format) return format;
    const known = await intake.timetables.of(feed);
    const timezone = reading.timezone ?? known.timezone;
    // A stored timetable is read again, since that is how one with a dropped file is made whole.
    const context = { ...reading, timezone, receivedAt, source: "", knownTimetables: known.decodedIds };
    return intake.take({ feed, input, format, context, givenTimezone: reading.timezone }, { tally, onFull });
  };

  try {
    let receivedAt = 0;
    for await (const item of items) {
      signal?.throwIfAborted();
      // Versions of a timetable are ordered by this time, so no two files share it.
      receivedAt = Math.max(receivedAt + 1, lake.clock());
      const failure = "error" in item ? item : await importOne(item.input, receivedAt);
      if (!failure) {
        summary.files += 1;
        continue;
      }
      const message = messageOf(failure.error);
      summary.failures.push({ name: item.name, message });
      if ("input" in item) {
        const content = await contentOf(item.input);
        intake.reject(feed, [{ reason: "undecodable", detail: message, content }], item.name, receivedAt);
      }
    }
  } catch (error) {
    if (error !== signal?.reason) throw error;
  }
  await flush();
  await committing;
  return summary;
}

async function formatOf(input: Input, { format, reading }: ImportOptions): Promise<Format> {
  return (
    format ??
    detectFormat(input).catch((error: unknown) => {
      // Only a position log takes a column map, and its own header is then unlikely to be recognised.
      if (reading?.columns && error instanceof UserError) return formatNamed("positions");
      throw error;
    })
  );
}

async function contentOf(input: Input): Promise<Uint8Array | string> {
  const head = await headOf(input, MAX_REJECTED_FILE_BYTES + 1).catch(() => undefined);
  return head && head.length <= MAX_REJECTED_FILE_BYTES ? head : `The content is in the file ${input.name}.`;
}
