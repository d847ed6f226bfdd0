import type { NewRow } from "../../lake/tables/table.js";
import { weather } from "../../lake/tables/weather.js";
import { headingOf } from "../coordinates.js";
import type { Batch, DecodeContext } from "../format.js";
import { numberOf } from "../json-values.js";
import { timeFault } from "../report-clock.js";

export type Reading = Omit<NewRow<typeof weather>, "fetched_at">;

/** Converts to the unit of the `weather` table. */
export type Conversion = (value: number) => number;

export const unchanged: Conversion = (value) => value;
export const fromKelvin: Conversion = (value) => value - 273.15;
export const fromFahrenheit: Conversion = (value) => ((value - 32) * 5) / 9;
export const fromKilometersPerHour: Conversion = (value) => value / 3.6;
export const fromMilesPerHour: Conversion = (value) => value * 0.44704;
export const fromKnots: Conversion = (value) => (value * 1852) / 3600;
export const fromInches: Conversion = (value) => value * 25.4;
export const fromInchesOfMercury: Conversion = (value) => value * 33.8639;
export const fromKilopascals: Conversion = (value) => value * 10;

/** Rounded to six decimals, or 300.16 K would be 27.010000000000048 °C. */
export function measured(value: unknown, convert: Conversion = unchanged): number | null {
  const number = numberOf(value);
  return number === null ? null : numberOf(Math.round(convert(number) * 1e6) / 1e6 + 0);
}

export function percentOf(value: unknown): number | null {
  const number = numberOf(value);
  return number !== null && number >= 0 && number <= 100 ? number : null;
}

export function directionOf(value: unknown): number | null {
  return headingOf(numberOf(value));
}

/** Adds a reading, or rejects `source`, which it was made from. A forecast may lie any distance ahead. */
export function addReading(batch: Batch, reading: Reading, source: unknown, { fetchedAt }: DecodeContext): void {
  const clock = reading.is_forecast ? reading.observed_at : (fetchedAt ?? reading.observed_at);
  const fault = timeFault(reading.observed_at, clock);
  if (fault) batch.reject(fault.reason, fault.detail, JSON.stringify(source));
  else batch.rows(weather).push({ time_borrowed: false, ...reading, fetched_at: fetchedAt });
}
