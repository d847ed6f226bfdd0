import { UserError } from "../../base/errors.js";
import { DAY, SECOND } from "../../base/time.js";
import { fromWallClock, toWallClock } from "../../base/zone.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { coordinatesOf, headingOf } from "../coordinates.js";
import { gatewayFault, notAReply, refuseFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type ProviderFault, type Reply } from "../format.js";
import { isWebPage, parseJson, quoted, shortText } from "../json.js";
import { readRecording, readReplies } from "../json-decoder.js";
import { hasPath } from "../json-outline.js";
import { booleanOf, integerOf, isObject, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { instantOf } from "../provider-time.js";
import { replyText } from "../reply-text.js";
import { plausibleOrNull, reportClock, timeFault } from "../report-clock.js";
import { declaredCodePage, xmlAsJson } from "./xml.js";

const CHICAGO = "America/Chicago";
const QUOTA_USED = 102;
/** The codes that only a change to the request cures. */
const REMEDIES: Readonly<Record<number, string>> = {
  100: "The URL needs both key and rt.",
  101: "Check the key.",
  106: "The routes are red, blue, brn, g, org, p, pink and y.",
  107: "Ask for at most 8 routes.",
  500: "Remove the parameter from the URL.",
};

function isXml(text: string): boolean {
  return /^\s*</.test(text) && !isWebPage(text);
}

function untilMidnightMs(now: number): number {
  return fromWallClock((Math.floor(toWallClock(now, CHICAGO) / DAY) + 1) * DAY, CHICAGO) - now;
}

function faultIn({ errCd, errNm }: JsonObject, now: number): ProviderFault | undefined {
  const code = integerOf(errCd);
  if (!code) return undefined;
  const message = `Train Tracker sent error ${code}: ${quoted(textOf(errNm) ?? "no reason")}.`;
  if (code === QUOTA_USED) {
    return { reaction: "wait", message: `${message} The day's calls are used up.`, waitMs: untilMidnightMs(now) };
  }
  const remedy = REMEDIES[code];
  return remedy ? { reaction: "stop", message: `${message} ${remedy}` } : { reaction: "retry", message };
}

function fault(reply: Reply): ProviderFault | undefined {
  const text = shortText(reply.body);
  if (text === undefined) return undefined;
  try {
    return faultIn(objectOf(objectOf(isXml(text) ? xmlAsJson(text) : parseJson(text)).ctatt), reply.fetchedAt);
  } catch {
    return gatewayFault(reply, "a Train Tracker reply");
  }
}

function rowsOf(json: unknown, { fetchedAt, receivedAt }: DecodeContext): Batch {
  const reply = objectOf(json).ctatt;
  if (!isObject(reply)) throw notAReply(json, "a Train Tracker reply");
  refuseFault(faultIn(reply, receivedAt));
  if ("eta" in reply) {
    throw new UserError("BAD_INPUT", "It holds Train Tracker's arrivals, not its positions. Ask ttpositions.aspx.");
  }
  const publishedAt = plausibleOrNull(instantOf(reply.tmst, CHICAGO, fetchedAt));
  const now = fetchedAt ?? publishedAt ?? undefined;
  const reports = listOf(reply.route)
    .map(objectOf)
    .flatMap((route) =>
      listOf(route.train).map((listed) => {
        const train = objectOf(listed);
        const isBorrowed = textOf(train.prdt) === null;
        const time = isBorrowed ? (publishedAt ?? fetchedAt ?? Number.NaN) : instantOf(train.prdt, CHICAGO, now);
        return { routeId: textOf(route["@name"] ?? route.name)?.toLowerCase(), listed, train, time, isBorrowed };
      }),
    );
  const clock = reportClock(fetchedAt, publishedAt, () => reports.map(({ time }) => time));
  const batch = new Batch();
  for (const { routeId, listed, train, time, isBorrowed } of reports) {
    const run = textOf(train.rn);
    const refusal = run === null ? { reason: "missing_id", detail: "It has no rn." } : timeFault(time, clock);
    if (refusal) {
      batch.reject(refusal.reason, refusal.detail, JSON.stringify({ route: routeId, train: listed }));
      continue;
    }
    const isApproaching = booleanOf(train.isApp);
    batch.rows(vehicleLocations).push({
      vehicle_id: run!,
      event_timestamp: time,
      ...coordinatesOf(numberOf(train.lat), numberOf(train.lon)),
      heading: headingOf(numberOf(train.heading)),
      route_id: routeId,
      direction_id: integerOf(train.trDr),
      stop_id: textOf(train.nextStaId),
      stop_name: textOf(train.nextStaNm),
      current_status: isApproaching === null ? null : isApproaching ? "INCOMING_AT" : "IN_TRANSIT_TO",
      // A train that goes round the Loop and back has no last stop, and says 0.
      destination_id: numberOf(train.destSt) === 0 ? null : textOf(train.destSt),
      destination: textOf(train.destNm),
      predicted_arrival: plausibleOrNull(instantOf(train.arrT, CHICAGO, time)),
      is_delayed: booleanOf(train.isDly),
      time_borrowed: isBorrowed,
      published_at: publishedAt,
      fetched_at: fetchedAt,
    });
  }
  return batch;
}

export const cta: Format = {
  name: "cta",
  description: "Chicago's Train Tracker positions (ttpositions), as JSON or XML",
  defaultIntervalMs: 15 * SECOND,
  detect: (sample) =>
    hasPath(sample, "ctatt") || (isXml(sample.text) && /<ctatt[\s>]/.test(sample.text.slice(0, 4096))),
  fault,
  async *decode(input, context) {
    const bytes = await input.bytes();
    const text = replyText(bytes, context, declaredCodePage(bytes));
    if (!isXml(text)) return yield* readReplies(text, rowsOf, context);
    const replies = text.trim().split(/(?<=<\/ctatt>)\s*(?=<\?xml|<ctatt)/);
    yield* readRecording(replies, (reply) => rowsOf(xmlAsJson(reply), context));
  },
};
