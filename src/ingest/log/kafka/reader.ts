import { sleep } from "../../../base/lifecycle.js";
import type { Logger } from "../../../base/logger.js";
import { SECOND } from "../../../base/time.js";
import type { LogEntry } from "../log.js";
import { decodeBatches, type Message } from "./batches.js";
import { Client } from "./client.js";
import { recordOf } from "./envelopes.js";
import { type Fetched, fetchRecords, type Position } from "./fetch.js";
import { Outage } from "./outage.js";
import { plainEntries } from "./plain-messages.js";
import type { ForeignTopic, KafkaSettings } from "./settings.js";
import { edgeOf, leaderOf, openTopic, type Topic } from "./topics.js";

export interface Context {
  settings: KafkaSettings;
  logger: Logger;
}

/** A topic to read: Movelake's own, or someone else's for one feed. */
export interface Subscription {
  topic: string;
  foreign?: ForeignTopic;
}

export interface Reading {
  subscription: Subscription;
  topic: Topic;
  /** Moved on as entries are delivered. */
  positions: Position[];
  deliver(entries: readonly LogEntry[]): Promise<void>;
}

/** A partition's part of a reply, and the offset that follows it. */
interface Share {
  entries: LogEntry[];
  next: number;
}

const LONG_POLL_MS = 5 * SECOND;
const TOPIC_CHECK_MS = 15 * SECOND;
/** After a fetch smaller than this, a foreign topic gets a moment to fill, so that rows come in runs. */
const TRICKLE_BYTES = 64 << 10;
const TRICKLE_PAUSE_MS = 200;

/** By the topic's id, so that the offsets of a topic that was deleted never apply to its namesake. */
export function partitionName({ foreign }: Subscription, topic: Topic, partition: number): string {
  return ["kafka", topic.id, partition, ...(foreign ? [foreign.feed] : [])].join("-");
}

/** Carries the failure of a delivery past the retries, which are for Kafka's own. */
class DeliveryFailure extends Error {}

class TopicChanged extends Error {}

/** Reads some partitions over one set of connections, until anything fails. */
class Session {
  /** The last records of a foreign topic, whose memory the next entries take: new buffers set off garbage collections. */
  private spare: Buffer | undefined;

