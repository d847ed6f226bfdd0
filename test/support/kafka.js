import assert from "node:assert/strict";
import kafkajs from "kafkajs";
// Loading the adapter also stops kafkajs's idle timer from spinning in the tests' own clients.
import "#dist/ingest/log/kafka/client.js";
import { eventually } from "#support/eventually.js";

/** Runs `work` with a connected kafkajs `admin` and `producer`: someone else's program on the same broker. */
export async function withKafka(broker, work) {
  const retry = { retries: 30, maxRetryTime: 1000, initialRetryTime: 100 };
  const kafka = new kafkajs.Kafka({
    brokers: [broker],
    connectionTimeout: 30_000,
    retry,
    logLevel: kafkajs.logLevel.NOTHING,
  });
  const admin = kafka.admin();
  const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
  try {
    await Promise.all([admin.connect(), producer.connect()]);
    return await work({ admin, producer });
  } finally {
    await Promise.all([admin.disconnect(), producer.disconnect()]);
  }
}

/** Sends plain values, or kafkajs messages, to partition 0 of a topic. */
export function produce(broker, topic, values) {
  const messages = values.map((value) => ({ partition: 0, ...(value?.headers ? value : { value }) }));
  return withKafka(broker, async ({ admin, producer }) => {
    await admin.createTopics({ topics: [{ topic, numPartitions: 1 }], waitForLeaders: false });
    await eventually(() => admin.fetchTopicOffsets(topic));
    for (let start = 0; start < messages.length; start += 2000) {
      await producer.send({ topic, messages: messages.slice(start, start + 2000) });
    }
  });
}

/** Waits until a consumer group has settled with `count` members. */
export function groupSettles(broker, group, count) {
  return withKafka(broker, ({ admin }) =>
    eventually(
      async () => {
        const [{ state, members }] = (await admin.describeGroups([group])).groups;
        assert.deepEqual([state, members.length], ["Stable", count]);
      },
      { everyMs: 250 },
    ),
  );
}
