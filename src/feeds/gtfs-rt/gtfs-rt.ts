import { SECOND } from "../../base/time.js";
import { inBatches } from "../batches.js";
import { gatewayFault } from "../faults.js";
import type { Format } from "../format.js";
import { inputOf } from "../input.js";
import { isBinary, notAFeed, payloadText } from "../json.js";
import { jsonDecoder } from "../json-decoder.js";
import { outlineOf } from "../json-outline.js";
import type { AlertContext } from "./alert-sources.js";
import { messageFromJson, plainName } from "./json-message.js";
import { readProtobuf, startsLikeProtobuf } from "./protobuf.js";
import { rowsOf } from "./rows.js";

const JSON_MARK = /^(?:response\.)?(?:header\.gtfsrealtimeversion|entit(?:y|ies)\[\]\.(?:vehicle|tripupdate|alert))$/;

const decodeJson = jsonDecoder((json, context) => rowsOf(messageFromJson(json), context));

function isJson(bytes: Uint8Array): boolean {
  if (bytes.length === 0 || startsLikeProtobuf(bytes)) return false;
  const head = payloadText(bytes.subarray(0, 4096));
  if (/^\s*[[{]/.test(head)) return true;
  if (isBinary(head)) return false;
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
  async *decode(input, given: AlertContext) {
    const context = { ...given, alertSources: given.alertSources ?? new Map() };
    const bytes = await input.bytes();
    if (isJson(bytes)) yield* decodeJson(inputOf(bytes, input.name), context);
    else for (const message of readProtobuf(bytes)) yield* inBatches(rowsOf(message, context));
  },
};
