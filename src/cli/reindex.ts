import type { Command } from "commander";
import { openLake, openSearchIndex } from "../app/adapters.js";
import { runDerivation } from "../lake/derive/derivation.js";
import { withQuerySignal } from "../lake/duckdb/database.js";
import { lastSeenDerivation } from "../search/documents/last-seen.js";
import { search } from "../search/search.js";
import { type CommonOptions, configFrom, examples } from "./options.js";
import { formatCount, formatTable, interruption, plural, showProgress } from "./terminal.js";

async function reindex({ missing, ...options }: CommonOptions & { missing?: boolean }): Promise<void> {
  const config = configFrom(options);
  const signal = interruption();
  const lake = await openLake(config, { create: false });
  const clearProgress = showProgress(() => "Indexing…");
  try {
    const { total, facets } = await withQuerySignal(signal, async () => {
      const index = await openSearchIndex(config, lake);
      await runDerivation(lake, lastSeenDerivation);
      await (missing ? index.catchUp() : index.rebuild());
      return search(lake, index, { facets: ["kind"], facetLimit: 100, first: 0 });
    }).finally(clearProgress);
    console.log(`Search has ${plural(total, "document")}.`);
    const rows = facets[0]!.buckets.map(({ value, count }) => [value, formatCount(count)]);
    if (total > 0) console.log(`\n${formatTable(["kind", "documents"], rows, [false, true])}`);
  } catch (error) {
    if (!signal.aborted) throw error;
    console.error("Interrupted. `movelake reindex --missing`, or a running server, indexes the rest.");
    process.exitCode = 1;
  } finally {
    lake.close();
  }
}

export function define(command: Command): void {
  command
    .description(
      "Deletes Solr's collection, makes it again and fills it from the lake; searches are incomplete meanwhile. It " +
        "is safe beside a running server. Without Solr, search reads the lake itself and this only counts documents.",
    )
    .option("--missing", "keep the collection, and send only what it lacks")
    .addHelpText("after", examples("movelake reindex", "movelake reindex --missing"))
    .action(reindex);
}
