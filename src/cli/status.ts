import type { Command } from "commander";
import type { Health, PollFailure } from "../analytics/feeds/health.js";
import type { TableSize } from "../analytics/feeds/inventory.js";
import { openLake } from "../app/adapters.js";
import { openServices } from "../app/services.js";
import { UserError } from "../base/errors.js";
import { FORMAT_VERSION } from "../lake/lake.js";
import { tableNamed } from "../lake/tables/registry.js";
import { runOperation } from "../resolvers/api.js";
import { type CommonOptions, configFrom, examples } from "./options.js";
import { formatBytes, formatCount, formatTable, printable } from "./terminal.js";

const QUERY =
  "{ feeds { id health latestObservation dataAgeSeconds lastError { at source message } tables { name rows files bytes } } }";

interface FeedStatus {
  id: string;
  health: Health;
  latestObservation: string | null;
  dataAgeSeconds: number | null;
  lastError: (Omit<PollFailure, "at"> & { at: string }) | null;
  tables: TableSize[];
}

function formatAge(seconds: number | null): string {
  if (seconds === null) return "";
  const [unit, length] = (
    [
      ["d", 86_400],
      ["h", 3600],
      ["min", 60],
    ] as const
  ).find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
  return `${formatCount(Math.floor(seconds / length))} ${unit}`;
}

function sum(tables: readonly TableSize[], measure: "rows" | "files" | "bytes"): number {
  return tables.reduce((total, table) => total + table[measure], 0);
}

function formatFeeds(feeds: readonly FeedStatus[]): string {
  const rows = feeds.map(({ id, health, latestObservation, dataAgeSeconds, tables }) => [
    id,
    health.toLowerCase(),
    latestObservation ?? "none",
    formatAge(dataAgeSeconds),
    formatCount(
      sum(
        tables.filter(({ name }) => tableNamed(name)?.kind === "observations"),
        "rows",
      ),
    ),
    formatBytes(sum(tables, "bytes")),
  ]);
  const errors = feeds.flatMap(({ id, lastError: error }) =>
    error ? [printable(`Last error of ${id} (${error.source}, ${error.at}): ${error.message}`)] : [],
  );
  const header = ["feed", "health", "newest observation", "age", "observations", "size"];
  return [formatTable(header, rows, [false, false, false, true, true, true]), ...errors].join("\n");
}

async function status(options: CommonOptions & { json?: boolean }): Promise<void> {
  const config = configFrom(options);
  const lake = await openLake(config, { create: false });
  try {
    const { data, errors } = await runOperation(await openServices(lake, config), QUERY);
    if (errors) throw new UserError("LAKE_ERROR", errors[0]!.message);
    const feeds = data!.feeds as FeedStatus[];
    if (options.json) return console.log(JSON.stringify({ lake: lake.store.location, feeds }, null, 2));
    console.log(`Lake: ${lake.store.location} (format version ${FORMAT_VERSION})\n`);
    if (feeds.length === 0)
      return console.log("It has no feeds yet. Add one with `movelake import` or `movelake serve URL`.");

    const sizes = feeds.flatMap((feed) => feed.tables);
    const rows = [];
    for (const name of [...new Set(sizes.map((size) => size.name))].sort()) {
      const own = sizes.filter((size) => size.name === name);
      const { version } = await lake.snapshot(tableNamed(name)!);
      rows.push([
        name,
        ...[sum(own, "rows"), sum(own, "files")].map(formatCount),
        formatBytes(sum(own, "bytes")),
        String(version),
      ]);
    }
    console.log(`${formatFeeds(feeds)}\n`);
    console.log(formatTable(["table", "rows", "files", "size", "version"], rows, [false, true, true, true, true]));
  } finally {
    lake.close();
  }
}

export function define(command: Command): void {
  command
    .description("Shows each feed's health and freshness, and each table's size and version.")
    .option("--json", "print JSON instead")
    .addHelpText("after", examples("movelake status --lake ./lake"))
    .action(status);
}
