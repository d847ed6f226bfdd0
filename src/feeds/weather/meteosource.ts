import { UserError } from "../../base/errors.js";
import { HOUR, MINUTE } from "../../base/time.js";
import { isTimeZone } from "../../base/zone.js";
import { coordinatesOf } from "../coordinates.js";
import { gatewayFault, notAReply, refuseFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type ProviderFault } from "../format.js";
import { quoted, shortJson } from "../json.js";
import { jsonDecoder } from "../json-decoder.js";
import { hasOnly, hasPath } from "../json-outline.js";
import { isObject, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { instantOf } from "../provider-time.js";
import { isPlausible } from "../report-clock.js";
import {
  addReading,
  type Conversion,
  directionOf,
  fromFahrenheit,
  fromInches,
  fromInchesOfMercury,
  fromKilometersPerHour,
  fromKilopascals,
  fromMilesPerHour,
  measured,
  percentOf,
  type Reading,
} from "./readings.js";

/** Where a system of units differs from ours. */
type Units = Partial<Record<"temperature" | "wind" | "precipitation" | "pressure", Conversion>>;

const UNITS = new Map<string, Units>([
  ["metric", {}],
  ["uk", { wind: fromMilesPerHour }],
  ["ca", { wind: fromKilometersPerHour, pressure: fromKilopascals }],
  [
    "us",
    { temperature: fromFahrenheit, wind: fromMilesPerHour, precipitation: fromInches, pressure: fromInchesOfMercury },
  ],
]);

/** An error is `{detail}`: a sentence, or a list of what is wrong with the parameters. */
function faultIn(json: unknown, status: number): ProviderFault | undefined {
  const { detail } = objectOf(json);
  if (detail === undefined || detail === null) return undefined;
  const words = typeof detail === "string" ? detail : JSON.stringify(detail);
  const message = `Meteosource sent an error: ${quoted(words)}.`;
  if (status >= 500) return { reaction: "retry", message };
  // It doesn't say when a key's day begins, so a used-up quota is asked about once an hour.
  if (status === 402 || /\b(daily|per day)\b.*\b(limit|exceeded)|exceeded.*\b(daily|day)\b/i.test(words)) {
    return { reaction: "wait", message, waitMs: HOUR };
  }
  if (status === 429) return { reaction: "wait", message, waitMs: MINUTE };
  return { reaction: "stop", message: `${message} Check the key and the URL's parameters.` };
}

/** `0.12574W` is −0.12574. */
function degreesOf(value: unknown): number | null {
  const text = textOf(value) ?? "";
  const degrees = numberOf(text.replace(/[NESW]$/i, ""));
  return degrees !== null && /[SW]$/i.test(text) ? -degrees : degrees;
}

/** `cloud_cover` and `precipitation` are a number, or an object with a `total`. */
function totalOf(value: unknown): unknown {
  return isObject(value) ? value.total : value;
}

function valuesOf(entry: JsonObject, units: Units): Partial<Reading> {
  return {
    temperature_c: measured(entry.temperature, units.temperature),
    wind_speed_mps: measured(objectOf(entry.wind).speed, units.wind),
    wind_direction_degrees: directionOf(objectOf(entry.wind).angle),
    precipitation_mm: measured(totalOf(entry.precipitation), units.precipitation),
    cloud_cover_percent: percentOf(totalOf(entry.cloud_cover)),
    humidity_percent: percentOf(entry.humidity),
    pressure_hpa: measured(entry.pressure, units.pressure),
    summary: textOf(entry.summary),
  };
}

function rowsOf(json: unknown, context: DecodeContext): Batch {
  refuseFault(faultIn(json, 200));
  const reply = objectOf(json);
  if (!isObject(reply.current) && !isObject(reply.hourly)) {
    throw notAReply(json, "a Meteosource reply with sections=current,hourly");
  }
  const units = UNITS.get(textOf(reply.units)?.toLowerCase() ?? "");
  if (!units) throw new UserError("BAD_INPUT", "Its units are not metric, us, uk or ca. Ask for units=metric.");
  const hours = listOf(objectOf(reply.hourly).data).map(objectOf);
  const zone = textOf(reply.timezone) ?? context.timezone ?? (hours.length === 0 ? "UTC" : "");
  if (!isTimeZone(zone)) {
    throw new UserError("BAD_INPUT", "It names no known time zone. Ask for timezone=UTC, or set --timezone.");
  }
  const place = {
    provider: "meteosource",
    ...coordinatesOf(degreesOf(reply.lat), degreesOf(reply.lon)),
    // UTC is what was asked for, and says nothing about the place.
    timezone: zone.toUpperCase() === "UTC" ? null : zone,
  };
  // `current` has no time. In a file, the forecast's first minute or hour shows when it was fetched.
  const starts = [listOf(objectOf(reply.minutely).data)[0], hours[0]].map((first) =>
    instantOf(objectOf(first).date, zone),
  );
  const now = context.fetchedAt ?? starts.find(isPlausible) ?? Number.NaN;
  const batch = new Batch();
  if (isObject(reply.current)) {
    const reading = { ...valuesOf(reply.current, units), ...place, observed_at: now, is_forecast: false };
    addReading(batch, { ...reading, time_borrowed: true }, reply.current, context);
  }
  let previous = now - HOUR;
  for (const hour of hours) {
    const time = instantOf(hour.date, zone, previous + HOUR);
    if (isPlausible(time)) previous = time;
    if (time === now && isObject(reply.current)) continue;
    addReading(
      batch,
      { ...valuesOf(hour, units), ...place, observed_at: time, is_forecast: time > now },
      hour,
      context,
    );
  }
  return batch;
}

export const meteosource: Format = {
  name: "meteosource",
  description: "Meteosource's current weather and hourly forecast",
  // 144 of the 400 free calls a day, which leaves room for retries and for a second place.
  defaultIntervalMs: 10 * MINUTE,
  detect: (sample) =>
    hasPath(
      sample,
      "current.icon_num",
      "current.wind.angle",
      "hourly.data[].date",
      "daily.data[].all_day",
      "minutely.data[].date",
    ) ||
    (hasPath(sample, "lat") && hasPath(sample, "units") && hasPath(sample, "current.temperature")) ||
    hasOnly(sample, "detail"),
  fault: (reply) => faultIn(shortJson(reply.body), reply.status) ?? gatewayFault(reply, "JSON"),
  decode: jsonDecoder(rowsOf),
};
