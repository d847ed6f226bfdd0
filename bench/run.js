// npm run bench -- [--scale N] [--runs N] [--no-peers] [--minutes N] [NAME...]
// Prints a table in Markdown. Exits 1 when answers disagree; a missed target is only marked. Needs Linux's /proc.
import { spawnSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const ALL = ["ingest", "kafka", "queries", "history", "import", "size", "learners", "subscribers", "map", "soak"];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "3" },
    minutes: { type: "string", default: "20" },
    "no-peers": { type: "boolean", default: false },
    data: { type: "string", default: "../shared/data" },
  },
});
const unknown = positionals.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${ALL.join(", ")}.`);
  process.exit(2);
}
const options = {
  scale: Number(values.scale),
  runs: Number(values.runs),
  minutes: Number(values.minutes),
  peers: !values["no-peers"],
  data: values.data,
};

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
console.log(`Medians of ${options.runs} runs, at ${options.scale} times the usual size.\n`);
console.log("| Work | Movelake | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- |");
// Each has a process of its own: V8 compiles slower code after some of what the others do, such as using `fetch`.
const program = fileURLToPath(new URL("support/run-one.js", import.meta.url));
for (const name of positionals.length > 0 ? positionals : ALL) {
  const { status } = spawnSync(process.execPath, [program, name, JSON.stringify(options)], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
