// The whole program on Kafka: moving to it, and what can be in its topics.
import assert from "node:assert/strict";
import { randomBytes, randomUUID } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { after, it } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { unzipSync, zipSync } from "fflate";
import { polls, rejects } from "#dist/lake/tables/journal.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { stopTimes } from "#dist/lake/tables/timetable.js";
import { vehicleLocations } from "#dist/lake/tables/transit.js";
import {
  lakeOf,
  PATIENTLY,
  queueSettings,
  recordingPath,
  serveAs,
  stopCleanly,
  storeSettings,
} from "#support/cluster.js";
import { startCountingCity } from "#support/counting-city.js";
import { eventually } from "#support/eventually.js";
import { groupSettles, produce, withKafka } from "#support/kafka.js";
import { rowsOf, tempFolder } from "#support/lake.js";
import { mockApi } from "#support/movelake.js";
import { startServices } from "#support/services.js";

const services = await startServices(["kafka", "redis", "s3"]);
after(() => services.close());
const broker = services.address("kafka");

const settingsOf = (feeds, store = "folder") => ({
  ...storeSettings(services, store),
  ...queueSettings(services),
  feeds,
});
const holds = (lake, table, count) =>
  eventually(async () => assert.equal((await rowsOf(lake, table)).length, count), PATIENTLY);

it("skips nothing when a lake moves from embedded to Kafka, nor when the topic is made anew", async (t) => {
  const city = await startCountingCity(t, ["buses", "trams"], "200ms");
  const { kafka, redis, ...embedded } = settingsOf(city.feeds);
  const lake = await lakeOf(t, embedded);
  const servesMore = (count = city.served.size + 30) => eventually(() => assert.ok(city.served.size >= count));
  // A poller that stops may have a reply on its way, which the city has counted.
  const stopBetweenReplies = async (server, isSettled) => {
    city.close();
    await isSettled();
    await stopCleanly(server);
    city.close(false);
  };

  const first = await serveAs(t, "poller,sink", embedded);
  await city.flowsInto(lake);
  await stopBetweenReplies(first, () => city.isWholeIn(lake));
  // With no sink, these stay in the file log, as a crash before the move would leave them.
  const unsunk = await serveAs(t, "poller", embedded);
  await servesMore();
  await stopBetweenReplies(unsunk, () => city.isPolledWhileClosed());

  const moved = await serveAs(t, "poller,sink", { ...embedded, kafka, redis });
  await servesMore();
  city.close();
  await city.isWholeIn(lake);

  const topicIds = async () =>
    new Set((await rowsOf(lake, polls)).flatMap((row) => /^kafka-\w+/.exec(row.poll_id) ?? []));
  await withKafka(broker, ({ admin }) => admin.deleteTopics({ topics: [kafka.topic], timeout: 60_000 }));
  await eventually(async () => assert.equal((await topicIds()).size, 2), PATIENTLY);
  city.close(false);
  await servesMore();
  await stopBetweenReplies(moved, () => city.isWholeIn(lake));
});

it("records again what Kafka holds when a lake is restored from an older copy", async (t) => {
  const city = await startCountingCity(t, ["buses"], "200ms");
  const settings = settingsOf(city.feeds);
  const [lake, copy] = [await lakeOf(t, settings), tempFolder()];
  await serveAs(t, "poller", settings);
  const recordForAWhile = async () => {
    const sink = await serveAs(t, "sink", settings);
    await city.flowsInto(lake);
    await stopCleanly(sink);
  };
  await recordForAWhile();
  cpSync(settings.lake.location, copy, { recursive: true, filter: (path) => !path.endsWith("_scratch") });
  await recordForAWhile();

  city.close();
  const restored = { ...settings, lake: { ...settings.lake, location: copy } };
  await serveAs(t, "sink", restored);
  await city.isWholeIn(await lakeOf(t, restored));
});

