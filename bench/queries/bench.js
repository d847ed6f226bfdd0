// Rankings and windows through HTTP. The product has no cache of results, so every run does the work.
import assert from "node:assert/strict";
import { post, serve } from "#support/movelake.js";
import { runInSpark } from "#support/spark.js";
import { plainDuckDB } from "../support/duckdb.js";
import { count, inScratch, median, megabytes, memoryOf, report, seconds, verdict } from "../support/measure.js";
import { roadLake } from "../support/road-lake.js";
import { timeRepeated } from "../support/timing.js";
import { oneHourQuestions, wholeRangeQuestions } from "./questions.js";

const DAYS = 30;
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function assertAgree(name, ours, theirs) {
  const [a, b] = [ours, theirs].map((rows) => rows.flatMap(Object.values));
  assert.ok(a.length > 0 && a.length === b.length, `The answers to "${name}" differ in length.`);
  for (const [at, value] of a.entries()) {
    assert.ok(
      value === b[at] || Math.abs(value - b[at]) < 1e-6,
      `The answers to "${name}" differ: ${value} and ${b[at]}.`,
    );
  }
}

async function askDuckDB(lake, questions, runs) {
  const connection = await plainDuckDB();
  await connection.run(
    `CREATE VIEW link_observations AS FROM read_parquet('${lake}/link_observations/feed=*/*/*.parquet')`,
  );
  const results = [];
  for (const { sql } of questions)
    results.push(await timeRepeated(runs, async () => (await connection.runAndReadAll(sql("epoch_ms"))).getRowsJson()));
  return results;
}

/** One session, warmed up by the same questions on one day. */
async function askSpark(lake, questions, runs) {
  const request = ({ sql }) => ({ lake, tables: ["link_observations"], sql: sql("unix_millis") });
  const timed = Array.from({ length: runs }, () => questions.map(request)).flat();
  const answers = await runInSpark([...wholeRangeQuestions(1).map(request), ...timed], {
    "spark.driver.memory": "8g",
    "spark.sql.shuffle.partitions": "8",
  });
  return questions.map((_, at) => {
    const own = answers.slice(questions.length).filter((_each, index) => index % questions.length === at);
    return { seconds: median(own.map((answer) => answer.seconds)), rows: own[0].rows };
  });
}

export default async function ({ scale, runs, peers }) {
  const atOnce = Math.round(193 * scale);
  const lake = await roadLake({ days: DAYS, atOnce });
  const questions = wholeRangeQuestions(DAYS);
  const { ours, hours, peakBytes } = await inScratch(async (_folder, scope) => {
    const server = await serve(scope, ["--role", "api", "--lake", lake]);
    const askAll = async (some, times) => {
      const results = [];
      for (const { graphql } of some)
        results.push(await timeRepeated(times, async () => (await post(server.url, graphql)).rows));
      return results;
    };
    return {
      ours: await askAll(questions, runs),
      hours: await askAll(oneHourQuestions(14), 7 * runs),
      peakBytes: memoryOf(server.child.pid, "VmHWM"),
    };
  });
  const others = peers
    ? [
        ["DuckDB", 5, await askDuckDB(lake, questions, runs)],
        ["Spark", 20, await askSpark(lake, questions, runs)],
      ]
    : [];

  for (const [at, { name }] of questions.entries()) {
    for (const [, , theirs] of others) assertAgree(name, ours[at].rows, theirs[at].rows);
    report(
      name,
      seconds(ours[at].seconds),
      others.map(([peer, , theirs]) => `${peer}: ${seconds(theirs[at].seconds)}`).join(", "),
    );
  }
  const work = `${count(atOnce * 17_280 * DAYS)} rows in ${DAYS} days, geometric mean`;
  const mean = geometricMean(ours.map((each) => each.seconds));
  for (const [peer, target, theirs] of others) {
    const theirMean = geometricMean(theirs.map((each) => each.seconds));
    report(
      work,
      seconds(mean),
      `${peer}: ${seconds(theirMean)}`,
      theirMean / mean,
      verdict(`${target}×`, theirMean / mean >= target),
    );
  }
  if (!peers) report(work, seconds(mean));
  else
    for (const [at, { rows }] of (await askDuckDB(lake, oneHourQuestions(14), 0)).entries())
      assertAgree("one hour", hours[at].rows, rows);
  const times = hours.map((each) => each.seconds);
  report(
    "six one-hour questions",
    `${seconds(Math.min(...times))} to ${seconds(Math.max(...times))}`,
    "",
    "",
    verdict("under 50 ms", Math.max(...times) < 0.05),
  );
  report("the server's peak memory", megabytes(peakBytes));
}
