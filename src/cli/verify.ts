import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { openLake } from "../app/adapters.js";
import { mendDerived } from "../app/derivations.js";
import type { Config } from "../config/config.js";
import { TABLES } from "../lake/tables/registry.js";
import { findBadFiles } from "../lake/upkeep/verify.js";
import { type CommonOptions, configFrom, examples } from "./options.js";
import { plural } from "./terminal.js";

type VerifyOptions = CommonOptions & { drop?: boolean };

/** What has to be checked is a remote store's own bytes, not the copies that an earlier query left in the cache. */
async function verifyUncached(options: VerifyOptions): Promise<void> {
  const folder = join(tmpdir(), `movelake-verify-${randomUUID()}`);
  try {
    await verify({ ...configFrom(options), cache: { folder, sizeMb: 1 } }, options);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function verify(config: Config, options: VerifyOptions): Promise<void> {
  const lake = await openLake(config, { create: false });
  let [files, faults] = [0, 0];
  const gone = [];
  try {
    for (const table of TABLES) {
      const { checked, bad } = await findBadFiles(lake, table);
      files += checked;
      for (const { file, fault } of bad) {
        const [from, to] = [file.range.from, file.range.to - 1].map((time) => new Date(time).toISOString());
        const dropped = options.drop && (await lake.log(table).commit({ operation: "DELETE", remove: [file] }));
        console.log(
          `${file.path} is ${fault}\n  It held ${plural(file.rows, "row")} from ${from} to ${to}.${dropped ? " Dropped." : ""}`,
        );
        if (dropped) gone.push({ table, file });
        else faults += 1;
      }
    }
    await mendDerived(lake, gone);
  } finally {
    lake.close();
  }
  console.log(`Checked ${plural(files, "file")}.`);
  if (faults === 0) return;
  console.error(
    `${plural(faults, "file")} can't be read. Restore from a backup, or go on without those rows by adding --drop.`,
  );
  process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .description("Reads every data file, and lists those that are missing or damaged, with the rows that they held.")
    .option(
      "--drop",
      "take such files out of their tables, so that the rest can be queried and the rows imported again",
    )
    .addHelpText("after", examples("movelake verify --lake ./lake"))
    .action(verifyUncached);
}
