import type { Lake } from "../../lake/lake.js";
import type { Sql } from "../../lake/sql.js";
import type { SearchDocument } from "../search-index.js";
import type { SolrConnection } from "./connection.js";
import { asInstant, asTerm } from "./values.js";

/** Well within what Solr takes in one request, and quickly answered. */
const BATCH_CHARACTERS = 2_000_000;

export interface DocumentRow extends SearchDocument {
  stamp: string;
  date: string | null;
  text: string;
  words: string;
  name_words?: string;
  folded_name?: string;
  slot?: number;
}

const wordList = (words: string): string[] => [...new Set(words.trim().split(" "))].filter(Boolean).map(asTerm);

function solrDocument(lakeId: string, row: DocumentRow): object {
  const { name, description, text, route, time, words, name_words = "", ...plain } = row;
  const { latitude, longitude } = row;
  // Solr leaves out a field that is null.
  return {
    ...Object.fromEntries(
      Object.entries(plain).map(([field, value]) => [field, typeof value === "string" ? asTerm(value) : value]),
    ),
    key: asTerm([lakeId, row.feed, row.kind, row.id].join("/")),
    lake: lakeId,
    name,
    description,
    text,
    route: route.map(asTerm),
    time: time === null ? null : asInstant(time),
    position: latitude === null || longitude === null ? null : `${latitude},${longitude}`,
    words: wordList(words),
    name_words: wordList(name_words),
  };
}

/** Adds or replaces the documents of a SELECT of `DocumentRow`s, in bounded memory. Resolves to their stamps. */
export async function sendDocuments(solr: SolrConnection, lake: Lake, documents: Sql): Promise<Set<string>> {
  const stamps = new Set<string>();
  for await (const rows of lake.stream<DocumentRow>(documents)) {
    let [batch, characters]: [object[], number] = [[], 0];
    for (const row of rows) {
      stamps.add(row.stamp);
      batch.push(solrDocument(lake.id, row));
      characters += row.text.length;
      if (characters < BATCH_CHARACTERS && row !== rows.at(-1)) continue;
      await solr.update(batch);
      [batch, characters] = [[], 0];
    }
  }
  return stamps;
}

/** Resolves once searches see what has been sent. Solr's own log and timer see to its reaching the disk. */
export function publish(solr: SolrConnection): Promise<void> {
  return solr.update({ commit: { softCommit: true, waitSearcher: true } });
}
