// kafkajs is used below its producer and consumer, for its connections, TLS, SASL and requests. Its consumer can't
// address a topic by id, stops its heartbeats while a batch is handled, and needs a group even to follow a topic.
// The package is no longer released and its version is pinned, so its inner modules hold still.
import { createRequire } from "node:module";
import { connect as connectPlain, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import type { Broker as PublicBroker } from "kafkajs";
import { messageOf } from "../../../base/errors.js";
import { SECOND } from "../../../base/time.js";
import type { KafkaConnection } from "./settings.js";
import { NO_TAGS } from "./wire.js";

export interface Address {
  host: string;
  port: number;
}

interface Member {
  groupId: string;
  memberId: string;
}

/** The parts of kafkajs's broker that are used here; its own typings leave most of them out. */
export interface Broker extends Pick<PublicBroker, "connect" | "produce" | "offsetCommit"> {
  versions: Record<number, { maxVersion: number } | undefined>;
  connectionPool: { send(exchange: object): Promise<unknown> };
  createTopics(request: { topics: object[]; timeout: number }): Promise<unknown>;
  listOffsets(request: { isolationLevel: number; topics: object[] }): Promise<{
    responses: { partitions: { partition: number; offset: string }[] }[];
  }>;
  findGroupCoordinator(request: { groupId: string; coordinatorType: 0 }): Promise<{ coordinator: Address }>;
  joinGroup(request: Member & { sessionTimeout: number; rebalanceTimeout: number; groupProtocols: object[] }): Promise<{
    generationId: number;
    leaderId: string;
    memberId: string;
    members: { memberId: string; memberMetadata: Buffer }[];
  }>;
  syncGroup(
    request: Member & { generationId: number; groupAssignment: object[] },
  ): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Member & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Member): Promise<unknown>;
}

/** A request that kafkajs doesn't have, in the protocol's flexible encoding. */
export interface Request<Reply> {
  apiKey: number;
  apiName: string;
  apiVersion: number;
  body: Buffer;
  decode(body: Buffer): Reply;
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests(this: RequestQueue): void;
}

const inner = <T>(path: string): T => createRequire(import.meta.url)(`kafkajs/src/${path}`) as T;
const KafkaBroker = inner<new (options: object) => Broker>("broker");
const ConnectionPool = inner<new (options: object) => object>("network/connectionPool");
const Encoder = inner<new () => { writeBuffer(bytes: Buffer): unknown }>("protocol/encoder");
const { createErrorFromCode } = inner<{ createErrorFromCode(code: number): Error }>("protocol/error");
const { createLogger } = inner<{ createLogger(options: object): object }>("loggers");

// Even an empty request queue sets its timer again every millisecond, which costs a tenth of a core. Mending that
// here, not in the package's files, holds however the package was installed.
const { prototype: queuePrototype } = inner<{ prototype: RequestQueue }>("network/requestQueue");
const { scheduleCheckPendingRequests } = queuePrototype;
queuePrototype.scheduleCheckPendingRequests = function (): void {
  if (this.pending.length > 0) scheduleCheckPendingRequests.call(this);
};

const CALL_LIMIT_MS = 40 * SECOND;
/** Every failure reaches the caller, which logs it. */
const logger = createLogger({ level: 0, logCreator: () => () => undefined });

export function errorOfCode(code: number): Error {
  // The code is newer than kafkajs's table.
  if (code === 100) return Object.assign(new Error("The topic no longer exists"), { type: "UNKNOWN_TOPIC_ID" });
  return createErrorFromCode(code);
}

/** The protocol's name for a broker's refusal, such as `REBALANCE_IN_PROGRESS`. */
export function typeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if ("errors" in error && Array.isArray(error.errors)) return typeOf(error.errors[0]);
  if (error.name === "KafkaJSSASLAuthenticationError") return "SASL_AUTHENTICATION_FAILED";
  return "type" in error && typeof error.type === "string" ? error.type : undefined;
}

export function reasonOf(error: unknown): string {
  const type = typeOf(error);
  return type ? `${messageOf(error)} (${type})` : messageOf(error);
}

