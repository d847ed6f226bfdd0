import type { Command } from "commander";
import { openLake } from "../app/adapters.js";
import { bringUpToDate } from "../app/derivations.js";
import { FORMATS } from "../feeds/registry.js";
import type { ImportSummary } from "../ingest/files/import.js";
import { withQuerySignal } from "../lake/duckdb/database.js";
import { importPaths } from "./importing.js";
import {
  addReadingOptions,
  type CommonOptions,
  configFrom,
  examples,
  parseFeedId,
  type ReadingOptions,
} from "./options.js";
import { formatCount, formatTable, interruption, plural, printable, showProgress } from "./terminal.js";

function describe(feed: string, { files, failures, tally, added }: ImportSummary): string {
  const perTable = [...tally.rows].map(([table, read]) => ({ name: table.name, read, fresh: added.get(table) ?? 0 }));
  const fresh = perTable.reduce((sum, table) => sum + table.fresh, 0);
  const failed = failures.length > 0 ? `; ${plural(failures.length, "file")} failed` : "";
  const lines = [
    `Imported ${plural(files, "file")} into feed ${feed}${failed}.`,
    `${plural(tally.rowCount + tally.rejectedCount, "row")} read: ${formatCount(fresh)} new, ` +
      `${formatCount(tally.rowCount - fresh)} repeated, ${formatCount(tally.rejectedCount)} rejected.`,
  ];
  if (perTable.length > 0) {
    const rows = perTable.map((table) => [table.name, ...[table.fresh, table.read - table.fresh].map(formatCount)]);
    lines.push("", formatTable(["table", "new", "repeated"], rows, [false, true, true]));
  }
  if (tally.rejected.size > 0) lines.push("", "Rejected, and kept in the rejects table:");
  for (const [reason, { count, example }] of tally.rejected) {
    lines.push(printable(`  ${reason}: ${formatCount(count)}. The first: ${example}`));
  }
  return lines.join("\n");
}

async function runImport(paths: string[], options: CommonOptions & ReadingOptions & { feed: string }): Promise<void> {
  const config = configFrom(options);
  const signal = interruption();
  // The decoder's heap comes on top of DuckDB's memory, and the two together should stay within the setting.
  const lake = await openLake({
    ...config,
    lake: { ...config.lake, memoryMb: Math.max(128, config.lake.memoryMb >> 1) },
  });
  try {
    console.log(describe(options.feed, await importPaths(lake, config, paths, { ...options, signal })));
    const clearProgress = showProgress(() => "Updating derived tables and search…");
    await withQuerySignal(signal, () => bringUpToDate(lake, config, options.feed))
      .catch((error: unknown) => signal.aborted || Promise.reject(error))
      .finally(clearProgress);
  } finally {
    lake.close();
  }
  if (signal.aborted) {
    console.error("Interrupted. What was read is stored; run the same command to import the rest.");
    process.exitCode = 1;
  }
}

export function define(command: Command): void {
  command
    .description(
      "Reads files, folders and archives into the lake, detecting each one's format. Rows that the lake already has " +
        "are left out, so it is safe to import a file twice, and to import beside a running server.",
    )
    .argument("<path...>", "files, folders, or .gz, .zst, .zip and .tar archives")
    .requiredOption("--feed <id>", "the feed that the rows belong to", parseFeedId);
  addReadingOptions(
    command,
    FORMATS.map(({ name }) => name),
  )
    .addHelpText(
      "after",
      examples(
        "movelake import gtfs.zip recordings/ --feed buses",
        "movelake import emission.xml.gz --feed roads --start 2024-09-20T06:00:00Z",
      ),
    )
    .action(runImport);
}
