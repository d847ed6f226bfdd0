import { UserError } from "../../base/errors.js";
import { DAY, HOUR, MINUTE, SECOND } from "../../base/time.js";
import { isTimeZone } from "../../base/zone.js";
import { coordinatesOf } from "../coordinates.js";
import { gatewayFault, notAReply, refuseFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type ProviderFault } from "../format.js";
import { quoted, shortJson } from "../json.js";
import { jsonDecoder } from "../json-decoder.js";
import { hasOnly, hasPath } from "../json-outline.js";
import { booleanOf, integerOf, isObject, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { instantOf } from "../provider-time.js";
import { plausibleOrNull } from "../report-clock.js";
import {
  addReading,
  type Conversion,
  directionOf,
  fromFahrenheit,
  fromInches,
  fromKilometersPerHour,
  fromKnots,
  fromMilesPerHour,
  measured,
  percentOf,
  type Reading,
  unchanged,
} from "./readings.js";
import { WMO_WEATHER } from "./wmo-codes.js";

/** By a unit's letters, so that a degree sign that a wrong code page has mangled does no harm. */
const CONVERSIONS = new Map<string, Conversion>([
  ["c", unchanged],
  ["f", fromFahrenheit],
  ["ms", unchanged],
  ["kmh", fromKilometersPerHour],
  ["mph", fromMilesPerHour],
  ["kn", fromKnots],
  ["mm", unchanged],
  ["inch", fromInches],
]);
/** With several models, each variable has a model's name after it. */
const VARIABLES =
  /^(temperature_2m|wind_?(speed|direction)_10m|precipitation|cloud_?cover|relative_?humidity_2m|pressure_msl|weather_?code)$/;
const MARKS = [
  "utc_offset_seconds",
  "generationtime_ms",
  "current_units",
  "hourly_units",
  "hourly.time[]",
  "hourly.temperature_2m[]",
  "current.temperature_2m",
  "daily_units",
];

function faultIn(json: unknown, status: number, now: number): ProviderFault | undefined {
  const { error, reason } = objectOf(json);
  if (!booleanOf(error)) return undefined;
  const words = textOf(reason) ?? "no reason";
  const message = `Open-Meteo sent an error: ${quoted(words)}.`;
  if (status === 429 || /limit exceeded/i.test(words)) {
    const period = /daily/i.test(words) ? DAY : /hourly/i.test(words) ? HOUR : undefined;
    return { reaction: "wait", message, waitMs: period ? period - (now % period) : MINUTE };
  }
  if (status >= 500) return { reaction: "retry", message };
  return { reaction: "stop", message: `${message} Check the URL's parameters.` };
}

/** Variables go by their present names or by older ones, such as `windspeed_10m`. */
function valuesOf(entry: JsonObject, units: JsonObject, periodSeconds: number): Partial<Reading> {
  const read = (defaultUnit: string, ...names: string[]): number | null => {
    const name = names.find((each) => numberOf(entry[each]) !== null);
    if (name === undefined) return null;
    const unit = textOf(units[name]) ?? defaultUnit;
    const convert = CONVERSIONS.get(unit.toLowerCase().replace(/[^a-z]/g, ""));
    if (convert) return measured(entry[name], convert);
    throw new UserError("BAD_INPUT", `Its ${name} is in an unknown unit, ${quoted(unit)}. Ask for the default units.`);
  };
  return {
    temperature_c: read("°C", "temperature_2m", "temperature"),
    wind_speed_mps: read("km/h", "wind_speed_10m", "windspeed_10m", "windspeed"),
    wind_direction_degrees: directionOf(entry.wind_direction_10m ?? entry.winddirection_10m ?? entry.winddirection),
    precipitation_mm: measured(read("mm", "precipitation"), (amount) => (amount * 3600) / periodSeconds),
    cloud_cover_percent: percentOf(entry.cloud_cover ?? entry.cloudcover),
    humidity_percent: percentOf(entry.relative_humidity_2m ?? entry.relativehumidity_2m),
    pressure_hpa: measured(entry.pressure_msl),
    summary: WMO_WEATHER[integerOf(entry.weather_code ?? entry.weathercode) ?? -1] ?? null,
  };
}

/** `hourly` has a list for each variable. */
function hoursOf(hourly: JsonObject): JsonObject[] {
  const columns = Object.entries(hourly).map(([name, values]) => [name, listOf(values)] as const);
  return listOf(hourly.time).map((_, index) =>
    Object.fromEntries(
      columns.filter(([, values]) => index < values.length).map(([name, values]) => [name, values[index]]),
    ),
  );
}

/** The older `current_weather` names no units, and is in those of the hours. */
function unitsFromHours(reply: JsonObject): JsonObject {
  const units = Object.entries(objectOf(reply.hourly_units));
  const unitOf = (variable: RegExp): unknown => units.find(([name]) => variable.test(name))?.[1];
  return { temperature: unitOf(/temperature/), windspeed: unitOf(/^wind_?(speed|gusts)/) };
}

function withoutNulls(values: Partial<Reading>): Partial<Reading> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
}

