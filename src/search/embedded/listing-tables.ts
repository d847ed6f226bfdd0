import { randomUUID } from "node:crypto";
import { createSerializer } from "../../base/lifecycle.js";
import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, type Sql, sql } from "../../lake/sql.js";
import type { Listing } from "../documents/listings.js";

interface Held {
  table: Sql;
  stamp: string | undefined;
  inTurn: ReturnType<typeof createSerializer>;
}

/** Keeps each listing, with its words folded, as a table in DuckDB's memory, and makes it again when it has changed. */
export class ListingTables {
  readonly #held = new Map<string, Held>();

  constructor(readonly lake: Lake) {}

  async tableOf({ feed, kind, stamp, documents }: Listing): Promise<Sql> {
    const key = `${feed}/${kind}`;
    const held = this.#held.get(key) ?? {
      table: identifier(`search_${randomUUID()}`),
      stamp: undefined,
      inTurn: createSerializer(),
    };
    this.#held.set(key, held);
    // The next search needs this too, so it goes on when the one that began it times out.
    await withQuerySignal(undefined, () =>
      held.inTurn(async () => {
        if (held.stamp === stamp) return;
        await this.lake.query(
          sql`CREATE OR REPLACE TABLE ${held.table} AS SELECT * EXCLUDE (text) FROM (${await documents()})`,
        );
        held.stamp = stamp;
      }),
    );
    return held.table;
  }
}
