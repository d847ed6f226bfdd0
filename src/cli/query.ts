import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { openLake } from "../app/adapters.js";
import { openServices } from "../app/services.js";
import { decodeText } from "../base/text.js";
import { runOperation } from "../resolvers/api.js";
import { type CommonOptions, configFrom, examples, parser } from "./options.js";

type Variables = Record<string, unknown>;

const parseVariables = parser('a JSON object, such as {"feed": "buses"}', (text) => {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Variables) : undefined;
  } catch {
    return undefined;
  }
});

async function query(text: string, options: CommonOptions & { variables?: Variables }): Promise<void> {
  const config = configFrom(options);
  const lake = await openLake(config, { create: false });
  try {
    const source = text === "-" ? decodeText(readFileSync(0)) : text;
    const response = await runOperation(await openServices(lake, config), source, options.variables);
    console.log(JSON.stringify(response, null, 2));
    if (response.errors) process.exitCode = 1;
  } finally {
    lake.close();
  }
}

export function define(command: Command): void {
  command
    .description("Answers a GraphQL query from the lake, without a server, and prints the JSON response.")
    .argument("<graphql>", "the query, or - to read it from standard input")
    .option("--variables <json>", "the query's variables", parseVariables)
    .addHelpText("after", examples("movelake query '{ feeds { id health latestObservation } }'"))
    .action(query);
}
