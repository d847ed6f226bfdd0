// How each server is installed, configured, run and seen to be ready. All of them listen on loopback only.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { pythonWith, run } from "./install.js";
import { classPathOf, javaOptions, launcherPath } from "./java.js";

export const VERSIONS = { kafka: "4.1.2", solr: "9.10.1", hadoop: "3.4.2", moto: "5.2.5" };
export const BUCKET = "movelake";

export const DEFAULT_PORTS = {
  kafka: 9092,
  kafkaController: 9093,
  redis: 6379,
  solr: 8983,
  zooKeeper: 9983,
  webHdfs: 9870,
  nameNode: 8020,
  dataNode: 9866,
  dataNodeHttp: 9864,
  dataNodeIpc: 9867,
  s3: 9000,
};

const HOST = "127.0.0.1";
const SIMPLE_LOGGER = "org.slf4j:slf4j-simple:1.7.36";
const lines = (settings, separator) => Object.entries(settings).map((setting) => setting.join(separator));

async function reply(url) {
  const response = await fetch(url, { signal: AbortSignal.timeout(10_000) });
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return text;
}

function firstReply(port, request) {
  return new Promise((resolve, reject) => {
    const socket = connect(port, HOST, () => socket.write(request));
    socket.setTimeout(5000, () => socket.destroy());
    socket.once("data", (data) => {
      resolve(data);
      socket.destroy();
    });
    socket.on("error", reject).on("close", () => reject(new Error("no reply")));
  });
}

const kafka = {
  ports: ["kafka", "kafkaController"],
  address: (ports) => `${HOST}:${ports.kafka}`,
  install: () => classPathOf("kafka", [`org.apache.kafka:kafka_2.13:${VERSIONS.kafka}`, SIMPLE_LOGGER]),
  async command(classPath, folder, ports, extraSettings) {
    const file = join(folder, "server.properties");
    // Size limits stay at Kafka's defaults.
    const settings = {
      "process.roles": "broker,controller",
      "node.id": 1,
      "controller.quorum.voters": `1@${HOST}:${ports.kafkaController}`,
      "controller.listener.names": "CONTROLLER",
      "listener.security.protocol.map": "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL",
      listeners: `PLAINTEXT://${HOST}:${ports.kafka},CONTROLLER://${HOST}:${ports.kafkaController}`,
      "advertised.listeners": `PLAINTEXT://${HOST}:${ports.kafka}`,
      "log.dirs": join(folder, "data"),
      "offsets.topic.replication.factor": 1,
      "offsets.topic.num.partitions": 1,
      "transaction.state.log.replication.factor": 1,
      "transaction.state.log.min.isr": 1,
      "transaction.state.log.num.partitions": 1,
      "group.initial.rebalance.delay.ms": 0,
      "log.cleaner.dedupe.buffer.size": 8 << 20,
      ...extraSettings,
    };
    writeFileSync(file, lines(settings, "=").join("\n"));
    const java = javaOptions(classPath, 512);
    if (!existsSync(join(folder, "data", "meta.properties"))) {
      const clusterId = Buffer.from(randomUUID().replaceAll("-", ""), "hex").toString("base64url");
      await run("java", [...java, "kafka.tools.StorageTool", "format", `--cluster-id=${clusterId}`, "--config", file]);
    }
    return ["java", ...java, "kafka.Kafka", file];
  },
  // The port is open well before the broker serves, so this asks it for its API versions.
  isReady: async (ports) =>
    (await firstReply(ports.kafka, Buffer.from("0000000a0012000000000001ffff", "hex"))).length > 0,
};

const redis = {
  ports: ["redis"],
  address: (ports) => `redis://${HOST}:${ports.redis}`,
  install: () => run("redis-server", ["--version"]),
  async command(_installed, folder, ports) {
    const file = join(folder, "redis.conf");
    // Nothing is saved: the pollers put their schedules back.
    const settings = { bind: HOST, port: ports.redis, dir: JSON.stringify(folder), save: '""', "set-proc-title": "no" };
    writeFileSync(file, lines(settings, " ").join("\n"));
    return ["redis-server", file];
  },
  isReady: async (ports) => String(await firstReply(ports.redis, "PING\r\n")).startsWith("+PONG"),
};

