import { UserError } from "../../base/errors.js";
import { createSerializer, stopAll } from "../../base/lifecycle.js";
import type { Log, LogConsumer } from "./log.js";

/**
 * A log that replaces an earlier one. A server that was killed before the move left entries in the earlier log which
 * the lake doesn't have, so a sink reads that one too.
 */
export function takingOver(log: Log, earlier: Log): Log {
  const earlierPartitions = new Set<string>();
  return {
    append: (records) => log.append(records),
    tail: (listener) => log.tail(listener),
    async consume(consumer) {
      const inTurn = createSerializer();
      const shared: LogConsumer = {
        resume: (partition) => inTurn(() => consumer.resume(partition)),
        accept: (entries) => inTurn(() => consumer.accept(entries)),
        revoke: (partitions) => inTurn(() => consumer.revoke(partitions)),
      };
      const resume = (partition: string): Promise<number> => {
        earlierPartitions.add(partition);
        return shared.resume(partition);
      };
      const stopEarlier = await earlier.consume({ ...shared, resume }).catch((error: unknown) => {
        // Another sink is reading it.
        if (error instanceof UserError && error.code === "UNAVAILABLE") return async () => undefined;
        throw error;
      });
      const stop = await log.consume(shared);
      return () => stopAll([stopEarlier, stop]);
    },
    release: (partition, offset) => (earlierPartitions.has(partition) ? earlier : log).release(partition, offset),
    close: () => stopAll([() => earlier.close(), () => log.close()]),
  };
}
