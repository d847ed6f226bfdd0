import { Command, CommanderError } from "commander";
import { codeOf, UserError } from "../base/errors.js";
import { VERSION } from "../base/version.js";

/** Each has a file of its name, which is loaded only when it runs. */
const COMMANDS: Record<string, string> = {
  demo: "serve a simulated city, with history and trained models",
  serve: "record the configured feeds, or some URLs, and serve the API",
  import: "read files, folders and archives into the lake",
  replay: "send a recording through the log at its own pace",
  query: "answer a GraphQL query, without a server",
  sql: "run SQL, with every table as a view",
  train: "train a model on a feed's data",
  schema: "print the GraphQL schema",
  status: "show feeds, freshness and sizes",
  compact: "merge small files and clean up now",
  reindex: "rebuild the search index from the lake",
  verify: "check that every data file is there and readable",
};

async function main(words: readonly string[]): Promise<void> {
  const program = new Command("movelake")
    .description("Records a city's live mobility feeds into a lake of Parquet, and serves them through GraphQL.")
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", "\nExample:\n  movelake demo");
  const wanted = words[0] === "help" ? words[1] : words[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program
      .command(name)
      .summary(summary)
      .option("--lake <dir>", "the lake's folder or address (default: the configuration's, or ./lake)")
      .option("--config <file>", "the YAML configuration (default: ./movelake.yaml, if there is one)");
    if (name === wanted) ((await import(`./${name}.js`)) as { define(command: Command): void }).define(command);
  }
  await program.parseAsync(words, { from: "user" });
}

// A reader such as `head` may close the pipe when it has seen enough.
process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : 1));

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(error instanceof UserError ? error.message : error);
    process.exitCode = 1;
  }
}