const solr = {
  ports: ["solr", "zooKeeper"],
  address: (ports) => `http://${HOST}:${ports.solr}/solr`,
  install: () =>
    classPathOf(
      "solr",
      [`org.apache.solr:solr-core:${VERSIONS.solr}`, `org.apache.solr:solr-test-framework:${VERSIONS.solr}`],
      "Solr.java",
    ),
  async command(classPath, folder, ports) {
    const home = join(folder, "home");
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, "solr.xml"), readFileSync(launcherPath("solr.xml")));
    const options = [`-Dlog4j2.configurationFile=${launcherPath("log4j2.properties")}`, `-Dsolr.install.dir=${folder}`];
    return ["java", ...javaOptions(classPath, 512), ...options, "Solr", home, ports.solr, ports.zooKeeper];
  },
  async isReady(ports) {
    const health = await reply(`${solr.address(ports)}/admin/info/health?requireHealthyCores=true`);
    return JSON.parse(health).status === "OK";
  },
};

const hdfs = {
  ports: ["webHdfs", "nameNode", "dataNode", "dataNodeHttp", "dataNodeIpc"],
  address: (ports) => `webhdfs://${HOST}:${ports.webHdfs}`,
  install() {
    const parts = ["api", "runtime", "minicluster"];
    const artifacts = parts.map((part) => `org.apache.hadoop:hadoop-client-${part}:${VERSIONS.hadoop}`);
    // WebHDFS needs JAXB, which Java has not included since version 11.
    return classPathOf("hdfs", [...artifacts, "javax.xml.bind:jaxb-api:2.3.1", SIMPLE_LOGGER], "Hdfs.java");
  },
  async command(classPath, folder, ports) {
    const settings = {
      "fs.defaultFS": `hdfs://${HOST}:${ports.nameNode}`,
      "dfs.namenode.http-address": `${HOST}:${ports.webHdfs}`,
      "dfs.datanode.address": `${HOST}:${ports.dataNode}`,
      "dfs.datanode.http.address": `${HOST}:${ports.dataNodeHttp}`,
      "dfs.datanode.ipc.address": `${HOST}:${ports.dataNodeIpc}`,
      "dfs.datanode.hostname": HOST,
      "dfs.replication": 1,
      "dfs.permissions.enabled": false,
      "dfs.namenode.safemode.extension": 0,
      "dfs.namenode.safemode.min.datanodes": 1,
      "dfs.heartbeat.interval": "1s",
      // Closing a file waits this long whenever it is quicker than the data node's report. The default is 400 ms.
      "dfs.client.block.write.locateFollowingBlock.initial.delay.ms": 5,
      "dfs.client.block.write.locateFollowingBlock.retries": 12,
      // With one data node there is no less busy one to prefer.
      "dfs.namenode.redundancy.considerLoad": false,
    };
    return ["java", ...javaOptions(classPath, 512), "Hdfs", folder, ...lines(settings, "=")];
  },
  async isReady(ports) {
    const status = await reply(`http://${HOST}:${ports.webHdfs}/jmx?qry=Hadoop:service=NameNode,name=NameNodeInfo`);
    const [{ Safemode, Total }] = JSON.parse(status).beans;
    await reply(`http://${HOST}:${ports.webHdfs}/webhdfs/v1/?op=GETFILESTATUS`);
    return Safemode === "" && Total > 0;
  },
};

/** The one stand-in: moto imitates S3, and holds its objects in memory only. */
const s3 = {
  ports: ["s3"],
  address: (ports) => `http://${HOST}:${ports.s3}`,
  install: () => pythonWith("s3", [`moto[s3]==${VERSIONS.moto}`, "flask==3.1.3", "flask-cors==6.0.5"]),
  command: async (python, folder, ports) => [python, launcherPath("s3.py"), ports.s3, BUCKET, folder],
  isReady: async (ports) => (await reply(`${s3.address(ports)}/`)).includes(BUCKET),
};

export const SERVERS = { kafka, redis, solr, hdfs, s3 };
