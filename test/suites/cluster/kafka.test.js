import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { silentLogger } from "#dist/base/logger.js";
import { KafkaLog } from "#dist/ingest/log/kafka/kafka-log.js";
import { eventually } from "#support/eventually.js";
import { groupSettles, produce, withKafka } from "#support/kafka.js";
import { tempFolder } from "#support/lake.js";
import { logContract, received, recordingSink, recordOf, textsOf } from "#support/log-contract.js";
import { startServices } from "#support/services.js";
import { run } from "../../../scripts/services/install.js";
import { javaOptions } from "../../../scripts/services/java.js";
import { SERVERS } from "../../../scripts/services/servers.js";

function selfSigned() {
  const [key, cert, keyStore] = ["key.pem", "cert.pem", "both.pem"].map((name) => join(tempFolder(), name));
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, "-keyout", key, "-out", cert], {
    stdio: "pipe",
  });
  writeFileSync(keyStore, `${readFileSync(key)}${readFileSync(cert)}`);
  return { ca: readFileSync(cert, "utf8"), keyStore };
}

const { ca, keyStore } = selfSigned();
const services = await startServices(["kafka"], ({ ports, sparePorts }) => {
  const listeners = `PLAINTEXT://127.0.0.1:${ports.kafka},SASL_SSL://127.0.0.1:${sparePorts[0]}`;
  const login = 'org.apache.kafka.common.security.plain.PlainLoginModule required user_poller="open sesame";';
  return {
    kafka: {
      listeners: `${listeners},CONTROLLER://127.0.0.1:${ports.kafkaController}`,
      "advertised.listeners": listeners,
      "auto.create.topics.enable": false,
      "sasl.enabled.mechanisms": "PLAIN",
      "listener.name.sasl_ssl.plain.sasl.jaas.config": login,
      "ssl.keystore.type": "PEM",
      "ssl.keystore.location": keyStore,
    },
  };
});
after(() => services.close());
const broker = services.address("kafka");

function settingsOf(more) {
  const topic = randomUUID();
  const timeouts = { sessionTimeoutMs: 10_000, deliveryTimeoutMs: 240_000 };
  return { brokers: [broker], topic, group: `${topic}-sinks`, partitions: 3, foreignTopics: [], ...timeouts, ...more };
}

function openLog(t, settings) {
  const log = new KafkaLog(settings, silentLogger);
  t.after(() => log.close());
  return log;
}

/** A log that is consumed and followed. */
async function openBusyLog(t, more) {
  const settings = settingsOf(more);
  const [log, sink, followed] = [openLog(t, settings), recordingSink(), []];
  await log.tail(async (entries) => void followed.push(...entries));
  await log.consume(sink);
  return { settings, log, sink, followed };
}

const linesOf = (entries) => textsOf(entries).flatMap((text) => text.trimEnd().split("\n"));

function newLog() {
  const settings = settingsOf();
  return () => new KafkaLog(settings, silentLogger);
}
logContract("Kafka", newLog, { sharesPartitions: true });

