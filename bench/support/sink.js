// node sink.js SETTINGS_JSON LAST_OFFSET [rollups]: runs the product's sink until that entry is committed.
import { setTimeout as delay } from "node:timers/promises";
import { linkInstantsRollup } from "#dist/analytics/links/rollups.js";
import { openLake, openLog } from "#dist/app/adapters.js";
import { configOf } from "#dist/config/load.js";
import { startSink } from "#dist/ingest/sink/sink.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { rollupDerivation } from "#dist/lake/derive/rollup.js";

const [settings, lastOffset, rollups] = process.argv.slice(2);
const config = configOf(JSON.parse(settings));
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
      isRead ||= entries.at(-1).offset >= Number(lastOffset);
    },
  });

const stop = await startSink(lake, log, config);
while (!isRead) await delay(5);
await stop();
if (rollups) await runDerivation(lake, rollupDerivation(linkInstantsRollup));
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000 }));
process.exit(0);