export function exchange<Reply>(broker: Broker, { body, decode, ...api }: Request<Reply>): Promise<Reply> {
  if ((broker.versions[api.apiKey]?.maxVersion ?? 0) < api.apiVersion) {
    throw new Error("The broker doesn't give its topics ids. Kafka 3.1 or newer is needed.");
  }
  // A flexible header is the old one and a count of tagged fields, which kafkajs takes for the start of the body.
  return broker.connectionPool.send({
    request: { ...api, encode: async () => new Encoder().writeBuffer(Buffer.concat([NO_TAGS, body])) },
    response: {
      decode: async (reply: Buffer) => ({ reply }),
      parse: async ({ reply }: { reply: Buffer }) => decode(reply.subarray(NO_TAGS.length)),
    },
  }) as Promise<Reply>;
}

function addressOf(hostAndPort: string): Address {
  const { hostname, port } = new URL(`kafka://${hostAndPort}`);
  return { host: hostname.replace(/^\[|\]$/g, ""), port: Number(port || 9092) };
}

/** Connections to a cluster. Nothing is retried or repaired here: after a failure, close the client and make another. */
export class Client {
  private readonly brokers = new Map<string, Promise<Broker>>();
  private readonly sockets = new Set<Socket>();
  private readonly calls = new Set<(error: Error) => void>();
  private readonly onAbort = (): void => this.close();
  private closedWith: Error | undefined;
  private seed: Address | undefined;

  /** Closes when `signal` aborts. */
  constructor(
    private readonly settings: KafkaConnection,
    private readonly signal?: AbortSignal,
  ) {
    if (signal?.aborted) this.close();
    else signal?.addEventListener("abort", this.onAbort);
  }

  /** Fails at once when the client is closed, and closes it when the broker takes too long. */
  call<T>(address: Address, task: (broker: Broker) => Promise<T>, limitMs: number = CALL_LIMIT_MS): Promise<T> {
    if (this.closedWith) return Promise.reject(this.closedWith);
    const timer = setTimeout(() => this.close(new Error(`${address.host}:${address.port} does not answer`)), limitMs);
    let fail: (error: Error) => void;
    return new Promise<T>((resolve, reject) => {
      fail = reject;
      this.calls.add(fail);
      this.brokerAt(address).then(task).then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      this.calls.delete(fail);
    });
  }

  /** Calls whichever of the configured brokers can be reached. */
  async callAny<T>(task: (broker: Broker) => Promise<T>): Promise<T> {
    const { brokers } = this.settings;
    const first = Math.floor(Math.random() * brokers.length);
    for (let tried = 0; !this.seed; tried++) {
      const address = addressOf(brokers[(first + tried) % brokers.length]!);
      try {
        this.seed = await this.call(address, async () => address);
      } catch (error) {
        if (tried + 1 >= brokers.length) throw error;
      }
    }
    return this.call(this.seed, task);
  }

  close(reason: Error = new Error("The connection to Kafka was closed")): void {
    this.closedWith ??= reason;
    this.signal?.removeEventListener("abort", this.onAbort);
    for (const fail of this.calls) fail(this.closedWith);
    // With an error, since only then does kafkajs give up the requests that are under way.
    for (const socket of this.sockets) socket.destroy(this.closedWith);
  }

  private brokerAt({ host, port }: Address): Promise<Broker> {
    const key = `${host}:${port}`;
    const known = this.brokers.get(key);
    if (known) return known;
    const connectionPool = new ConnectionPool({
      host,
      port,
      logger,
      clientId: "movelake",
      ssl: this.settings.tls,
      // A copy, since kafkajs writes into it.
      sasl: this.settings.sasl && { ...this.settings.sasl },
      connectionTimeout: 10 * SECOND,
      // kafkajs would look for late replies ten times a second on every connection. `call` has a timer instead.
      enforceRequestTimeout: false,
      requestTimeout: CALL_LIMIT_MS,
      socketFactory: ({ onConnect }: { onConnect(): void }) => this.openSocket({ host, port }, onConnect),
    });
    const broker = new KafkaBroker({ connectionPool, logger, allowAutoTopicCreation: false });
    const connected = broker.connect().then(() => broker);
    this.brokers.set(key, connected);
    return connected;
  }

  private openSocket(address: Address, onConnect: () => void): Socket {
    const { tls } = this.settings;
    if (this.closedWith) throw this.closedWith;
    const servername = isIP(address.host) ? undefined : address.host;
    const socket = tls ? connectTls({ ...address, servername, ...tls }, onConnect) : connectPlain(address, onConnect);
    this.sockets.add(socket);
    socket.once("close", () => this.sockets.delete(socket));
    return socket.setKeepAlive(true, 30 * SECOND).setNoDelay();
  }
}
