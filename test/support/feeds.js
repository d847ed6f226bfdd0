import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import bindings from "gtfs-realtime-bindings";
import { inputOf } from "#dist/feeds/input.js";
import { detectFormat, formatNamed } from "#dist/feeds/registry.js";
import { tableNamed } from "#dist/lake/tables/registry.js";

export const RECEIVED_AT = Date.parse("2025-06-01T12:00:00Z");
const FIXTURES = fileURLToPath(new URL("../fixtures/feeds/", import.meta.url));

const FITS = {
  string: (value) => typeof value === "string",
  integer: (value) => typeof value === "number" && (value | 0) === value,
  long: Number.isSafeInteger,
  float: Number.isFinite,
  double: Number.isFinite,
  boolean: (value) => typeof value === "boolean",
  timestamp: (value) => Number.isInteger(value) && /^\d{4}-/.test(new Date(value).toJSON()),
  date: (value) => new Date(value).toJSON()?.slice(0, 10) === value,
  binary: (value) => value instanceof Uint8Array,
};

function assertFits(table, row) {
  for (const name of Object.keys(row)) if (!(name in table.columns)) assert.fail(`${table.name} has no ${name}`);
  for (const [name, column] of Object.entries(table.columns)) {
    const value = row[name] ?? null;
    const fits = value === null ? !column.required : FITS[column.type](value);
    if (!fits) assert.fail(`${table.name}.${name} can't hold ${value}`);
  }
}

/** Bytes as they are, text as UTF-8, and anything else as JSON. */
export function bytesOf(payload) {
  return payload instanceof Uint8Array
    ? payload
    : Buffer.from(typeof payload === "string" ? payload : JSON.stringify(payload));
}

/** GTFS Realtime protobuf, by the official encoder, of a message in camel case. */
export function protobufOf(message) {
  const { FeedMessage } = bindings.transit_realtime;
  return FeedMessage.encode(FeedMessage.fromObject(message)).finish();
}

/**
 * Decodes a payload as `format`, or as what is detected, and checks that every row fits its table. `fetchedAt` and
 * `start` may be ISO text. Returns the format's name, the rows by table, the rejects and their reasons.
 */
export async function decode(payload, { format, input = inputOf(bytesOf(payload)), ...options } = {}) {
  const decoder = format ? formatNamed(format) : await detectFormat(input);
  const context = { receivedAt: RECEIVED_AT, source: "", knownTimetables: new Set(), ...options };
  for (const name of ["fetchedAt", "start"])
    if (typeof context[name] === "string") context[name] = Date.parse(context[name]);
  const result = { format: decoder.name, rows: {}, rejects: [], batchSizes: [] };
  for await (const batch of decoder.decode(input, context)) {
    result.batchSizes.push(batch.size);
    result.rejects.push(...batch.rejects);
    for (const [table, rows] of batch.tables) {
      for (const row of rows) {
        assertFits(table, row);
        result.rows[table.name] ??= [];
        result.rows[table.name].push(row);
      }
    }
  }
  for (const { reason, detail, content } of result.rejects) {
    assert.match(reason, /^[a-z_]+$/);
    assert.ok(detail && (typeof content === "string" || content instanceof Uint8Array), "A reject is whole.");
  }
  return { ...result, reasons: result.rejects.map(({ reason }) => reason) };
}

/** Compares a table's rows in the columns that each expected row names. Instants are ISO text in UTC. */
export function assertRows(result, tableName, expected) {
  const { columns } = tableNamed(tableName);
  const shown = (name, value = null) =>
    columns[name].type === "timestamp" && value !== null ? new Date(value).toISOString().replace(".000", "") : value;
  const actual = (result.rows[tableName] ?? []).map((row, index) =>
    Object.fromEntries(Object.keys(expected[index] ?? row).map((name) => [name, shown(name, row[name])])),
  );
  assert.deepEqual(actual, expected);
}

export function assertRefused(promise, message) {
  return assert.rejects(promise, { name: "UserError", code: "BAD_INPUT", message });
}

/** Each file in `fixtures/feeds/<format>/`, with the `context`, `rows` and `rejects` of its `.expected.json`. */
export function samples() {
  return readdirSync(FIXTURES).flatMap((format) =>
    readdirSync(FIXTURES + format)
      .filter((name) => !name.endsWith(".expected.json"))
      .map((name) => ({
        format,
        name: `${format}/${name}`,
        bytes: readFileSync(`${FIXTURES}${format}/${name}`),
        ...JSON.parse(readFileSync(`${FIXTURES}${format}/${name.replace(/\.\w+$/, ".expected.json")}`, "utf8")),
      })),
  );
}

export function sample(name) {
  return samples().find((each) => each.name === name).bytes;
}