function rowsOf(json: unknown, context: DecodeContext): Batch {
  refuseFault(faultIn(json, 200, context.receivedAt));
  if (listOf(json).length > 1) {
    throw new UserError(
      "BAD_INPUT",
      "It has the weather of several places, and a feed is one place. Ask for each apart.",
    );
  }
  const reply = objectOf(listOf(json)[0]);
  const current = reply.current ?? reply.current_weather;
  if (!isObject(current) && !isObject(reply.hourly)) {
    throw notAReply(json, "an Open-Meteo reply with current or hourly values");
  }
  if (!isObject(current) && !Object.keys(objectOf(reply.hourly)).some((name) => VARIABLES.test(name))) {
    throw new UserError(
      "BAD_INPUT",
      "It has none of the hourly variables that are read, such as temperature_2m. Ask for those, from one model.",
    );
  }
  // The zone's own rules would be wrong here: one offset holds for the whole reply, even across a clock change.
  const offsetMs = (integerOf(reply.utc_offset_seconds) ?? 0) * SECOND;
  const zone = textOf(reply.timezone);
  const place = {
    provider: "open-meteo",
    ...coordinatesOf(numberOf(reply.latitude), numberOf(reply.longitude)),
    // GMT is the default, and says nothing about the place.
    timezone: zone?.includes("/") && isTimeZone(zone) ? zone : null,
  };
  const currentTime = instantOf(objectOf(current).time, offsetMs);
  // A file without `current` doesn't say when it was made. Only what still lies ahead is surely a forecast.
  const now = context.fetchedAt ?? plausibleOrNull(currentTime) ?? context.receivedAt;
  const batch = new Batch();
  let sameHour: Partial<Reading> = {};
  for (const hour of hoursOf(objectOf(reply.hourly))) {
    const time = instantOf(hour.time, offsetMs);
    const values = valuesOf(hour, objectOf(reply.hourly_units), 3600);
    if (time === currentTime) sameHour = values;
    // The archive lists the hours that it has no data for yet. A row for them would keep the real one out.
    else if (Object.values(values).some((value) => value !== null)) {
      addReading(batch, { ...values, ...place, observed_at: time, is_forecast: time > now }, hour, context);
    }
  }
  if (isObject(current)) {
    const units = objectOf(reply.current_units ?? reply.current_weather_units ?? unitsFromHours(reply));
    const values = valuesOf(current, units, numberOf(current.interval) || 3600);
    const merged = { ...values, ...withoutNulls(sameHour), ...withoutNulls(values) };
    addReading(batch, { ...merged, ...place, observed_at: currentTime, is_forecast: false }, current, context);
  }
  return batch;
}

export const openMeteo: Format = {
  name: "open-meteo",
  description: "Open-Meteo's current and hourly weather",
  // Its current values change no more often.
  defaultIntervalMs: 15 * MINUTE,
  detect: (sample) =>
    hasPath(sample, ...MARKS, "[].utc_offset_seconds") ||
    (hasPath(sample, "reason") && hasOnly(sample, "error", "reason")),
  fault: (reply) => faultIn(shortJson(reply.body), reply.status, reply.fetchedAt) ?? gatewayFault(reply, "JSON"),
  decode: jsonDecoder(rowsOf),
};
