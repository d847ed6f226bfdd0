// Two pollers, two sinks and two API processes record a stream while one part after another fails.
import assert from "node:assert/strict";
import { after, it } from "node:test";
import { polls } from "#dist/lake/tables/journal.js";
import { lakeOf, PATIENTLY, queueSettings, serveAs, stopCleanly, storeSettings } from "#support/cluster.js";
import { MOVING, startCountingCity } from "#support/counting-city.js";
import { eventually } from "#support/eventually.js";
import { groupSettles } from "#support/kafka.js";
import { rowsOf } from "#support/lake.js";
import { post, subscribe } from "#support/movelake.js";
import { startRelay } from "#support/relay.js";
import { startServices } from "#support/services.js";

const services = await startServices(["kafka", "redis", "solr", "hdfs", "s3"]);
const s3Relay = await startRelay(services.sparePorts[0], services.ports.s3);
after(() => Promise.all([s3Relay.stop(), services.close()]));

const FEEDS = ["buses", "ferries", "trains", "trams"];
const INTERVAL_MS = 500;

async function startCluster(t, store, more = {}) {
  const began = Date.now();
  const city = await startCountingCity(t, FEEDS, `${INTERVAL_MS}ms`);
  const settings = {
    ...storeSettings(services, store, s3Relay.port),
    ...queueSettings(services),
    ...more,
    feeds: city.feeds,
  };
  settings.kafka.sessionTimeout = "8s";
  // Compaction and checkpoints race with the sinks too.
  Object.assign(settings.lake, { flushInterval: "2s", compactInterval: "15s", checkpointEvery: 10 });
  const lake = await lakeOf(t, settings);
  const two = (role) => Promise.all([serveAs(t, role, settings), serveAs(t, role, settings)]);
  const [sinks, apis, pollers] = await Promise.all([two("sink"), two("api"), two("poller")]);
  const subscriptions = apis.map(({ url }) =>
    subscribe(t, url, 'subscription { vehicles(feed: "trams") { observedAt } }'),
  );
  const sinksSettle = (count) => groupSettles(settings.kafka.brokers, settings.kafka.group, count);
  await sinksSettle(2);
  await city.flowsInto(lake);

  /** Waits until every API process has pushed a report that was made after this call. */
  async function isLive() {
    const from = new Date().toISOString();
    const hasNews = (events) => events.flat().some(({ observedAt }) => observedAt > from);
    await eventually(() => assert.ok(subscriptions.every(hasNews)), PATIENTLY);
  }

  return {
    sinks,
    apis,
    isLive,
    sinksSettle,
    flows: () => city.flowsInto(lake),
    startSink: () => serveAs(t, "sink", settings),
    /** Waits until a process has logged something new that matches. */
    async complains(processes, pattern) {
      const before = processes.map((each) => each.stderr().length);
      await eventually(
        () => assert.ok(processes.some((each, at) => pattern.test(each.stderr().slice(before[at])))),
        PATIENTLY,
      );
    },
    async endsWhole() {
      await isLive();
      city.close();
      await city.isWholeIn(lake);
      const range = JSON.stringify({ from: new Date(began), to: new Date(Date.now() + 60_000) }).replace(
        /"(from|to)"/g,
        "$1",
      );
      for (const { url } of apis) {
        const windows = await post(
          url,
          `{ ${FEEDS.map((feed) => `${feed}: vehicleWindows(feed: "${feed}", range: ${range}, size: "1d") { reports }`).join(" ")} }`,
        );
        assert.equal(
          Object.values(windows)
            .flat()
            .reduce((sum, { reports }) => sum + reports, 0),
          city.served.size,
        );
      }
      await stopCleanly(...pollers, ...sinks, ...apis);
      await city.isWholeIn(lake);

      const attempts = await rowsOf(lake, polls);
      const places = attempts.map((row) => row.poll_id);
      assert.equal(new Set(places).size, places.length, "an entry of the log was recorded twice");
      assert.equal(new Set(places.map((place) => place.split("@")[0])).size, 2, "one of the sinks had no feed to lose");
      const ticks = ((Date.now() - began) / INTERVAL_MS) * FEEDS.length;
      assert.ok(attempts.length <= ticks, "ticks were polled twice");
    },
  };
}

async function freezeASink(cluster) {
  const { child } = cluster.sinks[0];
  child.kill("SIGSTOP");
  await cluster.sinksSettle(1);
  await cluster.flows();
  child.kill("SIGCONT");
  await cluster.sinksSettle(2);
  await cluster.flows();
}

async function loseTheStore(cluster, stop, start) {
  const noticed = cluster.complains(cluster.sinks, /A commit failed|Consuming from Kafka failed.*cannot be reached/);
  await stop();
  const asked = post(cluster.apis[0].url, '{ vehicles(feed: "trams") { id } }');
  await Promise.all([noticed, assert.rejects(asked, ({ code }) => ["UNAVAILABLE", "TIMEOUT"].includes(code))]);
  await cluster.isLive();
  await start();
  await cluster.flows();
}

it("loses and doubles no report on HDFS", async (t) => {
  const cluster = await startCluster(t, "hdfs", { solr: { url: services.address("solr"), interval: "5s" } });
  await t.test("goes on when a sink is killed", async () => {
    await cluster.sinks[1].stop("SIGKILL");
    await cluster.flows();
    cluster.sinks[1] = await cluster.startSink();
    await cluster.sinksSettle(2);
    await cluster.flows();
  });
  await t.test("goes on when a sink is frozen past a rebalance, and woken", () => freezeASink(cluster));
  await t.test("goes on when Kafka restarts", async () => {
    await services.kill("kafka");
    await services.start("kafka");
    await Promise.all([cluster.flows(), cluster.isLive()]);
  });
  await t.test("goes on when Redis restarts empty", async () => {
    await services.kill("redis");
    await services.start("redis");
    await cluster.flows();
  });
  await t.test("goes on when Solr restarts, and search catches up", async () => {
    const search = ({ url }) =>
      post(url, '{ search(filters: [{ field: "kind", values: ["vehicle"] }]) { hits { time } } }');
    await eventually(async () => assert.ok((await search(cluster.apis[0])).search.hits.length > 0), PATIENTLY);
    await services.kill("solr");
    const killedAt = new Date().toISOString();
    for (const api of cluster.apis) await assert.rejects(search(api), { code: "UNAVAILABLE" });
    await cluster.flows();
    await services.start("solr");
    await eventually(async () => {
      for (const api of cluster.apis) {
        const { hits } = (await search(api)).search;
        assert.equal(hits.filter(({ time }) => time > killedAt).length, FEEDS.length * MOVING.length);
      }
    }, PATIENTLY);
  });
  await t.test("goes on when HDFS restarts", () =>
    loseTheStore(
      cluster,
      () => services.kill("hdfs"),
      () => services.start("hdfs"),
    ),
  );
  await cluster.endsWhole();
});

it("loses and doubles no report on S3", async (t) => {
  const cluster = await startCluster(t, "s3");
  await t.test("goes on when the reply to a commit is lost", async () => {
    await s3Relay.loseReplyTo(/^PUT \S*vehicle_locations\/_delta_log\/\d+\.json/);
    await cluster.flows();
  });
  await t.test("goes on when a sink is frozen past a rebalance, and woken", () => freezeASink(cluster));
  // moto would forget the lake if it were restarted, so it is cut off instead.
  await t.test("goes on when S3 is away for a while", () => loseTheStore(cluster, s3Relay.stop, s3Relay.start));
  await cluster.endsWhole();
});
