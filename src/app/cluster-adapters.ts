// Turns settings into the cluster's adapters. Each is loaded only when it is chosen.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { messageOf, UserError } from "../base/errors.js";
import { SECOND } from "../base/time.js";
import type { Config } from "../config/config.js";
import type { ForeignTopic, KafkaSettings } from "../ingest/log/kafka/settings.js";
import type { Log } from "../ingest/log/log.js";
import type { Lake } from "../lake/lake.js";
import type { Remote } from "../lake/stores/remote-store.js";
import type { S3Settings } from "../lake/stores/s3.js";
import type { Store } from "../lake/stores/store.js";

type KafkaConfig = NonNullable<Config["kafka"]>;

/** Long enough for a hiccup, and short enough to tell an API's caller of an outage. Sinks try again by themselves. */
const STORE_RETRY_MS = 10 * SECOND;
const ADDRESS_HINT =
  "Give a folder, s3://BUCKET/FOLDER, or webhdfs://NAMENODE:9870/FOLDER (the name node's HTTP port).";

export function isRemote(location: string): boolean {
  return /^[a-z][a-z\d+]+:\/\//i.test(location);
}

/** Where the file log of a remote lake goes. Not into the cache, which may be deleted at any time. */
export function logFolderOfRemote(lake: Lake): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), ".local", "state");
  return join(state, "movelake", `log-${fingerprintOf(lake)}`);
}

/** A copy of a lake keeps its id, and must not take the original's share of the log. */
function fingerprintOf({ id, store }: Lake): string {
  return createHash("sha256").update(`${id} ${store.location}`).digest("hex").slice(0, 12);
}

/** Keys come from the settings or the environment, and from nowhere else: no file, no metadata service. */
function s3Settings({ s3 }: Config): S3Settings {
  const { env } = process;
  const { accessKeyId, secretAccessKey, sessionToken } = s3.accessKeyId
    ? s3
    : {
        accessKeyId: env.AWS_ACCESS_KEY_ID,
        secretAccessKey: env.AWS_SECRET_ACCESS_KEY,
        sessionToken: env.AWS_SESSION_TOKEN || undefined,
      };
  if (!accessKeyId || !secretAccessKey) {
    const fix = "Set s3.accessKeyId and s3.secretAccessKey, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.";
    throw new UserError("BAD_CONFIG", `A lake on S3 needs keys. ${fix}`);
  }
  const endpoint = s3.endpoint ?? (env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined);
  const region = s3.region ?? (env.AWS_REGION || env.AWS_DEFAULT_REGION || "us-east-1");
  return { endpoint, region, accessKeyId, secretAccessKey, sessionToken };
}

async function remoteOf(config: Config): Promise<Remote> {
  const { location } = config.lake;
  const address = URL.canParse(location) ? new URL(location) : undefined;
  if (!address?.hostname || address.username || address.search || address.hash || /%(?![\da-f]{2})/i.test(location)) {
    throw new UserError("BAD_CONFIG", `The lake's address is malformed, or has keys in it. ${ADDRESS_HINT}`);
  }
  if (address.protocol === "s3:" || address.protocol === "s3a:") {
    const { S3 } = await import("../lake/stores/s3.js");
    return new S3(address, s3Settings(config));
  }
  if (address.protocol === "webhdfs:" || address.protocol === "swebhdfs:") {
    const { WebHdfs } = await import("../lake/stores/webhdfs.js");
    return new WebHdfs(address, {
      ...config.hdfs,
      user: config.hdfs.user ?? (process.env.HADOOP_USER_NAME || "movelake"),
    });
  }
  throw new UserError("BAD_CONFIG", `A lake cannot be at ${address.protocol}//. ${ADDRESS_HINT}`);
}

export async function openRemoteStore(config: Config): Promise<Store> {
  const remote = await remoteOf(config);
  const { RemoteStore } = await import("../lake/stores/remote-store.js");
  const folder = resolve(
    config.cache.folder ?? join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "movelake"),
  );
  try {
    return new RemoteStore(remote, {
      cache: { folder, maxBytes: config.cache.sizeMb * 2 ** 20 },
      retryForMs: STORE_RETRY_MS,
    });
  } catch (cause) {
    const message = `Cannot keep a cache in ${folder}: ${messageOf(cause)}. Choose another folder with cache.folder.`;
    throw new UserError("BAD_CONFIG", message, { cause });
  }
}

export function foreignTopicsOf({ feeds }: Config): ForeignTopic[] {
  return feeds.flatMap(({ id: feed, sources }) => {
    const topics = sources.flatMap(({ topic, name, format }) => (topic ? [{ topic, feed, source: name, format }] : []));
    return topics.filter(({ topic }, index) => topics.findIndex((other) => other.topic === topic) === index);
  });
}

function tlsOf(kafka: KafkaConfig): KafkaSettings["tls"] {
  const pem = (setting: "caFile" | "certFile" | "keyFile"): string | undefined => {
    const path = kafka[setting];
    try {
      return path && readFileSync(path, "utf8");
    } catch (cause) {
      throw new UserError("BAD_CONFIG", `Cannot read kafka.${setting}: ${messageOf(cause)}.`, { cause });
    }
  };
  const isOn = kafka.tls ?? (kafka.caFile !== undefined || kafka.certFile !== undefined);
  return isOn ? { ca: pem("caFile"), cert: pem("certFile"), key: pem("keyFile") } : undefined;
}

export async function openKafkaLog(config: Config, kafka: KafkaConfig, lake: Lake): Promise<Log> {
  const foreignTopics = foreignTopicsOf(config);
  const clash = foreignTopics.find(({ topic }) => topic === kafka.topic);
  if (clash) {
    const fault = `The feed ${clash.feed} reads the topic ${clash.topic}, which is Movelake's own.`;
    throw new UserError("BAD_CONFIG", `${fault} Choose another with kafka.topic.`);
  }
  const { brokers, topic, partitions, replicas, sasl } = kafka;
  const settings: KafkaSettings = {
    brokers,
    topic,
    partitions,
    replicas,
    sasl,
    tls: tlsOf(kafka),
    group: kafka.group ?? `movelake-${fingerprintOf(lake)}`,
    sessionTimeoutMs: kafka.sessionTimeout,
    deliveryTimeoutMs: kafka.deliveryTimeout,
    foreignTopics,
  };
  const { KafkaLog } = await import("../ingest/log/kafka/kafka-log.js");
  return new KafkaLog(settings, lake.logger);
}
