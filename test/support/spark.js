import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { mavenJars, run } from "../../scripts/services/install.js";
import { python, requirements } from "./python.js";

const examples = fileURLToPath(new URL("../../examples/spark", import.meta.url));

/** The text of one of the documented queries: `link_rankings` or `utilisation_windows`. */
export function exampleSql(name) {
  return readFileSync(join(examples, `${name}.sql`), "utf8");
}

/** Spark would fetch these itself with Ivy, which knows nothing of the machine's Maven settings. */
async function deltaJars() {
  const version = requirements.find((line) => line.startsWith("delta-spark==")).split("==")[1];
  const folder = await mavenJars("delta", [`io.delta:delta-spark_2.13:${version}`]);
  return readdirSync(folder)
    .filter((name) => name.startsWith("delta-"))
    .map((name) => join(folder, name));
}

/**
 * Runs `{ lake, tables, sql, args }` queries in one local Spark session, and resolves to `{ rows, seconds }` for each.
 * Timestamps come back as ISO text. `settings` are Spark's own, and override those that suit two cores.
 */
export async function runInSpark(queries, settings = {}) {
  const folder = mkdtempSync(join(tmpdir(), "movelake-spark-"));
  const [request, answers] = [join(folder, "request.json"), join(folder, "answers.json")];
  const defaults = {
    "spark.master": "local[2]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.memory": "2g",
    "spark.driver.extraClassPath": (await deltaJars()).join(delimiter),
    "spark.local.dir": folder,
    "spark.ui.enabled": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.databricks.delta.snapshotPartitions": "1",
  };
  try {
    writeFileSync(request, JSON.stringify({ queries, settings: { ...defaults, ...settings } }));
    const interpreter = await python();
    const env = { SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: interpreter, PYTHONPATH: examples, TZ: "UTC" };
    const program = fileURLToPath(new URL("spark_queries.py", import.meta.url));
    await run(interpreter, [program, request, answers], { cwd: folder, env: { ...process.env, ...env } });
    return JSON.parse(readFileSync(answers, "utf8"));
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