  constructor(
    private readonly context: Context,
    private readonly client: Client,
    private readonly reading: Reading,
    private readonly outage: Outage,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<void> {
    const topic = await this.currentTopic();
    const leaders = new Set(this.reading.positions.map(({ partition }) => topic.leaders[partition]));
    const ended = new AbortController();
    const end = (): void => ended.abort();
    this.signal.addEventListener("abort", end);
    if (this.signal.aborted) end();
    const loops = [...leaders].map(async (leader) => {
      // The other partitions are read for a while before the lack of a leader ends the session.
      if (!leader) await sleep(LONG_POLL_MS, ended.signal);
      await this.readFromLeader(
        topic,
        this.reading.positions.filter(({ partition }) => topic.leaders[partition] === leader),
      );
    });
    try {
      await Promise.all([...loops, this.watchTopic(ended.signal)]);
    } catch (error) {
      end();
      this.signal.removeEventListener("abort", end);
      this.client.close();
      const failures = await Promise.all(loops.map((loop) => loop.catch((failure: unknown) => failure)));
      throw failures.find((failure) => failure instanceof DeliveryFailure) ?? error;
    }
  }

  private async currentTopic(): Promise<Topic> {
    const known = this.reading.topic;
    const topic = await openTopic(this.client, known.name, this.context.settings);
    if (topic.id !== known.id || topic.leaders.length !== known.leaders.length) throw new TopicChanged();
    return topic;
  }

  /** No fetch tells of partitions that were added. */
  private async watchTopic(ended: AbortSignal): Promise<void> {
    for (;;) {
      await sleep(TOPIC_CHECK_MS, ended);
      await this.currentTopic();
    }
  }

  private async readFromLeader(topic: Topic, positions: Position[]): Promise<void> {
    const leader = leaderOf(topic, positions[0]!.partition);
    const fetchFrom = (next: readonly Position[]): Promise<Fetched[]> =>
      fetchRecords(this.client, leader, topic.id, next, LONG_POLL_MS);
    for (let coming = fetchFrom(positions); ; ) {
      const replies = await coming;
      this.outage.end();
      const shares = new Map<Position, Share>();
      for (const fetched of replies) {
        const position = positions.find(({ partition }) => partition === fetched.partition)!;
        if (fetched.isOutOfRange) await this.moveIntoRange(topic, position);
        else shares.set(position, await this.shareOf(topic, fetched, position));
      }
      // A full reply favours the partitions that are asked for first.
      positions.push(positions.shift()!);
      const next = positions.map((position) => ({
        ...position,
        offset: shares.get(position)?.next ?? position.offset,
      }));
      const bytes = replies.reduce((sum, { records }) => sum + records.length, 0);
      const isTrickle = this.reading.subscription.foreign && bytes < TRICKLE_BYTES;
      // The broker works on the next reply while this one is delivered.
      coming = isTrickle ? sleep(TRICKLE_PAUSE_MS, this.signal).then(() => fetchFrom(next)) : fetchFrom(next);
      coming.catch(() => undefined);
      for (const [position, share] of shares) if (!this.signal.aborted) await this.deliver(share, position);
    }
  }

  private async shareOf(topic: Topic, fetched: Fetched, position: Position): Promise<Share> {
    const { subscription } = this.reading;
    const { messages, next } = decodeBatches(fetched, position.offset);
    const partition = partitionName(subscription, topic, position.partition);
    if (subscription.foreign) {
      const { spare } = this;
      this.spare = fetched.records;
      return { entries: plainEntries(messages, subscription.foreign, partition, spare), next };
    }
    const entries: LogEntry[] = [];
    const messageAt = this.finderOf(topic, position.partition, messages);
    for (const message of messages) {
      const record = await recordOf(message, topic.name, messageAt);
      if (record) entries.push({ ...record, partition, offset: message.offset });
    }
    return { entries, next };
  }

  private async deliver({ entries, next }: Share, position: Position): Promise<void> {
    try {
      if (entries.length > 0) await this.reading.deliver(entries);
    } catch (cause) {
      throw new DeliveryFailure("A delivery failed", { cause });
    }
    position.offset = next;
  }

  /** Looks earlier messages up, fetching only those that aren't at hand. */
  private finderOf(
    topic: Topic,
    partition: number,
    atHand: Message[],
  ): (offset: number) => Promise<Message | undefined> {
    let refetched: Message[] = [];
    return async (offset) => {
      const isWanted = (message: Message): boolean => message.offset === offset;
      const found = atHand.find(isWanted) ?? refetched.find(isWanted);
      if (found) return found;
      const [fetched] = await fetchRecords(
        this.client,
        leaderOf(topic, partition),
        topic.id,
        [{ partition, offset }],
        0,
      );
      // A broker that throttles a client answers with nothing.
      if (!fetched || (fetched.records.length === 0 && !fetched.isOutOfRange)) throw new Error("A chunk was withheld");
      refetched = decodeBatches(fetched, offset).messages;
      return refetched.find(isWanted);
    };
  }

  private async moveIntoRange(topic: Topic, position: Position): Promise<void> {
    const { partition, offset } = position;
    const start = await edgeOf(this.client, topic, partition, "start");
    const end = await edgeOf(this.client, topic, partition, "end");
    const place = { topic: topic.name, partition, offset, start, end };
    if (offset > end) {
      const fix =
        "Delete the topic, so that it is made anew: messages at offsets that the lake has seen are passed over.";
      this.context.logger.error(place, `Kafka has lost the end of a partition. ${fix}`);
    } else if (offset > 0) {
      this.context.logger.warn(place, "Kafka's retention removed messages before they were read");
    }
    position.offset = Math.min(Math.max(offset, start), end);
  }
}

/**
 * Delivers partitions from their positions on, through any outage. Resolves when `signal` aborts, or when the topic
 * has been made anew or given more partitions. Rejects when a delivery does.
 */
export async function readPartitions(context: Context, reading: Reading, signal: AbortSignal): Promise<void> {
  const outage = new Outage(context.logger, `Reading the topic ${reading.topic.name}`, signal);
  while (!signal.aborted) {
    const client = new Client(context.settings, signal);
    try {
      await new Session(context, client, reading, outage, signal).run();
    } catch (error) {
      client.close();
      if (error instanceof TopicChanged) return;
      if (error instanceof DeliveryFailure) throw error.cause;
      await outage.sitOut(error);
    }
  }
}
