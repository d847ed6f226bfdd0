import { pipeline } from "node:stream/promises";
import type { DuckDBResult } from "@duckdb/node-api";
import { type Command, Option } from "commander";
import { openLake } from "../app/adapters.js";
import { messageOf, UserError } from "../base/errors.js";
import type { Snapshot } from "../lake/delta/snapshot.js";
import { explainDuckDBError } from "../lake/duckdb/errors.js";
import { type ExportFormat, exportRows } from "../lake/export/export.js";
import { cellRows, textOf } from "../lake/export/text.js";
import { createView } from "../lake/export/views.js";
import type { Lake } from "../lake/lake.js";
import { raw } from "../lake/sql.js";
import type { LocalFiles } from "../lake/stores/store.js";
import { TABLES, tableNamed } from "../lake/tables/registry.js";
import type { Table } from "../lake/tables/table.js";
import { type CommonOptions, configFrom, examples, parseInstantOption, parser } from "./options.js";
import { formatCount, formatTable, plural } from "./terminal.js";

const MAX_TABLE_ROWS = 1000;

interface SqlOptions extends CommonOptions {
  output: "table" | ExportFormat;
  at?: number;
  version?: Record<string, number>;
}

const parseVersion = parser("a table and a version, such as vehicle_locations=12", (text) => {
  const [, name = "", version] = /^(\w+)=(\d+)$/.exec(text) ?? [];
  return tableNamed(name) && { [name]: Number(version) };
});

async function* tableText(result: DuckDBResult): AsyncGenerator<string> {
  const shown: string[][] = [];
  const isNumber: boolean[] = [];
  let count = 0;
  for await (const rows of cellRows(result)) {
    count += rows.length;
    for (const row of rows.slice(0, MAX_TABLE_ROWS - shown.length)) {
      shown.push(row.map((cell) => (cell === null ? "NULL" : textOf(cell))));
      for (const [at, cell] of row.entries()) isNumber[at] ||= typeof cell === "number" || typeof cell === "bigint";
    }
  }
  const cut =
    count > shown.length ? `, of which the first ${formatCount(shown.length)} are shown. --output csv gives all` : "";
  yield `${formatTable(result.deduplicatedColumnNames(), shown, isNumber)}\n(${plural(count, "row")}${cut})\n`;
}

function snapshotOf(lake: Lake, table: Table, { at, version = {} }: SqlOptions): Promise<Snapshot> {
  if (version[table.name] !== undefined) return lake.log(table).past({ version: version[table.name]! });
  return at === undefined ? lake.snapshot(table) : lake.log(table).past({ instant: at });
}

async function runSql(text: string, options: SqlOptions, command: Command): Promise<void> {
  const { output } = options;
  if ((output === "arrow" || output === "parquet") && process.stdout.isTTY) {
    command.error(`error: --output ${output} is binary. Send it to a file: … > rows.${output}`);
  }
  const lake = await openLake(configFrom(options), { create: false });
  const connection = await lake.database.connect();
  const held: LocalFiles[] = [];
  try {
    // Opening a table costs a read of its log, and from a remote store its files too: so only those that are named.
    const listsTables = /\b(show|information_schema|duckdb_\w+)\b/i.test(text);
    const named = TABLES.filter(({ name }) => listsTables || new RegExp(`\\b${name}\\b`, "i").test(text));
    for (const table of named) held.push(await createView(lake, connection, await snapshotOf(lake, table, options)));
    const query = raw(text.replace(/[\s;]+$/, ""));
    const pieces =
      output === "table"
        ? lake.database.streamResult(query, tableText, connection)
        : exportRows(lake, query, output, connection);
    await pipeline(pieces, process.stdout, { end: false });
  } catch (error) {
    const explained = explainDuckDBError(
      error,
      held.flatMap((files) => files.paths),
    );
    if (explained instanceof UserError) throw explained;
    const tables = /Table with name/.test(messageOf(error))
      ? `\nThe tables are: ${TABLES.map(({ name }) => name).join(", ")}.`
      : "";
    throw new UserError("BAD_ARGUMENT", messageOf(error) + tables);
  } finally {
    for (const files of held) files.release();
    connection.closeSync();
    lake.close();
  }
}

export function define(command: Command): void {
  command
    .description("Runs DuckDB SQL, with every table of the lake as a view. Times are in UTC.")
    .argument("<sql>", "the statement")
    .addOption(
      new Option("--output <format>", "how to print the rows")
        .choices(["table", "csv", "json", "arrow", "parquet"])
        .default("table"),
    )
    .option("--at <instant>", "read the tables as they were then, within lake.keepHistory", parseInstantOption)
    .option(
      "--version <table=number>",
      "read a past version of a table; may be repeated",
      (text, versions?: object) => ({
        ...versions,
        ...parseVersion(text),
      }),
    )
    .addHelpText(
      "after",
      examples(
        "movelake sql 'SELECT route_id, count(*) FROM vehicle_locations GROUP BY ALL'",
        "movelake sql 'FROM stop_visits' --output parquet > visits.parquet",
      ),
    )
    .action(runSql);
}
