type Maybe = number | null | undefined;

const UNKNOWN = "–";
export const KMH_PER_MPS = 3.6;

const formats = [0, 1, 2, 3].map(
  (digits) => new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

export function number(value: Maybe, digits = 0): string {
  if (value == null) return UNKNOWN;
  return formats[digits]!.format(value)
    .replace(/^-(?=[0.]+$)/, "")
    .replace("-", "−");
}

/** About three significant digits, however small the value. */
export function figure(value: Maybe): string {
  if (!value) return number(value);
  const size = Math.abs(value);
  if (size < 0.01) return value.toPrecision(2).replace(/^-/, "−");
  return number(value, size >= 100 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3);
}

export const withUnit = (value: Maybe, unit: string, digits = 0): string =>
  value == null ? UNKNOWN : `${number(value, digits)} ${unit}`;

export const percent = (share: Maybe, digits = 0): string =>
  share == null ? UNKNOWN : `${number(100 * share, digits)}%`;

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${number(count)} ${count === 1 ? noun : plural}`;

export const speed = (mps: Maybe): string => withUnit(mps == null ? null : mps * KMH_PER_MPS, "km/h", 1);

export const distance = (meters: Maybe): string =>
  meters != null && meters >= 1000 ? withUnit(meters / 1000, "km", 1) : withUnit(meters, "m");

export function duration(seconds: Maybe): string {
  if (seconds == null) return UNKNOWN;
  const size = Math.abs(seconds);
  const [value, unit] =
    size < 60
      ? [Math.round(seconds), "s"]
      : size < 3600
        ? [seconds / 60, "min"]
        : size < 172_800
          ? [seconds / 3600, "h"]
          : [seconds / 86_400, "days"];
  return withUnit(value, unit, Math.abs(value) < 10 ? 1 : 0).replace(".0 ", " ");
}

export function lateness(seconds: Maybe): string {
  if (seconds == null) return UNKNOWN;
  return Math.abs(seconds) < 30 ? "on time" : `${duration(Math.abs(seconds))} ${seconds > 0 ? "late" : "early"}`;
}

export function bytes(count: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, count)) / 3));
  return withUnit(count / 1000 ** power, ["B", "kB", "MB", "GB", "TB"][power]!, power > 1 ? 1 : 0);
}

/** The unit that suits a mass, and the grams in one of it. */
export function massUnit(grams: number): [unit: string, grams: number] {
  return grams >= 1e6
    ? ["t", 1e6]
    : grams >= 1000
      ? ["kg", 1000]
      : grams >= 1 || grams === 0
        ? ["g", 1]
        : ["mg", 0.001];
}

export function mass(grams: Maybe): string {
  if (grams == null) return UNKNOWN;
  const [unit, size] = massUnit(grams);
  return `${figure(grams / size)} ${unit}`;
}

export const compassPoint = (degrees: number): string =>
  ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][Math.round(degrees / 45) % 8] ?? "";

/** `STOPPED_AT`, `gradient-boosting` and `localHour` as words. */
export function words(name: string): string {
  const spaced = name
    .replace(/([a-z])([A-Z\d])/g, "$1 $2")
    .replace(/(\d)([A-Z])/g, "$1 $2")
    .replace(/[_-]/g, " ")
    .toLowerCase();
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

export const sum = <T>(items: readonly T[], measure: (item: T) => number): number =>
  items.reduce((total, item) => total + measure(item), 0);

export const greatest = <T>(items: readonly T[], measure: (item: T) => Maybe): number =>
  items.reduce((most, item) => Math.max(most, measure(item) ?? 0), 0);

export const byName = new Intl.Collator("en", { numeric: true }).compare;
