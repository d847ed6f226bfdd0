import type { IncomingMessage } from "node:http";
import { MINUTE, SECOND } from "../base/time.js";
import type { Config } from "../config/config.js";
import { HttpRefusal } from "./refusals.js";

/** A number of things that may go on at once. One more is refused at once, rather than kept waiting. */
export class Slots {
  used = 0;

  constructor(
    private readonly size: number,
    private readonly what: string,
    private readonly setting: string,
  ) {}

  /** Returns the function that gives the slot back. Calling that twice is harmless. */
  take(): () => void {
    if (this.used >= this.size) {
      const message = `The server has ${this.size} ${this.what}, which is its limit (\`limits.${this.setting}\`). Try again shortly.`;
      throw new HttpRefusal(429, "LIMIT_EXCEEDED", message, 1);
    }
    this.used += 1;
    let given = false;
    return () => {
      if (!given) this.used -= 1;
      given = true;
    };
  }
}

/** What HTTP and WebSocket callers draw on together. */
export class Admission {
  readonly requests: Slots;
  readonly subscriptions: Slots;
  readonly sockets: Slots;
  readonly exports: Slots;
  readonly pushes: Slots;
  readonly #config: Config;
  readonly #counts = new Map<string, number>();
  #minuteEnds = 0;

  constructor(config: Config) {
    const { limits } = config;
    this.#config = config;
    this.requests = new Slots(limits.concurrentRequests, "requests under way", "concurrentRequests");
    this.subscriptions = new Slots(limits.subscriptions, "subscriptions", "subscriptions");
    this.sockets = new Slots(2 * limits.subscriptions, "open sockets", "subscriptions");
    this.exports = new Slots(limits.concurrentExports, "exports under way", "concurrentExports");
    this.pushes = new Slots(limits.concurrentRequests, "pushes under way", "concurrentRequests");
  }

  /** Counts a request against its caller's allowance for the minute. */
  countRequest({ socket, headers }: IncomingMessage): void {
    const now = Date.now();
    if (now >= this.#minuteEnds) {
      this.#counts.clear();
      this.#minuteEnds = now + MINUTE;
    }
    // Only the last address was written by the proxy; a caller can make up the others.
    const forwarded = this.#config.server.trustProxy
      ? String(headers["x-forwarded-for"] ?? "")
          .split(",")
          .at(-1)
          ?.trim()
      : "";
    const caller = forwarded || (socket.remoteAddress ?? "");
    const count = (this.#counts.get(caller) ?? 0) + 1;
    this.#counts.set(caller, count);
    const most = this.#config.limits.requestsPerMinute;
    if (count <= most) return;
    const seconds = Math.ceil((this.#minuteEnds - now) / SECOND);
    const message = `That is over ${most} requests in a minute (\`limits.requestsPerMinute\`). Wait ${seconds} s.`;
    throw new HttpRefusal(429, "LIMIT_EXCEEDED", message, seconds);
  }
}
