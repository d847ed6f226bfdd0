import { messageOf, UserError } from "../../base/errors.js";
import { SECOND } from "../../base/time.js";
import { linkObservations } from "../../lake/tables/road.js";
import { gatewayFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type Input } from "../format.js";
import { notAFeed } from "../json.js";
import { chunkDecoder } from "../json-items.js";
import { JsonMessages } from "../json-messages.js";
import { hasPath } from "../json-outline.js";
import { countOf, numberOf, textOf } from "../json-values.js";
import { LogClock } from "../positions/log-clock.js";
import { instantOf, inZone, midnightOf, timeOfDayMs } from "../provider-time.js";
import { timeFault } from "../report-clock.js";
import { ROWS_PER_BATCH } from "../tabular/layout.js";
import { measureOf, stateOf } from "./link-state.js";
import { requireStart } from "./simulation-time.js";

const OPEN_BRACE = 0x7b;
const DAY_FIRST = /^\s*(\d\d?)[-/.](\d\d?)[-/.](\d{4}),?[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*$/;
/** Many producers send UXsim's rows as they are, under its short names. */
const SHORT_NAMES = ["t", "dn", "x", "s", "v", "orig", "dest"] as const;
const NAMES = [
  "name",
  "link",
  "time",
  "position",
  "spacing",
  "speed",
  "origin",
  "destination",
  ...SHORT_NAMES,
] as const;
const AT = Object.fromEntries(NAMES.map((name, at) => [name, at])) as Record<(typeof NAMES)[number], number>;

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

interface Reading {
  context: DecodeContext;
  clock: number;
  readTime(time: unknown): number;
}

function addMessage(batch: Batch, messages: JsonMessages, { context, clock, readTime }: Reading): void {
  let fields: readonly unknown[];
  try {
    fields = messages.fields();
  } catch (error) {
    batch.reject("bad_row", messageOf(error), messages.item);
    return;
  }
  const vehicleId = nameOf(fields[AT.name]);
  const link = nameOf(fields[AT.link]);
  const second = fields[AT.t];
  if (fields[AT.time] === undefined && typeof second === "number" && second < 1e8) requireStart(context, "UXsim");
  const instant = readTime(fields[AT.time] ?? second);
  const fault = timeFault(instant, clock);
  if (vehicleId === null) batch.reject("missing_id", "It has no name.", messages.item);
  else if (link === null) batch.reject("missing_link", "It has no link.", messages.item);
  else if (fault) batch.reject(fault.reason, fault.detail, messages.item);
  else {
    const state = stateOf(link);
    batch.rows(linkObservations).push({
      vehicle_id: vehicleId,
      observed_at: instant,
      link_id: state === null ? link : null,
      state,
      platoon_size: countOf(fields[AT.dn]) || 1,
      position_meters: measureOf(numberOf(fields[AT.position] ?? fields[AT.x])),
      spacing_meters: measureOf(numberOf(fields[AT.spacing] ?? fields[AT.s])),
      speed: measureOf(numberOf(fields[AT.speed] ?? fields[AT.v])),
      origin: textOf(fields[AT.origin] ?? fields[AT.orig]),
      destination: textOf(fields[AT.destination] ?? fields[AT.dest]),
      fetched_at: context.fetchedAt ?? null,
    });
  }
}

function refuseUnlessJson(head: string): void {
  if (/^\s*[^\s[{]/.test(head) && !/^\{"/m.test(head)) throw notAFeed(head, "JSON");
}

/** True when the batch is full, and false when the messages have run out first. */
function fill(batch: Batch, messages: JsonMessages, reading: Reading): boolean {
  for (let room = ROWS_PER_BATCH - batch.size; room > 0; room--) {
    if (!messages.next()) return false;
    addMessage(batch, messages, reading);
  }
  return true;
}

async function* readMessages(
  chunks: AsyncIterable<Uint8Array>,
  context: DecodeContext,
  clock: number,
): AsyncGenerator<Batch> {
  const messages = new JsonMessages(NAMES);
  let decode: ReturnType<typeof chunkDecoder> | undefined;
  let batch = new Batch();
  let isStarted = false;
  const reading = { context, clock, readTime: timeReader(context) };
  for await (const chunk of chunks) {
    decode ??= chunkDecoder(chunk, context);
    const piece = decode(chunk);
    if (!isStarted && piece[0] !== OPEN_BRACE) refuseUnlessJson(piece.toString());
    isStarted = true;
    messages.write(piece);
    while (fill(batch, messages, reading)) {
      yield batch;
      batch = new Batch();
    }
  }
  messages.end(decode?.().toString() ?? "");
  while (messages.next()) addMessage(batch, messages, reading);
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
