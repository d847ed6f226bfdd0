import { type Address, type Client, errorOfCode, exchange } from "./client.js";
import { compactString, int32, int64, NO_TAGS, structures, WireReader } from "./wire.js";

export interface Position {
  partition: number;
  offset: number;
}

export interface Fetched {
  partition: number;
  /** The offset asked for is no longer in the partition, or not yet. */
  isOutOfRange: boolean;
  /** Transactions whose batches are among the records but don't count. */
  aborted: { producerId: number; firstOffset: number }[];
  /** Record batches. The last may be cut short. */
  records: Buffer;
}

const PARTITION_BYTES = 2 << 20;
const REPLY_BYTES = 8 << 20;
const OFFSET_OUT_OF_RANGE = 1;
const UNKNOWN = -1;

function decodeFetch(body: Buffer): Fetched[] {
  const reader = new WireReader(body).skip(4); // throttle time
  const replyErrorCode = reader.int16();
  if (replyErrorCode !== 0) throw errorOfCode(replyErrorCode);
  const readPartition = (): Fetched => {
    const partition = reader.int32();
    const errorCode = reader.int16();
    if (errorCode !== 0 && errorCode !== OFFSET_OUT_OF_RANGE) throw errorOfCode(errorCode);
    reader.skip(3 * 8); // high watermark, last stable offset, log start
    const aborted = reader.structures(() => ({ producerId: reader.int64(), firstOffset: reader.int64() }));
    reader.skip(4); // preferred replica
    return { partition, isOutOfRange: errorCode === OFFSET_OUT_OF_RANGE, aborted, records: reader.compactBytes() };
  };
  reader.skip(4); // session
  return reader.structures(() => reader.skip(16).structures(readPartition)).flat();
}

/**
 * Version 13 names the topic by its id. A topic that was made anew therefore fails with `UNKNOWN_TOPIC_ID`, where a
 * fetch by name would go on from the old offset and skip all before it.
 */
export function fetchRecords(
  client: Client,
  leader: Address,
  topicId: string,
  positions: readonly Position[],
  waitMs: number,
): Promise<Fetched[]> {
  const partitions = positions.map(({ partition, offset }) => [
    int32(partition),
    int32(UNKNOWN), // leader epoch
    int64(offset),
    int32(UNKNOWN), // last fetched epoch
    int64(UNKNOWN), // log start
    int32(PARTITION_BYTES),
  ]);
  const body = Buffer.concat([
    int32(UNKNOWN), // replica
    int32(waitMs),
    int32(1), // least bytes
    int32(REPLY_BYTES),
    Buffer.of(1), // read committed
    int32(0), // no session…
    int32(UNKNOWN), // …nor its epoch
    structures([[Buffer.from(topicId, "hex"), structures(partitions)]]),
    structures([]), // forgotten topics
    compactString(""), // rack
    NO_TAGS,
  ]);
  const request = { apiKey: 1, apiName: "Fetch", apiVersion: 13, body, decode: decodeFetch };
  return client.call(leader, (broker) => exchange(broker, request));
}
