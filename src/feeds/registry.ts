import { UserError } from "../base/errors.js";
import { decodeText } from "../base/text.js";
import { cta } from "./cta/cta.js";
import { ctaCsv } from "./cta/cta-csv.js";
import type { Format, Input, Sample } from "./format.js";
import { gbfs } from "./gbfs/gbfs.js";
import { gtfs } from "./gtfs/gtfs.js";
import { gtfsRealtime } from "./gtfs-rt/gtfs-rt.js";
import { headOf } from "./input.js";
import { positions } from "./positions/positions.js";
import { roadJson } from "./road/road-json.js";
import { uxsim } from "./road/uxsim.js";
import { sumo } from "./sumo/sumo.js";
import { warsawPositions } from "./warsaw/positions.js";
import { warsawRoutes } from "./warsaw/routes.js";
import { warsawStops } from "./warsaw/stops.js";
import { meteosource } from "./weather/meteosource.js";
import { openMeteo } from "./weather/open-meteo.js";
import { openWeather } from "./weather/openweather.js";

const SAMPLE_BYTES = 64 * 1024;
const MAX_LINES_TRIED = 20;

/** In the order of detection: formats with a sure mark first, the loosest last. */
export const FORMATS: readonly Format[] = [
  // Providers' APIs.
  gtfsRealtime,
  warsawPositions,
  warsawStops,
  warsawRoutes,
  cta,
  gbfs,
  openWeather,
  meteosource,
  openMeteo,
  roadJson,
  // Files.
  gtfs,
  ctaCsv,
  positions,
  uxsim,
  sumo,
];

export function formatNamed(name: string): Format {
  const format = FORMATS.find((each) => each.name === name.trim().toLowerCase());
  if (format) return format;
  throw new UserError("BAD_ARGUMENT", `There is no format "${name}". Use one of: ${formatNames()}.`);
}

export function formatNames(): string {
  return FORMATS.map((format) => format.name).join(", ");
}

export function sampleOf(bytes: Uint8Array, name: string): Sample {
  const head = bytes.subarray(0, SAMPLE_BYTES);
  return { name, bytes: head, text: decodeText(head) };
}

function formatOf(sample: Sample): Format | undefined {
  return FORMATS.find((each) => each.detect(sample));
}

/** A recording in JSON Lines may open with an error reply, a faulty record, or the end of a line that was cut. */
function formatOfLaterLines({ name, text }: Sample): Format | undefined {
  for (const line of text.split("\n", 1 + MAX_LINES_TRIED).slice(1)) {
    const format = line.startsWith('{"') && formatOf(sampleOf(Buffer.from(line), name));
    if (format) return format;
  }
  return undefined;
}

export async function detectFormat(input: Input): Promise<Format> {
  if (input.members) return gtfs;
  const sample = sampleOf(await headOf(input, SAMPLE_BYTES), input.name);
  const format = formatOf(sample);
  if (format) return format;
  if (sample.text.trim() === "") throw new UserError("BAD_INPUT", "It is empty.");
  if (/^\s*<(!doctype html|html|head|body)/i.test(sample.text)) {
    throw new UserError(
      "BAD_INPUT",
      "It is a web page, not a feed: probably an error page that was saved in its place.",
    );
  }
  const later = formatOfLaterLines(sample);
  if (later) return later;
  const start = JSON.stringify(sample.text.trim().slice(0, 60));
  throw new UserError("BAD_INPUT", `Its format is not recognised; it starts ${start}. Name one with --format.`);
}
