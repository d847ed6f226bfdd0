import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { feedIds, latestObservation, tableSizes } from "../analytics/feeds/inventory.js";
import { SECOND } from "../base/time.js";
import { polls, rejects } from "../lake/tables/journal.js";
import type { Services } from "../resolvers/context.js";
import type { Admission } from "./admission.js";

/** Feeds' figures come from the lake, so every replica reports the same, whichever process does the recording. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #services: Services;
  readonly #admission: Admission;
  readonly #dataAge = this.#gauge("feed_data_age_seconds", "Time since the newest observation.", "feed");
  readonly #lag = this.#gauge(
    "feed_lag_seconds",
    "Age of the oldest payload that is in the log but not the lake.",
    "feed",
  );
  readonly #rejects = this.#gauge("feed_rejects", "Rows in the rejects table.", "feed");
  readonly #rows = this.#gauge("table_rows", "Rows stored.", "feed", "table");
  readonly #files = this.#gauge("table_files", "Data files in the newest version.", "feed", "table");
  readonly #bytes = this.#gauge("table_bytes", "Size of those files.", "feed", "table");
  readonly #subscriptions = this.#gauge("subscriptions", "Open subscriptions.");
  readonly #requests = this.#gauge("requests_under_way", "Queries and mutations being answered.");
  readonly #refusals = new Counter({
    name: "movelake_errors_total",
    help: "Errors sent to callers, by code.",
    labelNames: ["code"],
    registers: [this.#registry],
  });
  readonly #queryTimes = new Histogram({
    name: "movelake_query_duration_seconds",
    help: "Time taken to answer a query or mutation.",
    labelNames: ["transport"],
    buckets: [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30],
    registers: [this.#registry],
  });

  constructor(services: Services, admission: Admission) {
    this.#services = services;
    this.#admission = admission;
    // The default of 10 ms would be most of an idle process's work.
    collectDefaultMetrics({ register: this.#registry, eventLoopMonitoringPrecision: 250 });
  }

  get contentType(): string {
    return this.#registry.contentType;
  }

  timeQuery(transport: "http" | "websocket"): () => void {
    return this.#queryTimes.startTimer({ transport });
  }

  countError(code: unknown): void {
    this.#refusals.inc({ code: String(code) });
  }

  async text(): Promise<string> {
    const { lake, config, live } = this.#services;
    const storedPolls = await lake.snapshot(polls);
    for (const feed of await feedIds(lake, config)) {
      const latest = await latestObservation(lake, feed);
      if (latest !== null) this.#dataAge.set({ feed }, Math.max(0, lake.clock() - latest) / SECOND);
      const storedUpTo = storedPolls.files({ feed }).reduce((most, { range }) => Math.max(most, range.to), 0);
      this.#lag.set(
        { feed },
        Math.max(0, lake.clock() - (live.firstFetchSince(feed, storedUpTo) ?? lake.clock())) / SECOND,
      );
      const sizes = await tableSizes(lake, feed);
      this.#rejects.set({ feed }, sizes.find(({ name }) => name === rejects.name)?.rows ?? 0);
      for (const { name: table, rows, files, bytes } of sizes) {
        this.#rows.set({ feed, table }, rows);
        this.#files.set({ feed, table }, files);
        this.#bytes.set({ feed, table }, bytes);
      }
    }
    this.#subscriptions.set(this.#admission.subscriptions.used);
    this.#requests.set(this.#admission.requests.used);
    return this.#registry.metrics();
  }

  #gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `movelake_${name}`, help, labelNames, registers: [this.#registry] });
  }
}
