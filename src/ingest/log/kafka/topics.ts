import { sleep } from "../../../base/lifecycle.js";
import { SECOND } from "../../../base/time.js";
import { type Address, type Client, errorOfCode, exchange, type Request, typeOf } from "./client.js";
import type { KafkaSettings } from "./settings.js";
import { compactString, NO_TAGS, structures, WireReader } from "./wire.js";

export interface Topic {
  name: string;
  /** Kafka's own, in hexadecimal. A topic that is deleted and made again gets another. */
  id: string;
  /** By partition. Undefined while a partition has no leader. */
  leaders: (Address | undefined)[];
}

interface Description extends Topic {
  errorCode: number;
  controller: Address | undefined;
}

const UNKNOWN_TOPIC = 3;
const READ_COMMITTED = 1;
const EDGES = { start: -2, end: -1 };

function decodeMetadata(body: Buffer): Description {
  const reader = new WireReader(body).skip(4); // throttle time
  const brokers = new Map(
    reader.structures(() => {
      const broker = [reader.int32(), { host: reader.compactBytes().toString(), port: reader.int32() }] as const;
      reader.compactBytes(); // rack
      return broker;
    }),
  );
  reader.compactBytes(); // cluster id
  const controller = brokers.get(reader.int32());
  const [topic] = reader.structures(() => {
    const errorCode = reader.int16();
    const name = reader.compactBytes().toString();
    const id = reader.take(16).toString("hex");
    const leaders: Topic["leaders"] = [];
    reader.skip(1).structures(() => {
      const partition = reader.skip(2).int32();
      leaders[partition] = brokers.get(reader.int32());
      reader.skip(4); // leader epoch
      // Replicas: all, those in sync, those offline.
      for (let list = 0; list < 3; list++) reader.skip(4 * (reader.unsignedVarint() - 1));
    });
    reader.skip(4); // authorised operations
    return { errorCode, name, id, leaders, controller };
  });
  return topic!;
}

/** kafkajs stops at version 6, which has no topic ids. */
function metadataRequest(name: string): Request<Description> {
  const noId = Buffer.alloc(16);
  const noCreationNorOperations = Buffer.of(0, 0);
  const body = Buffer.concat([structures([[noId, compactString(name)]]), noCreationNorOperations, NO_TAGS]);
  return { apiKey: 3, apiName: "Metadata", apiVersion: 12, body, decode: decodeMetadata };
}

/** Describes a topic, having created it if it was missing. */
export async function openTopic(client: Client, name: string, settings: KafkaSettings): Promise<Topic> {
  const describe = (): Promise<Description> => client.callAny((broker) => exchange(broker, metadataRequest(name)));
  let topic = await describe();
  if (topic.errorCode === UNKNOWN_TOPIC && topic.controller) {
    const topics = [{ topic: name, numPartitions: settings.partitions, replicationFactor: settings.replicas ?? -1 }];
    try {
      await client.call(topic.controller, (broker) => broker.createTopics({ topics, timeout: 30 * SECOND }));
    } catch (error) {
      if (typeOf(error) !== "TOPIC_ALREADY_EXISTS") throw error;
    }
    // Brokers hear of a new topic a moment after the controller has made it.
    for (let tries = 0; tries < 20 && topic.errorCode === UNKNOWN_TOPIC; tries++) {
      await sleep(100);
      topic = await describe();
    }
  }
  if (topic.errorCode !== 0) throw errorOfCode(topic.errorCode);
  return topic;
}

export function leaderOf(topic: Topic, partition: number): Address {
  const leader = topic.leaders[partition];
  if (!leader) throw new Error(`Partition ${partition} of ${topic.name} has no leader`);
  return leader;
}

/** The first offset that a partition still has, or the one that it will give next. */
export async function edgeOf(client: Client, topic: Topic, partition: number, edge: "start" | "end"): Promise<number> {
  const topics = [{ topic: topic.name, partitions: [{ partition, timestamp: EDGES[edge] }] }];
  const { responses } = await client.call(leaderOf(topic, partition), (broker) =>
    broker.listOffsets({ isolationLevel: READ_COMMITTED, topics }),
  );
  return Number(responses[0]!.partitions[0]!.offset);
}
