// Writes schema.graphql, the SDK's types and the data dictionary from the built server.
// With --check it writes nothing, and fails when one of them is out of date.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { clientTypesOf } from "./client-types.js";
import { dataDictionary } from "./data-dictionary.js";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const sdl = execFileSync(process.execPath, [inProject("bin/movelake.cjs"), "schema"], { encoding: "utf8" });
const files = {
  "schema.graphql": sdl,
  "src/client/schema.generated.ts": clientTypesOf(sdl),
  "docs/data-dictionary.md": dataDictionary(),
};

const stale = Object.keys(files).filter(
  (name) => !existsSync(inProject(name)) || readFileSync(inProject(name), "utf8") !== files[name],
);
if (stale.length === 0) {
  console.log("The schema, the SDK's types and the data dictionary are current.");
} else if (process.argv.includes("--check")) {
  console.error(`Out of date: ${stale.join(", ")}. Run "npm run generate" and commit the result.`);
  process.exitCode = 1;
} else {
  for (const name of stale) writeFileSync(inProject(name), files[name]);
  console.log(`Wrote ${stale.join(" and ")}.`);
}
