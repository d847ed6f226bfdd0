import assert from "node:assert/strict";
import { after, it } from "node:test";
import { assertAlike, lakeOf, recordingPath, storeSettings } from "#support/cluster.js";
import { apiOn, configFile, movelake } from "#support/movelake.js";
import { startServices } from "#support/services.js";
import { exampleSql, runInSpark } from "#support/spark.js";

const services = await startServices(["hdfs"]);
after(() => services.close());

const ROADS = { feed: "roads", start: "2024-09-20T00:10:00.000Z", end: "2024-09-20T00:47:30.000Z", top: 5 };
const BIKES = { feed: "bikes", start: "2024-04-11T22:30:00.000Z", end: "2024-04-14T03:00:00.000Z" };
const WINDOWS = { size_ms: 6 * 3_600_000, slide_ms: 4 * 3_600_000 };
const scopeOf = ({ feed, start, end }) => `feed: "${feed}", range: { from: "${start}", to: "${end}" }`;
const RANKINGS = {
  fastest_at_an_instant: "fastestLinks(by: HIGHEST_INSTANT,",
  fastest_mean: "fastestLinks(by: MEAN,",
  fewest_at_an_instant: "fewestVehicleLinks(by: LOWEST_INSTANT,",
  fewest_distinct: "fewestVehicleLinks(by: DISTINCT,",
  longest_span: "longestLinkSpans(",
};

/** The lake on HDFS is compacted and read from checkpoints. The local one is left as it was imported. */
async function fill(store) {
  const settings = storeSettings(services, store);
  if (store === "hdfs") settings.lake.checkpointEvery = 1;
  const run = async (words, exitCode = 0) => {
    const { code, stderr } = await movelake([...words, "--config", configFile(settings)]);
    assert.equal(code, exitCode, stderr);
  };
  await run(["import", recordingPath("uxsim/vehicles.csv"), "--feed", "roads", "--start", "2024-09-20T00:00:00Z"]);
  // One file of this recording is a 404 page.
  await run(["import", recordingPath("gbfs/ecobici"), "--feed", "bikes"], 1);
  if (store === "hdfs") await run(["compact"]);
  return settings;
}

async function apiAnswers(lake) {
  const ask = await apiOn(lake);
  const fields = Object.entries(RANKINGS).map(
    ([name, call]) => `${name}: ${call} ${scopeOf(ROADS)}, top: ${ROADS.top}) { rank link_id: linkId value }`,
  );
  const { windows, ...rankings } = await ask(`{
    ${fields.join("\n")}
    windows: utilisationWindows(${scopeOf(BIKES)}, size: "6h", slide: "4h") { start end samples mean min max std_dev: stdDev }
  }`);
  for (const rows of [windows, ...Object.values(rankings)]) assert.ok(rows.length >= ROADS.top);
  return [Object.entries(rankings).flatMap(([ranking, rows]) => rows.map((row) => ({ ranking, ...row }))), windows];
}

it("computes the API's link rankings and utilisation windows in Spark, locally and on HDFS", async (t) => {
  const [queries, expected] = [[], []];
  for (const store of ["folder", "hdfs"]) {
    const settings = await fill(store);
    const lake = settings.lake.location.replace(
      services.address("hdfs"),
      `hdfs://127.0.0.1:${services.ports.nameNode}`,
    );
    queries.push(
      { lake, tables: ["link_observations"], sql: exampleSql("link_rankings"), args: ROADS },
      {
        lake,
        tables: ["stations", "station_status"],
        sql: exampleSql("utilisation_windows"),
        args: { ...BIKES, ...WINDOWS },
      },
    );
    expected.push(...(await apiAnswers(await lakeOf(t, settings))));
  }
  const answers = await runInSpark(queries, {
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
  });
  assertAlike(
    answers.map(({ rows }) => rows),
    expected,
  );
});
