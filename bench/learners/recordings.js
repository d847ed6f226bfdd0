import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { Lake } from "#dist/lake/lake.js";
import { LocalStore } from "#dist/lake/stores/local-store.js";

const BIN = fileURLToPath(new URL("../../bin/movelake.cjs", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "movelake-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
export const LAKE = join(scratch, "lake");

export function readTable(path, separator = ",") {
  const bytes = readFileSync(path);
  const lines = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split(/\r?\n/);
  return lines.map((line) => line.split(separator));
}

/** What to give `movelake import` for each feed. */
const INPUTS = {
  wmata: (data) => [join(data, "wmata/gtfs.zip"), join(data, "wmata/positions-gps-only.csv")],
  caltrain: (data) => [join(data, "caltrain/gtfs.zip"), join(data, "caltrain/positions.csv")],
  sumo: (data) => [join(data, "sumo/emission.csv.gz"), "--start", "2025-01-01T00:00:00Z"],
  ecobici(data) {
    const folder = join(scratch, "ecobici");
    mkdirSync(folder);
    execFileSync("tar", ["--zstd", "-xf", join(data, "gbfs/ecobici/station_status.tar.zst"), "-C", folder]);
    return [join(data, "gbfs/ecobici/station_information.json"), folder];
  },
  // The table lists arrivals at stations and has no run numbers, so a station and a destination stand in for one.
  cta(data) {
    const lines = readTable(join(data, "tables/cta-arrivals.csv.gz")).map((cells) => {
      const [stationId, route, predictedAt, arrival, , , delayed, station, destination, latitude, longitude] = cells;
      const run = `${stationId}-${route}-${destination}`;
      return [
        route,
        run,
        "",
        destination,
        stationId,
        station,
        predictedAt,
        arrival,
        delayed,
        latitude,
        longitude,
      ].join();
    });
    writeFileSync(join(scratch, "cta.csv"), lines.join("\n"));
    return [join(scratch, "cta.csv"), "--format", "cta-csv"];
  },
};
const imported = new Set();

export function movelake(words) {
  return spawnSync(process.execPath, [BIN, ...words, "--lake", LAKE], { encoding: "utf8" });
}

export function importRecording(data, feed) {
  if (imported.has(feed)) return;
  const { status, stderr } = movelake(["import", ...INPUTS[feed](data), "--feed", feed]);
  // One of Ecobici's files is an error page.
  if (status !== (feed === "ecobici" ? 1 : 0)) throw new Error(`Importing ${feed} exited ${status}: ${stderr}`);
  imported.add(feed);
}

export async function withRecording(data, feed, read) {
  importRecording(data, feed);
  const lake = await Lake.open(new LocalStore(LAKE));
  return read(lake).finally(() => lake.close());
}
