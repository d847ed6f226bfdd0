import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { openLog, openStore } from "#dist/app/adapters.js";
import { configOf } from "#dist/config/load.js";
import { openTestLake, tempFolder } from "#support/lake.js";
import { recordOf } from "#support/log-contract.js";

describe("the cluster's settings", () => {
  it("take brokers as a list, or as one variable would give them", () => {
    for (const brokers of [["a:9092", "[::1]:9093"], "a:9092, [::1]:9093"]) {
      assert.deepEqual(configOf({ kafka: { brokers } }).kafka.brokers, ["a:9092", "[::1]:9093"]);
    }
  });

  it("name what is wrong", () => {
    const faults = [
      [{ kafka: {} }, /kafka\.brokers.* is missing/],
      [{ kafka: { brokers: "kafka://a:9092" } }, /kafka\.brokers must be one or more host:port/],
      [{ kafka: { brokers: "a:99999" } }, /host:port/],
      [{ kafka: { brokers: "a", certFile: "me.pem" } }, /both certFile and keyFile/],
      [{ kafka: { brokers: "a", sasl: { username: "me" } } }, /kafka\.sasl\.password is missing/],
      [{ redis: { url: "localhost:6379" } }, /redis\.url must be a redis:\/\//],
      [{ feeds: { roads: { topic: "vehicle positions" } } }, /feeds\.roads\.topic must be a Kafka topic's name/],
    ];
    for (const [settings, message] of faults) assert.throws(() => configOf(settings), { code: "BAD_CONFIG", message });
  });

  it("refuse a lake's address that no store serves, instead of making a folder of that name", async () => {
    const s3 = { endpoint: "http://127.0.0.1:1", accessKeyId: "id" };
    const faults = [
      ["hdfs://127.0.0.1:8020/lake", /cannot be at hdfs:.*webhdfs:/],
      ["s3://id:hunter2@bucket/lake", /^(?!.*hunter2).*has keys in it/],
      ["s3:///lake", /malformed/],
      ["s3://bucket/lake", /needs keys/],
    ];
    for (const [location, message] of faults) {
      await assert.rejects(openStore(configOf({ lake: { location }, s3 })), { code: "BAD_CONFIG", message });
    }
  });

  it("keep the file log of a remote lake on this machine", async (t) => {
    process.env.XDG_STATE_HOME = tempFolder();
    const [lake, chosen] = [await openTestLake(t), tempFolder()];
    for (const [logFolder, expected] of [
      [undefined, process.env.XDG_STATE_HOME],
      [chosen, chosen],
    ]) {
      const log = await openLog(configOf({ lake: { location: "s3://bucket/lake", logFolder } }), lake);
      await log.append([recordOf("buses", "reply")]);
      await log.close();
      assert.ok(readdirSync(expected, { recursive: true }).some((name) => name.endsWith(".log")));
    }
  });

  it("refuse a log that could not serve the feeds", async (t) => {
    const lake = await openTestLake(t);
    const open = (settings) => openLog(configOf({ lake: { location: lake.store.location }, ...settings }), lake);
    const brokers = "127.0.0.1:1";
    await assert.rejects(open({ feeds: { roads: { topic: "positions" } } }), /Set kafka\.brokers/);
    await assert.rejects(open({ kafka: { brokers }, feeds: { roads: { topic: "movelake" } } }), /Movelake's own/);
    await assert.rejects(
      open({ kafka: { brokers, caFile: join(tempFolder(), "ca.pem") } }),
      /Cannot read kafka\.caFile/,
    );
  });
});
