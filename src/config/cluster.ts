import type { z } from "zod";
import { MINUTE, SECOND } from "../base/time.js";
import { duration, flag, httpUrl, listOf, oneOf, section, text, wholeNumber } from "./values.js";

export const topicName: z.ZodType<string> = text.refine(
  (name) => /^[\w.-]{1,249}$/.test(name),
  "must be a Kafka topic's name: letters, digits, dots, dashes and underscores",
);

const brokerList = listOf(text)
  .transform((items) => items.flatMap((item) => item.split(/[\s,]+/)).filter((item) => item !== ""))
  .refine(
    (brokers) =>
      brokers.length > 0 &&
      brokers.every((broker) => /^([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i.test(broker) && URL.canParse(`kafka://${broker}`)),
    "must be one or more host:port",
  );

/** With this section the log is Kafka. */
export const kafkaSection = section({
  brokers: brokerList,
  topic: topicName.default("movelake"),
  group: text.optional(),
  partitions: wholeNumber(1, 1000).default(6),
  replicas: wholeNumber(1, 100).optional(),
  // Brokers refuse less than 6 s unless they are told otherwise.
  sessionTimeout: duration(6 * SECOND).default(45 * SECOND),
  deliveryTimeout: duration().default(2 * MINUTE),
  tls: flag.optional(),
  caFile: text.optional(),
  certFile: text.optional(),
  keyFile: text.optional(),
  sasl: section({
    mechanism: oneOf("plain", "scram-sha-256", "scram-sha-512").default("plain"),
    username: text,
    password: text,
  }).optional(),
}).refine(
  ({ certFile, keyFile }) => (certFile === undefined) === (keyFile === undefined),
  "needs both certFile and keyFile, or neither",
);

/** With this section the jobs are BullMQ's. */
export const redisSection = section({
  url: text.refine((url) => /^rediss?:\/\//.test(url) && URL.canParse(url), "must be a redis:// or rediss:// URL"),
  prefix: text.default("movelake"),
});

/** For a lake at `s3://`. What is left out is taken from the usual `AWS_` variables. */
export const s3Section = section({
  endpoint: httpUrl.optional(),
  region: text.optional(),
  accessKeyId: text.optional(),
  secretAccessKey: text.optional(),
  sessionToken: text.optional(),
});

/** For a lake at `webhdfs://` or `swebhdfs://`. */
export const hdfsSection = section({
  user: text.optional(),
  delegationToken: text.optional(),
});

/** Local copies of a remote lake's files. */
export const cacheSection = section({
  folder: text.optional(),
  sizeMb: wholeNumber(1).default(4096),
});
