import { type Stop, sleep } from "../../../base/lifecycle.js";
import { SECOND } from "../../../base/time.js";
import { Client } from "./client.js";
import { Outage } from "./outage.js";
import { type Context, type Reading, readPartitions, type Subscription } from "./reader.js";
import { edgeOf, openTopic } from "./topics.js";

/** An API process has to start even when Kafka doesn't answer. */
const START_WAIT_MS = 15 * SECOND;

/** At first a tail stands at the topic's end. Partitions that appear later are new, and are read from their start. */
async function place(
  { settings }: Context,
  name: string,
  last: Reading | undefined,
  signal: AbortSignal,
): Promise<Pick<Reading, "topic" | "positions">> {
  const client = new Client(settings, signal);
  try {
    const topic = await openTopic(client, name, settings);
    const kept = last?.topic.id === topic.id ? last.positions : [];
    const positions = [];
    for (const partition of topic.leaders.keys()) {
      const offset = last ? (kept[partition]?.offset ?? 0) : await edgeOf(client, topic, partition, "end");
      positions.push({ partition, offset });
    }
    return { topic, positions };
  } finally {
    client.close();
  }
}

/** Follows every partition of a topic. It belongs to no group, so it leaves nothing behind on the brokers. */
export async function tailTopic(
  context: Context,
  subscription: Subscription,
  deliver: Reading["deliver"],
): Promise<Stop> {
  const stopping = new AbortController();
  const placed = new AbortController();
  const outage = new Outage(context.logger, `Following the topic ${subscription.topic}`, stopping.signal);
  const follow = async (): Promise<void> => {
    let reading: Reading | undefined;
    for (let failures = 0; !stopping.signal.aborted; ) {
      try {
        reading = { subscription, deliver, ...(await place(context, subscription.topic, reading, stopping.signal)) };
        placed.abort();
        outage.end();
        await readPartitions(context, reading, stopping.signal);
      } catch (error) {
        // A topic that was just created refuses its first few requests.
        if (++failures > 4) placed.abort();
        await outage.sitOut(error);
      }
    }
  };
  const following = follow();
  await sleep(START_WAIT_MS, placed.signal);
  return async () => {
    stopping.abort();
    await following;
  };
}