describe("Movelake's own topic", () => {
  it("carries 100 MB and 6 MB from two pollers at once, through default limits", async (t) => {
    const settings = settingsOf({ partitions: 1 });
    const bodies = [Buffer.concat([Buffer.from("PK"), randomBytes(100_000_000)]), randomBytes(6_000_000)];
    await Promise.all(bodies.map((body) => openLog(t, settings).append([recordOf("city", body)])));
    const sink = recordingSink();
    await openLog(t, settings).consume(sink);
    await received(sink.entries, 2);
    for (const body of bodies)
      assert.ok(
        sink.entries.some((entry) => body.equals(entry.body)),
        `${body.length} bytes`,
      );
  });

  it("resumes between the chunks of two pollers", async (t) => {
    const settings = settingsOf({ partitions: 1 });
    const envelope = JSON.stringify(recordOf("city", "").envelope);
    const chunk = (id, value) => ({ value, headers: { "movelake-chunk-of": id } });
    const list = (id, offsets) => ({
      value: null,
      headers: { "movelake-envelope": envelope, "movelake-chunks": JSON.stringify({ id, offsets }) },
    });
    // One by one, so that a fetch from the middle doesn't bring the earlier chunks along in its batch.
    for (const message of [
      chunk("a", "time"),
      chunk("b", "reply"),
      list("b", [1]),
      chunk("a", "table"),
      list("a", [0, 3]),
    ]) {
      await produce(broker, settings.topic, [message]);
    }
    for (const [offset, expected] of [
      [0, ["reply", "timetable"]],
      [3, ["timetable"]],
    ]) {
      const [log, sink] = [openLog(t, settings), { ...recordingSink(), resume: async () => offset }];
      await log.consume(sink);
      await received(sink.entries, expected.length);
      await log.close();
      assert.deepEqual(textsOf(sink.entries), expected);
    }
  });

  it("hands over poison as undecodable, and goes on behind it", async (t) => {
    const { settings, log, sink } = await openBusyLog(t, { partitions: 1 });
    const envelope = JSON.stringify(recordOf("buses", "").envelope);
    await produce(broker, settings.topic, [
      "no header",
      { value: "broken header", headers: { "movelake-envelope": "{" } },
      { value: "bad feed", headers: { "movelake-envelope": envelope.replace("buses", "a/b") } },
      {
        value: "no chunks",
        headers: { "movelake-envelope": envelope, "movelake-chunks": '{"id":"x","offsets":[0,99]}' },
      },
    ]);
    await log.append([recordOf("buses", "fine")]);
    await received(sink.entries, 5);
    assert.deepEqual(textsOf(sink.entries), ["no header", "broken header", "bad feed", "no chunks", "fine"]);
    assert.deepEqual(
      sink.entries.map(({ envelope }) => `${envelope.feed} ${envelope.outcome}`),
      [...Array(3).fill("unknown undecodable"), "buses undecodable", "buses ok"],
    );
  });

  it("skips nothing when it is made anew and filled past the old offset while the sink is busy", async (t) => {
    const { settings, log, sink, followed } = await openBusyLog(t, { partitions: 1 });
    const { accept } = sink;
    let isRefilled = false;
    sink.accept = (entries) => accept(entries).then(() => eventually(() => assert.ok(isRefilled)));
    await log.append([recordOf("buses", "old")]);
    await Promise.all([received(sink.entries, 1), received(followed, 1)]);
    await withKafka(broker, ({ admin }) => admin.deleteTopics({ topics: [settings.topic], timeout: 60_000 }));
    // Once a fresh reader sees other partitions, the broker has let go of the old topic.
    await eventually(async () => {
      const [probe, seen] = [openLog(t, { ...settings, group: randomUUID() }), recordingSink()];
      await probe.consume(seen);
      await eventually(() => assert.ok(seen.held.size > 0));
      await probe.close();
      assert.ok(!seen.held.has(sink.entries[0].partition));
    });
    await log.append(["a", "b", "c"].map((text) => recordOf("buses", text)));
    isRefilled = true;
    for (const entries of [sink.entries, followed]) {
      await received(entries, 4);
      assert.deepEqual(textsOf(entries), ["old", "a", "b", "c"]);
    }
  });

  it("goes on from the oldest message when retention has passed the sink", async (t) => {
    const settings = settingsOf({ partitions: 1 });
    const [log, sink] = [openLog(t, settings), recordingSink()];
    await log.append(["a", "b", "c"].map((text) => recordOf("buses", text)));
    const partitions = [{ partition: 0, offset: "2" }];
    await withKafka(broker, async ({ admin }) => {
      // kafkajs deletes records only from a topic that it has looked at.
      await admin.fetchTopicOffsets(settings.topic);
      await admin.deleteTopicRecords({ topic: settings.topic, partitions });
    });
    await log.consume(sink);
    await received(sink.entries, 1);
    assert.deepEqual(textsOf(sink.entries), ["c"]);
  });

  it("starts again from the sink's offsets when the sink fails", async (t) => {
    const { log, sink } = await openBusyLog(t);
    const { accept } = sink;
    sink.accept = async () => {
      sink.accept = accept;
      throw new Error("the store is away");
    };
    await log.append([recordOf("buses", "a"), recordOf("buses", "b")]);
    await received(sink.entries, 2);
    assert.deepEqual(textsOf(sink.entries), ["a", "b"]);
  });

  it("is shared out evenly, and shows the sinks' progress to Kafka's own tools", async (t) => {
    const { settings, log, sink } = await openBusyLog(t, { partitions: 4 });
    const other = recordingSink(sink.stored);
    const stopOther = await openLog(t, settings).consume(other);
    await eventually(() =>
      assert.deepEqual([sink.held.size, other.held.size, new Set([...sink.held, ...other.held]).size], [2, 2, 4]),
    );
    await stopOther();
    await groupSettles(broker, settings.group, 1);
    await log.append([recordOf("buses", "a")]);
    await received(sink.entries, 1);
    await withKafka(broker, ({ admin }) =>
      eventually(async () => {
        await log.release(sink.entries[0].partition, 1);
        const [{ partitions }] = await admin.fetchOffsets({ groupId: settings.group, topics: [settings.topic] });
        assert.ok(partitions.some(({ offset }) => offset === "1"));
      }),
    );
  });

  it("works over TLS with SASL, and says why when it doesn't", async (t) => {
    const sasl = { mechanism: "plain", username: "poller", password: "open sesame" };
    const secure = {
      brokers: [`127.0.0.1:${services.sparePorts[1]}`, `127.0.0.1:${services.sparePorts[0]}`],
      tls: { ca },
      sasl,
    };
    const { log, sink, followed } = await openBusyLog(t, secure);
    await log.append([recordOf("buses", "secret")]);
    await Promise.all([received(sink.entries, 1), received(followed, 1)]);
    const appendWith = (more) =>
      openLog(t, settingsOf({ ...secure, brokers: secure.brokers.slice(1), ...more })).append([recordOf("buses", "x")]);
    await assert.rejects(appendWith({ sasl: { ...sasl, password: "wrong" } }), /Invalid username or password/);
    await assert.rejects(appendWith({ tls: {}, deliveryTimeoutMs: 0 }), /self-signed certificate/);
  });

  it("waits for a broker that crashed, and loses nothing", async (t) => {
    const { settings, log, sink, followed } = await openBusyLog(t);
    await log.append([recordOf("buses", "before")]);
    await services.kill("kafka");
    const appended = log.append([recordOf("buses", "during")]);
    const hasty = openLog(t, { ...settings, deliveryTimeoutMs: 0 });
    await assert.rejects(hasty.append([recordOf("buses", "given up")]), {
      code: "UNAVAILABLE",
      message: /ECONNREFUSED/,
    });
    await (await hasty.consume(recordingSink()))();
    await services.start("kafka");
    await appended;
    await log.append([recordOf("buses", "after")]);
    for (const entries of [sink.entries, followed]) {
      await received(entries, 3);
      assert.deepEqual(textsOf(entries), ["before", "during", "after"]);
    }
  });
});

