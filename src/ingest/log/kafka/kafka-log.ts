import { messageOf } from "../../../base/errors.js";
import { createSerializer, type Stop, stopAll } from "../../../base/lifecycle.js";
import type { Logger } from "../../../base/logger.js";
import type { Log, LogConsumer, LogEntry, LogRecord } from "../log.js";
import { GroupConsumer } from "./group-consumer.js";
import type { Context, Subscription } from "./reader.js";
import type { KafkaSettings } from "./settings.js";
import { tailTopic } from "./tail.js";
import { Writer } from "./writer.js";

/** The log on Kafka. It connects when it is first used; readers wait for the brokers for as long as it takes. */
export class KafkaLog implements Log {
  private readonly context: Context;
  private readonly subscriptions: Subscription[];
  private readonly writer: Writer;
  private readonly consumers = new Set<GroupConsumer>();
  private readonly stops = new Set<Stop>();

  constructor(settings: KafkaSettings, logger: Logger) {
    this.context = { settings, logger };
    const foreign = settings.foreignTopics.map((each) => ({ topic: each.topic, foreign: each }));
    this.subscriptions = [{ topic: settings.topic }, ...foreign];
    this.writer = new Writer(settings);
  }

  append(records: readonly LogRecord[]): Promise<void> {
    return this.writer.append(records);
  }

  async consume(consumer: LogConsumer): Promise<Stop> {
    const member = new GroupConsumer(this.context, this.subscriptions, consumer);
    this.consumers.add(member);
    return this.stoppedOnClose(async () => {
      await member.stop();
      this.consumers.delete(member);
    });
  }

  async tail(listener: (entries: readonly LogEntry[]) => Promise<void>): Promise<Stop> {
    const oneAtATime = createSerializer();
    const deliver = (entries: readonly LogEntry[]): Promise<void> =>
      oneAtATime(() => listener(entries)).catch((error: unknown) =>
        this.context.logger.error({ reason: messageOf(error) }, "A follower of the log failed"),
      );
    const stops = await Promise.all(this.subscriptions.map((each) => tailTopic(this.context, each, deliver)));
    return this.stoppedOnClose(() => stopAll(stops));
  }

  /** Kafka lets go of messages by the topic's retention. */
  async release(partition: string, offset: number): Promise<void> {
    for (const member of this.consumers) member.release(partition, offset);
  }

  async close(): Promise<void> {
    await stopAll([() => this.writer.close(), ...this.stops]);
  }

  private stoppedOnClose(stop: Stop): Stop {
    let stopped: Promise<void> | undefined;
    const once: Stop = () => {
      stopped ??= stop().finally(() => this.stops.delete(once));
      return stopped;
    };
    this.stops.add(once);
    return once;
  }
}
