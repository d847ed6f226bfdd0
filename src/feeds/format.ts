import type { AnyRow, NewRow, Table } from "../lake/tables/table.js";

/** Bytes to decode: a reply, a message, a file or a member of an archive. It can be read more than once. */
export interface Input {
  /** A file's name, or the name of the source. For messages and hints only: content decides the format. */
  name: string;
  /** From the first byte, each time it is called. Already decompressed. A `survey` doesn't count as progress. */
  chunks(purpose?: "survey"): AsyncIterable<Uint8Array>;
  /** All at once. Throws a `UserError` when that is more than the limit on a payload. */
  bytes(): Promise<Uint8Array>;
  /** Present when the input is a GTFS timetable in a folder or archive: its files, by names such as `stops.txt`. */
  members?: ReadonlyMap<string, Input>;
  /** Present when any part can be read without the rest, which Parquet needs. */
  randomAccess?: RandomAccess;
}

export interface RandomAccess {
  size: number;
  /** Includes `start`, excludes `end`. */
  read(start: number, end: number, purpose?: "survey"): Promise<Uint8Array>;
}

/** What the user may say about a feed's data, by flag or in the configuration. */
export interface DecodeOptions {
  /** IANA zone of times that have no offset. */
  timezone?: string | undefined;
  /** What OpenWeather was asked for: `standard`, `metric` or `imperial`. For SUMO's fuel: `mg` or `ml`. */
  units?: string | undefined;
  /** The instant of a simulation's second 0. */
  start?: number | undefined;
  /** Settles dates such as 03/04/2024. */
  dateOrder?: "dmy" | "mdy" | undefined;
  /** Names a legacy code page. */
  encoding?: string | undefined;
  /** Settles numbers such as 1,234. */
  decimal?: "." | "," | undefined;
  /** Our column name → the file's. */
  columns?: Readonly<Record<string, string>> | undefined;
}

export interface DecodeContext extends DecodeOptions {
  /** When a live payload arrived: the clock that reports are checked against. Absent for a file. */
  fetchedAt?: number | undefined;
  /** When the input reached Movelake, by fetch or by import. Never a report's time, and never the clock for a file. */
  receivedAt: number;
  /** Which of the feed's sources it came from, such as `positions` or `station_status`. Empty for a file. */
  source: string;
  /** Timetable versions that the feed already has. Their parts need not be decoded again. */
  knownTimetables: ReadonlySet<string>;
}

export interface Reject {
  /** A short code in snake case, by which rejects are counted: `bad_time`, `future_time`, `missing_id`… */
  reason: string;
  detail: string;
  /** The refused row or payload, whole. */
  content: string | Uint8Array;
}

/** Some of an input's rows and rejects. A large input yields many, of at most about 20,000 rows each. */
export class Batch {
  readonly tables = new Map<Table, AnyRow[]>();
  readonly rejects: Reject[] = [];

  /** The list to push a table's rows onto. */
  rows<T extends Table>(table: T): NewRow<T>[] {
    let rows = this.tables.get(table);
    if (!rows) {
      rows = [];
      this.tables.set(table, rows);
    }
    return rows as NewRow<T>[];
  }

  reject(reason: string, detail: string, content: string | Uint8Array): void {
    this.rejects.push({ reason, detail, content });
  }

  get size(): number {
    let size = this.rejects.length;
    for (const rows of this.tables.values()) size += rows.length;
    return size;
  }
}

/** The start of an input, for telling formats apart. */
export interface Sample {
  name: string;
  /** Up to 64 KiB. */
  bytes: Uint8Array;
  /** Those bytes as text, without a byte-order mark. */
  text: string;
}

/** An error that a provider put in its reply, and what a poller should do about it. */
export interface ProviderFault {
  /** `retry`: try again now, with back-off. `wait`: leave the provider alone for `waitMs`. `stop`: it needs a person. */
  reaction: "retry" | "wait" | "stop";
  message: string;
  waitMs?: number;
}

export interface Reply {
  status: number;
  body: Uint8Array;
  /** When it arrived. */
  fetchedAt: number;
}

export interface Format {
  /** The value of `--format` and of a feed's `format`. */
  name: string;
  description: string;
  /** How often to poll when the configuration doesn't say. */
  defaultIntervalMs?: number;
  /** The zone that the format implies. */
  timezone?: string;
  detect(sample: Sample): boolean;
  /** Recognises an error reply, whatever its HTTP status. Runs on the poller's thread, so it skips large bodies. */
  fault?(reply: Reply): ProviderFault | undefined;
  /**
   * A bad row becomes a reject. An input that can't be read at all, is an error reply, or is ambiguous throws a
   * `UserError("BAD_INPUT")` that names the cause and the flag that settles it.
   */
  decode(input: Input, context: DecodeContext): AsyncIterable<Batch>;
}
