import { createHash } from "node:crypto";
import { UserError } from "../../base/errors.js";
import { decodeText } from "../../base/text.js";
import type { DecodeOptions, Input } from "../format.js";
import { headOf } from "../input.js";
import { notAFeed } from "../json.js";
import type { Layout, RowSource } from "../tabular/layout.js";
import { csvRows } from "../tabular/read-csv.js";
import { isZip, listZipBytes } from "../zip.js";
import { findTimetables } from "./members.js";

const REQUIRED_FILES = ["stops.txt", "routes.txt", "trips.txt", "stop_times.txt"];
const BLANK_FILE_BYTES = 1024;

/** The columns that every part of a timetable version has. */
export interface Version {
  timetable_id: string;
  recorded_at: number;
}

export interface TimetableFiles {
  members: ReadonlyMap<string, Input>;
  options: DecodeOptions;
}

async function unzip(input: Input): Promise<ReadonlyMap<string, Input>> {
  const head = await headOf(input, 4096);
  if (!isZip(head) && /\.txt$/i.test(input.name)) {
    throw new UserError("BAD_INPUT", "It is one file of a GTFS timetable. Import the whole folder or zip.");
  }
  if (!isZip(head)) throw notAFeed(decodeText(head), "a zipped GTFS timetable");
  const timetables = findTimetables(await listZipBytes(await input.bytes()));
  const [files] = timetables.values();
  if (!files) throw new UserError("BAD_INPUT", `It is a zip file without a timetable's ${REQUIRED_FILES.join(", ")}.`);
  if (timetables.size > 1) {
    const folders = [...timetables.keys()].join(", ");
    throw new UserError("BAD_INPUT", `It holds several timetables (${folders}). Give each a feed of its own.`);
  }
  const bytes = (): Promise<Uint8Array> => Promise.reject(new Error("A timetable's files are only streamed."));
  return new Map([...files].map(([name, { chunks }]) => [name, { name, chunks, bytes }]));
}

/** A timetable's files, without those that exporters write for unused tables: blank, or a header of any kind alone. */
export async function membersOf(input: Input): Promise<ReadonlyMap<string, Input>> {
  const members = new Map(input.members ?? (await unzip(input)));
  for (const [name, member] of members) {
    const head = await headOf(member, BLANK_FILE_BYTES);
    if (head.length === BLANK_FILE_BYTES) continue;
    const text = decodeText(head).trim();
    if (REQUIRED_FILES.includes(name) ? text === "" : !/[\r\n]/.test(text)) members.delete(name);
  }
  const missing = REQUIRED_FILES.filter((name) => !members.has(name));
  if (missing.length === 0) return members;
  throw new UserError("BAD_INPUT", `The timetable is incomplete: ${missing.join(" and ")} is missing or empty.`);
}

/** The same for a folder and for any zip of it, whatever its order, dates and compression. */
export async function contentHash(members: ReadonlyMap<string, Input>): Promise<string> {
  const whole = createHash("sha256");
  for (const name of [...members.keys()].sort()) {
    const part = createHash("sha256");
    for await (const chunk of members.get(name)!.chunks("survey")) part.update(chunk);
    whole.update(`${name}\0`).update(part.digest());
  }
  return whole.digest("hex").slice(0, 16);
}

/** The layout of a timetable's file. `needed` are the columns without which its rows mean nothing. */
export function gtfsLayout<Name extends string>(
  file: string,
  needed: readonly Name[],
  others: readonly Name[],
): Layout<Name> {
  const names = [...needed, ...others];
  return {
    what: file,
    columns: Object.fromEntries(names.map((name) => [name, [] as string[]])) as Record<Name, string[]>,
    required: needed.map((name) => [name]),
    decimals: names.filter((name) => /_(lat|lon|traveled)$/.test(name)),
    shortRows: true,
  };
}

/** Throws `error`, with the name of the file that it is about. */
export function throwInFile(file: string, error: unknown): never {
  if (!(error instanceof UserError) || error.message.startsWith(file)) throw error;
  throw new UserError(error.code, `${file}: ${error.message}`);
}

/** The rows of one file, or none if the timetable lacks it. Messages name the file. */
export function rowsOf<Name extends string>(
  { members, options }: TimetableFiles,
  layout: Layout<Name>,
): RowSource<Name> {
  return async function* (onRow, purpose) {
    const member = members.get(layout.what);
    if (!member) return;
    try {
      for await (const batch of csvRows(member, layout, { ...options, columns: undefined })(onRow, purpose)) {
        for (const reject of batch.rejects) reject.detail = `${layout.what}: ${reject.detail}`;
        yield batch;
      }
    } catch (error) {
      throwInFile(layout.what, error);
    }
  };
}
