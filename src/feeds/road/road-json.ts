import { messageOf, UserError } from "../../base/errors.js";
import { SECOND } from "../../base/time.js";
import { linkObservations } from "../../lake/tables/road.js";
import { gatewayFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type Input } from "../format.js";
import { notAFeed, parseJson } from "../json.js";
import { chunkDecoder, ItemSplitter } from "../json-items.js";
import { hasPath } from "../json-outline.js";
import { countOf, type JsonObject, numberOf, objectOf, textOf } from "../json-values.js";
import { LogClock } from "../positions/log-clock.js";
import { instantOf, inZone, midnightOf, timeOfDayMs } from "../provider-time.js";
import { timeFault } from "../report-clock.js";
import { ROWS_PER_BATCH } from "../tabular/layout.js";
import { measureOf, stateOf } from "./link-state.js";
import { requireStart } from "./simulation-time.js";

const DAY_FIRST = /^\s*(\d\d?)[-/.](\d\d?)[-/.](\d{4}),?[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*$/;
const [WHOLE, TEXT] = [String.raw`0|[1-9]\d*`, String.raw`"([ !#-[\]-~]*)"`];
const NUMBER = String.raw`(-?(?:${WHOLE})(?:\.\d+)?)`;
const USUAL_MESSAGE = new RegExp(
  `^{"name": ?(${WHOLE}), ?"origin": ?${TEXT}, ?"destination": ?${TEXT}, ?"time": ?${TEXT}, ?"link": ?${TEXT}, ?` +
    `"position": ?${NUMBER}, ?"spacing": ?${NUMBER}, ?"speed": ?${NUMBER}}$`,
);

function observedAt(time: unknown, { timezone, dateOrder, fetchedAt, start }: DecodeContext): number {
  const match = typeof time === "string" ? DAY_FIRST.exec(time) : null;
  if (match) {
    const [day, month] = dateOrder === "mdy" ? [match[2], match[1]] : [match[1], match[2]];
    const midnight = midnightOf(Number(match[3]), Number(month), Number(day));
    const wallClock = midnight + timeOfDayMs(Number(match[4]), Number(match[5]), Number(match[6] ?? 0));
    return inZone(wallClock, timezone ?? 0, fetchedAt);
  }
  // A number too small for an epoch time is the simulation's own second.
  const seconds = numberOf(time);
  if (start !== undefined && seconds !== null && seconds < 1e8) return start + Math.round(seconds * SECOND);
  return instantOf(time, timezone ?? 0, fetchedAt);
}

/** Producers that turn every value into text write an absent one as `null`. */
function nameOf(value: unknown): string | null {
  return value === "null" ? null : textOf(value);
}

/** Messages come an instant at a time, so most have the time of the one before. */
function timeReader(context: DecodeContext): (time: unknown) => number {
  let [last, instant]: [unknown, number] = [undefined, Number.NaN];
  return (time) => {
    if (time !== last) [last, instant] = [time, observedAt(time, context)];
    return instant;
  };
}

/** A message exactly as it is usually written is read in half the time that parsing it takes. */
function usualMessage(item: string): JsonObject | undefined {
  const match = USUAL_MESSAGE.exec(item);
  if (!match) return undefined;
  const [, name, origin, destination, time, link, position, spacing, speed] = match;
  return { name, origin, destination, time, link, position: +position!, spacing: +spacing!, speed: +speed! };
}

interface Reading {
  context: DecodeContext;
  clock: number;
  readTime(time: unknown): number;
}

/** Many producers send UXsim's rows as they are, under its short names. */
function addMessage(batch: Batch, item: string, { context, clock, readTime }: Reading): void {
  let json: unknown;
  try {
    json = usualMessage(item) ?? parseJson(item);
  } catch (error) {
    batch.reject("bad_row", messageOf(error), item);
    return;
  }
  const message = objectOf(json);
  const vehicleId = nameOf(message.name);
  const link = nameOf(message.link);
  if (message.time === undefined && typeof message.t === "number" && message.t < 1e8) requireStart(context, "UXsim");
  const instant = readTime(message.time ?? message.t);
  const fault = timeFault(instant, clock);
  if (vehicleId === null) batch.reject("missing_id", "It has no name.", item);
  else if (link === null) batch.reject("missing_link", "It has no link.", item);
  else if (fault) batch.reject(fault.reason, fault.detail, item);
  else {
    const state = stateOf(link);
    batch.rows(linkObservations).push({
      vehicle_id: vehicleId,
      observed_at: instant,
      link_id: state === null ? link : null,
      state,
      platoon_size: countOf(message.dn) || 1,
      position_meters: measureOf(numberOf(message.position ?? message.x)),
      spacing_meters: measureOf(numberOf(message.spacing ?? message.s)),
      speed: measureOf(numberOf(message.speed ?? message.v)),
      origin: textOf(message.origin ?? message.orig),
      destination: textOf(message.destination ?? message.dest),
      fetched_at: context.fetchedAt ?? null,
    });
  }
}

async function* readMessages(
  chunks: AsyncIterable<Uint8Array>,
  context: DecodeContext,
  clock: number,
): AsyncGenerator<Batch> {
  const splitter = new ItemSplitter();
  let decode: ReturnType<typeof chunkDecoder> | undefined;
  let batch = new Batch();
  let isStarted = false;
  const reading = { context, clock, readTime: timeReader(context) };
  for await (const chunk of chunks) {
    decode ??= chunkDecoder(chunk, context);
    const text = decode(chunk);
    if (!isStarted && /^\s*[^\s[{]/.test(text) && !/^\{"/m.test(text)) throw notAFeed(text, "JSON");
    isStarted = true;
    for (const item of splitter.write(text)) {
      addMessage(batch, item, reading);
      if (batch.size < ROWS_PER_BATCH) continue;
      yield batch;
      batch = new Batch();
    }
  }
  for (const item of splitter.end(decode?.() ?? "")) addMessage(batch, item, reading);
  yield batch;
}

/** A file of messages is a log, and is read once for its clock. A fault that ends that reading ends the next one too. */
async function clockOfFile(input: Input, context: DecodeContext): Promise<number> {
  const clock = new LogClock();
  try {
    for await (const batch of readMessages(input.chunks("survey"), context, Number.POSITIVE_INFINITY)) {
      for (const row of batch.rows(linkObservations))
        clock.count({ vehicleId: row.vehicle_id, instant: row.observed_at });
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  return clock.instant(context.receivedAt);
}

export const roadJson: Format = {
  name: "road-json",
  description: "Road-traffic messages, a vehicle each: one, a JSON list, or JSON Lines",
  defaultIntervalMs: 5 * SECOND,
  detect: (sample) =>
    ["", "[]."].some(
      (list) =>
        hasPath(sample, `${list}name`) && hasPath(sample, `${list}link`) && hasPath(sample, `${list}time`, `${list}t`),
    ),
  fault: (reply) => gatewayFault(reply, "JSON"),
  async *decode(input, context) {
    yield* readMessages(input.chunks(), context, context.fetchedAt ?? (await clockOfFile(input, context)));
  },
};
