// node sink.js RUNS_JSON: for each `{ settings, lastOffset, rollups }`, runs the product's sink until that entry is
// committed. Prints the time of the last; any before it are for warming up.
import { setTimeout as delay } from "node:timers/promises";
import { linkInstantsRollup } from "#dist/analytics/links/rollups.js";
import { openLake, openLog } from "#dist/app/adapters.js";
import { configOf } from "#dist/config/load.js";
import { startSink } from "#dist/ingest/sink/sink.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { rollupDerivation } from "#dist/lake/derive/rollup.js";

async function timeSink({ settings, lastOffset, rollups }) {
  const config = configOf(settings);
  const lake = await openLake(config);
  const log = await openLog(config, lake);

  // The clock starts when the first entries arrive, and so leaves out joining a consumer group.
  let [began, isRead] = [undefined, false];
  const consume = log.consume.bind(log);
  log.consume = (sink) =>
    consume({
      resume: (partition) => sink.resume(partition),
      revoke: (partitions) => sink.revoke(partitions),
      async accept(entries) {
        began ??= performance.now();
        await sink.accept(entries);
        isRead ||= entries.at(-1).offset >= lastOffset;
      },
    });

  const stop = await startSink(lake, log, config);
  while (!isRead) await delay(5);
  await stop();
  if (rollups) await runDerivation(lake, rollupDerivation(linkInstantsRollup));
  const seconds = (performance.now() - began) / 1000;
  await log.close();
  lake.close();
  return seconds;
}

let seconds;
for (const run of JSON.parse(process.argv[2])) seconds = await timeSink(run);
console.log(JSON.stringify({ seconds }));
process.exit(0);