describe("someone else's topic", () => {
  it("is read in every compression of Java's producer, without aborted transactions", async (t) => {
    const [topic, rows] = [randomUUID(), 5000];
    const { sink, followed } = await openBusyLog(t, { foreignTopics: [{ topic, feed: "roads", source: "main" }] });
    const program = fileURLToPath(new URL("../../support/Produce.java", import.meta.url));
    await run("java", [...javaOptions(await SERVERS.kafka.install(), 256), program, broker, topic, String(rows)]);
    const steps = ["none", "gzip", "snappy", "lz4", "zstd", "committed", "last"];
    const expected = steps.flatMap((step) => Array.from({ length: rows }, (_, row) => JSON.stringify({ step, row })));
    for (const entries of [sink.entries, followed]) {
      await eventually(() => assert.equal(linesOf(entries).at(-1), expected.at(-1)), { everyMs: 200 });
      assert.ok(linesOf(entries).join() === expected.join());
      assert.ok(entries.length < 100 && entries.every(({ envelope }) => envelope.feed === "roads"));
    }
  });

  it("resumes inside a batch, and serves two feeds", async (t) => {
    const topic = randomUUID();
    const settings = settingsOf({ foreignTopics: ["a", "b"].map((feed) => ({ topic, feed, source: "main" })) });
    await produce(broker, topic, ["1,x", "2,x", null, "3,x"]);
    const sink = { ...recordingSink(), resume: async (partition) => (partition.endsWith("-b") ? 1 : 0) };
    await openLog(t, settings).consume(sink);
    await received(sink.entries, 2);
    const ofFeed = (feed) => linesOf(sink.entries.filter(({ envelope }) => envelope.feed === feed));
    assert.deepEqual(
      [ofFeed("a"), ofFeed("b")],
      [
        ["1,x", "2,x", "3,x"],
        ["2,x", "3,x"],
      ],
    );
  });
});
