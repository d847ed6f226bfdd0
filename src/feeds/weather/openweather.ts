import { UserError } from "../../base/errors.js";
import { MINUTE } from "../../base/time.js";
import { isTimeZone } from "../../base/zone.js";
import { coordinatesOf } from "../coordinates.js";
import { gatewayFault, notAReply, refuseFault } from "../faults.js";
import { Batch, type DecodeContext, type Format, type ProviderFault } from "../format.js";
import { quoted, shortJson } from "../json.js";
import { jsonDecoder } from "../json-decoder.js";
import { hasPath } from "../json-outline.js";
import { integerOf, type JsonObject, listOf, numberOf, objectOf, textOf } from "../json-values.js";
import { instantOf } from "../provider-time.js";
import { plausibleOrNull } from "../report-clock.js";
import {
  addReading,
  type Conversion,
  directionOf,
  fromFahrenheit,
  fromKelvin,
  fromMilesPerHour,
  measured,
  percentOf,
  unchanged,
} from "./readings.js";

interface Units {
  temperature: Conversion;
  wind: Conversion;
}

const UNITS = new Map<string, Units>([
  ["standard", { temperature: fromKelvin, wind: unchanged }],
  ["metric", { temperature: unchanged, wind: unchanged }],
  ["imperial", { temperature: fromFahrenheit, wind: fromMilesPerHour }],
]);
/** Air on Earth is always above this in Kelvin, and below it in Celsius and in Fahrenheit. */
const KELVIN_FLOOR = 160;

function faultIn(json: unknown): ProviderFault | undefined {
  const { cod, message } = objectOf(json);
  const code = integerOf(cod);
  if (code === null || code < 400) return undefined;
  const said = `OpenWeather sent error ${code}: ${quoted(textOf(message) ?? "no reason")}.`;
  if (code === 429) return { reaction: "wait", message: said, waitMs: 10 * MINUTE };
  if (code >= 500) return { reaction: "retry", message: said };
  const remedy = code === 401 ? "Check appid; a new key takes a while to work." : "Check the URL's parameters.";
  return { reaction: "stop", message: `${said} ${remedy}` };
}

/** A reply doesn't name its units. A wrong guess between Kelvin and the others shows, so it is refused. */
function unitsOf(entries: readonly JsonObject[], asked: string | undefined): Units {
  const name = asked?.trim().toLowerCase() ?? "standard";
  const units = UNITS.get(name);
  if (!units) {
    throw new UserError(
      "BAD_INPUT",
      `OpenWeather has no units ${quoted(name)}. Set --units to standard, metric or imperial.`,
    );
  }
  const temperatures = entries.flatMap((entry) => numberOf(objectOf(entry.main).temp) ?? []);
  const isKelvin = name === "standard";
  if (temperatures.length === 0 || temperatures.some((value) => value > KELVIN_FLOOR === isKelvin)) return units;
  const remedy = isKelvin
    ? "can't be in Kelvin, and OpenWeather doesn't name its units. Set --units (a feed's units) to metric or imperial"
    : `can only be in Kelvin, not ${name}. Set --units (a feed's units) to standard`;
  throw new UserError("BAD_INPUT", `A temperature of ${temperatures[0]} ${remedy}, as the request did.`);
}

/** Millimetres in an hour. Dry weather has no `rain` or `snow`, and some replies give only three hours' worth. */
function hourlyMm(fall: unknown): number {
  return numberOf(objectOf(fall)["1h"]) ?? (numberOf(objectOf(fall)["3h"]) ?? 0) / 3;
}

/** One Call has the same values under other names, and flat. */
function fromOneCall({ wind_speed, wind_deg, clouds, ...entry }: JsonObject): JsonObject {
  return { ...entry, main: entry, wind: { speed: wind_speed, deg: wind_deg }, clouds: { all: clouds } };
}

function entriesOf(json: unknown): JsonObject[] {
  const reply = objectOf(json);
  if (Array.isArray(json) || "list" in reply || "main" in reply) return listOf(reply.list ?? json).map(objectOf);
  const current = objectOf(reply.current);
  const hours = listOf(reply.hourly ?? reply.data).filter((hour) => objectOf(hour).dt !== current.dt);
  return [...listOf(reply.current), ...hours].map(objectOf).map(fromOneCall);
}

function rowsOf(json: unknown, context: DecodeContext): Batch {
  refuseFault(faultIn(json));
  const reply = objectOf(json);
  const entries = entriesOf(json);
  const isEmptyList = entries.length === 0 && Array.isArray(reply.list ?? json);
  // The daily forecast and air pollution come in the same list, and would read as dry weather.
  if (!isEmptyList && !entries.some((entry) => "temp" in objectOf(entry.main))) {
    throw notAReply(json, "OpenWeather's current or hourly weather");
  }
  if (new Set(entries.flatMap((entry) => textOf(entry.id) ?? [])).size > 1) {
    throw new UserError(
      "BAD_INPUT",
      "It has the weather of several places, and a feed is one place. Ask for each apart.",
    );
  }
  const units = unitsOf(entries, context.units);
  const now = context.fetchedAt ?? plausibleOrNull(instantOf(objectOf(reply.current).dt)) ?? 0;
  const zone = textOf(reply.timezone);
  const timezone = zone?.includes("/") && isTimeZone(zone) ? zone : null;
  const batch = new Batch();
  for (const entry of entries) {
    const [main, wind] = [objectOf(entry.main), objectOf(entry.wind)];
    const place = objectOf(entry.coord ?? objectOf(reply.city).coord ?? ("lat" in entry ? entry : reply));
    const time = instantOf(entry.dt);
    // Only the entries of a forecast spell their time out, or give a chance of rain.
    const isPredicted = "dt_txt" in entry || "pop" in entry;
    const reading = {
      observed_at: time,
      is_forecast: isPredicted && time > now,
      provider: "openweather",
      timezone,
      temperature_c: measured(main.temp, units.temperature),
      wind_speed_mps: measured(wind.speed, units.wind),
      wind_direction_degrees: directionOf(wind.deg),
      precipitation_mm: measured(hourlyMm(entry.rain) + hourlyMm(entry.snow)),
      cloud_cover_percent: percentOf(objectOf(entry.clouds).all),
      humidity_percent: percentOf(main.humidity),
      pressure_hpa: measured(main.sea_level ?? main.pressure),
      summary: textOf(objectOf(listOf(entry.weather)[0]).description),
      ...coordinatesOf(numberOf(place.lat), numberOf(place.lon)),
    };
    addReading(batch, reading, entry, context);
  }
  return batch;
}

export const openWeather: Format = {
  name: "openweather",
  description: "OpenWeather's current weather, its five-day forecast, or One Call",
  // Its data changes no more often.
  defaultIntervalMs: 10 * MINUTE,
  detect: (sample) =>
    hasPath(sample, "main.temp", "list[].main.temp", "[].main.temp") ||
    (hasPath(sample, "current.dt", "hourly[].dt", "data[].dt") &&
      hasPath(sample, "current.temp", "hourly[].temp", "data[].feels_like", "timezone_offset")) ||
    (hasPath(sample, "cod") && hasPath(sample, "message")),
  fault: (reply) => faultIn(shortJson(reply.body)) ?? gatewayFault(reply, "JSON"),
  decode: jsonDecoder(rowsOf),
};
