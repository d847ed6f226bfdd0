import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { tempFolder } from "#support/lake.js";
import { movelake, sqlRows } from "#support/movelake.js";

const DATA = fileURLToPath(new URL("../../../../shared/data/", import.meta.url));
const NOT_FEEDS = /^(README\.md|tables\/|cta\/stops\.csv|wmata\/arrival-brackets\.csv)/;

/** What a file doesn't say of itself. */
const FLAGS = [
  [/^(sumo|uxsim)\//, ["--start", "2024-09-20T00:00:00Z"]],
  [/^caltrain\/positions/, ["--timezone", "America/Los_Angeles"]],
  [/^weather\/openweather-metric/, ["--units", "metric"]],
];
/** Error replies, and what importing them must say. */
const ERRORS = { "warsaw/error.json": /Błędna metoda/, "gbfs/ecobici/station_status.tar.zst": /404|web page/ };
/** The table that a file must fill. The first match counts; null is for a file that has no rows to give. */
const TABLES = [
  [/warsaw\/error|gbfs(_versions)?\.json|vehicle_types/, null],
  [/\.zip$/, "stop_times"],
  [/station_information/, "stations"],
  [/station_status/, "station_status"],
  [/vehicle_status/, "free_vehicles"],
  [/system_information/, "bike_systems"],
  [/alerts/i, "alerts"],
  [/trip-?updates/i, "stop_time_updates"],
  [/^sumo\/emission/, "emissions"],
  [/^(sumo|uxsim)\//, "link_observations"],
  [/^warsaw\/stops/, "stops"],
  [/^weather\//, "weather"],
  [/./, "vehicle_locations"],
];

const files = readdirSync(DATA, { recursive: true }).filter(
  (name) => statSync(DATA + name).isFile() && !NOT_FEEDS.test(name),
);
const matchOf = (rules, file) => rules.find(([pattern]) => pattern.test(file))?.[1];

test("the recordings are there", () => {
  assert.ok(files.length >= 48, `Only ${files.length} files are in ${DATA}.`);
});

for (const file of files.sort()) {
  test(`${file} ${file in ERRORS ? "names its error reply" : "imports"}`, async () => {
    const lake = tempFolder();
    const flags = matchOf(FLAGS, file) ?? [];
    const { code, stdout, stderr } = await movelake([
      "import",
      join(DATA, file),
      "--feed",
      "f",
      "--lake",
      lake,
      ...flags,
    ]);
    assert.equal(code, file in ERRORS ? 1 : 0, stderr);
    if (file in ERRORS) assert.match(stdout + stderr, ERRORS[file]);
    const table = matchOf(TABLES, file);
    if (table === null) return;
    const [{ kept, refused }] = await sqlRows(
      lake,
      `SELECT count(*) AS kept, (SELECT count(*) FROM rejects) AS refused FROM ${table}`,
    );
    assert.ok(kept > 0 && refused <= kept / 100, `${table} has ${kept} rows, and ${refused} were rejected.`);
  });
}
