import { randomUUID } from "node:crypto";
import kafkajs, { type Message, type PartitionMetadata } from "kafkajs";
import { UserError } from "../../../base/errors.js";
import { backoffMs, createSerializer, sleep } from "../../../base/lifecycle.js";
import { SECOND } from "../../../base/time.js";
import type { LogRecord } from "../log.js";
import { Client, reasonOf, typeOf } from "./client.js";
import { CHUNK_BYTES, CHUNK_HEADER, CHUNK_LIST_HEADER, type ChunkList, ENVELOPE_HEADER } from "./envelopes.js";
import type { KafkaSettings } from "./settings.js";
import { leaderOf, openTopic, type Topic } from "./topics.js";

interface Session {
  client: Client;
  topic: Promise<Topic>;
  /** Tries that are under way on it. */
  users: number;
}

interface Receipt {
  topics: { partitions: { baseOffset: string }[] }[];
}

/** Refusals that waiting doesn't cure. */
const FINAL = /SASL|AUTHORIZATION_FAILED|INVALID_TOPIC|TOO_LARGE|POLICY_VIOLATION/;
/** What a message adds to its batch beside its key, value and headers, generously. */
const MESSAGE_OVERHEAD_BYTES = 128;
const ALL_REPLICAS = -1;
const { CompressionTypes, Partitioners } = kafkajs;
const partitionByKey = Partitioners.DefaultPartitioner();

function isCompressed(body: Uint8Array): boolean {
  const [first, second] = body;
  return (first === 0x50 && second === 0x4b) || (first === 0x1f && second === 0x8b);
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function partitionOf(feed: string, { name, leaders }: Topic): number {
  const partitionMetadata = leaders.map((_, partitionId) => ({ partitionId }) as PartitionMetadata);
  return partitionByKey({ topic: name, partitionMetadata, message: { key: feed, value: null } });
}

/** Appends to Movelake's own topic. A feed's records go to one partition, one append after the other. */
export class Writer {
  private readonly turns = new Map<string, ReturnType<typeof createSerializer>>();
  private readonly closing = new AbortController();
  private session: Session | undefined;

  constructor(private readonly settings: KafkaSettings) {}

  async append(records: readonly LogRecord[]): Promise<void> {
    const deadline = Date.now() + this.settings.deliveryTimeoutMs;
    const feeds = new Set(records.map(({ envelope }) => envelope.feed));
    const appends = [...feeds].map((feed) => {
      const inTurn = this.turns.get(feed) ?? createSerializer();
      this.turns.set(feed, inTurn);
      const own = records.filter(({ envelope }) => envelope.feed === feed);
      return inTurn(() => this.appendFeed(feed, own, deadline));
    });
    await Promise.all(appends);
  }

  /** Appends that are under way finish their current try. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.turns.values()].map((inTurn) => inTurn(async () => undefined)));
    this.session?.client.close();
  }

  private async appendFeed(feed: string, records: readonly LogRecord[], deadline: number): Promise<void> {
    let batch: Message[] = [];
    let batchBytes = 0;
    const flush = async (): Promise<void> => {
      if (batch.length > 0) await this.send(feed, batch, true, deadline);
      batch = [];
      batchBytes = 0;
    };
    for (const { envelope, body } of records) {
      const header = Buffer.from(JSON.stringify(envelope));
      const size = body.length + header.length + feed.length + MESSAGE_OVERHEAD_BYTES;
      if (batchBytes + size > CHUNK_BYTES) await flush();
      if (size > CHUNK_BYTES) {
        await this.appendChunked(feed, header, body, deadline);
      } else {
        batch.push({ key: feed, value: bufferOf(body), headers: { [ENVELOPE_HEADER]: header } });
        batchBytes += size;
      }
    }
    await flush();
  }

  private async appendChunked(feed: string, header: Buffer, body: Uint8Array, firstDeadline: number): Promise<void> {
    const list: ChunkList = { id: randomUUID(), offsets: [] };
    let deadline = firstDeadline;
    let partition: number | undefined;
    for (let start = 0; start < body.length; start += CHUNK_BYTES) {
      const value = bufferOf(body.subarray(start, start + CHUNK_BYTES));
      const chunk = { key: feed, value, headers: { [CHUNK_HEADER]: list.id }, partition };
      const place = await this.send(feed, [chunk], !isCompressed(body), deadline);
      partition = place.partition;
      list.offsets.push(place.offset);
      deadline = Date.now() + this.settings.deliveryTimeoutMs;
    }
    const headers = { [ENVELOPE_HEADER]: header, [CHUNK_LIST_HEADER]: JSON.stringify(list) };
    await this.send(feed, [{ key: feed, value: null, headers, partition }], false, deadline);
  }

  /** A try whose reply is lost is made again. The rows of such a double are dropped by their natural key. */
  private async send(
    feed: string,
    messages: Message[],
    compress: boolean,
    deadline: number,
  ): Promise<{ partition: number; offset: number }> {
    const compression = compress ? CompressionTypes.GZIP : CompressionTypes.None;
    for (let attempt = 0; ; attempt++) {
      const session = this.currentSession();
      session.users++;
      try {
        const topic = await session.topic;
        const partition = (messages[0]?.partition ?? partitionOf(feed, topic)) % topic.leaders.length;
        const topicData = [{ topic: topic.name, partitions: [{ partition, messages }] }];
        const receipt: Receipt = await session.client.call(leaderOf(topic, partition), (broker) =>
          broker.produce({ topicData, acks: ALL_REPLICAS, compression }),
        );
        return { partition, offset: Number(receipt.topics[0]!.partitions[0]!.baseOffset) };
      } catch (cause) {
        if (this.session === session) this.session = undefined;
        if (FINAL.test(typeOf(cause) ?? "") || Date.now() >= deadline || this.closing.signal.aborted) {
          const { brokers, topic } = this.settings;
          const message = `Kafka at ${brokers.join(", ")} did not take a record for the topic ${topic}: ${reasonOf(cause)}`;
          throw new UserError("UNAVAILABLE", message, { cause });
        }
      } finally {
        // Not sooner: cutting off another feed's request, which may have been taken, would have it sent twice.
        if (--session.users === 0 && session !== this.session) session.client.close();
      }
      await sleep(backoffMs(attempt, 100, 2 * SECOND), this.closing.signal);
    }
  }

  private currentSession(): Session {
    if (!this.session) {
      const client = new Client(this.settings);
      this.session = { client, users: 0, topic: openTopic(client, this.settings.topic, this.settings) };
    }
    return this.session;
  }
}
