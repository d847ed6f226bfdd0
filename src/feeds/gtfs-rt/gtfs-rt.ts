import { SECOND } from "../../base/time.js";
import { inBatches } from "../batches.js";
import { gatewayFault } from "../faults.js";
import type { DecodeContext, Format } from "../format.js";
import { notAFeed, payloadText, readJson } from "../json.js";
import { outlineOf } from "../json-outline.js";
import { messageFromJson, plainName } from "./json-message.js";
import type { Message } from "./message.js";
import { readProtobuf, startsLikeProtobuf } from "./protobuf.js";
import { rowsOf } from "./rows.js";

const JSON_MARK = /^(?:header\.gtfsrealtimeversion|entit(?:y|ies)\[\]\.(?:vehicle|tripupdate|alert))$/;

function messagesIn(bytes: Uint8Array, context: DecodeContext): Iterable<Message> {
  if (bytes.length === 0 || startsLikeProtobuf(bytes)) return readProtobuf(bytes);
  const head = payloadText(bytes.subarray(0, 4096));
  if (/^\s*[[{]/.test(head)) return [messageFromJson(readJson(bytes, context.encoding))];
  if (/[^\P{Cc}\s]/u.test(head)) return readProtobuf(bytes);
  throw notAFeed(head, "GTFS Realtime");
}

export const gtfsRealtime: Format = {
  name: "gtfs-rt",
  description: "GTFS Realtime vehicle positions, trip updates and alerts, as protobuf or JSON",
  defaultIntervalMs: 15 * SECOND,
  detect(sample) {
    if (startsLikeProtobuf(sample.bytes)) return true;
    const paths = [...outlineOf(sample)].map(plainName);
    return paths.some((path) => JSON_MARK.test(path)) || (paths.includes("header") && paths.includes("entity[]"));
  },
  fault: (reply) => (startsLikeProtobuf(reply.body) ? undefined : gatewayFault(reply, "GTFS Realtime")),
  async *decode(input, context) {
    for (const message of messagesIn(await input.bytes(), context)) yield* inBatches(rowsOf(message, context));
  },
};
