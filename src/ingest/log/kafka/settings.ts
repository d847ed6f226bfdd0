export interface KafkaConnection {
  /** `host:port` of one or more brokers. */
  brokers: readonly string[];
  /** PEM texts. Absent: no TLS. Empty: TLS with the system's authorities. */
  tls?: { ca?: string | undefined; cert?: string | undefined; key?: string | undefined } | undefined;
  sasl?: { mechanism: "plain" | "scram-sha-256" | "scram-sha-512"; username: string; password: string } | undefined;
}

/** A topic that someone else fills with plain payloads of one feed. */
export interface ForeignTopic {
  topic: string;
  feed: string;
  source: string;
  format?: string | undefined;
}

export interface KafkaSettings extends KafkaConnection {
  topic: string;
  /** The sinks' consumer group. */
  group: string;
  /** For topics that have to be created. Without `replicas`, the broker's default holds. */
  partitions: number;
  replicas?: number | undefined;
  /** How long a sink may be silent before its partitions go to the others. */
  sessionTimeoutMs: number;
  /** How long an append is tried. */
  deliveryTimeoutMs: number;
  foreignTopics: readonly ForeignTopic[];
}
