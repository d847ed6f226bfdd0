import { createSerializer } from "../../base/lifecycle.js";
import { utcDate } from "../../base/time.js";
import { changedSince } from "../../lake/derive/derivation.js";
import { withQuerySignal } from "../../lake/duckdb/database.js";
import type { Lake } from "../../lake/lake.js";
import { identifier, join, raw, type Sql, sql } from "../../lake/sql.js";
import { vehicleLocations } from "../../lake/tables/transit.js";
import { REPORT_TEXTS } from "../documents/columns.js";
import type { Reports } from "../documents/reports.js";
import { indexedWords } from "../words.js";
import { isOneOf } from "./conditions.js";

/**
 * The distinct texts in one feed's reports. Millions of reports repeat a few hundred names, so words are looked for in
 * those, and DuckDB only compares whole values as it reads the lake.
 */
export class ReportPhrases {
  /** Column → phrase → its indexed words. */
  #phrases = new Map<string, Map<string, string>>();
  #version = -1;
  #era = "";
  readonly #inTurn = createSerializer();

  constructor(readonly lake: Lake) {}

  /** Resolves to a function that gives the condition for a report to have a word that fits a pattern. */
  async wordFinder(reports: Reports): Promise<(pattern: string) => Sql> {
    await withQuerySignal(undefined, () => this.#inTurn(() => this.#learn(reports)));
    const known = this.#phrases;
    return (pattern) => {
      const word = new RegExp(` ${pattern} `, "u");
      const columns = [...known].map(([column, phrases]) => {
        const fitting: string[] = [];
        for (const [phrase, words] of phrases) if (word.test(words)) fitting.push(phrase);
        return isOneOf(column, fitting);
      });
      return sql`(${join([raw("false"), ...columns], " OR ")})`;
    };
  }

  async #learn({ feed, recent, stamp, scan }: Reports): Promise<void> {
    const snapshot = await this.lake.snapshot(vehicleLocations);
    // Starting afresh each day forgets the phrases of reports that have left the seven days.
    const era = `${utcDate(recent.to)} ${stamp}`;
    const [phrases, since] = era === this.#era ? [this.#phrases, this.#version] : [new Map(), -1];
    const { version } = snapshot;
    const ranges = changedSince(snapshot, feed, since);
    if (ranges.length === 0) return;
    const columns = REPORT_TEXTS.map(identifier);
    const distinct = sql`
      SELECT ${join(columns)} FROM ${await scan(ranges)} GROUP BY GROUPING SETS (${join(columns)})`;
    const found = this.lake.stream<{ source: string; phrase: string; words: string }>(sql`
      SELECT source, phrase, ${indexedWords(raw("phrase"))} AS words
      FROM (${distinct}) UNPIVOT (phrase FOR source IN (${join(columns)}))`);
    for await (const rows of found) {
      for (const { source, phrase, words } of rows) {
        phrases.set(source, (phrases.get(source) ?? new Map()).set(phrase, words));
      }
    }
    // Reports that came after `recent` was worked out have not been read, so they must count as new next time.
    const isWhole = ranges.every(({ to }) => to <= recent.to);
    [this.#phrases, this.#era, this.#version] = [phrases, era, isWhole ? version : since];
  }
}
