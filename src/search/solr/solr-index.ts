import { UserError } from "../../base/errors.js";
import { createSerializer, sleep } from "../../base/lifecycle.js";
import { utcDate } from "../../base/time.js";
import type { SolrSettings } from "../../config/search.js";
import { daySpans } from "../../lake/derive/rollup.js";
import { querySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";
import { sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { LISTED_KINDS, listingOf } from "../documents/listings.js";
import { reportsOf, type SearchSettings, searchedFeeds } from "../documents/reports.js";
import type { IndexAnswer, IndexQuery, SearchIndex } from "../search-index.js";
import { createCollection, deleteCollection } from "./collection.js";
import { NoCollection, SolrConnection } from "./connection.js";
import { type Buckets, findInSolr } from "./find.js";
import { catchUpDay } from "./report-days.js";
import { publish, sendDocuments } from "./send.js";
import { anyOf, digest } from "./values.js";

/** How many documents Solr has under each stamp. */
type Holdings = ReadonlyMap<string, number>;

const STARTUP_POLL_MS = 250;
const STAMPS_PER_DELETION = 500;

const feedOf = (stamp: string): string => stamp.split("/")[0]!;

/**
 * Every document has a stamp, `feed/kind/source/n`: a hash of what it was made from, and then the size of its listing
 * or, for a report, its date. Counting documents by stamp shows what Solr lacks, so no progress is recorded anywhere
 * that could outlive Solr's data, and whatever an outage or a rival process leaves undone is found by the next run.
 */
export class SolrIndex implements SearchIndex {
  readonly #solr: SolrConnection;
  readonly #inTurn = createSerializer();
  /** Feed → the days of reports that were found to agree, each as its stamp, extent and counts on both sides. */
  readonly #agreed = new Map<string, Set<string>>();

  constructor(
    readonly lake: Lake,
    readonly settings: SearchSettings,
    solr: SolrSettings,
  ) {
    this.#solr = new SolrConnection(solr);
  }

  find(query: IndexQuery): Promise<IndexAnswer> {
    return findInSolr(this.#solr, this.lake.id, query);
  }

  catchUp(feed?: string): Promise<void> {
    return this.#inTurn(() => this.#catchUp(feed));
  }

  rebuild(): Promise<void> {
    return this.#inTurn(() => deleteCollection(this.#solr).then(() => this.#catchUp(undefined)));
  }

  async #catchUp(only: string | undefined): Promise<void> {
    // Solr is read before the lake, so what is deleted as outdated is never newer than what takes its place.
    const held = await this.#holdings().catch((error: unknown) => {
      if (error instanceof NoCollection) return this.#create();
      throw error;
    });
    // An index that has nothing of this lake would otherwise answer for one feed as if there were no others.
    const isPartial = only !== undefined && held.size > 0;
    const feeds = isPartial ? [only] : new Set([...(await searchedFeeds(this.lake)), ...[...held.keys()].map(feedOf)]);
    const failures: unknown[] = [];
    // Stops and routes are searchable in seconds, whereas a week of reports takes minutes.
    for (const step of [this.#catchUpListings, this.#catchUpReports]) {
      for (const feed of feeds) {
        await step.call(this, feed, held).catch((error: unknown) => {
          if (querySignal()?.aborted || (error instanceof UserError && error.code === "UNAVAILABLE")) throw error;
          failures.push(error);
        });
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  async #holdings(): Promise<Holdings> {
    const { facets } = await this.#solr.select<{ facets: { stamps: Buckets<string> } }>({
      q: anyOf("lake", [this.lake.id]),
      rows: 0,
      "json.facet": JSON.stringify({ stamps: { type: "terms", field: "stamp", limit: -1 } }),
    });
    return new Map((facets.stamps?.buckets ?? []).map(({ val, count }) => [val, count]));
  }

  /** Waits for the collection to answer, since another process may be making or deleting it, or its core starting. */
  async #create(): Promise<Holdings> {
    let deadline: number | undefined;
    for (;;) {
      await createCollection(this.#solr);
      deadline ??= Date.now() + this.#solr.settings.timeout;
      try {
        return await this.#holdings();
      } catch (error) {
        if (!(error instanceof UserError && error.code === "UNAVAILABLE") || Date.now() > deadline) throw error;
        await sleep(STARTUP_POLL_MS, querySignal());
      }
    }
  }

  #prefix(feed: string, kind: string, source: string): string {
    return `${feed}/${kind}/${digest(`${this.lake.id} ${source}`)}/`;
  }

  async #catchUpListings(feed: string, held: Holdings): Promise<void> {
    const outdated = new Set([...held.keys()].filter((stamp) => feedOf(stamp) === feed && !isOfReports(stamp)));
    let hasSent = false;
    for (const kind of LISTED_KINDS) {
      const listing = await listingOf(this.lake, feed, kind);
      if (!listing) continue;
      const prefix = this.#prefix(feed, kind, listing.stamp);
      const whole = [...held].find(([stamp, count]) => stamp === prefix + count);
      if (whole) {
        outdated.delete(whole[0]);
        continue;
      }
      const documents = sql`SELECT *, concat(${prefix}, count(*) OVER ()) AS stamp FROM (${await listing.documents()})`;
      for (const stamp of await sendDocuments(this.#solr, this.lake, documents)) {
        outdated.delete(stamp);
        hasSent = true;
      }
    }
    await this.#delete([...outdated]);
    if (hasSent || outdated.size > 0) await publish(this.#solr);
  }

  async #catchUpReports(feed: string, held: Holdings): Promise<void> {
    const outdated = new Set([...held.keys()].filter((stamp) => feedOf(stamp) === feed && isOfReports(stamp)));
    const agreed = new Set<string>();
    const reports = await reportsOf(this.lake, this.settings, feed);
    for (const day of daySpans(reports ? [reports.recent] : []).reverse()) {
      const stamp = this.#prefix(feed, "report", reports!.stamp) + utcDate(day.from);
      const files = (await this.lake.snapshot(vehicleLocations)).files({ feed, ranges: [day] });
      const rows = files.reduce((sum, file) => sum + file.rows, 0);
      const stateWith = (count: number): string => [stamp, day.from, day.to, rows, count].join();
      const found = stateWith(held.get(stamp) ?? 0);
      const isKnown = this.#agreed.get(feed)?.has(found);
      agreed.add(isKnown ? found : stateWith(await catchUpDay(this.#solr, this.lake, reports!, day, stamp)));
      outdated.delete(stamp);
    }
    this.#agreed.set(feed, agreed);
    await this.#delete([...outdated]);
    if (outdated.size > 0) await publish(this.#solr);
  }

  async #delete(stamps: readonly string[]): Promise<void> {
    for (let at = 0; at < stamps.length; at += STAMPS_PER_DELETION) {
      await this.#solr.update({ delete: { query: anyOf("stamp", stamps.slice(at, at + STAMPS_PER_DELETION)) } });
    }
  }
}

function isOfReports(stamp: string): boolean {
  return stamp.split("/")[1] === "report";
}
