// Whether a lake's age costs anything: the same day, alone and at the start of a year.
import assert from "node:assert/strict";
import { post, serve } from "#support/movelake.js";
import { oneHourQuestions } from "../queries/questions.js";
import { inScratch, median, report, seconds, verdict } from "../support/measure.js";
import { roadLake } from "../support/road-lake.js";
import { timeRepeated } from "../support/timing.js";

const SAME_WITHIN = 1.25;

function startAndAsk(lake) {
  const { graphql } = oneHourQuestions(0).at(-1);
  return inScratch(async (_folder, scope) => {
    const began = performance.now();
    const server = await serve(scope, ["--lake", lake]);
    const ask = async () => (await post(server.url, graphql)).rows;
    await ask();
    const start = (performance.now() - began) / 1000;
    // Upkeep makes its first round as the server starts.
    await timeRepeated(60, ask);
    const { seconds: question, rows } = await timeRepeated(40, ask);
    await server.stop();
    return { start, question, rows };
  });
}

export default async function ({ runs }) {
  const lakes = [
    await roadLake({ days: 365, atOnce: 20, stepSeconds: 30 }),
    await roadLake({ days: 1, atOnce: 20, stepSeconds: 30 }),
  ];
  const [year, day] = [[], []];
  for (let run = 0; run < runs; run++) {
    year.push(await startAndAsk(lakes[0]));
    day.push(await startAndAsk(lakes[1]));
  }
  assert.deepEqual(
    year[0].rows.map((row) => row.vehicles),
    day[0].rows.map((row) => row.vehicles),
  );
  for (const [field, work] of [
    ["question", "a one-hour question"],
    ["start", "from launch to a first answer"],
  ]) {
    const [long, short] = [year, day].map((all) => median(all.map((each) => each[field])));
    report(
      work,
      `a year: ${seconds(long)}`,
      `a day: ${seconds(short)}`,
      long / short,
      verdict(`within ${SAME_WITHIN}×`, long / short <= SAME_WITHIN),
    );
  }
}
