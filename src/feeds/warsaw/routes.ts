import { DAY } from "../../base/time.js";
import { routeStops, routes } from "../../lake/tables/timetable.js";
import { notAReply } from "../faults.js";
import { Batch, type DecodeContext, type Format } from "../format.js";
import { outlineOf } from "../json-outline.js";
import { countOf, isObject, numberOf, objectOf } from "../json-values.js";
import { addVersion, stopOf } from "./list-version.js";
import { warsawDecoder, warsawFault } from "./reply.js";

interface Call {
  route_id: string;
  variant_id: string;
  stop_sequence: number;
  stop_id: string;
  distance_meters: number | null;
}

function callsOf(batch: Batch, line: string, variant: string, listed: unknown): Call[] {
  const calls: Call[] = [];
  for (const [key, call] of Object.entries(objectOf(listed))) {
    const { nr_zespolu, nr_przystanku, odleglosc } = objectOf(call);
    const stop = stopOf(nr_zespolu, nr_przystanku);
    const sequence = countOf(key);
    if (stop && sequence !== null) {
      const distance_meters = numberOf(odleglosc);
      calls.push({ route_id: line, variant_id: variant, stop_sequence: sequence, stop_id: stop.id, distance_meters });
    } else {
      const content = JSON.stringify({ [line]: { [variant]: { [key]: call } } });
      batch.reject("missing_id", "It lacks a sequence number, nr_zespolu or nr_przystanku.", content);
    }
  }
  return calls.sort((a, b) => a.stop_sequence - b.stop_sequence);
}

/**
 * `odleglosc` counts from the first stop in some copies, and from the stop before in others. The first kind never
 * falls along a variant, and the second does at about every other stop.
 */
function countFromFirstStop(variants: readonly Call[][]): void {
  const changes = variants.flatMap((calls) => {
    const meters = calls.flatMap((call) => call.distance_meters || []);
    return meters.slice(1).map((each, index) => each - meters[index]!);
  });
  if (changes.filter((change) => change < 0).length <= changes.length / 4) return;
  for (const calls of variants) {
    let total: number | null = 0;
    for (const call of calls.slice(1)) {
      total = total === null || call.distance_meters === null ? null : total + call.distance_meters;
      call.distance_meters = total;
    }
    if (calls[0]) calls[0].distance_meters = 0;
  }
}

function rowsOf(result: unknown, context: DecodeContext): Batch {
  const batch = new Batch();
  if (Array.isArray(result) && result.length === 0) return batch;
  const lines = Object.entries(objectOf(result));
  const hasVariants = lines.length === 0 || lines.some(([, variants]) => isObject(variants));
  if (!isObject(result) || !hasVariants) throw notAReply(result, "Warsaw's routes");
  const everyVariant = lines.flatMap(([line, variants]) =>
    Object.entries(objectOf(variants)).map(([variant, listed]) => callsOf(batch, line, variant, listed)),
  );
  countFromFirstStop(everyVariant);
  const calls = everyVariant.flat();
  addVersion(batch, "routes", calls, context, (version) => {
    for (const line of new Set(calls.map((call) => call.route_id))) {
      batch.rows(routes).push({ ...version, route_id: line, route_short_name: line });
    }
    for (const call of calls) batch.rows(routeStops).push({ ...version, ...call });
  });
  return batch;
}

export const warsawRoutes: Format = {
  name: "warsaw-routes",
  description: "Warsaw's lines, their variants and stops (public_transport_routes)",
  defaultIntervalMs: DAY,
  detect: (sample) => [...outlineOf(sample)].some((path) => /\.\d+\.nr_zespolu$/.test(path)),
  fault: warsawFault,
  decode: warsawDecoder(rowsOf),
};
