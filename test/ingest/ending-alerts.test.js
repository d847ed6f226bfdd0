import assert from "node:assert/strict";
import { test } from "node:test";
import { listedAlerts } from "#dist/analytics/transit/alerts.js";
import { configOf } from "#dist/config/load.js";
import { FileLog } from "#dist/ingest/log/file-log.js";
import { startSink } from "#dist/ingest/sink/sink.js";
import { protobufOf } from "#support/feeds.js";
import { openTestLake, tempFolder } from "#support/lake.js";

const T = Date.parse("2024-03-01T10:00:00Z");
const bus = { id: "bus", vehicle: {} };
const alert = (id) => ({ id, alert: {} });

function record(source, second, entity) {
  const fetchedAt = T + second * 1000;
  const httpStatus = source === "polled" ? 200 : undefined;
  const body = protobufOf({ header: { gtfsRealtimeVersion: "2.0", timestamp: fetchedAt / 1000 }, entity });
  return { envelope: { feed: "f", source, fetchedAt, outcome: "ok", httpStatus }, body };
}

test("a source that mixes alerts with vehicles ends its last alert, and a polled one also after a restart", async (t) => {
  const lake = await openTestLake(t);
  const log = new FileLog(tempFolder(), lake.logger);
  t.after(() => log.close());
  const listedAfter = async (records) => {
    await log.append(records);
    await (await startSink(lake, log, configOf({})))();
    return (await listedAlerts(lake, "f", T + 60_000)).map(({ id }) => id);
  };
  const first = [
    record("polled", 0, [bus, alert("polled")]),
    record("mixed", 0, [bus, alert("mixed")]),
    record("mixed", 1, [bus]),
    record("apart", 0, [alert("apart")]),
    record("apart", 1, [bus]),
  ];
  assert.deepEqual(await listedAfter(first), ["apart", "polled"]);
  assert.deepEqual(await listedAfter([record("polled", 2, [bus]), record("apart", 2, [bus])]), ["apart"]);
});
