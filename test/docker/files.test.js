// No Docker engine runs these files in the tests. This checks them against each other and against the program.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { parse } from "yaml";
import { ROLES } from "#dist/app/movelake.js";
import { parseConfig } from "#dist/config/load.js";
import { checkExposure } from "#dist/server/access.js";
import { PROBES } from "#dist/server/probes.js";
import { VERSIONS } from "../../scripts/services/servers.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const { services, volumes } = parse(read("docker/compose.yaml"), { merge: true });
const dockerfile = read("docker/Dockerfile");
const config = parseConfig(read("docker/movelake.yaml"), "movelake.yaml", { env: { S3_SECRET_KEY: "a-secret" } });
const servers = Object.entries(services).filter(([, { image }]) => image);

describe("compose.yaml", () => {
  it("pins every image, Kafka and Solr at the versions that are tested", () => {
    const bases = [...dockerfile.matchAll(/^FROM (\S+)/gm)].map(([, image]) => image);
    for (const image of [...bases, ...servers.map(([, { image }]) => image)]) assert.match(image, /:\d+\.\d+/);
    assert.deepEqual(
      [services.kafka.image, services.solr.image],
      [`apache/kafka:${VERSIONS.kafka}`, `solr:${VERSIONS.solr}`],
    );
  });

  it("runs each role with the configuration that it mounts, once the servers are healthy", () => {
    for (const role of ROLES) {
      const { command, volumes: mounts, depends_on: needs } = services[role];
      assert.deepEqual(command, ["serve", "--config", mounts[0].split(":")[1], "--role", role]);
      assert.deepEqual(Object.keys(needs).sort(), ["bucket", "kafka", "redis", "solr"]);
    }
    for (const [name, { condition }] of Object.values(services).flatMap((each) =>
      Object.entries(each.depends_on ?? {}),
    )) {
      assert.equal(condition, services[name].restart === "no" ? "service_completed_successfully" : "service_healthy");
    }
    for (const [name, { restart, healthcheck }] of servers)
      assert.ok(restart === "no" || healthcheck.test.length > 1, name);
  });

  it("keeps data in volumes that it declares, and publishes only the API, on loopback", () => {
    const mounted = Object.values(services)
      .flatMap((each) => each.volumes ?? [])
      .map((mount) => mount.split(":")[0]);
    assert.deepEqual(new Set(mounted.filter((name) => !name.startsWith("."))), new Set(Object.keys(volumes)));
    assert.ok(services.kafka.volumes[0].endsWith(`:${services.kafka.environment.KAFKA_LOG_DIRS}`));
    const { port } = config.server;
    assert.deepEqual(
      Object.values(services).flatMap((each) => each.ports ?? []),
      [`127.0.0.1:${port}:${port}`],
    );
  });

  it("has the servers, the bucket and the key that the configuration names", () => {
    const hosts = [config.s3.endpoint, config.redis.url, config.solr.url].map((url) => new URL(url).hostname);
    assert.deepEqual(
      hosts.filter((host) => !services[host]),
      [],
    );
    assert.equal(services.kafka.environment.KAFKA_ADVERTISED_LISTENERS, `PLAINTEXT://${config.kafka.brokers}`);
    assert.ok(services.bucket.command[0].includes(`-name ${new URL(config.lake.location).hostname}"`));
    assert.equal(services.objects.environment.AWS_ACCESS_KEY_ID, config.s3.accessKeyId);
    assert.doesNotThrow(() => checkExposure(config.server));
  });
});

describe("the Dockerfile", () => {
  it("ends as a user other than root, and checks a probe that every role serves", () => {
    assert.equal([...dockerfile.matchAll(/^USER (\S+)/gm)].at(-1)[1], "node");
    const probe = new URL(/fetch\('([^']+)'/.exec(dockerfile)[1]);
    assert.deepEqual([Number(probe.port), PROBES.includes(probe.pathname)], [config.server.port, true]);
  });

  it("copies all of the package that the program needs, and no secrets", () => {
    const { files, bin } = JSON.parse(read("package.json"));
    const copied = dockerfile
      .split("\n")
      .filter((line) => line.startsWith("COPY --from"))
      .join(" ");
    for (const name of files.filter((each) => !["examples", "docs"].includes(each) && !each.startsWith("!")))
      assert.ok(copied.includes(`/app/${name} `), name);
    assert.ok(dockerfile.includes(`"/app/${bin.movelake}"`));
    assert.match(read(".dockerignore"), /^\*\*\/\.env$/m);
  });
});
