import type { Stop } from "../../base/lifecycle.js";

/** `absent` is a 404 for a file that its feed need not have. */
export type PollOutcome =
  "ok" | "not_modified" | "absent" | "timeout" | "network_error" | "http_error" | "provider_error" | "undecodable";

/** What is known of a payload beside its bytes. It travels as JSON. */
export interface Envelope {
  feed: string;
  /** Which of the feed's sources, or which file of a GBFS system. */
  source: string;
  fetchedAt: number;
  /** Absent: the sink detects it. */
  format?: string | undefined;
  /** Only an `ok` record is decoded. The body of any other is the provider's error reply, or empty. */
  outcome: PollOutcome;
  attempt?: number | undefined;
  httpStatus?: number | undefined;
  durationMs?: number | undefined;
  error?: string | undefined;
}

export interface LogRecord {
  envelope: Envelope;
  body: Uint8Array;
}

export interface LogEntry extends LogRecord {
  /** Names an ordered stream for good: a log that is made anew has partitions of new names. */
  partition: string;
  /** Rises within a partition, not always by one. */
  offset: number;
}

/** The sink, as a log sees it. The lake keeps the offsets, so the log keeps none. */
export interface LogConsumer {
  /** Called when a partition is handed to this consumer. Resolves to the offset after the last one stored, or 0. */
  resume(partition: string): Promise<number>;
  /** Entries of one partition, in order. The next call waits for this one. */
  accept(entries: readonly LogEntry[]): Promise<void>;
  /** Called when partitions are taken away. What was accepted from them and is not yet stored may be dropped. */
  revoke(partitions: readonly string[]): Promise<void>;
}

/** The durable queue between sources and sinks. One feed's records stay in order. */
export interface Log {
  /** Resolves once the records would survive a crash. */
  append(records: readonly LogRecord[]): Promise<void>;
  /** Shares the partitions among all consumers of the same lake, each partition going to one. */
  consume(consumer: LogConsumer): Promise<Stop>;
  /** Hands over every record that is appended from now on, whoever else reads it. */
  tail(listener: (entries: readonly LogEntry[]) => Promise<void>): Promise<Stop>;
  /** Says that a partition's entries before `offset` are in the lake, so that the log may let go of them. */
  release(partition: string, offset: number): Promise<void>;
  close(): Promise<void>;
}
