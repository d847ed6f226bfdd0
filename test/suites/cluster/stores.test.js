import assert from "node:assert/strict";
import { randomBytes, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { after, describe, it } from "node:test";
import pLimit from "p-limit";
import { RemoteStore } from "#dist/lake/stores/remote-store.js";
import { S3 } from "#dist/lake/stores/s3.js";
import { WebHdfs } from "#dist/lake/stores/webhdfs.js";
import { linkObservations } from "#dist/lake/tables/road.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { lakeOf, storeSettings } from "#support/cluster.js";
import { tempFolder } from "#support/lake.js";
import { configFile, movelake } from "#support/movelake.js";
import { startRelay } from "#support/relay.js";
import { startServices } from "#support/services.js";
import { putFileOf, storeContract } from "#support/store-contract.js";

const services = await startServices(["hdfs", "s3"]);
const s3Relay = await startRelay(services.sparePorts[0], services.ports.s3);
const hdfsRelay = await startRelay(services.sparePorts[1], services.ports.webHdfs);
after(() => Promise.all([s3Relay.stop(), hdfsRelay.stop(), services.close()]));

const keys = {
  endpoint: `http://127.0.0.1:${s3Relay.port}`,
  region: "us-east-1",
  accessKeyId: "test",
  secretAccessKey: "test",
};
const storeOf = (remote, retryForMs = 120_000) =>
  new RemoteStore(remote, { cache: { folder: tempFolder(), maxBytes: 1 << 30 }, retryForMs });

const kinds = [
  {
    name: "S3",
    remoteAt: (folder) => new S3(new URL(`s3://movelake/lakes/${folder}`), keys),
    relay: s3Relay,
    commitRequest: /^PUT \S*commit/,
    stop: () => s3Relay.stop(),
    start: () => s3Relay.start(),
  },
  {
    name: "HDFS",
    remoteAt: (folder) =>
      new WebHdfs(new URL(`webhdfs://127.0.0.1:${hdfsRelay.port}/lakes/${folder}`), { user: "movelake" }),
    relay: hdfsRelay,
    commitRequest: /^PUT \S*op=RENAME\S*commit/,
    stop: () => services.kill("hdfs"),
    start: () => services.start("hdfs"),
  },
];

for (const { name, remoteAt, relay, commitRequest, stop, start } of kinds) {
  storeContract(name, () => {
    const folder = randomUUID();
    return () => storeOf(remoteAt(folder));
  });

  describe(`${name} in trouble`, () => {
    it("knows its own commit from a rival's when the reply is lost", async () => {
      const store = storeOf(remoteAt(randomUUID()));
      await store.put("log/commit-1", Buffer.from("theirs"));
      for (const [path, isOurs] of [
        ["log/commit-1", false],
        ["log/commit-2", true],
      ]) {
        const lost = relay.loseReplyTo(commitRequest);
        assert.equal(await store.putIfAbsent(path, Buffer.from("ours")), isOurs);
        await lost;
        assert.equal(Buffer.from(await store.get(path)).toString(), isOurs ? "ours" : "theirs");
      }
    });

    it("says when it is away, serves from the cache meanwhile, and goes on when it is back", async () => {
      const [folder, content] = [randomUUID(), randomBytes(20_000_000)];
      const [patient, hasty] = [storeOf(remoteAt(folder)), storeOf(remoteAt(folder), 0)];
      await putFileOf(patient, "t/data", content);
      await stop();
      const commit = patient.putIfAbsent("t/commit", Buffer.from("late"));
      await assert.rejects(hasty.get("t/data"), { code: "UNAVAILABLE", message: /cannot be reached: \S/ });
      await assert.rejects(hasty.localFiles(["t/data"]), { code: "UNAVAILABLE" });
      assert.ok(content.equals(readFileSync((await patient.localFiles(["t/data"])).paths[0])));
      await start();
      assert.equal(await commit, true);
      const fresh = storeOf(remoteAt(folder));
      assert.ok(content.equals(readFileSync((await fresh.localFiles(["t/data"])).paths[0])));
      await assert.rejects(fresh.localFiles(["t/lost"]), { code: "LAKE_ERROR", message: /has no file t\/lost/ });
    });
  });
}

it("verifies the store's bytes, not the cached copies", async (t) => {
  const settings = storeSettings(services, "s3");
  const lake = await lakeOf(t, settings);
  await appendRows(lake, linkObservations, "roads", [{ vehicle_id: "car", observed_at: Date.now(), platoon_size: 1 }]);
  const [{ path }] = (await lake.snapshot(linkObservations)).files();
  const verify = () => movelake(["verify", "--config", configFile(settings)]);
  assert.equal((await verify()).code, 0);
  await storeOf(new S3(new URL(settings.lake.location), keys)).put(path, Buffer.from("rot"));
  const { code, stdout } = await verify();
  assert.deepEqual([code, stdout.includes(`${path} is damaged`)], [1, true]);
});

it("lists more objects than S3 gives in one reply", async () => {
  const store = storeOf(kinds[0].remoteAt(randomUUID()));
  const paths = Array.from({ length: 1005 }, (_, n) => `t/${String(n).padStart(4, "0")}`);
  await pLimit(4).map(paths, (path) => store.put(path, Buffer.of(1)));
  assert.deepEqual(
    (await store.list("t")).map(({ path }) => path),
    paths,
  );
});

it("doesn't take a missing bucket, a wrong key or a wrong port for an empty lake", async () => {
  await assert.rejects(
    storeOf(new S3(new URL("s3://misspelt/lake"), keys)).get("a"),
    /NoSuchBucket.*Create the bucket/,
  );
  const stranger = new S3(new URL("s3://movelake/lake"), { ...keys, secretAccessKey: "wrong" });
  await assert.rejects(storeOf(stranger).get("a"), { code: "LAKE_ERROR", message: /SignatureDoesNotMatch.*keys/ });
  const notHdfs = new WebHdfs(new URL(`webhdfs://127.0.0.1:${s3Relay.port}/lake`), {});
  await assert.rejects(storeOf(notHdfs).get("a"), /name node's HTTP address/);
});
