import type { Command } from "commander";
import { lexicographicSortSchema, printSchema } from "graphql";
import { apiSchema } from "../resolvers/api.js";
import { examples } from "./options.js";

export function define(command: Command): void {
  command
    .description("Prints the GraphQL schema, in the schema definition language.")
    .addHelpText("after", examples("movelake schema > schema.graphql"))
    .action(() => console.log(printSchema(lexicographicSortSchema(apiSchema()))));
}
