import { setMaxListeners } from "node:events";
import { createSerializer, sleep } from "../../../base/lifecycle.js";
import { SECOND } from "../../../base/time.js";
import type { LogConsumer, LogEntry } from "../log.js";
import { Client, reasonOf, typeOf } from "./client.js";
import { callsForRejoin, Membership } from "./membership.js";
import { Outage } from "./outage.js";
import { type Context, partitionName, readPartitions, type Subscription } from "./reader.js";
import { openTopic, type Topic } from "./topics.js";

const REFUSED_TOPIC_RETRY_MS = 30 * SECOND;
const FAILED_SINK_PAUSE_MS = 2 * SECOND;

/** Feeds one sink with its share of the partitions, generation after generation of the group. */
export class GroupConsumer {
  private readonly stopping = new AbortController();
  private readonly membership: Membership;
  private readonly oneAtATime = createSerializer();
  /** For each partition that the sink holds now, how to tell the group of its progress. */
  private readonly held = new Map<string, (offset: number) => Promise<void>>();
  private readonly running: Promise<void>;

  constructor(
    private readonly context: Context,
    private readonly subscriptions: readonly Subscription[],
    private readonly consumer: LogConsumer,
  ) {
    this.membership = new Membership(context.settings);
    this.running = this.run();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
    await this.membership.leave();
  }

  release(partition: string, offset: number): void {
    this.held
      .get(partition)?.(offset)
      .catch(() => undefined);
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const outage = new Outage(this.context.logger, "Consuming from Kafka", signal);
    while (!signal.aborted) {
      const client = new Client(this.context.settings, signal);
      try {
        try {
          await this.consumeGeneration(client, outage);
        } finally {
          client.close();
          // When stopping, the sink keeps what it has accepted, in order to store it.
          if (!signal.aborted) await this.revokeAll();
        }
      } catch (error) {
        if (!callsForRejoin(error)) await outage.sitOut(error);
      }
    }
  }

  private async revokeAll(): Promise<void> {
    const partitions = [...this.held.keys()];
    this.held.clear();
    if (partitions.length > 0) await this.consumer.revoke(partitions);
  }

  /** Ends when the group rebalances, a topic changes, or the sink or the coordinator fails. */
  private async consumeGeneration(client: Client, outage: Outage): Promise<void> {
    const { topics, refused } = await this.openTopics(client);
    const assignment = new Map(Object.entries(await this.membership.join(client, topics)));
    outage.end();
    this.context.logger.info({ partitions: Object.fromEntries(assignment) }, "Joined the sinks' group");

    const ended = new AbortController();
    const end = (): void => ended.abort();
    setMaxListeners(0, ended.signal);
    this.stopping.signal.addEventListener("abort", end);
    if (this.stopping.signal.aborted) end();
    const tasks = [this.membership.stayAlive(client, ended.signal)];
    if (refused.length > 0) tasks.push(this.untilOneOpens(client, refused, ended.signal));
    for (const topic of topics) {
      for (const subscription of this.subscriptions.filter((each) => each.topic === topic.name)) {
        tasks.push(this.read(client, subscription, topic, assignment.get(topic.name) ?? [], ended.signal));
      }
    }
    try {
      await Promise.race(tasks);
    } finally {
      end();
      this.stopping.signal.removeEventListener("abort", end);
      await Promise.allSettled(tasks);
    }
  }

  /** A foreign topic that the broker refuses must not keep the other feeds from being recorded. */
  private async openTopics(client: Client): Promise<{ topics: Topic[]; refused: string[] }> {
    const { settings, logger } = this.context;
    const topics: Topic[] = [];
    const refused: string[] = [];
    for (const name of new Set(this.subscriptions.map(({ topic }) => topic))) {
      try {
        topics.push(await openTopic(client, name, settings));
      } catch (error) {
        if (name === settings.topic || !/AUTHORIZATION|INVALID_TOPIC|POLICY/.test(typeOf(error) ?? "")) throw error;
        logger.error({ topic: name, reason: reasonOf(error) }, "Kafka refuses a feed's topic");
        refused.push(name);
      }
    }
    return { topics, refused };
  }

  private async untilOneOpens(client: Client, names: readonly string[], signal: AbortSignal): Promise<void> {
    const opens = (name: string): Promise<boolean> =>
      openTopic(client, name, this.context.settings).then(Boolean, () => false);
    do await sleep(REFUSED_TOPIC_RETRY_MS, signal);
    while (!signal.aborted && !(await Promise.all(names.map(opens))).includes(true));
  }

  private async read(
    client: Client,
    subscription: Subscription,
    topic: Topic,
    partitions: readonly number[],
    signal: AbortSignal,
  ): Promise<void> {
    const deliver = (entries: readonly LogEntry[]): Promise<void> =>
      this.oneAtATime(async () => (signal.aborted ? undefined : this.consumer.accept(entries)));
    try {
      const positions = [];
      for (const partition of partitions) {
        const name = partitionName(subscription, topic, partition);
        this.held.set(name, (offset) => this.membership.reportProgress(client, topic.name, partition, offset));
        positions.push({ partition, offset: await this.oneAtATime(() => this.consumer.resume(name)) });
      }
      await readPartitions(this.context, { subscription, topic, positions, deliver }, signal);
    } catch (error) {
      // Joining again may rebalance the whole group, so a sink whose store is away doesn't do it in a tight loop.
      await sleep(FAILED_SINK_PAUSE_MS, signal);
      throw error;
    }
  }
}
