import type { Command } from "commander";
import { openLake } from "../app/adapters.js";
import { bringUpToDate } from "../app/derivations.js";
import { retentionOf } from "../app/upkeep-jobs.js";
import { formatDuration } from "../base/duration.js";
import { runUpkeep } from "../lake/upkeep/upkeep.js";
import { type CommonOptions, configFrom, examples, parseFeedId } from "./options.js";
import { formatCount, formatTable } from "./terminal.js";

async function compact({ feed, ...options }: CommonOptions & { feed?: string }): Promise<void> {
  const config = configFrom(options);
  const lake = await openLake(config, { create: false });
  try {
    await bringUpToDate(lake, config, feed);
    const results = await runUpkeep(lake, { thorough: true, feed, retentionMs: retentionOf(config) });
    const rows = results
      .map((each) => ({
        table: each.table,
        counts: [each.filesRemoved, each.filesAdded, each.rowsExpired, each.filesDeleted],
      }))
      .filter(({ counts }) => counts.some((count) => count > 0))
      .map(({ table, counts }) => [table, ...counts.map(formatCount)]);
    if (rows.length === 0) return console.log("The lake is already compact.");
    console.log(
      formatTable(["table", "files merged", "into", "rows expired", "files deleted"], rows, [
        false,
        true,
        true,
        true,
        true,
      ]),
    );
    if (lake.keepHistoryMs > 0) {
      console.log(
        `\nReplaced files stay for ${formatDuration(lake.keepHistoryMs)} (lake.keepHistory), and a later run deletes them.`,
      );
    }
  } finally {
    lake.close();
  }
}

export function define(command: Command): void {
  command
    .description(
      "Applies retention, merges small files into sorted ones, writes checkpoints, and deletes files and commits " +
        "that are past the kept history. A running server does this by itself, and it is safe beside one.",
    )
    .option("--feed <id>", "merge only this feed's files", parseFeedId)
    .addHelpText("after", examples("movelake compact --feed buses"))
    .action(compact);
}