it("records other people's topics of road JSON and CTA lines, around poison and across a restart", async (t) => {
  const [roads, trains] = [randomUUID(), randomUUID()];
  const settings = settingsOf({ roads: { topic: roads }, trains: { topic: trains } });
  const car = (name) =>
    JSON.stringify({
      name,
      origin: "A",
      destination: "B",
      time: "20/09/2024 00:38:36",
      link: `L${name % 7}`,
      position: 1.5,
      spacing: -1,
      speed: 12,
    });
  const cars = (from, to) => Array.from({ length: to - from }, (_, index) => car(from + index));
  const train = (run) => `red,${run},30173,Howard,41450,Chicago,2024-05-01T08:00:00,2024-05-01T08:02:00,0,41.89,-87.63`;
  const poison = [Buffer.from([0xff, 0, 1, 2]), '{"name": 1, "link', "hello"];
  await produce(broker, roads, [poison[0], ...cars(0, 5000), poison[1], null, ...cars(5000, 10_000), poison[2]]);
  await produce(broker, trains, [801, 802, 803].map(train));
  await produce(broker, settings.kafka.topic, ["not one of ours"]);

  const [sink, lake] = [await serveAs(t, "sink", settings), await lakeOf(t, settings)];
  await Promise.all([holds(lake, linkObservations, 10_000), holds(lake, vehicleLocations, 3), holds(lake, rejects, 4)]);
  assert.deepEqual(
    (await rowsOf(lake, rejects)).map(({ feed }) => feed),
    ["roads", "roads", "roads", "unknown"],
  );
  await stopCleanly(sink);

  await produce(broker, roads, cars(10_000, 10_500));
  await serveAs(t, "sink", settings);
  await holds(lake, linkObservations, 10_500);
  await eventually(async () => {
    const decoded = (await rowsOf(lake, polls, { feed: "roads" })).reduce((sum, { rows }) => sum + rows, 0);
    assert.equal(decoded, 10_500, "messages were read twice");
  });
});

it("records a timetable of 100 MB through a broker with default limits", async (t) => {
  const files = unzipSync(readFileSync(recordingPath("gtfs/sample-feed-1.zip")));
  const timetable = zipSync({ ...files, "map.pdf": randomBytes(100_000_000) }, { level: 0 });
  const url = await mockApi(t, (_request, response) => response.end(timetable));
  const settings = settingsOf({ city: { url, interval: "1d", timeout: "5m" } });
  const lake = await lakeOf(t, settings);
  await serveAs(t, "poller,sink", settings);
  await holds(lake, polls, 1);
  const [{ outcome, bytes }] = await rowsOf(lake, polls);
  assert.deepEqual([outcome, bytes], ["ok", timetable.length]);
  assert.equal((await rowsOf(lake, stopTimes)).length, 28);
});

it("uses under 2% of a core in each role when idle", async (t) => {
  const url = await mockApi(t, (_request, response) => response.writeHead(304).end());
  const settings = settingsOf({ daily: { url, interval: "1d" }, roads: { topic: randomUUID() } }, "s3");
  const roles = ["api", "poller", "sink"];
  const processes = await Promise.all(roles.map((role) => serveAs(t, role, settings)));
  await groupSettles(broker, settings.kafka.group, 1);
  /** Linux counts a process's CPU time in hundredths of a second. */
  const cpuMs = ({ child }) => {
    const fields = readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ")[1].split(" ");
    return (Number(fields[11]) + Number(fields[12])) * 10;
  };
  // The first windows hold the end of starting up. A timer that spins fails all of them.
  const lowest = roles.map(() => Number.POSITIVE_INFINITY);
  await eventually(async () => {
    const [before, began] = [processes.map(cpuMs), Date.now()];
    await delay(10_000);
    for (const [at, each] of processes.entries()) {
      lowest[at] = Math.min(lowest[at], (100 * (cpuMs(each) - before[at])) / (Date.now() - began));
    }
    assert.ok(Math.max(...lowest) < 2, `${roles} use ${lowest} per cent`);
  }, PATIENTLY);
  t.diagnostic(roles.map((role, at) => `${role} ${lowest[at].toFixed(1)}%`).join(", "));
});
