// GTFS Realtime payloads, from the log to de-duplicated Parquet. All three read the same log files.
import { linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { silentLogger } from "#dist/base/logger.js";
import { FileLog } from "#dist/ingest/log/file-log.js";
import { SegmentReader } from "#dist/ingest/log/segment-reader.js";
import { rowsOf } from "../support/duckdb.js";
import { fleetMessage } from "../support/fleet.js";
import {
  cached,
  contest,
  count,
  fileBeside,
  measure,
  measureSink,
  megabytes,
  python,
  report,
  seconds,
  verdict,
} from "../support/measure.js";

const VEHICLES = 2000;
const START = Date.parse("2024-03-01T20:00:00Z") / 1000;

/** A poll every 10 s, in which a fifth of the vehicles repeat their last report. */
async function makeLog(folder, polls) {
  const log = new FileLog(join(folder, "log"));
  for (let poll = 0; poll < polls; poll++) {
    const timeOf = (vehicle) => START + 10 * ((vehicle + poll) % 5 === 0 ? poll - 1 : poll) - (vehicle % 7);
    const envelope = {
      feed: "f",
      source: "positions",
      fetchedAt: (START + 10 * poll) * 1000,
      format: "gtfs-rt",
      outcome: "ok",
    };
    await log.append([{ envelope, body: fleetMessage(VEHICLES, timeOf) }]);
  }
  await log.close();
  const reader = new SegmentReader(join(folder, "log", readdirSync(join(folder, "log"))[0]), 0, silentLogger);
  let last;
  for (let entries = await reader.read(); entries.length > 0; entries = await reader.read())
    last = entries.at(-1).offset;
  writeFileSync(join(folder, "last-offset"), String(last));
}

async function withAnswer(result, files) {
  const facts =
    "count(*), sum(epoch(event_timestamp)::BIGINT), round(avg(latitude), 4), count(DISTINCT trip_id), count(stop_id)";
  return { ...(await result), answer: await rowsOf(`SELECT ${facts} FROM read_parquet('${files}')`) };
}

export default async function ({ scale, runs, peers }) {
  const polls = Math.round(2500 * scale);
  const input = await cached(`gtfs-rt-${polls}`, (folder) => makeLog(folder, polls));
  const partition = join(input, "log", readdirSync(join(input, "log"))[0]);
  const peer = (command, program) => (folder) =>
    withAnswer(measure(command, [fileBeside(import.meta.url, program), partition, folder]), `${folder}/*.parquet`);
  const { ours, archiver, bare } = await contest(runs, {
    ours(lake) {
      // The sink deletes the segments that it has stored, so it gets links to them.
      const copy = join(lake, "_log", basename(partition));
      mkdirSync(copy, { recursive: true });
      for (const name of readdirSync(partition).filter((each) => each.endsWith(".log")))
        linkSync(join(partition, name), join(copy, name));
      const lastOffset = Number(readFileSync(join(input, "last-offset"), "utf8"));
      const run = measureSink({ settings: { lake: { location: lake } }, lastOffset });
      return withAnswer(run, `${lake}/vehicle_locations/feed=f/*/*.parquet`);
    },
    ...(peers && { archiver: peer(await python(), "archiver.py"), bare: peer(process.execPath, "bare-loop.js") }),
  });

  const work = `${count(polls * VEHICLES)} GTFS Realtime reports`;
  const ourFigures = `${seconds(ours.seconds)} (${count((polls * VEHICLES) / ours.seconds)}/s), ${megabytes(ours.peakBytes)}`;
  if (!peers) return report(work, ourFigures);
  const [overArchiver, overBare] = [archiver.seconds / ours.seconds, bare.seconds / ours.seconds];
  report(work, ourFigures, `Python: ${seconds(archiver.seconds)}`, overArchiver, verdict("2×", overArchiver >= 2));
  report(
    "the same",
    ourFigures,
    `bare Node loop: ${seconds(bare.seconds)}`,
    overBare,
    verdict("0.5×", overBare >= 0.5),
  );
}
