// Fails when a file in src/ imports from a folder that its own folder may not depend on.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const questions = ["analytics", "ml", "search"];
const belowApi = [...questions, "lake", "config", "base"];
const mayImport = {
  base: [],
  client: [],
  config: ["base"],
  lake: ["base"],
  feeds: ["lake/tables", "base"],
  ingest: ["feeds", "lake", "config", "base"],
  analytics: ["lake", "config", "base"],
  ml: ["analytics", "lake", "config", "base"],
  search: ["analytics", "lake", "config", "base"],
  schema: belowApi,
  resolvers: ["schema", ...belowApi],
  server: ["resolvers", "schema", ...belowApi],
  demo: ["ingest", "feeds", ...belowApi],
  app: ["server", "resolvers", "ingest", "feeds", ...belowApi],
  cli: ["app", "demo", "server", "resolvers", "ingest", "feeds", ...belowApi],
};

const source = resolve(process.argv[2] ?? "src");
const faults = [];
for (const file of readdirSync(source, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const [folder] = file.split(sep);
  const allowed = [folder, ...(mayImport[folder] ?? [])];
  const text = readFileSync(join(source, file), "utf8");
  for (const [, specifier] of text.matchAll(/(?:from|import)\s*\(?\s*"(\.[^"]*)"/g)) {
    const target = relative(source, resolve(source, dirname(file), specifier)).replaceAll(sep, "/");
    if (!allowed.some((prefix) => target.startsWith(`${prefix}/`))) faults.push(`${file} may not import ${target}`);
  }
}
console.log(faults.length > 0 ? faults.join("\n") : "Imports point one way.");
process.exit(faults.length > 0 ? 1 : 0);
