// How a record lies in Movelake's own topic: the payload is the message's value, and the envelope is a header.
// A payload too big for one message is sent as chunks, and then a message that lists their offsets. Chunks of several
// pollers may interleave and a sink may resume between them, so a reader goes back for the chunks that a list names.
import { z } from "zod";
import { messageOf } from "../../../base/errors.js";
import { isFeedId } from "../../../base/feed-id.js";
import type { Envelope, LogRecord, PollOutcome } from "../log.js";
import { type Message, payloadOf, sentAt } from "./batches.js";

export const ENVELOPE_HEADER = "movelake-envelope";
export const CHUNK_HEADER = "movelake-chunk-of";
export const CHUNK_LIST_HEADER = "movelake-chunks";
/** A broker's default limit is 1 MiB for a batch. */
export const CHUNK_BYTES = 900_000;
/** Where the rejects of messages that name no feed are kept. */
const NO_FEED = "unknown";

/** An odd figure beside the payload is no reason to refuse the payload. */
const figure = z.int32().optional().catch(undefined);
// Fields and outcomes that a newer poller adds pass through.
const envelopeSchema: z.ZodType<Envelope> = z.looseObject({
  feed: z.string().refine(isFeedId),
  source: z.string(),
  fetchedAt: z.number().min(0).max(Date.UTC(9999, 0)),
  format: z.string().optional(),
  outcome: z.custom<PollOutcome>((outcome) => typeof outcome === "string"),
  attempt: figure,
  httpStatus: figure,
  durationMs: figure,
  error: z.string().optional(),
});

const chunkListSchema = z.object({ id: z.string(), offsets: z.array(z.int().min(0)) });
export type ChunkList = z.infer<typeof chunkListSchema>;

function parseHeader<T>(name: string, text: string | undefined, schema: z.ZodType<T>): T {
  if (text === undefined) throw new Error(`it has no ${name} header`);
  const { data, error } = schema.safeParse(JSON.parse(text));
  if (error) throw new Error(`its ${name} header has a bad ${error.issues[0]?.path.join(".") || "value"}`);
  return data;
}

function poison(message: Message, topic: string, fault: string, feed: string = NO_FEED): LogRecord {
  const fetchedAt = sentAt(message.timestamp);
  const error = `A message in the topic ${topic} cannot be read: ${fault}`;
  return { envelope: { feed, source: topic, fetchedAt, outcome: "undecodable", error }, body: payloadOf(message) };
}

/** Undefined for a chunk. A message that makes no sense gives a record that the sink will reject. */
export async function recordOf(
  message: Message,
  topic: string,
  messageAt: (offset: number) => Promise<Message | undefined>,
): Promise<LogRecord | undefined> {
  if (message.fault !== undefined) return poison(message, topic, message.fault);
  if (message.headers?.has(CHUNK_HEADER)) return undefined;
  const listed = message.headers?.get(CHUNK_LIST_HEADER);
  let envelope: Envelope;
  let list: ChunkList;
  try {
    envelope = parseHeader(ENVELOPE_HEADER, message.headers?.get(ENVELOPE_HEADER), envelopeSchema);
    if (listed === undefined) return { envelope, body: payloadOf(message) };
    list = parseHeader(CHUNK_LIST_HEADER, listed, chunkListSchema);
  } catch (error) {
    return poison(message, topic, messageOf(error));
  }
  const chunks: Buffer[] = [];
  for (const [index, offset] of list.offsets.entries()) {
    const isInOrder = offset < (list.offsets[index + 1] ?? message.offset);
    const chunk = isInOrder ? await messageAt(offset) : undefined;
    if (chunk?.headers?.get(CHUNK_HEADER) !== list.id) {
      return poison(message, topic, `its chunk at offset ${offset} is gone`, envelope.feed);
    }
    chunks.push(payloadOf(chunk));
  }
  return { envelope, body: Buffer.concat(chunks) };
}
